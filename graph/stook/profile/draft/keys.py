"""Chooses the columns that identify a record."""

from itertools import combinations

from stook.profile.draft.columns import Column
from stook.profile.draft.contents import Form
from stook.profile.draft.names import ends_in, word_lists, words
from stook.profile.draft.survey import Survey

_LONGEST_KEY = 200
_MOST_TRIED_ALONE, _MOST_TRIED_IN_PAIRS = 6, 4
_MEASURES = {Form.DECIMAL, Form.DECIMAL_COMMA, Form.COMMA_OR_THOUSANDS, Form.BOOLEAN}


def key_columns(found: Survey, name: Column | None) -> list[Column]:
    """One column or two that no two records share; none, if there are no such.

    A column may be unique by chance, so only those are tried that are named as codes, name the record, or come first.
    """
    lists = word_lists()
    codes = [column for column in found.columns if ends_in(column.header, lists.codes)]
    codes.sort(key=lambda column: len(words(column.header)) > 1)
    numbers = [column for column in found.columns if ends_in(column.header, lists.numbers)]
    alone = _usable([*codes, *numbers, found.columns[0], *filter(None, [name])], found)[:_MOST_TRIED_ALONE]
    paired = _usable([*alone, *found.columns[:_MOST_TRIED_IN_PAIRS]], found)[:_MOST_TRIED_IN_PAIRS]
    candidates = [*((column,) for column in alone), *combinations(paired, 2)]
    return sorted(_first_unique(candidates, found), key=found.columns.index)


def _usable(columns: list[Column], found: Survey) -> list[Column]:
    return [column for column in dict.fromkeys(columns) if _may_identify(column, found.count)]


def _may_identify(column: Column, records: int) -> bool:
    contents = column.contents
    if column.is_nested or column.is_ordered or contents.several or contents.filled < records:
        return False
    is_measure = not ends_in(column.header, word_lists().codes) and not _MEASURES.isdisjoint(contents.forms)
    return not is_measure and Form.NOTHING not in contents.forms and contents.longest <= _LONGEST_KEY


def _first_unique(candidates: list[tuple[Column, ...]], found: Survey) -> tuple[Column, ...]:
    """Hashes stand for the values. Should two collide, a key is passed over, and no wrong one is taken."""
    seen: dict[tuple[Column, ...], set[int]] = {candidate: set() for candidate in candidates}
    for values in found.records():
        for candidate, hashes in list(seen.items()):
            key = hash(tuple(str(values.get(column.header)) for column in candidate))
            if key in hashes:
                del seen[candidate]
            hashes.add(key)
        if not seen:
            break
    return next(iter(seen), ())
