"""What to tell a provider who has put the columns of several sheets on one."""

import json
from collections import Counter
from collections.abc import Collection

from stook.federations.geome.configuration.checks import check
from stook.federations.geome.configuration.merging import supplemented
from stook.federations.geome.configuration.model import Configuration, Entity, parse
from stook.model.errors import ProfileError
from stook.model.values import JsonObject


def remedy(header: Collection[str], configuration: Configuration) -> str:
    """Empty if the header's columns belong to one sheet."""
    entities = _entities_in(header, configuration)
    sheets = list(dict.fromkeys(entity.worksheet for entity in entities))
    if len(sheets) <= 1:
        return ""
    advice = f"The columns belong to the sheets {' and '.join(sheets)}. Give each its own sheet or file"
    example = _project_configuration(entities, header, configuration)
    if example:
        return f"{advice}, or put them on one with this project configuration (--config): {example}"
    return f"{advice}."


def _entities_in(header: Collection[str], configuration: Configuration) -> list[Entity]:
    """Those that have a column there which is theirs alone. A key counts for its own entity, not for the children."""
    own = {
        entity.concept_alias: entity.columns.keys() - {configuration.parent_key(entity)}
        for entity in configuration.parents_first
        if entity.worksheet
    }
    holders = Counter(column for columns in own.values() for column in columns)
    given = {column for column in header if holders[column] == 1}
    return [configuration.by_alias[alias] for alias, columns in own.items() if given & columns]


def _project_configuration(entities: list[Entity], header: Collection[str], configuration: Configuration) -> str:
    """As JSON, with a key made for each entity whose key the header lacks. Empty if that would not be valid."""
    lineages = {each.concept_alias for entity in entities for each in configuration.lineage(entity)}
    chosen = [entity for entity in configuration.parents_first if entity.concept_alias in lineages]
    keyed = [entity for entity in chosen if entity.unique_key in header]
    if not keyed:
        return ""
    sheet = keyed[-1].worksheet
    example = json.dumps({"entities": [_on_sheet(entity, sheet, has_key=entity in keyed) for entity in chosen]})
    try:
        check(supplemented(configuration, parse(example, ""), ""), "")
    except ProfileError:
        return ""
    return example


def _on_sheet(entity: Entity, sheet: str, has_key: bool) -> JsonObject:
    keys: JsonObject = {"conceptAlias": entity.concept_alias}
    if entity.worksheet != sheet:
        keys["worksheet"] = sheet
    if not has_key:
        keys["generateID" if entity.type in ("Tissue", "Photo") else "hashed"] = True
    return keys
