"""The two SHACL engines behind one call: `shacl` for speed, pySHACL as the reference and the fallback."""

import importlib.util
import logging
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

import pyoxigraph as ox

from stook.model.errors import ProfileError, UsageError
from stook.model.namespaces import local_name

if TYPE_CHECKING:
    import rdflib

Engine = Literal["shacl", "pyshacl"]


class Result(NamedTuple):
    """A validation result. Nodes and the value are N-Triples terms."""

    focus: str
    shape: str
    component: str
    """The constraint component's name without its ending: `MinCount`, `In`."""
    term: str | None


Validator = Callable[[str], list[Result]]


def available(wanted: Engine | None) -> Engine:
    installed = importlib.util.find_spec("shacl") is not None
    if wanted not in (None, "shacl", "pyshacl") or (wanted == "shacl" and not installed):
        raise UsageError(f"the engine {wanted!r} is not available here; pyshacl always is")
    return wanted or ("shacl" if installed else "pyshacl")


@lru_cache(maxsize=32)
def validator(shapes: str, engine: Engine) -> Validator:
    """Shapes and data are both N-Triples."""
    return _shacl(shapes) if engine == "shacl" else _pyshacl(shapes)


def _shacl(shapes: str) -> Validator:
    import shacl

    try:
        compiled = shacl.Shapes.from_text(shapes, "ntriples")
    except ValueError as error:
        raise ProfileError(f"the shapes cannot be used: {error}") from None

    def validate(data: str) -> list[Result]:
        return [
            Result(found.focus_node, found.source_shape or "", _short(found.component), found.value)
            for found in compiled.validate_text(data, "ntriples").results
        ]

    return validate


def _pyshacl(shapes: str) -> Validator:
    import pyshacl
    from pyshacl.errors import ReportableRuntimeError
    from rdflib import RDF, SH

    # rdflib logs a traceback for each ill-typed literal, which is just what is being looked for.
    logging.getLogger("rdflib.term").setLevel(logging.CRITICAL)
    shapes_graph = _rdflib_graph(shapes)

    def validate(data: str) -> list[Result]:
        try:
            _, report, _ = pyshacl.validate(_rdflib_graph(data), shacl_graph=shapes_graph, inplace=True)
        except ReportableRuntimeError as error:
            raise ProfileError(f"the shapes cannot be used: {error}") from None
        top = report.value(predicate=RDF.type, object=SH.ValidationReport)
        return [
            Result(
                _term(report.value(found, SH.focusNode)) or "",
                _term(report.value(found, SH.sourceShape)) or "",
                _short(local_name(report.value(found, SH.sourceConstraintComponent))),
                _term(report.value(found, SH.value)),
            )
            for found in report.objects(top, SH.result)
        ]

    return validate


def _rdflib_graph(triples: str) -> "rdflib.Graph":
    """Built term by term, since rdflib's parsers rewrite literals and results must name them as lifted."""
    import rdflib

    def node(term: ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple) -> rdflib.term.Node:
        if isinstance(term, ox.Literal):
            plain = term.language or term.datatype.value == str(rdflib.XSD.string)
            return rdflib.Literal(term.value, term.language, None if plain else term.datatype.value, normalize=False)
        if isinstance(term, ox.NamedNode):
            return rdflib.URIRef(term.value)
        return rdflib.BNode(str(term).removeprefix("_:"))

    graph = rdflib.Graph()
    for quad in ox.parse(triples, ox.RdfFormat.N_TRIPLES):
        graph.add((node(quad.subject), node(quad.predicate), node(quad.object)))
    return graph


def _term(node: "rdflib.term.Node | None") -> str | None:
    import rdflib

    if isinstance(node, rdflib.Literal):
        datatype = ox.NamedNode(node.datatype) if node.datatype else None
        return str(ox.Literal(str(node), datatype=datatype, language=node.language))
    if node is None:
        return None
    return f"<{node}>" if isinstance(node, rdflib.URIRef) else f"_:{node}"


def _short(component: str) -> str:
    return component.removesuffix("ConstraintComponent")
