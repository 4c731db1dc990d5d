"""A record's known fields as they were read, packed for the ledger, and the record again from that."""

import json

import orjson

from stook.model.documents import compress, decompress
from stook.model.terms import Unread
from stook.model.values import FieldValue, Json
from stook.read import Record
from stook.read.records import CellOrigin, RowOrigin

# The key of the object that stands for a value which the reader could not read.
_UNREAD = "\0unread"


def pack_reading(record: Record) -> bytes:
    """Lines are counted from the record's own, so that it packs the same wherever it stands in its file.

    Only a record with values from an archive's other rows has more, and those rows' lines are as they stand.
    """
    columns = {name: column for name in record.values if (column := record.columns.get(name, name)) != name}
    places = record.places and {
        name: [(element, line - record.line) for element, line in found] for name, found in record.places.items()
    }
    joined = _joined_places(record) if record.joined or record.rows else ()
    try:
        return compress(
            orjson.dumps((record.values, columns, places, *joined), _plain, orjson.OPT_PASSTHROUGH_SUBCLASS)
        )
    except TypeError:
        # Unlike orjson, json can write half a surrogate pair.
        return compress(json.dumps((_plain(record.values), columns, places, *joined)).encode())


def unpack_reading(packed: bytes, file: str, line: int) -> Record:
    values, columns, places, *joined = json.loads(decompress(packed), object_hook=_unread_again)
    if places:
        places = {
            name: [(element, line and line + offset) for element, offset in found] for name, found in places.items()
        }
    record = Record(file, line, values, columns, places=places)
    # A record without a line was put back by a rollback, and its other rows may have moved as well.
    if joined and line:
        cells, rows = joined
        record.joined = {name: {text: CellOrigin(*at) for text, *at in found} for name, found in cells.items()} or None
        record.rows = {name: [RowOrigin(*row) for row in found] for name, found in rows.items()} or None
    return record


def _joined_places(record: Record) -> tuple[Json, Json]:
    """A value that stands where its field's first does needs no place of its own."""
    cells = {
        name: [[text, *origin] for text, origin in found.items() if text is None or origin != found[None]]
        for name, found in (record.joined or {}).items()
    }
    return cells, {name: [list(row) for row in found] for name, found in (record.rows or {}).items()}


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
