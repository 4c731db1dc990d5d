"""Whether two records describe one work. Each test is the same in both directions."""

import re
from collections import Counter
from itertools import product

from stook.pipeline.publish.duplicates.evidence import Evidence, Name, Title, script_of

_NUMBERING = re.compile(r"[0-9]+|[ivx]+")
_SHARING_A_BOOK = {"book", "chapter", "review"}
# A shorter title may well be given to two works by one author in one year.
_WORDS_OF_A_TELLING_TITLE = 4
_DAY_LENGTH = len("2020-03-01")


def same_by_identifier(one: Evidence, other: Evidence) -> bool:
    """An identifier may be a book's, an issue's or that of a work under review, so the rest must agree with it."""
    if not one.identifiers & other.identifiers or differ(one, other):
        return False
    if not (one.titles and other.titles) or _equal_titles(one, other):
        return True
    if not _authors_agree(one, other):
        return False
    if _one_has_a_subtitle(one, other):
        return True
    # What is left are titles in different languages, as two chapters of one book may have too.
    is_same_year = bool(one.date) and one.date[:4] == other.date[:4]
    return is_same_year and "chapter" not in one.kinds | other.kinds


def same_by_likeness(one: Evidence, other: Evidence) -> bool:
    """Their titles, years and first authors look alike. The less the title says, the more else must agree."""
    if not one.likenesses & other.likenesses or differ(one, other):
        return False
    equal = _equal_titles(one, other)
    if equal and not (one.authors and other.authors):
        return False
    if equal and all(title.is_generic for title in equal):
        is_same_day = len(one.date) == _DAY_LENGTH and one.date == other.date
        return is_same_day and bool(one.issues & other.issues)
    return True


def differ(one: Evidence, other: Evidence) -> bool:
    """Whether something that the two say shows them to be different works."""
    if _are_apart(one.dois, other.dois) or _titles_differ(one, other) or _authors_differ(one, other):
        return True
    equal = _equal_titles(one, other)
    if one.identifiers & other.identifiers:
        is_generic = bool(equal) and all(title.is_generic for title in equal)
        has_other_role = _are_apart(one.kinds & _SHARING_A_BOOK, other.kinds & _SHARING_A_BOOK)
        return has_other_role or (is_generic and _dates_differ(one.date, other.date))
    if _are_apart(one.kinds, other.kinds) or _are_two_items(one, other) or _issues_differ(one, other):
        return True
    is_telling = any(len(title.words) >= _WORDS_OF_A_TELLING_TITLE and not title.is_generic for title in equal)
    return not is_telling and (_dates_differ(one.date, other.date) or _are_apart(one.issns, other.issns))


def _issues_differ(one: Evidence, other: Evidence) -> bool:
    """Each gives a volume, number or page that the other does not."""
    numbers, other_numbers = Counter(one.issue_numbers), Counter(other.issue_numbers)
    return bool(numbers - other_numbers and other_numbers - numbers)


def _are_apart(one: frozenset[str], other: frozenset[str]) -> bool:
    return bool(one and other) and one.isdisjoint(other)


def _are_two_items(one: Evidence, other: Evidence) -> bool:
    """Whether one repository has given them different handles."""
    prefixes = [{handle.partition("/")[0] for handle in each.handles} for each in (one, other)]
    return _are_apart(one.handles, other.handles) and not prefixes[0].isdisjoint(prefixes[1])


def _dates_differ(one: str, other: str) -> bool:
    # Aggregators fill up a bare year with the first of January.
    one, other = one.removesuffix("-01-01"), other.removesuffix("-01-01")
    return not (one.startswith(other) or other.startswith(one))


def _equal_titles(one: Evidence, other: Evidence) -> list[Title]:
    pairs = product(one.titles, other.titles)
    return [title for pair in pairs if pair[0].letters == pair[1].letters for title in pair]


def _titles_differ(one: Evidence, other: Evidence) -> bool:
    """Titles in different languages may be translations, and show nothing."""
    if _equal_titles(one, other) or _one_has_a_subtitle(one, other):
        return False
    return any(not _may_be_translations(*pair) for pair in product(one.titles, other.titles))


def _may_be_translations(one: Title, other: Title) -> bool:
    return one.script != other.script or bool(one.language and other.language and one.language != other.language)


def _one_has_a_subtitle(one: Evidence, other: Evidence) -> bool:
    """Whether a title is the start of the other's. A further number makes it another part."""
    for pair in product(one.titles, other.titles):
        shorter, longer = sorted(pair, key=lambda title: len(title.words))
        is_its_start = len(shorter.words) > 1 and longer.words[: len(shorter.words)] == shorter.words
        if is_its_start and _numbers(shorter) == _numbers(longer):
            return True
    return False


def _numbers(title: Title) -> list[str]:
    return [word for word in title.words if _NUMBERING.fullmatch(word)]


def _authors_agree(one: Evidence, other: Evidence) -> bool:
    return any(_may_be_one_name(*pair) for pair in product(one.authors, other.authors))


def _authors_differ(one: Evidence, other: Evidence) -> bool:
    """Names in different scripts show nothing."""
    comparable = {script_of(name) for name in one.authors} & {script_of(name) for name in other.authors}
    return bool(comparable) and not _authors_agree(one, other)


def _may_be_one_name(one: Name, other: Name) -> bool:
    if sorted(one) == sorted(other):
        return True
    if one[-1] != other[-1]:
        return False
    if len(one) == 1 or len(other) == 1:
        return True
    shorter, longer = sorted((one[0], other[0]), key=len)
    # Initials may be run together, as in "JK Doe".
    return shorter == longer or (len(shorter) <= 2 and shorter[0] == longer[0])
