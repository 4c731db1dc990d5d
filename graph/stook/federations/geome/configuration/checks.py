"""What a configuration must be, beyond having the right keys."""

import re
from collections.abc import Iterable, Iterator

from pydantic.alias_generators import to_camel

from stook.federations.geome.configuration.model import RESERVED, RULE_KEYS, Configuration, Entity, Rule, fault
from stook.profile.normalise.typed import TEMPORAL, joda_pattern

BOUND = re.compile(r"\s*(>=|<=|>|<)\s*(-?[0-9]+(?:\.[0-9]+)?)\s*")

_COLUMN = re.compile(r"\w(?:[\w -]{0,98}\w)?")
_SHEET = re.compile(r"[^\[\]:*?/\\]{0,31}")
_COLUMNS_OF_TYPE = {"Fasta": ("sequence", "marker"), "Fastq": ("filenames", "libraryLayout")}
_TYPE_OF_RULE = {"ValidFastqLibraryLayout": "Fastq", "ValidFastqFilenames": "Fastq", "ValidFastqMetadata": "Fastq"}
_MOST_ENTITIES = 50

Fault = tuple[str, tuple[str | int, ...]]


def check(configuration: Configuration, file: str) -> Configuration:
    if first := next(_faults(configuration), None):
        cause, path = first
        raise fault(file, cause, *path)
    return configuration


def _faults(configuration: Configuration) -> Iterator[Fault]:
    entities = configuration.entities
    if len(entities) > _MOST_ENTITIES:
        yield f"there are over {_MOST_ENTITIES} entities", ("entities",)
    for index in _repeats(entity.concept_alias.lower() for entity in entities):
        yield "another entity has this alias", ("entities", index, "conceptAlias")
    for index in _repeats(each.alias for each in configuration.lists):
        yield "another list has this alias", ("lists", index, "alias")
    for step in (_of_entity, _of_attributes, _of_family, _of_sheet, _of_rules):
        for index, entity in enumerate(entities):
            yield from ((cause, ("entities", index, *path)) for cause, path in step(entity, configuration))


def _of_entity(entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    if not re.fullmatch(r"[a-zA-Z0-9_]+", entity.concept_alias):
        yield "an alias is made of letters, digits and _", ("conceptAlias",)
    if not entity.concept_uri:
        yield "this key is missing", ("conceptURI",)
    if not _SHEET.fullmatch(entity.worksheet):
        yield "a spreadsheet cannot have a sheet of this name", ("worksheet",)
    if entity.unique_key not in entity.columns:
        yield f"{entity.unique_key!r} is not a column of {entity.concept_alias}", ("uniqueKey",)
    if entity.hashed and not set(entity.required()) - {entity.unique_key}:
        yield "a hashed entity needs a column besides its key that is required at ERROR", ("hashed",)
    for column in set(_COLUMNS_OF_TYPE.get(entity.type, ())) - entity.columns.keys():
        yield f"an entity of the type {entity.type} needs the column {column}", ("attributes",)


def _of_attributes(entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    for key in ("column", "uri"):
        for index in _repeats(getattr(attribute, key) for attribute in entity.attributes):
            yield f"another attribute of {entity.concept_alias} has this {key}", ("attributes", index, key)
    for index, attribute in enumerate(entity.attributes):
        if not _COLUMN.fullmatch(attribute.column) or attribute.column.startswith("_") or attribute.column in RESERVED:
            cause = f"a column is named with letters, digits, spaces, _ and -, and none of {', '.join(RESERVED)}"
            yield cause, ("attributes", index, "column")
        if not re.fullmatch(r"[a-zA-Z0-9_:/]+", attribute.uri):
            yield "a uri is made of letters, digits, _, : and /", ("attributes", index, "uri")
        if attribute.data_type not in TEMPORAL:
            continue
        for pattern in attribute.data_format.split(","):
            try:
                joda_pattern(pattern.strip())
            except ValueError as error:
                yield f"a {attribute.data_type} needs a format: {error}", ("attributes", index, "dataFormat")


def _of_family(entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    parent = configuration.parent(entity)
    if parent is None:
        if entity.parent_entity or entity.generate_id or entity.type in _COLUMNS_OF_TYPE:
            yield f"there is no entity {entity.parent_entity!r} to be its parent", ("parentEntity",)
        return
    if len(configuration.lineage(entity)) > len(configuration.entities):
        yield "the entities are each other's parents", ("parentEntity",)
    key = parent.columns[parent.unique_key]
    if key.column not in entity.columns or entity.columns[key.column].uri != key.uri:
        yield f"a child needs its parent's key, {key.column} with the uri {key.uri}", ("attributes",)
    if entity.unique_across_project and entity.unique_key == key.column and not parent.unique_across_project:
        yield "its key is its parent's, which is not unique across the project", ("uniqueAcrossProject",)
    if entity.type == "Tissue" and entity.generate_id and entity.worksheet != parent.worksheet:
        yield "tissues get generated keys only on their parent's sheet", ("generateID",)


def _of_sheet(entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    sharing = configuration.sheets().get(entity.worksheet, [])
    if sharing and all(each.hashed for each in sharing):
        yield "a sheet needs an entity that is not hashed", ("hashed",)
    keys = {configuration.parent_key(each) for each in sharing}
    # The type Entity shows that a configuration is from before this was forbidden.
    for other in (each for each in sharing if each is not entity and entity.type != "Entity"):
        for column in sorted((entity.columns.keys() & other.columns.keys()) - keys):
            yield f"{other.concept_alias} is on the same sheet, and has the column {column} too", ("attributes",)


def _of_rules(entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    for index, rule in enumerate(entity.rules):
        yield from ((cause, ("rules", index, *path)) for cause, path in _of_rule(rule, entity, configuration))


def _of_rule(rule: Rule, entity: Entity, configuration: Configuration) -> Iterator[Fault]:
    if rule.name not in RULE_KEYS:
        yield f"{rule.name!r} is no rule; choose from {', '.join(RULE_KEYS)}", ("name",)
    if _TYPE_OF_RULE.get(rule.name, entity.type) != entity.type:
        yield f"this rule is for an entity of the type {_TYPE_OF_RULE[rule.name]}", ("name",)
    for key in (key for key in RULE_KEYS.get(rule.name, ()) if not getattr(rule, key)):
        yield "this key is missing", (to_camel(key),)
    for column in (column for column in rule.named if column not in entity.columns):
        yield f"{column!r} is not a column of {entity.concept_alias}", ()
    if rule.list_name and rule.list_name not in configuration.value_lists:
        yield f"there is no list {rule.list_name!r}", ("listName",)
    if rule.range and not all(map(BOUND.fullmatch, rule.range.split("|"))):
        yield "a range is written like >=1|<=12", ("range",)
    try:
        re.compile(f"^({rule.pattern})$")
    except (re.error, OverflowError) as error:
        yield f"this is not a regular expression that SHACL engines share: {error}", ("pattern",)


def _repeats(values: Iterable[str]) -> Iterator[int]:
    first: dict[str, int] = {}
    return (index for index, value in enumerate(values) if first.setdefault(value, index) != index)
