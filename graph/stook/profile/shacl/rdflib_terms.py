"""Between our terms and those of rdflib, on which pySHACL works. Importing this loads rdflib."""

import logging
from collections.abc import Mapping

import pyoxigraph as ox
import rdflib
from rdflib import SH
from rdflib.term import Identifier, Node

from stook.profile.shacl.results import Result

OxTerm = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple

_STRING = str(rdflib.XSD.string)

# rdflib logs a traceback for each ill-typed literal, which is just what is being looked for.
logging.getLogger("rdflib.term").setLevel(logging.CRITICAL)


def rdflib_graph(triples: str) -> rdflib.Graph:
    """Built term by term, since rdflib's parsers rewrite literals and results must name them as lifted."""
    graph = rdflib.Graph()
    for quad in ox.parse(triples, ox.RdfFormat.N_TRIPLES):
        graph.add((to_rdflib(quad.subject), to_rdflib(quad.predicate), to_rdflib(quad.object)))
    return graph


def to_rdflib(term: OxTerm) -> Identifier:
    if isinstance(term, ox.Literal):
        is_plain = term.language or term.datatype.value == _STRING
        return rdflib.Literal(term.value, term.language, None if is_plain else term.datatype.value, normalize=False)
    if isinstance(term, ox.NamedNode):
        return rdflib.URIRef(term.value)
    return rdflib.BNode(str(term).removeprefix("_:"))


def to_oxigraph(node: Node) -> ox.NamedNode | ox.BlankNode | ox.Literal:
    if isinstance(node, rdflib.Literal):
        datatype = ox.NamedNode(node.datatype) if node.datatype else None
        return ox.Literal(str(node), datatype=datatype, language=node.language)
    return ox.NamedNode(node) if isinstance(node, rdflib.URIRef) else ox.BlankNode(str(node))


def as_result(about: Mapping[Node, Node]) -> Result:
    """`about` has the properties of one `sh:ValidationResult`."""
    component = str(about[SH.sourceConstraintComponent])
    is_own = not component.startswith(str(SH))
    name = f"<{component}>" if is_own else component.removeprefix(str(SH)).removesuffix("ConstraintComponent")
    is_from_query = is_own or name == "SPARQL"
    value, path, message = about.get(SH.value), about.get(SH.resultPath), about.get(SH.resultMessage)
    has_own_path = isinstance(path, rdflib.URIRef) and (is_from_query or name == "Closed")
    return Result(
        focus=str(to_oxigraph(about[SH.focusNode])),
        shape=str(to_oxigraph(about[SH.sourceShape])),
        component=name,
        term=None if value is None else str(to_oxigraph(value)),
        path=f"<{path}>" if has_own_path else None,
        message=str(message) if is_from_query and message else None,
    )
