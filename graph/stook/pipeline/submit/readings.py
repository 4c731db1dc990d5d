"""A record's known fields as they were read, packed for the ledger, and the record again from that."""

import json

import orjson

from stook.model.documents import compress, decompress
from stook.model.terms import Unread
from stook.model.values import FieldValue, Json
from stook.read import Record

# The key of the object that stands for a value which the reader could not read.
_UNREAD = "\0unread"


def pack_reading(record: Record) -> bytes:
    """Lines are counted from the record's own, so that it packs the same wherever it stands in its file."""
    columns = {name: column for name in record.values if (column := record.columns.get(name, name)) != name}
    places = record.places and {
        name: [(element, line - record.line) for element, line in found] for name, found in record.places.items()
    }
    try:
        return compress(orjson.dumps((record.values, columns, places), _plain, orjson.OPT_PASSTHROUGH_SUBCLASS))
    except TypeError:
        # Unlike orjson, json can write half a surrogate pair.
        return compress(json.dumps((_plain(record.values), columns, places)).encode())


def unpack_reading(packed: bytes, file: str, line: int) -> Record:
    values, columns, places = json.loads(decompress(packed), object_hook=_unread_again)
    if places:
        places = {
            name: [(element, line and line + offset) for element, offset in found] for name, found in places.items()
        }
    return Record(file, line, values, columns, places=places)


def _plain(value: FieldValue) -> Json:
    if isinstance(value, Unread):
        return {_UNREAD: [str.__str__(value), value.code, value.reason]}
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_plain(member) for member in value]
    return str.__str__(value) if isinstance(value, str) else value


def _unread_again(found: dict[str, Json]) -> FieldValue:
    match found.get(_UNREAD):
        case [str(text), str(code), str(reason)]:
            return Unread(text, code, reason)
    return found
