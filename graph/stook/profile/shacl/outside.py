"""Shapes that belong to no profile. They may use SHACL-SPARQL, and nothing is fetched for them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

import pyoxigraph as ox

from stook.model import terms
from stook.model.errors import FatalError, ProfileError, QueryError
from stook.model.namespaces import SCHEMA, SCHEMA_HTTPS, local_name
from stook.profile.shacl.ill_formed import Triple, WrittenShapes
from stook.profile.shacl.queries import words
from stook.profile.shacl.shapes import Shapes, shapes_of
from stook.profile.shacl.structure import sh
from stook.read import Input
from stook.read.content import open_bytes, too_large

_FORMATS = {".rdf": "rdf", ".owl": "rdf", ".xml": "rdf", ".jsonld": "jsonld", ".json": "jsonld", ".trig": "trig"}
_QUERIES = (sh("select"), sh("ask"))
_NOT_RUN = (sh("rule"), sh("js"), sh("expression"))
_IMPORTS = terms.named("owl:imports")
_MOST_FLAWS_REMARKED = 20


@dataclass(frozen=True)
class OutsideShapes:
    name: str
    shapes: Shapes
    prefixes: dict[str, str] = field(default_factory=dict)
    """Those of the files, which their queries may use."""
    remarks: list[str] = field(default_factory=list)
    """What was not taken as the files' authors may have meant it."""


def read_shapes(files: Sequence[Input]) -> OutsideShapes:
    """The files together are one shapes graph."""
    triples: list[Triple] = []
    prefixes: dict[str, str] = {}
    remarks: list[str] = []
    file_of: dict[Triple, str] = {}
    texts: dict[str, str] = {}
    for number, file in enumerate(files):
        text = _content(file)
        written = _parsed(text, file.name, f"_:f{number}b", prefixes)
        _refuse_service(written, file.name)
        file_of |= dict.fromkeys(written, file.name)
        texts[file.name] = text.decode(errors="replace")
        distinct = _in_both_spellings(written)
        remarks += (f"{file.name}: {remark}" for remark in _remarks(written, distinct))
        triples += (_respelled(triple, distinct) for triple in written)
    remarks += _lesser_flaws(WrittenShapes(file_of, texts))
    prefixes = {name: iri.replace(SCHEMA_HTTPS, SCHEMA) for name, iri in (prefixes | _declared(triples)).items()}
    name = ", ".join(file.name for file in files)
    return OutsideShapes(name, shapes_of(list(dict.fromkeys(triples))), prefixes, remarks)


def _content(file: Input) -> bytes:
    try:
        with open_bytes(file) as stream:
            text = stream.read(file.limits.max_shapes_bytes + 1)
        if len(text) > file.limits.max_shapes_bytes:
            raise too_large(file, "max_shapes_bytes", "The size of the shapes in bytes")
    except FatalError as error:
        raise ProfileError(error.finding.message, file.name) from None
    return text


def _parsed(text: bytes, file: str, blank_prefix: str, prefixes: dict[str, str]) -> list[Triple]:
    extension = _FORMATS.get(PurePath(file.lower().removesuffix(".gz")).suffix, "ttl")
    try:
        parser = ox.parse(text, ox.RdfFormat.from_extension(extension), base_iri="urn:stook:shapes/")
        written = [tuple(map(str, quad.triple)) for quad in parser]
    except SyntaxError as error:
        raise ProfileError(f"this is not valid RDF: {error.msg}", file, error.lineno) from None
    prefixes.update(parser.prefixes)
    blanks = dict.fromkeys(term for triple in written for term in triple if term.startswith("_:"))
    labels = {blank: f"{blank_prefix}{number}" for number, blank in enumerate(blanks)}
    return [tuple(labels.get(term, term) for term in triple) for triple in written]


def _declared(triples: list[Triple]) -> dict[str, str]:
    """The prefixes of `sh:declare`. pySHACL misses those that a query reaches through `owl:imports`."""
    namespaces = {s: terms.parse_term(o).text for s, p, o in triples if p == sh("namespace")}
    return {terms.parse_term(o).text: namespaces[s] for s, p, o in triples if p == sh("prefix") and s in namespaces}


def _refuse_service(triples: list[Triple], file: str) -> None:
    for _, predicate, value in triples:
        if predicate in _QUERIES and "service" in words(terms.parse_term(value).text):
            raise QueryError("service-refused", f"{file}: SERVICE is switched off: shapes make no requests to others.")


def _lesser_flaws(written: WrittenShapes) -> list[str]:
    """Remarks on the flaws that the shapes can be run with. Any other is refused."""
    flaws = list(written.flaws())
    if grave := next((flaw for flaw in flaws if flaw.is_grave), None):
        raise written.error(grave)
    remarks = [str(written.error(flaw)) for flaw in flaws[:_MOST_FLAWS_REMARKED]]
    if len(flaws) > len(remarks):
        remarks.append(f"The shapes have {len(flaws)} such flaws in all.")
    return [remark if remark.endswith(("?", ".")) else remark + "." for remark in remarks]


def _in_both_spellings(triples: list[Triple]) -> set[str]:
    """A file that has both spellings of a term tells them apart, as one does that forbids the other spelling."""
    used = {term for triple in triples for term in triple}
    secure = (term for term in used if term.startswith("<" + SCHEMA_HTTPS))
    return {term for term in secure if term.replace(SCHEMA_HTTPS, SCHEMA, 1) in used}


def _respelled(triple: Triple, distinct: set[str]) -> Triple:
    subject, predicate, value = triple
    if predicate in (*_QUERIES, sh("namespace")):
        return subject, predicate, value.replace(SCHEMA_HTTPS, SCHEMA)
    return tuple(
        term.replace(SCHEMA_HTTPS, SCHEMA, 1) if term.startswith("<" + SCHEMA_HTTPS) and term not in distinct else term
        for term in triple
    )


def _remarks(triples: list[Triple], distinct: set[str]) -> Iterator[str]:
    for iri in sorted({value for _, predicate, value in triples if predicate == _IMPORTS}):
        yield f"{iri} was not imported. If its shapes are needed, give its file too."
    for predicate in sorted({predicate for _, predicate, _ in triples if predicate in _NOT_RUN}):
        yield f"sh:{local_name(terms.iri_of(predicate))} was not run."
    for term in sorted(distinct):
        yield f"{term} is there in both spellings, so each was taken as written. The hub uses http."
