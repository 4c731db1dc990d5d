"""The process in which pySHACL runs shapes against the store. It says what it is at, so that it can be stopped."""

import logging
import re
import warnings
from collections.abc import Iterator
from multiprocessing.connection import Connection

import pyoxigraph as ox
import rdflib
from pyshacl.errors import ReportableRuntimeError
from pyshacl.pytypes import SHACLExecutor
from pyshacl.shape import Shape
from pyshacl.shapes_graph import ShapesGraph
from pyshacl.target import apply_target_types, gather_target_types
from rdflib import RDF, RDFS, SH
from rdflib.term import Node

from stook.hub.workbench.contents import FocusScope
from stook.hub.workbench.store_graph import StoreGraph
from stook.hub.workbench.store_order import NODES_AT_A_TIME, Checked, StoreOrder
from stook.model.batching import batched
from stook.model.errors import ProfileError, QueryError, StookError
from stook.model.terms import TermText, iri_of
from stook.profile.shacl.planning import PlannedShape, Targets
from stook.profile.shacl.rdflib_terms import as_result, rdflib_graph, to_oxigraph, to_rdflib
from stook.profile.shacl.results import Result


def serve(connection: Connection) -> None:
    """Sends a `Checked` for each step, and then None or an error."""
    logging.disable()
    warnings.simplefilter("ignore")
    order: StoreOrder = connection.recv()
    try:
        for step in check(ox.Store.read_only(str(order.store)), order):
            connection.send(step)
        connection.send(None)
    except StookError as error:
        connection.send(error)


def check(store: ox.Store, order: StoreOrder) -> Iterator[Checked]:
    graph = rdflib_graph(order.shapes)
    written = [str(query) for kind in (SH.select, SH.ask) for query in graph.objects(None, kind)]
    data = StoreGraph(store, order.scope.base, order.prefixes, order.limits, written)
    within = ""
    try:
        shapes = ShapesGraph(graph)
        by_term = {str(to_oxigraph(shape.node)): shape for shape in shapes.shapes}
        apply_target_types(gather_target_types(shapes))
        for planned in order.planned:
            within = f"in {planned.name}, "
            yield Checked(planned.shape, 0, [])
            nodes = _once_each(_focus_nodes(planned, by_term[planned.shape], data, order.scope))
            for some in batched(nodes, NODES_AT_A_TIME):
                results = [result for part in planned.in_store for result in _results(by_term[part], some, data)]
                yield Checked(planned.shape, len(some), results)
    except (ReportableRuntimeError, NotImplementedError, re.error) as error:
        raise ProfileError(f"the shapes cannot be used: {within}{error}", order.name) from None
    except QueryError as error:
        cause = str(error)
        raise QueryError(error.code, f"{order.name}: {within}{cause[:1].lower()}{cause[1:]}") from None


def _results(shape: Shape, nodes: list[Node], data: StoreGraph) -> Iterator[Result]:
    _, reports = shape.validate(SHACLExecutor(), data, focus=nodes)  # type: ignore[arg-type]
    for _, result, triples in reports:
        # pySHACL pairs a node with the graph that it is from. Of several messages, the first is kept.
        about = {p: o[1] if isinstance(o, tuple) else o for s, p, o in reversed(triples) if s == result}
        yield as_result(about)


def _once_each(nodes: Iterator[Node]) -> Iterator[Node]:
    seen = set()
    for node in nodes:
        if node not in seen:
            seen.add(node)
            yield node


def _focus_nodes(planned: PlannedShape, shape: Shape, data: StoreGraph, scope: FocusScope) -> Iterator[Node]:
    yield from (node for subject, node in _in_data(planned.targets, data) if scope.covers(f"<{subject}>"))
    named: list[Node] = [_node(term) for term in planned.targets.nodes]
    if planned.targets.has_query:
        shape.set_advanced(True)  # type: ignore[no-untyped-call]
        named += shape.focus_nodes(data)  # type: ignore[no-untyped-call]
        shape.set_advanced(False)  # type: ignore[no-untyped-call]
    yield from (node for node in named if scope.admits(str(to_oxigraph(node))))


def _in_data(targets: Targets, data: StoreGraph) -> Iterator[tuple[Node, Node]]:
    """Each focus node, after the subject of the triple that makes it one."""
    for term in targets.classes:
        for each in data.transitive_subjects(RDFS.subClassOf, _node(term)):
            yield from ((member, member) for member in data.subjects(RDF.type, each))
    for term in targets.subjects_of:
        yield from ((subject, subject) for subject in data.subjects(rdflib.URIRef(iri_of(term))))
    for term in targets.objects_of:
        yield from data.subject_objects(rdflib.URIRef(iri_of(term)))


def _node(term: TermText) -> Node:
    (quad,) = ox.parse(f"<urn:s> <urn:p> {term} .", ox.RdfFormat.N_TRIPLES)
    return to_rdflib(quad.object)
