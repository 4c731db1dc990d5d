"""The keys of `profile.yml`. docs/profiles.md explains them."""

from typing import Annotated, Literal

import pydantic

from stook.model import yaml_lines
from stook.model.errors import ProfileError
from stook.model.values import Json, JsonObject

_MERGED_KEYS = ("fields", "derive", "facets")


class _Keys(pydantic.BaseModel, extra="forbid"):
    pass


class LookupSpec(_Keys):
    list: str
    level: Literal["error", "warning"] = "warning"


class FieldSpec(_Keys):
    aliases: list[str] = []
    normalise: list[str] = []
    split: str | None = None
    join: str | None = None
    nested: bool = False
    default: str | None = None
    description: str | None = None
    lookup: LookupSpec | None = None


class DeriveSpec(_Keys):
    use: str
    inputs: list[str] = pydantic.Field(alias="from", min_length=1)
    options: JsonObject = pydantic.Field(default={}, alias="with")


class UniqueSpec(_Keys):
    field: str
    within: str | None = None


class DuplicatesSpec(_Keys):
    identifiers: str
    otherwise: str
    rank: int = 0


class ColumnRuleSpec(_Keys):
    field: str
    columns: list[str] = pydantic.Field(alias="from", min_length=1)
    when: dict[str, str] = {}
    values: dict[str, str] = {}


class ArchiveSpec(_Keys):
    records: dict[str, str] = pydantic.Field(min_length=1)
    tables: dict[str, list[ColumnRuleSpec]] = {}
    columns: Literal["meta.xml", "header"] = "meta.xml"


class PlausibilitySpec(_Keys):
    """Which doubts are raised. Each is switched off by its finding's code, and all by `plausibility: off`."""

    places: bool = pydantic.Field(default=True, alias="implausible-place")
    dates: bool = pydantic.Field(default=True, alias="implausible-date")
    values: bool = pydantic.Field(default=True, alias="implausible-value")

    @pydantic.model_validator(mode="before")
    @classmethod
    def _one_switch_for_all(cls, given: Json) -> Json:
        if isinstance(given, dict):
            return given
        if given not in ("on", "off", "true", "false"):
            raise ValueError("write off, or the codes to switch off, as {implausible-place: off}")
        return {field.alias: given for field in cls.model_fields.values()}


Choices = Annotated[list[str], pydantic.BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]
"""One property path, or several of which the first that has a value is taken."""


class PageSpec(_Keys):
    """How the records of one class are shown. docs/pages.md explains the keys."""

    like: str | None = None
    kind: str = ""
    title: Choices = []
    byline: Choices = []
    summary: Choices = []
    links: dict[str, Choices] = {}
    text: Choices = []
    sections: dict[str, dict[str, Choices]] = {}
    map: Choices = []
    omit: Choices = []

    @pydantic.model_validator(mode="before")
    @classmethod
    def _named_alone(cls, given: Json) -> Json:
        return {"like": given} if isinstance(given, str) else given


class Spec(_Keys):
    name: str = pydantic.Field(pattern=r"^[a-z][a-z0-9_-]*$")
    title: str = ""
    description: str = ""
    extends: str | None = None
    formats: list[Literal["table", "json", "xml"]] = ["table", "json"]
    harvest: str = "folder"
    protocol: str | None = None
    usual_files: list[str] = []
    headerless: list[str] = []
    line_endings: Literal["any", "dos-or-unix"] = "any"
    headers: Literal["loose", "exact"] = "loose"
    sheets: dict[str, list[str]] = {}
    archive: ArchiveSpec | None = None
    envelopes: list[str] = []
    elements: list[str] = ["record"]
    unknown_fields: Literal["warn", "ignore"] = "warn"
    fields: dict[str, FieldSpec]
    derive: dict[str, DeriveSpec] = {}
    absent: list[str] = []
    key: list[str] = pydantic.Field(min_length=1)
    source: str | None = None
    unique: list[UniqueSpec] = []
    constant: dict[str, Literal["error", "warning"]] = {}
    duplicates: DuplicatesSpec | None = None
    together: list[list[str]] = []
    warnings: Literal["drop", "keep"] = "drop"
    plausibility: PlausibilitySpec = PlausibilitySpec()
    facets: dict[Annotated[str, pydantic.Field(pattern=r"^[a-z][a-zA-Z]*$")], str] = {}
    pages: dict[str, PageSpec] = {}
    mappings: list[str] = []
    shapes: list[str] = []


class KeyLocator:
    """Points errors at the file that gave a key, among a profile and those that it extends."""

    def __init__(self, documents: dict[str, yaml_lines.YamlMapping]) -> None:
        self._documents = documents

    def error(self, cause: str, *path: str | int) -> ProfileError:
        file = max(self._documents, key=lambda name: _steps_found(self._documents[name], path))
        return ProfileError(cause, file, yaml_lines.line_at(self._documents[file], path))


def _steps_found(document: Json, path: tuple[str | int, ...]) -> int:
    for found, step in enumerate(path):
        try:
            document = document[step]
        except (KeyError, IndexError, TypeError):
            return found
    return len(path)


def parse_spec(documents: dict[str, yaml_lines.YamlMapping]) -> Spec:
    """`documents` holds a profile, then the one that it extends, and so on."""
    try:
        return Spec.model_validate(_merged(documents))
    except pydantic.ValidationError as invalid:
        # A misspelt key is also a missing one, and the misspelling is what helps.
        unknown = [each for each in invalid.errors() if each["type"] == "extra_forbidden"]
        error = (unknown or invalid.errors())[0]
        key = str(error["loc"][-1])
        causes = {"extra_forbidden": f"unknown key {key!r}", "missing": f"the key {key!r} is missing"}
        cause = causes.get(error["type"], f"{key}: {error['msg']}")
        raise KeyLocator(documents).error(cause, *error["loc"]) from None


def _merged(documents: dict[str, yaml_lines.YamlMapping]) -> JsonObject:
    merged: JsonObject = {}
    for document in reversed(documents.values()):
        for key, value in document.items():
            if key in _MERGED_KEYS and isinstance(value, dict):
                merged[key] = merged.get(key, {}) | {name: entry or {} for name, entry in value.items()}
            elif key == "source":
                merged[key] = value or None
            else:
                merged[key] = value
    return merged
