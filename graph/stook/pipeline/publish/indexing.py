"""The search entries of a new generation. A work is one hit, and is filed under its representative's number."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from urllib.parse import unquote

from stook.model.addresses import documents_iri, key_of
from stook.model.documents import NO_DOCUMENT
from stook.model.terms import TermText, iri_of
from stook.storage.index import things
from stook.storage.index.contents import RecordContents, record_contents
from stook.storage.index.entries import Entry, joined
from stook.storage.index.facets import FacetPaths, facet_paths
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import dependants, duplicates, records, sources
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Held

_REMEMBERED = 20_000


@dataclass(frozen=True)
class Entries:
    ledger: Ledger

    def all(self) -> Iterator[tuple[int, Entry]]:
        for source in self._facets:
            for record, key, document in records.live(self.ledger, source):
                yield from self._entries(Held(record, source, key, document))

    def outdated(self) -> Iterator[tuple[int, Entry]]:
        """At once, this adds to `records.outdated` the records that take something from what has changed."""
        for source in things.sources_of_renamed(self.ledger):
            records.outdate_source(self.ledger, source)
        records.outdate(self.ledger, dependants.below_changed_records(self.ledger))
        return self._outdated()

    def _outdated(self) -> Iterator[tuple[int, Entry]]:
        for number in records.outdated(self.ledger):
            held = records.by_number(self.ledger, number)
            if held.document and held.source in self._facets:
                yield from self._entries(held)

    @cached_property
    def _facets(self) -> dict[str, FacetPaths]:
        public = sources.public_sources(self.ledger)
        return {each.name: facet_paths(kept_profile(self.ledger, each.profile_version).facets) for each in public}

    @cached_property
    def _any_duplicates(self) -> bool:
        return duplicates.exist(self.ledger)

    @cached_property
    def _expeditions(self) -> set[str]:
        return dependants.expedition_sources(self.ledger)

    @cached_property
    def _names_of(self) -> Callable[[TermText], things.ThingNames]:
        return lru_cache(_REMEMBERED)(partial(things.names_of, self.ledger))

    @cached_property
    def _parent(self) -> Callable[[str, TermText], RecordContents | None]:
        return lru_cache(_REMEMBERED)(self._read_parent)

    def _entries(self, held: Held) -> Iterator[tuple[int, Entry]]:
        representative = duplicates.representative_of(self.ledger, held.id) if self._any_duplicates else None
        if representative is None:
            yield held.id, Entry(held.source, held.key, self._contents(held))
        elif representative == held.id:
            copies = [records.by_number(self.ledger, copy) for copy in duplicates.represented_by(self.ledger, held.id)]
            members = [held, *sorted(copies, key=lambda copy: (copy.source, copy.key))]
            contents = {(member.source, member.key): self._contents(member) for member in members}
            yield held.id, Entry(held.source, held.key, joined(list(contents.values())), list(contents)[1:])
            for address, own in contents.items():
                others = [other for other in contents if other != address]
                yield held.id, Entry(*address, own, others, member_of=held.id)

    def _contents(self, held: Held) -> RecordContents:
        _, source, key, document = held
        contents = record_contents(source, key, document or NO_DOCUMENT, self._facets[source], self._names_of)
        if contents.parent and source in self._expeditions and (parent := self._parent(source, contents.parent)):
            contents.inherit(parent)
        return contents

    def _read_parent(self, source: str, parent: TermText) -> RecordContents | None:
        """Only in the same expedition, which is as public as the child is."""
        key = key_of(unquote(iri_of(parent).removeprefix(documents_iri(source))))
        held = records.find(self.ledger, source, key)
        return self._contents(held) if held and held.document else None
