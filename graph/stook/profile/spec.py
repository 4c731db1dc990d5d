"""The keys of `profile.yml`. docs/profiles.md explains them."""

from typing import Annotated, Any, Literal

import pydantic

from stook.model import yaml_lines
from stook.model.errors import ProfileError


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
    options: dict[str, Any] = pydantic.Field(default={}, alias="with")


class UniqueSpec(_Keys):
    field: str
    within: str | None = None


class DuplicatesSpec(_Keys):
    identifiers: str
    otherwise: str
    rank: int = 0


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
    facets: dict[Annotated[str, pydantic.Field(pattern=r"^[a-z][a-zA-Z]*$")], str] = {}
    mappings: list[str] = []
    shapes: list[str] = []


class KeyLocator:
    """Points errors at the file that gave a key, among a profile and those that it extends."""

    def __init__(self, documents: dict[str, yaml_lines.YamlMapping]) -> None:
        self._documents = documents

    def error(self, cause: str, *path: str | int) -> ProfileError:
        def depth(document: Any) -> int:
            for reached, step in enumerate(path):
                try:
                    document = document[step]
                except (KeyError, IndexError, TypeError):
                    return reached
            return len(path)

        file = max(self._documents, key=lambda name: depth(self._documents[name]))
        return ProfileError(cause, file, yaml_lines.line_at(self._documents[file], path))


def parse_spec(documents: dict[str, yaml_lines.YamlMapping]) -> Spec:
    """`documents` holds a profile, then the one that it extends, and so on."""
    merged: dict[str, Any] = {}
    for document in reversed(documents.values()):
        for key, value in document.items():
            if key in ("fields", "derive", "facets") and isinstance(value, dict):
                value = merged.get(key, {}) | {name: entry or {} for name, entry in value.items()}
            merged[key] = None if key == "source" and not value else value
    try:
        return Spec.model_validate(merged)
    except pydantic.ValidationError as invalid:
        fault = min(invalid.errors(), key=lambda each: each["type"] != "extra_forbidden")
        key = str(fault["loc"][-1])
        causes = {"extra_forbidden": f"unknown key {key!r}", "missing": f"the key {key!r} is missing"}
        raise KeyLocator(documents).error(causes.get(fault["type"], f"{key}: {fault['msg']}"), *fault["loc"]) from None
