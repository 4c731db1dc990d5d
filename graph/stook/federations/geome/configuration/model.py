"""The keys of a configuration."""

import json
from functools import cached_property
from typing import Annotated, Literal

import pydantic
from pydantic.alias_generators import to_camel

from stook.model.errors import ProfileError
from stook.model.values import Json, JsonObject, RecordValues

# Each rule with the keys that it needs.
RULE_KEYS = {
    "RequiredValue": ("columns",),
    "RequiredValueInGroup": ("columns",),
    "RequireValueIfOtherColumn": ("column", "other_column"),
    "UniqueValue": ("column",),
    "CompositeUniqueValue": ("columns",),
    "ControlledVocabulary": ("column", "list_name"),
    "NumericRange": ("column", "range"),
    "MinMaxNumber": ("minimum_column", "maximum_column"),
    "RegExp": ("column", "pattern"),
    "ValidURL": ("column",),
    "ValidForURI": ("column",),
    "ValidDataTypeFormat": (),
    "ValidParentIdentifiers": (),
    "ValidPhotoFile": (),
    "ValidFastqLibraryLayout": (),
    "ValidFastqFilenames": (),
    "ValidFastqMetadata": (),
}
# The fields that Stook adds to a record's columns.
ENTITY, BCID = "entity", "bcid"
LOCAL, PARENT = "localIdentifier", "parentIdentifier"
KEY, PARENT_KEY = "documentKey", "parentDocumentKey"
EXPEDITION_CODE = "expeditionCode"
LATITUDE, LONGITUDE = "decimalLatitude", "decimalLongitude"
RESERVED = (ENTITY, LOCAL, PARENT, KEY, PARENT_KEY, BCID, EXPEDITION_CODE, "projectId", "taxa", "siteCountry", "point")

_Upper = pydantic.BeforeValidator(lambda value: value.upper() if isinstance(value, str) else value)


class _ConfigurationKeys(pydantic.BaseModel, extra="forbid", alias_generator=to_camel):
    @pydantic.model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: Json) -> Json:
        return {key: value for key, value in given.items() if value is not None} if isinstance(given, dict) else given


class Attribute(_ConfigurationKeys):
    column: str = ""
    uri: str = ""
    defined_by: str = ""
    definition: str = ""
    group: str = ""
    data_type: Annotated[Literal["STRING", "INTEGER", "FLOAT", "BOOLEAN", "DATE", "TIME", "DATETIME"], _Upper] = (
        "STRING"
    )
    data_format: str = pydantic.Field(default="", validation_alias=pydantic.AliasChoices("dataFormat", "dataformat"))
    delimited_by: str = ""
    internal: bool = False
    allow_unknown: bool = False
    allow_tbd: bool = pydantic.Field(default=False, alias="allowTBD")


class Rule(_ConfigurationKeys):
    name: str
    level: Annotated[Literal["ERROR", "WARNING"], _Upper] = "WARNING"
    column: str = ""
    columns: tuple[str, ...] = ()
    other_column: str = ""
    minimum_column: str = ""
    maximum_column: str = ""
    list_name: str = ""
    range: str = ""
    pattern: str = ""
    case_insensitive: bool = False
    unique_across_project: bool = False
    network_rule: bool = False

    @property
    def named(self) -> list[str]:
        """Every column that it speaks of."""
        single = self.column, self.other_column, self.minimum_column, self.maximum_column
        return [*filter(None, single), *self.columns]


class Entity(_ConfigurationKeys):
    concept_alias: str
    type: Literal["DefaultEntity", "Entity", "Tissue", "Photo", "Fasta", "Fastq"] = "DefaultEntity"
    concept_uri: str = pydantic.Field("", alias="conceptURI")
    concept_forwarding_address: str = ""
    parent_entity: str = ""
    worksheet: str = ""
    unique_key: str = ""
    unique_across_project: bool = False
    hashed: bool = False
    generate_id: bool = pydantic.Field(False, alias="generateID")
    generate_empty_tissue: bool = False
    record_type: str = ""
    attributes: tuple[Attribute, ...] = ()
    rules: tuple[Rule, ...] = ()

    @cached_property
    def columns(self) -> dict[str, Attribute]:
        return {attribute.column: attribute for attribute in self.attributes}

    @property
    def makes_its_key(self) -> bool:
        return self.hashed or self.generate_id or self.type in ("Fasta", "Fastq")

    @property
    def singular(self) -> str:
        """What a page calls one of its records."""
        by_type = {"Fasta": "Sequence", "Fastq": "Sequencing run"}
        return by_type.get(self.type) or self.concept_alias.replace("_", " ").capitalize()

    @property
    def plural(self) -> str:
        return f"{self.singular.removesuffix('s')}s"

    def required(self) -> list[str]:
        """The columns without which a record is rejected, apart from the keys."""
        rules = (rule for rule in self.rules if rule.name == "RequiredValue" and rule.level == "ERROR")
        return list(dict.fromkeys(column for rule in rules for column in rule.columns))


class Member(_ConfigurationKeys):
    value: str
    definition: str = ""
    defined_by: str = ""
    uri: str = ""


class ValueList(_ConfigurationKeys):
    alias: str
    case_insensitive: bool = False
    network_list: bool = False
    fields: tuple[Member, ...] = ()

    @property
    def values(self) -> list[str]:
        return list(dict.fromkeys(member.value.strip() for member in self.fields))


class ExpeditionProperty(_ConfigurationKeys):
    name: str
    required: bool = False
    type: Literal["STRING", "LIST", "BOOLEAN"] = "STRING"
    values: tuple[str, ...] = ()


class Configuration(_ConfigurationKeys):
    entities: tuple[Entity, ...] = pydantic.Field(min_length=1)
    lists: tuple[ValueList, ...] = ()
    expedition_metadata_properties: tuple[ExpeditionProperty, ...] = ()
    expedition_forwarding_address: str = ""
    dataset_forwarding_address: str = ""

    @cached_property
    def by_alias(self) -> dict[str, Entity]:
        return {entity.concept_alias: entity for entity in self.entities}

    @cached_property
    def value_lists(self) -> dict[str, ValueList]:
        return {each.alias: each for each in self.lists}

    @cached_property
    def parents_first(self) -> list[Entity]:
        return sorted(self.entities, key=lambda entity: len(self.lineage(entity)))

    def parent(self, entity: Entity) -> Entity | None:
        return self.by_alias.get(entity.parent_entity)

    def parent_key(self, entity: Entity) -> str:
        """The column in which a record names its parent; empty for an entity that has none."""
        parent = self.parent(entity)
        return parent.unique_key if parent else ""

    def lineage(self, entity: Entity) -> list[Entity]:
        """The entity, its parent, and so on. A circle is followed only so far."""
        line = [entity]
        while (parent := self.parent(line[-1])) and len(line) <= len(self.entities):
            line.append(parent)
        return line

    def sheets(self) -> dict[str, list[Entity]]:
        names = dict.fromkeys(entity.worksheet for entity in self.parents_first if entity.worksheet)
        return {name: [entity for entity in self.parents_first if entity.worksheet == name] for name in names}

    def as_json(self) -> JsonObject:
        return dict(_without_empty_text(self.model_dump(mode="json", by_alias=True)))


def given_cells(values: RecordValues) -> RecordValues:
    """A stored record's own columns, without the fields that were added or derived."""
    return {name: value for name, value in values.items() if name not in RESERVED and not isinstance(value, dict)}


def parse(text: str, file: str) -> Configuration:
    """A bare configuration, or one wrapped as the REST API gives it."""
    try:
        document = json.loads(text)
        json.dumps(document, ensure_ascii=False).encode()
    except UnicodeEncodeError as error:
        half = f"\\u{ord(error.object[error.start]):04x}"
        raise ProfileError(f"{half} is half of a surrogate pair, and no character by itself", file) from None
    except json.JSONDecodeError as error:
        raise ProfileError(f"this is not valid JSON: {error.msg}", file, error.lineno) from None
    except (RecursionError, ValueError):
        raise ProfileError("this is nested too deeply, or holds a number that is too long", file) from None
    try:
        return Configuration.model_validate(
            document.get("config", document) if isinstance(document, dict) else document
        )
    except pydantic.ValidationError as invalid:
        first = invalid.errors()[0]
        causes = {"extra_forbidden": "this key is unknown", "missing": "this key is missing"}
        raise fault(file, causes.get(first["type"], first["msg"]), *first["loc"]) from None


def fault(file: str, cause: str, *path: str | int) -> ProfileError:
    written = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return ProfileError(f"${written}: {cause}", file)


def _without_empty_text(value: Json) -> Json:
    if isinstance(value, list):
        return list(map(_without_empty_text, value))
    if not isinstance(value, dict):
        return value
    if value.get("name") in RULE_KEYS and "level" in value:
        return {key: each for key, each in value.items() if each}
    return {key: _without_empty_text(each) for key, each in value.items() if each != "" or key == "value"}
