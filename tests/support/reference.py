"""Our SHACL results and pySHACL's, in one form."""

from collections import Counter

import pyshacl
import rdflib
from rdflib import RDF, SH

from stook.output.reports import REPORT_FORMATS

PREFIXES = "".join(
    f"@prefix {name}: <{iri}> .\n"
    for name, iri in {
        "": "http://shapes.example/",
        "dcat": "http://www.w3.org/ns/dcat#",
        "dwc": "http://rs.tdwg.org/dwc/terms/",
        "rdf": RDF,
        "rdfs": rdflib.RDFS,
        "schema": "http://schema.org/",
        "sh": SH,
        "skos": rdflib.SKOS,
        "stook": "https://w3id.org/stook/terms/",
        "xsd": rdflib.XSD,
    }.items()
)


def shapes_file(folder, text, name="shapes.ttl"):
    (folder / name).write_text(PREFIXES + text)
    return folder / name


def exported(hub):
    return rdflib.Graph().parse(data=b"".join(hub.export(format="ntriples")), format="nt")


def results_in(graph):
    def written(node):
        if not isinstance(node, rdflib.BNode):
            return node
        return tuple(sorted((str(p), str(written(o))) for p, o in graph.predicate_objects(node)))

    def named(node):
        return None if isinstance(node, rdflib.BNode) else node

    (report,) = graph.subjects(RDF.type, SH.ValidationReport)
    keys = SH.focusNode, SH.resultPath, SH.value, SH.sourceConstraintComponent, SH.resultSeverity
    return Counter(
        (named(graph.value(result, SH.sourceShape)), *(written(graph.value(result, key)) for key in keys))
        for result in graph.objects(report, SH.result)
    )


def as_graph(report):
    return rdflib.Graph().parse(data="".join(REPORT_FORMATS["turtle"].write(report)), format="turtle")


def ours(report):
    return results_in(as_graph(report))


def theirs(data, shapes, advanced=False):
    graph = rdflib.Graph().parse(data=shapes, format="turtle")
    return results_in(pyshacl.validate(data, shacl_graph=graph, advanced=advanced, inplace=True)[1])
