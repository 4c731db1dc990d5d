"""FAIDARE's source descriptors: small JSON-LD catalogues. They are read offline, by their keys' local names."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from stook.model.errors import UsageError
from stook.model.limits import MIB
from stook.model.values import Json, JsonObject

# Each option of the harvest, by the descriptor's name for it.
_OPTIONS = {
    "@id": ("homepage", str),
    "implemented-calls": ("implemented_calls", list),
    "studyType": ("study_type", str),
    "static-file-type": ("static_file_type", str),
    "studyOnly": ("study_only", bool),
}


@dataclass(frozen=True)
class Descriptor:
    identifier: str | None
    title: str | None
    kind: str
    url: str | None
    options: JsonObject


def read_descriptor(path: Path) -> Descriptor:
    given = {re.split(r"[:/#]", key)[-1]: value for key, value in _load(path).items()}
    if not str(given.get("@type")).endswith(("DataCatalog", "DataCatalog']")):
        raise UsageError(f"{path} is no source descriptor: its @type should be schema:DataCatalog")

    def value(key: str, kind: type = str) -> Json:
        found = given.get(key)
        found = found.get("@id", found.get("@value")) if isinstance(found, dict) else found
        members = found if isinstance(found, list) else []
        if not isinstance(found, kind | None) or not all(isinstance(member, str) for member in members):
            expected = "a list of texts" if kind is list else f"of the type {kind.__name__}"
            raise UsageError(f"{path}: {key} should be {expected}")
        return found

    options = {option: value(key, kind) for key, (option, kind) in _OPTIONS.items()}
    endpoint, folder = value("endpointUrl"), value("static-file-repository-url")
    kind = "folder" if not endpoint and (folder or options["static_file_type"]) else "brapi"
    return Descriptor(value("identifier"), value("name"), kind, endpoint or folder, options)


def _load(path: Path) -> JsonObject:
    try:
        if path.stat().st_size > MIB:
            raise UsageError(f"{path} is over 1 MiB, which no source descriptor is")
        document = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        raise UsageError(f"{path}:{error.lineno}:{error.colno}: the JSON is broken: {error.msg}") from None
    except (OSError, ValueError, RecursionError) as error:
        raise UsageError(f"{path} cannot be read: {error}") from None
    return document if isinstance(document, dict) else {}
