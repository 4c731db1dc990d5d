"""What to tell a provider whose header does not fit its sheet: names spelled otherwise, or several sheets in one."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice

from stook.federations.geome.configuration.checks import check
from stook.federations.geome.configuration.merging import supplemented
from stook.federations.geome.configuration.model import Configuration, Entity, parse
from stook.model.errors import ProfileError
from stook.model.findings import Finding, quoted
from stook.model.values import JsonObject
from stook.read.records import folded
from stook.read.rows import HEADER_SEARCH_ROWS, Table

_MOST_EXAMPLES = 3
_UNIT_OF_TIME = re.compile("date|year|month|day|time")


def likely_header(table: Table, configuration: Configuration) -> list[str]:
    """The row near the top that names most columns, however it spells them."""
    names = {folded(column) for entity in configuration.entities for column in entity.columns}
    top = ([cell.strip() for cell in row.cells] for row in islice(table.rows(), HEADER_SEARCH_ROWS))
    return max(top, key=lambda cells: len(names.intersection(map(folded, cells))))


def for_spelling(cells: Iterable[str], configuration: Configuration) -> str:
    """Empty unless a cell is a column's name but for its case, spaces and the like."""
    columns = {column for entity in configuration.entities for column in entity.columns}
    by_folded = {folded(column): column for column in sorted(columns)}
    meant = {
        cell: by_folded[folded(cell)] for cell in cells if cell.strip() not in columns and folded(cell) in by_folded
    }
    examples = [f"{quoted(cell)} as {column}" for cell, column in meant.items()][:_MOST_EXAMPLES]
    return f"Names must match exactly: write {', '.join(examples)}." if examples else ""


def without_other_unit(unknown: Finding) -> Finding:
    """A name such as dateCollected is no misspelling of dayCollected, which could not hold its values."""
    given, suggested = (_UNIT_OF_TIME.findall(folded(name or "")) for name in (unknown.field, unknown.suggestion))
    if not (given and suggested) or given == suggested:
        return unknown
    message = unknown.message.removesuffix(f" Did you mean {unknown.suggestion}?")
    return replace(unknown, message=message, suggestion=None)


def for_single_sheet(header: Collection[str], sheet: str, configuration: Configuration) -> str:
    """Empty unless the header has columns of another sheet."""
    entities = _entities_in(header, sheet, configuration)
    sheets = list(dict.fromkeys(entity.worksheet for entity in entities))
    if len(sheets) <= 1:
        return ""
    advice = (
        f"The columns belong to the sheets {', '.join(sheets[:-1])} and {sheets[-1]}. Give each its own sheet or file"
    )
    if example := _project_configuration(entities, header, configuration):
        return f"{advice}, or keep them on one with a project configuration such as this: {example}"
    return f"{advice}."


def _entities_in(header: Collection[str], sheet: str, configuration: Configuration) -> list[Entity]:
    """The sheet's own, and those that have a column there which is theirs alone. A parent's key is the parent's."""
    on_sheets = [entity for entity in configuration.parents_first if entity.worksheet]
    own = {each.concept_alias: each.columns.keys() - {configuration.parent_key(each)} for each in on_sheets}
    holders = Counter(column for columns in own.values() for column in columns)
    of_sheet = {column for entity in configuration.sheets()[sheet] for column in entity.columns}
    foreign = {column for column in header if holders[column] == 1 and column not in of_sheet}
    return [each for each in on_sheets if each.worksheet == sheet or foreign & own[each.concept_alias]]


def _project_configuration(entities: list[Entity], header: Collection[str], configuration: Configuration) -> str:
    """As JSON, with a key made for each entity whose key the header lacks. Empty if that would not be valid."""
    keyed = [entity for entity in entities if entity.unique_key in header]
    if not keyed:
        return ""
    lineages = (each for entity in entities for each in reversed(configuration.lineage(entity)))
    chosen: dict[str, JsonObject] = {each.concept_alias: {"conceptAlias": each.concept_alias} for each in lineages}
    for entity in entities:
        # The example is laid over the network, where the entity may be on another sheet than in this project.
        if entity is not keyed[-1]:
            chosen[entity.concept_alias]["worksheet"] = keyed[-1].worksheet
        if entity not in keyed:
            chosen[entity.concept_alias]["generateID" if entity.type in ("Tissue", "Photo") else "hashed"] = True
    example = json.dumps({"entities": list(chosen.values())})
    try:
        check(supplemented(configuration, parse(example, ""), ""), "")
    except ProfileError:
        return ""
    return example
