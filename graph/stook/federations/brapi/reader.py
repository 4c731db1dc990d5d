"""BrAPI files or responses, read together: an entity may be given in parts, and a link at either of its ends."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from stook.federations.brapi import entities
from stook.federations.brapi.entities import LINKS
from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.values import JsonObject
from stook.read.archives import files_in
from stook.read.formats import identified
from stook.read.json_records import JsonBinding
from stook.read.json_text import Value, json_values
from stook.read.records import Input, Item, Layout, Record

_TABLES = """
CREATE TABLE entities (key TEXT, kind TEXT, file TEXT, line INTEGER, text TEXT, data TEXT, rank INTEGER);
CREATE INDEX entities_by_key ON entities (key);
CREATE TABLE links (start TEXT, end TEXT, PRIMARY KEY (start, end)) WITHOUT ROWID;
"""
# An entity's rank: whether it is an entry of its own list, or was only found within another entity.
_OWN, _MENTIONED = 0, 1


class _Held(NamedTuple):
    rowid: int
    file: str
    data: str
    rank: int


def read_brapi(files: Sequence[Input], layout: Layout, source: str) -> Iterator[Item]:
    with closing(sqlite3.connect("")) as scratch:
        scratch.executescript(_TABLES)
        store = _EntityStore(scratch)
        for given in files:
            try:
                for file in files_in(given):
                    yield from store.take(file, layout)
            except FatalError as error:
                yield error.finding
        if files:
            defaults = {"node": source, "databaseName": f"brapi@{source}", **files[0].defaults}
            yield from store.records(JsonBinding(files[0], layout), defaults)


class _EntityStore:
    """Holds the entities of all files, and their links, until the last file has been read."""

    def __init__(self, scratch: sqlite3.Connection) -> None:
        self._scratch = scratch

    def take(self, file: Input, layout: Layout) -> Iterator[Finding]:
        text, _ = identified(file, layout)
        assert text is not None
        if text.guess:
            yield text.guess
        enveloped: list[tuple[JsonObject, str, str]] = []
        skipped = 0
        with text.open() as stream:
            for value in json_values(stream, file, layout.envelopes):
                if isinstance(value, Finding):
                    yield value
                elif not isinstance(value.data, dict):
                    self._insert(None, "", file, value, _OWN)
                elif "data" in value.data:
                    continue  # A response whose list is null.
                elif kind := entities.kind_of(value.data, file.name):
                    key = self._put(kind, file, value)
                    if key and value.around is not None:
                        enveloped.append((value.around, kind, key))
                else:
                    skipped += 1
        # A response names the study that its list belongs to, and may do so after the list.
        for around, kind, key in enveloped:
            study = file.within or entities.identifier(around, "study")
            if study and kind == "observationUnit":
                self._link(key, f"study:{study}")
            elif study and kind != "study":
                self._link(f"study:{study}", key)
        if skipped:
            message = f"Calls and contacts are no records; {skipped:,} of them were passed over."
            yield Finding(Level.MESSAGE, "line-skipped", message, file.name)

    def records(self, binding: JsonBinding, defaults: dict[str, str]) -> Iterator[Item]:
        rows = self._scratch.execute("SELECT key, kind, file, line, text, data FROM entities ORDER BY rowid")
        for key, kind, file, line, text, stored in rows:
            data, missing = json.loads(stored), list[str]()
            left_out = dict.fromkeys(entities.places_left_out(data)) if kind else {}
            if kind:
                data = entities.flattened(data, kind) | {"entity": kind, "key": key} | self._linked(key, kind, missing)
            if kind in ("study", "germplasm"):
                data = entities.merged(data, defaults)
            for item in binding.items(Value(line, data, text), file):
                if isinstance(item, Record) and kind:
                    item.columns = {**item.columns, "id": f"{kind}DbId", "key": f"{kind}DbId"}
                    item.findings += tuple(_unlinked(item, missing))
                    item.findings += tuple(replace(each, file=item.file, line=item.line) for each in left_out)
                yield item

    def _put(self, kind: str, file: Input, value: Value) -> str | None:
        identifier = entities.identifier(value.data, kind)
        key = identifier and f"{kind}:{identifier}"
        self._insert(key, kind, file, value, _MENTIONED if file.within else _OWN)
        if key:
            for start, end in entities.links_in(value.data, kind):
                self._link(start, end)
        for inner_kind, inner in entities.embedded_in(value.data):
            inner_key = f"{inner_kind}:{entities.identifier(inner, inner_kind)}"
            self._insert(inner_key, inner_kind, file, Value(value.line, inner, ""), _MENTIONED)
        return key

    def _insert(self, key: str | None, kind: str, file: Input, value: Value, rank: int) -> None:
        """An entity that another file has given is completed. Given twice in its own file, it is a repeat."""
        found = self._scratch.execute("SELECT rowid, file, data, rank FROM entities WHERE key = ?", (key,)).fetchone()
        held = _Held(*found) if found else None
        place = file.name.encode(errors="replace").decode(), value.line, value.text if "\n" in value.text else ""
        if held is None or (held.file == file.name and rank == held.rank == _OWN):
            row = key, kind, *place, json.dumps(value.data), rank
            self._scratch.execute("INSERT INTO entities VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        elif rank < held.rank:
            data = json.dumps(entities.merged(value.data, json.loads(held.data)))
            update = "UPDATE entities SET file = ?, line = ?, text = ?, data = ?, rank = ? WHERE rowid = ?"
            self._scratch.execute(update, (*place, data, rank, held.rowid))
        else:
            data = json.dumps(entities.merged(json.loads(held.data), value.data))
            self._scratch.execute("UPDATE entities SET data = ? WHERE rowid = ?", (data, held.rowid))

    def _link(self, start: str, end: str) -> None:
        self._scratch.execute("INSERT OR IGNORE INTO links VALUES (?, ?)", (start, end))

    def _linked(self, key: str | None, kind: str, missing: list[str]) -> JsonObject:
        """The keys that an entity links to, and what a study takes from them to describe itself."""
        if kind not in LINKS:
            return {}
        found: dict[str, dict[str, None]] = {}
        query = "SELECT end, (SELECT data FROM entities WHERE key = end) FROM links WHERE start = ? ORDER BY end"
        for end, stored in self._scratch.execute(query, (key,)).fetchall():
            if stored is None:
                missing.append(end)
                continue
            other = end.partition(":")[0]
            lent = _lent_to_a_study(other, json.loads(stored)) if kind == "study" else {}
            for field, value in {f"{other}Keys": end, **lent}.items():
                found.setdefault(field, {})[value] = None
        return {field: list(values) for field, values in found.items()}


def _lent_to_a_study(kind: str, data: JsonObject) -> dict[str, str]:
    """The fields that a study takes from an entity that it links to."""
    trait = data.get("trait")
    lent = {
        "germplasm": {"linkedSpecies": entities.species_of(data)},
        "location": {
            "siteName": data.get("locationName") or data.get("name"),
            "siteCountryName": data.get("countryName"),
        },
        "observationVariable": {"traits": isinstance(trait, dict) and (trait.get("name") or trait.get("traitName"))},
    }
    return {field: value for field, value in lent.get(kind, {}).items() if value and isinstance(value, str)}


def _unlinked(record: Record, missing: list[str]) -> Iterator[Finding]:
    for kind in dict.fromkeys(key.partition(":")[0] for key in missing):
        absent = [key.partition(":")[2] for key in missing if key.startswith(f"{kind}:")]
        more = f" and {len(absent) - 1:,} more" if len(absent) > 1 else ""
        message = f"{kind}DbId {quoted(absent[0])}{more}: not in the submission, so not linked."
        yield Finding(
            Level.MESSAGE, "link-missing", message, record.file, record.line, field=f"{kind}DbId", value=absent[0]
        )
