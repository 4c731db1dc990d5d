"""The search entries of a new generation. A work is indexed once, under its representative."""

from collections.abc import Iterator

from stook.model.documents import Document
from stook.storage.index.entries import Entry
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import duplicates, records, sources
from stook.storage.ledger.connection import Ledger


class Entries:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._facets = {
            each.name: kept_profile(ledger, each.profile_version).facets for each in sources.public_sources(ledger)
        }
        self._any_duplicates = duplicates.exist(ledger)

    def all(self) -> Iterator[tuple[int, Entry]]:
        for source in self._facets:
            for record, key, document in records.live(self._ledger, source):
                yield from self._entry(record, source, key, document)

    def outdated(self) -> Iterator[tuple[int, Entry]]:
        for number in records.outdated(self._ledger):
            record, source, key, document = records.by_number(self._ledger, number)
            if document and source in self._facets:
                yield from self._entry(record, source, key, document)

    def _entry(self, record: int, source: str, key: str, document: Document) -> Iterator[tuple[int, Entry]]:
        representative = duplicates.representative_of(self._ledger, record) if self._any_duplicates else None
        if representative not in (None, record):
            return
        entry = Entry(source, key)
        entry.add(source, key, document, self._facets[source])
        copies = duplicates.represented_by(self._ledger, record) if representative else ()
        for held in sorted((records.by_number(self._ledger, copy) for copy in copies), key=lambda each: each[1:3]):
            if held.document:
                entry.add(held.source, held.key, held.document, self._facets[held.source])
        yield record, entry
