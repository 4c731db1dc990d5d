"""A source or the whole hub as one RDF file, written piece by piece."""

import hashlib
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import groupby
from typing import Literal, NamedTuple

import orjson

from stook.model import terms
from stook.model.addresses import HUB, SHARED_GRAPH, document_iri, links_owner, rebased, source_iri
from stook.model.limits import KIB
from stook.output.hub_keys import THING_KEYS
from stook.output.jsonld import KeyShapes, as_jsonld
from stook.output.record_keys import record_keys
from stook.output.resources import KEYS_BY_GRAPH, serialised
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import records, sources, statements, subjects
from stook.storage.ledger.connection import setting
from stook.storage.ledger.sources import SourceEntry
from stook.storage.ledger.views import View

DumpFormat = Literal["nquads", "ntriples", "turtle", "jsonld"]
DUMP_TYPES: dict[DumpFormat, str] = {
    "nquads": "application/n-quads",
    "ntriples": "application/n-triples",
    "turtle": "text/turtle",
    "jsonld": "application/ld+json",
}

_PIECE_CHARACTERS = 256 * KIB
_DOCUMENTS = f"<{HUB}documents/"


class _Block(NamedTuple):
    triples: str
    graph: str
    keys: KeyShapes


def dump(ledger: View, source: str | None, format: DumpFormat) -> Iterator[bytes]:
    """A source comes with the shared things that its records reach."""
    base = setting(ledger, "base_url")
    blocks = _of_source(ledger, source) if source else _of_hub(ledger)
    if format == "jsonld":
        yield b'{"@graph": ['
        yield from (piece.encode() for piece in _pieces(_nodes(blocks, base)))
        yield b"\n]}\n"
        return
    texts = (terms.in_graph(triples, graph) if format == "nquads" else triples for triples, graph, _ in blocks)
    for piece in _pieces(texts):
        text = rebased(piece, base)
        yield serialised(text, DUMP_TYPES[format]) if format == "turtle" else text.encode()


def digest(ledger: View, name: str, format: DumpFormat) -> str:
    """A hash of all that a source's dump is made of. It reads the records' hashes, and not the records."""
    source = sources.get(ledger, name)
    found = hashlib.sha256(
        f"{version('stook')} {setting(ledger, 'base_url')} {source.profile_version} {format}".encode()
    )
    for record_hash in sources.record_hashes(ledger, name):
        found.update(record_hash)
    for link in statements.owned(ledger, links_owner(name)):
        found.update(link.encode())
    for description in _shared_things(ledger, name):
        found.update(description.encode())
    return found.hexdigest()


def _of_source(ledger: View, name: str) -> Iterator[_Block]:
    yield from _records(ledger, sources.get(ledger, name))
    yield from (_Block(triples, SHARED_GRAPH, THING_KEYS) for triples in _shared_things(ledger, name))


def _of_hub(ledger: View) -> Iterator[_Block]:
    for source in sources.all_sources(ledger):
        yield from _records(ledger, source)
    for (subject, graph), group in groupby(statements.everything(ledger), _subject_and_graph):
        came_with_record = subject.startswith(_DOCUMENTS) and graph not in KEYS_BY_GRAPH
        if not came_with_record:
            yield _Block("".join(triple for triple, _ in group), graph, KEYS_BY_GRAPH.get(graph, THING_KEYS))


def _records(ledger: View, source: SourceEntry) -> Iterator[_Block]:
    """Each record comes with its links to other records, as in its document."""
    graph, keys = source_iri(source.name), record_keys(kept_profile(ledger, source.profile_version))
    has_links = any(statements.owned(ledger, links_owner(source.name)))
    for _, key, document in records.live(ledger, source.name):
        links = subjects.described(ledger, f"<{document_iri(source.name, key)}>", graph) if has_links else ""
        yield _Block(document.triples + links, graph, keys)


def _shared_things(ledger: View, source: str) -> Iterator[str]:
    """The description of each thing that a source's records use, and of each thing that those link to in turn."""
    reached = sorted({triple.partition(" ")[0] for triple in statements.owned(ledger, source_iri(source))})
    seen = set(reached)
    for subject in reached:
        if triples := subjects.described(ledger, subject, SHARED_GRAPH):
            yield triples
        further = {value for _, _, value in terms.split(triples) if value.startswith(f"<{HUB}")} - seen
        seen |= further
        reached += sorted(further)


def _subject_and_graph(statement: tuple[str, str]) -> tuple[str, str]:
    triple, graph = statement
    return triple.partition(" ")[0], graph


def _nodes(blocks: Iterable[_Block], base: str) -> Iterator[str]:
    for index, (triples, _, keys) in enumerate(blocks):
        text = rebased(triples, base)
        # A mapping may describe a part before the record itself.
        first_subject = terms.iri_of(text.partition(" ")[0])
        is_record = triples.startswith(_DOCUMENTS)
        node = as_jsonld(text, first_subject.partition("#")[0] if is_record else first_subject, keys)
        yield ("," if index else "") + "\n" + orjson.dumps(node).decode()


def _pieces(texts: Iterable[str]) -> Iterator[str]:
    piece: list[str] = []
    size = 0
    for text in texts:
        piece.append(text)
        size += len(text)
        if size > _PIECE_CHARACTERS:
            yield "".join(piece)
            piece, size = [], 0
    if piece:
        yield "".join(piece)
