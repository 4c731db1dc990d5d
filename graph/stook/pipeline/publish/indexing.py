"""The search entries of a new generation. A work is one hit, and is filed under its representative's number."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from stook.model.property_paths import PropertyPath
from stook.storage.index.entries import Entry
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import duplicates, records, sources
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Held


@dataclass(frozen=True)
class Entries:
    ledger: Ledger

    def all(self) -> Iterator[tuple[int, Entry]]:
        for source in self._facets:
            for record, key, document in records.live(self.ledger, source):
                yield from self._entries(Held(record, source, key, document))

    def outdated(self) -> Iterator[tuple[int, Entry]]:
        for number in records.outdated(self.ledger):
            held = records.by_number(self.ledger, number)
            if held.document and held.source in self._facets:
                yield from self._entries(held)

    @cached_property
    def _facets(self) -> dict[str, dict[str, PropertyPath]]:
        public = sources.public_sources(self.ledger)
        return {source.name: kept_profile(self.ledger, source.profile_version).facets for source in public}

    @cached_property
    def _any_duplicates(self) -> bool:
        return duplicates.exist(self.ledger)

    def _entries(self, held: Held) -> Iterator[tuple[int, Entry]]:
        representative = duplicates.representative_of(self.ledger, held.id) if self._any_duplicates else None
        if representative is None:
            yield held.id, self._entry([held])
        elif representative == held.id:
            copies = [records.by_number(self.ledger, copy) for copy in duplicates.represented_by(self.ledger, held.id)]
            members = [held, *sorted(copies, key=lambda copy: (copy.source, copy.key))]
            yield held.id, self._entry(members)
            for member in members:
                alone = self._entry([member])
                alone.member_of = held.id
                alone.duplicates = [(other.source, other.key) for other in members if other is not member]
                yield held.id, alone

    def _entry(self, members: list[Held]) -> Entry:
        entry = Entry(members[0].source, members[0].key)
        for _, source, key, document in members:
            if document:
                entry.add(source, key, document, self._facets[source])
        return entry
