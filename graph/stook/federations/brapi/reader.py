"""BrAPI files or responses, read together: an entity may be told in parts, and a link from either of its ends."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

from stook.federations.brapi import entities as entities
from stook.federations.brapi.entities import LINKS, Data
from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.read.archives import is_tar, members
from stook.read.formats import identified
from stook.read.json_records import JsonBinding
from stook.read.json_text import Value, json_values
from stook.read.records import Input, Item, Layout, Record

_TABLES = """
CREATE TABLE entities (key TEXT, kind TEXT, file TEXT, line INTEGER, text TEXT, data TEXT, rank INTEGER);
CREATE INDEX entities_by_key ON entities (key);
CREATE TABLE links (start TEXT, end TEXT, PRIMARY KEY (start, end)) WITHOUT ROWID;
"""
_OWN, _MENTIONED = 0, 1


def read_brapi(files: Sequence[Input], layout: Layout, source: str) -> Iterator[Item]:
    with closing(sqlite3.connect("")) as scratch:
        scratch.executescript(_TABLES)
        gathering = _Gathering(scratch)
        for given in files:
            try:
                for file in members(given) if is_tar(given) else [given]:
                    yield from gathering.take(file, layout)
            except FatalError as error:
                yield error.finding
        if files:
            defaults = {"node": source, "databaseName": f"brapi@{source}", **files[0].defaults}
            yield from gathering.records(JsonBinding(files[0], layout), defaults)


class _Gathering:
    def __init__(self, scratch: sqlite3.Connection) -> None:
        self._scratch = scratch

    def take(self, file: Input, layout: Layout) -> Iterator[Finding]:
        text, _ = identified(file, layout)
        assert text is not None
        yield from filter(None, [text.guess])
        keys: list[tuple[dict[str, Any], str, str]] = []
        skipped = 0
        with text.open() as stream:
            for value in json_values(stream, file, layout.envelopes):
                if isinstance(value, Finding):
                    yield value
                elif not isinstance(value.data, dict):
                    self._insert(None, "", file, value, _OWN)
                elif kind := "data" not in value.data and entities.kind_of(value.data, file.name):
                    key = self._put(kind, file, value)
                    keys += [(value.around, kind, key)] if key and value.around is not None else []
                else:
                    skipped += "data" not in value.data
        # A response names the study that its list belongs to, and may do so after the list.
        for around, kind, key in keys:
            if (study := file.within or entities.identifier(around, "study")) and kind != "study":
                self._link(*(key, f"study:{study}")[:: 1 if kind == "observationUnit" else -1])
        if skipped:
            message = f"Calls and contacts are no records; {skipped:,} of them were passed over."
            yield Finding(Level.MESSAGE, "line-skipped", message, file.name)

    def records(self, binding: JsonBinding, defaults: dict[str, str]) -> Iterator[Item]:
        rows = self._scratch.execute("SELECT key, kind, file, line, text, data FROM entities ORDER BY rowid")
        for key, kind, file, line, text, stored in rows:
            data, missing = json.loads(stored), list[str]()
            if kind:
                data = entities.flattened(data, kind) | {"entity": kind, "key": key} | self._linked(key, kind, missing)
                data = entities.merged(data, defaults if kind in ("study", "germplasm") else {})
            for item in binding.items(Value(line, data, text), file):
                if isinstance(item, Record) and kind:
                    item.columns = {**item.columns, "id": f"{kind}DbId", "key": f"{kind}DbId"}
                    item.findings += tuple(_unlinked(item, missing))
                yield item

    def _put(self, kind: str, file: Input, value: Value) -> str | None:
        identifier = entities.identifier(value.data, kind)
        key = identifier and f"{kind}:{identifier}"
        self._insert(key, kind, file, value, _MENTIONED if file.within else _OWN)
        for start, end in entities.links_in(value.data, kind) if key else ():
            self._link(start, end)
        location = value.data.get("location")
        named = isinstance(location, dict) and (location.get("name") or location.get("locationName"))
        if named and (embedded := entities.identifier(location, "location")):
            self._insert(f"location:{embedded}", "location", file, Value(value.line, location, ""), _MENTIONED)
        return key

    def _insert(self, key: str | None, kind: str, file: Input, value: Value, rank: int) -> None:
        """An entity that another file has told is completed. Told twice in its own file, it is a repeat."""
        held = self._scratch.execute("SELECT rowid, file, data, rank FROM entities WHERE key = ?", (key,)).fetchone()
        place = file.name.encode(errors="replace").decode(), value.line, value.text if "\n" in value.text else ""
        if held is None or (held[1] == file.name and rank == held[3] == _OWN):
            row = key, kind, *place, json.dumps(value.data), rank
            self._scratch.execute("INSERT INTO entities VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        elif rank < held[3]:
            data = json.dumps(entities.merged(value.data, json.loads(held[2])))
            update = "UPDATE entities SET file = ?, line = ?, text = ?, data = ?, rank = ? WHERE rowid = ?"
            self._scratch.execute(update, (*place, data, rank, held[0]))
        else:
            data = json.dumps(entities.merged(json.loads(held[2]), value.data))
            self._scratch.execute("UPDATE entities SET data = ? WHERE rowid = ?", (data, held[0]))

    def _link(self, start: str, end: str) -> None:
        self._scratch.execute("INSERT OR IGNORE INTO links VALUES (?, ?)", (start, end))

    def _linked(self, key: str | None, kind: str, missing: list[str]) -> Data:
        """The keys that an entity links to, and what a study takes from them to describe itself."""
        found: dict[str, dict[str, None]] = {}
        query = "SELECT end, (SELECT data FROM entities WHERE key = end) FROM links WHERE start = ? ORDER BY end"
        for end, stored in self._scratch.execute(query, (key,)).fetchall() if kind in LINKS else ():
            if stored is None:
                missing.append(end)
                continue
            other = end.partition(":")[0]
            told = _told_to_a_study(other, json.loads(stored)) if kind == "study" else {}
            for field, value in {f"{other}Keys": end, **told}.items():
                found.setdefault(field, {})[value] = None
        return {field: list(values) for field, values in found.items()}


def _told_to_a_study(kind: str, data: Data) -> dict[str, str]:
    trait = data.get("trait")
    told = {
        "germplasm": {"linkedSpecies": entities.species_of(data)},
        "location": {
            "siteName": data.get("locationName") or data.get("name"),
            "siteCountryName": data.get("countryName"),
        },
        "observationVariable": {"traits": isinstance(trait, dict) and (trait.get("name") or trait.get("traitName"))},
    }
    return {field: value for field, value in told.get(kind, {}).items() if value and isinstance(value, str)}


def _unlinked(record: Record, missing: list[str]) -> Iterator[Finding]:
    for kind in dict.fromkeys(key.partition(":")[0] for key in missing):
        absent = [key.partition(":")[2] for key in missing if key.startswith(f"{kind}:")]
        more = f" and {len(absent) - 1:,} more" if absent[1:] else ""
        message = f"{kind}DbId {quoted(absent[0])}{more}: not in the submission, so not linked."
        yield Finding(Level.MESSAGE, "link-missing", message, record.file, record.line, None, f"{kind}DbId", absent[0])
