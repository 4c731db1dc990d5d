"""The graph that shapes run over, read from the ledger thing by thing. A thing includes the parts under its IRI."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import unquote

from stook.model import terms
from stook.model.addresses import (
    CATALOG,
    HUB,
    description_owner,
    document_iri,
    documents_iri,
    key_of,
    rebased,
    source_iri,
)
from stook.model.terms import TermText
from stook.profile.shacl.planning import SUBCLASS_OF
from stook.storage.ledger import descriptions, records, sources, statements
from stook.storage.ledger.connection import Ledger, setting
from stook.storage.ledger.sources import SourceEntry

_DOCUMENTS = HUB + "documents/"


def thing_of(term: TermText, base: str) -> str:
    """The IRI, under the placeholder base, of the thing that a published node is or is part of."""
    iri = terms.iri_of(term).partition("#")[0]
    return HUB + iri.removeprefix(base) if iri.startswith(base) else iri


def address_of(thing: str) -> tuple[str, str] | None:
    """The source and the key, if the IRI has the form of a record's."""
    if not thing.startswith(_DOCUMENTS):
        return None
    source, _, segment = thing.removeprefix(_DOCUMENTS).partition("/")
    key = key_of(unquote(segment))
    return (source, key) if document_iri(source, key) == thing else None


@dataclass(frozen=True)
class FocusScope:
    """Which nodes are checked. What they link to is looked at wherever it is."""

    base: str
    documents: tuple[str, ...] | None = None
    """What the IRIs of the records start with. Without these, every node is checked."""
    things: frozenset[str] = frozenset()

    def covers(self, term: TermText) -> bool:
        if self.documents is None:
            return True
        thing = thing_of(term, self.base)
        return thing.startswith(self.documents) or thing in self.things

    def admits(self, term: TermText) -> bool:
        """For a node that a shape names, which may be nothing of the hub's."""
        return self.covers(term) or not term.startswith("<" + self.base)


@dataclass(frozen=True)
class HubContents:
    """All that is public, and the private sources among those that are named."""

    ledger: Ledger
    named: Collection[str]
    with_catalog: bool = True

    @cached_property
    def base(self) -> str:
        return setting(self.ledger, "base_url")

    @cached_property
    def checked(self) -> list[SourceEntry]:
        named = [sources.get(self.ledger, name) for name in dict.fromkeys(self.named)]
        return named or sources.public_sources(self.ledger)

    @cached_property
    def checked_names(self) -> set[str]:
        return {source.name for source in self.checked}

    @cached_property
    def private(self) -> list[str]:
        return [source.name for source in self.checked if source.private]

    @cached_property
    def scope(self) -> FocusScope:
        if not self.named:
            return FocusScope(self.base)
        things = set(self._private_shared)
        waiting = {thing for name in self.named for thing in descriptions.described_by(self.ledger, source_iri(name))}
        while waiting:
            things |= waiting
            brought = (descriptions.described_by(self.ledger, description_owner(thing)) for thing in waiting)
            waiting = set[str]().union(*brought) - things
        if self.with_catalog:
            things |= {CATALOG, *map(source_iri, self.named)}
        return FocusScope(self.base, tuple(map(documents_iri, self.named)), frozenset(things))

    def checked_records(self) -> Iterator[tuple[str, str]]:
        """Each record's IRI and its triples."""
        return self._records([source.name for source in self.checked])

    def checked_things(self) -> Iterator[tuple[str, str]]:
        """The same for all that is no record."""
        return self._things(iter(sorted(self.scope.things)) if self.named else descriptions.described(self.ledger))

    def everything(self) -> Iterator[str]:
        yield from (triples for _, triples in self._records(sorted(self._present)))
        shared = (thing for thing in descriptions.described(self.ledger) if thing not in self._private_shared)
        yield from (triples for _, triples in self._things(shared))
        yield from (triples for _, triples in self._things(iter(self._private_shared)))

    def about(self, thing: str) -> str:
        return self._with_statements(thing, self._document(thing) or "")

    def subclass_triples(self) -> str:
        """A record could call itself a subclass too. The counts tell which public sources have such a record."""
        graphs = descriptions.graphs_with(self.ledger, SUBCLASS_OF)
        blocks = [*descriptions.with_predicate(self.ledger, SUBCLASS_OF), *map("".join, self._private_shared.values())]
        for source in (name for name in self._present if name in self.private or source_iri(name) in graphs):
            blocks += (each.triples for _, _, each in records.live(self.ledger, source) if SUBCLASS_OF in each.triples)
        found = (triple for triple in terms.split("".join(blocks)) if triple[1] == SUBCLASS_OF)
        return rebased("".join(f"{' '.join(triple)} .\n" for triple in found), self.base)

    @cached_property
    def _present(self) -> set[str]:
        return {*(source.name for source in sources.public_sources(self.ledger)), *self.private}

    @cached_property
    def _private_shared(self) -> dict[str, set[str]]:
        """What private records say of shared things, which is in no statement."""
        shared = defaultdict(set)
        for source in self.private:
            for _, _, document in records.live(self.ledger, source):
                for triple in terms.lines(document.shared):
                    shared[thing_of(triple.partition(" ")[0], HUB)].add(triple)
        return dict(shared)

    def _records(self, names: list[str]) -> Iterator[tuple[str, str]]:
        for source in names:
            is_spoken_of = self.private or descriptions.any_under(self.ledger, documents_iri(source))
            for _, key, document in records.live(self.ledger, source):
                iri = document_iri(source, key)
                triples = document.triples
                yield iri, self._with_statements(iri, triples) if is_spoken_of else rebased(triples, self.base)

    def _things(self, iris: Iterator[str]) -> Iterator[tuple[str, str]]:
        return ((iri, self._with_statements(iri, "")) for iri in iris if self._document(iri) is None)

    def _document(self, thing: str) -> str | None:
        address = address_of(thing)
        held = records.find(self.ledger, *address) if address and address[0] in self._present else None
        return held.document.triples if held and held.document else None

    def _with_statements(self, thing: str, triples: str) -> str:
        private = "".join(self._private_shared.get(thing, ()))
        return rebased(triples + statements.about(self.ledger, thing) + private, self.base)
