"""A source or the whole hub as one RDF file, written piece by piece."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

import orjson

from stook.model import terms
from stook.model.addresses import SHARED_GRAPH, links_owner, rebased, source_iri
from stook.model.limits import KIB
from stook.output.jsonld import as_jsonld
from stook.output.resources import serialised
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import records, sources, statements
from stook.storage.ledger.connection import setting
from stook.storage.ledger.views import View

DumpFormat = Literal["nquads", "ntriples", "turtle", "jsonld"]
DUMP_TYPES: dict[str, str] = {
    "nquads": "application/n-quads",
    "ntriples": "application/n-triples",
    "turtle": "text/turtle",
    "jsonld": "application/ld+json",
}

_PIECE_CHARACTERS = 256 * KIB


class _Block(NamedTuple):
    triples: str
    graph: str
    lists: Collection[str] = ()


def dump(ledger: View, source: str | None, format: DumpFormat) -> Iterator[bytes]:
    """A source comes with the shared things that its records link to."""
    base = setting(ledger, "base_url")
    blocks = _blocks(ledger, source)
    if format == "jsonld":
        yield b'{"@graph": ['
        yield from (piece.encode() for piece in _pieces(_nodes(blocks, base)))
        yield b"\n]}\n"
        return
    texts = (terms.in_graph(triples, graph) if format == "nquads" else triples for triples, graph, _ in blocks)
    for piece in _pieces(texts):
        text = rebased(piece, base)
        yield serialised(text, DUMP_TYPES[format]) if format == "turtle" else text.encode()


def _blocks(ledger: View, name: str | None) -> Iterator[_Block]:
    chosen = [sources.get(ledger, name)] if name else sources.all_sources(ledger)
    for source in chosen:
        lists = kept_profile(ledger, source.profile_version).shapes.list_predicates
        for _, _, document in records.live(ledger, source.name):
            yield _Block(document.triples, source_iri(source.name), lists)
    rest = _statements_of(ledger, name) if name else statements.everything(ledger)
    for (_, graph), group in groupby(rest, _subject_and_graph):
        yield _Block("".join(triple for triple, _ in group), graph)


def _statements_of(ledger: View, source: str) -> Iterator[tuple[str, str]]:
    """Each statement that goes with a source, and its graph."""
    for triple in statements.owned(ledger, links_owner(source)):
        yield triple, source_iri(source)
    for triple in statements.owned(ledger, source_iri(source)):
        yield triple, SHARED_GRAPH


def _subject_and_graph(statement: tuple[str, str]) -> tuple[str, str]:
    triple, graph = statement
    return triple.partition(" ")[0], graph


def _nodes(blocks: Iterable[_Block], base: str) -> Iterator[str]:
    for index, (triples, _, lists) in enumerate(blocks):
        text = rebased(triples, base)
        first_subject = terms.iri_of(text.partition(" ")[0])
        node = as_jsonld(text, first_subject, lists)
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
