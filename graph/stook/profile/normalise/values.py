"""Small derivers, and the way that all derivers look at their inputs."""

import hashlib
import json
import re
from collections.abc import Sequence

from stook.model.terms import Unread
from stook.model.values import FieldValue

_SLOT = re.compile(r"\{([0-9]+)\}")
_DIGEST_DIGITS = 16
_TERM_AT_END = re.compile(r"\(([^()\s][^()\s:]*:[^()\s]+)\)\Z")


def members(*fields: FieldValue) -> list[FieldValue]:
    """The values of fields that may each be absent, single or a list."""
    found: list[FieldValue] = []
    for field in fields:
        if isinstance(field, list):
            found += field
        elif field:
            found.append(field)
    return found


def texts(*fields: FieldValue) -> list[str]:
    return [value for value in members(*fields) if isinstance(value, str) and not isinstance(value, Unread)]


def first(*fields: FieldValue) -> FieldValue:
    """The first value that any of the fields has."""
    return next(iter(members(*fields)), None)


def every(*fields: FieldValue) -> list[str] | None:
    """All values of the fields, each once."""
    return list(dict.fromkeys(texts(*fields))) or None


def others(field: FieldValue, *known: FieldValue) -> list[str] | None:
    """The values of the first field that none of the later fields has."""
    said = set(texts(*known))
    return [value for value in texts(field) if value not in said] or None


def preferred(*fields: FieldValue) -> FieldValue:
    """All values of the first field that has any."""
    return next(filter(None, fields), None)


def part(*fields: FieldValue, key: str) -> FieldValue:
    """What the first object among the values holds under a key."""
    return next((value[key] for value in members(*fields) if isinstance(value, dict) and key in value), None)


def joined(*fields: FieldValue, separator: str = " ") -> str | None:
    """All values of the fields as one text."""
    return separator.join(dict.fromkeys(texts(*fields))) or None


def digest(*fields: FieldValue) -> str | None:
    """A short code that differs whenever any of the values does: a key for records that have none."""
    given = [(position, field) for position, field in enumerate(fields) if field]
    if not given:
        return None
    return hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()[:_DIGEST_DIGITS]


def prose(*fields: FieldValue, parts: Sequence[str]) -> str | None:
    """The parts strung together, with {1} for the first field and so on. A part with an empty field is left out."""
    filled = [", ".join(texts(field)) for field in fields]
    whole = [part for part in parts if all(filled[int(number) - 1] for number in _SLOT.findall(part))]
    return "".join(_SLOT.sub(lambda slot: filled[int(slot[1]) - 1], part) for part in whole).strip() or None


def matches(*fields: FieldValue, pattern: str, then: str) -> str | None:
    """`then`, if the pattern is found in any value, whatever its case."""
    return then if any(re.search(pattern, text, re.IGNORECASE) for text in texts(*fields)) else None


def ontology_terms(identifiers: FieldValue, names: FieldValue) -> list[dict[str, str]] | None:
    """Pairs term identifiers with names: by the identifier in "name (ID)", or else by position."""
    codes, labels = texts(identifiers), texts(names)
    terms = {code: {"code": code} for code in codes}
    for position, label in enumerate(labels):
        if match := _TERM_AT_END.search(label):
            terms[match[1]] = {"code": match[1], "name": label[: match.start()].rstrip() or match[1]}
        elif len(labels) == len(codes):
            terms[codes[position]].setdefault("name", label)
        else:
            terms[label] = {"name": label}
    return list(terms.values()) or None
