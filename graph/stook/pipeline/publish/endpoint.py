"""The SPARQL service, with its prefixes and the saved queries, in the terms that query editors look for."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain

from stook.model import bundled
from stook.model.addresses import CATALOG, HUB
from stook.model.namespaces import PREFIXES
from stook.model.terms import literal, named, typed
from stook.pipeline.publish.prefixed import Statement, as_triples, of_classes

ENDPOINT = f"{HUB}sparql"

_SERVICE, _DATASET, _PREFIXES = (f"<{ENDPOINT}{part}>" for part in ("", "#dataset", "#prefixes"))
_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "N-Triples", "N-Quads", "TriG", "RDF_XML", "JSON-LD"),
)
_FORM = re.compile(r"^(SELECT|ASK|CONSTRUCT)\b", re.MULTILINE)


@cache
def describe_endpoint() -> str:
    saved = (_saved_query(path.stem, path.read_text("utf-8")) for path in sorted(bundled.QUERIES.glob("*.rq")))
    return as_triples(chain(_service(), named_graph(CATALOG), _prefixes(), *saved))


def named_graph(graph: str) -> Iterator[Statement]:
    entry = f"<{ENDPOINT}#{graph.removeprefix(HUB)}>"
    yield _DATASET, "sd:namedGraph", entry
    yield from of_classes(entry, "sd:NamedGraph")
    yield entry, "sd:name sd:graph", f"<{graph}>"


def _service() -> Iterator[Statement]:
    yield from of_classes(_SERVICE, "sd:Service")
    yield _SERVICE, "sd:endpoint", _SERVICE
    yield _SERVICE, "sd:supportedLanguage", named("sd:SPARQL11Query")
    yield _SERVICE, "sd:feature", named("sd:UnionDefaultGraph")
    yield _SERVICE, "rdfs:seeAlso", f"<{CATALOG}>"
    for name in _FORMATS:
        yield _SERVICE, "sd:resultFormat", f"<http://www.w3.org/ns/formats/{name}>"
    yield _SERVICE, "sd:defaultDataset", _DATASET
    yield from of_classes(_DATASET, "sd:Dataset")


def _prefixes() -> Iterator[Statement]:
    for prefix, namespace in PREFIXES.items():
        declaration = f"<{ENDPOINT}#prefix-{prefix}>"
        yield _PREFIXES, "sh:declare", declaration
        yield declaration, "sh:prefix", literal(prefix)
        yield declaration, "sh:namespace", typed(namespace, "anyURI")


def _saved_query(name: str, text: str) -> Iterator[Statement]:
    """The text declares the prefixes that it uses, since an editor parses it before the hub sees it."""
    query, (title, _, body) = f"<{ENDPOINT}#query-{name}>", text.partition("\n")
    form = match[1].lower() if (match := _FORM.search(body)) else "select"
    used = (prefix for prefix in PREFIXES if re.search(rf"(?<![\w:-]){prefix}:", body))
    declarations = "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}>\n" for prefix in used)
    yield from of_classes(query, f"sh:SPARQLExecutable sh:SPARQL{form.title()}Executable")
    yield query, "rdfs:label", literal(name)
    yield query, "rdfs:comment", literal(title.lstrip("# "), "@en")
    yield query, "sh:prefixes", _PREFIXES
    # With its brackets escaped, a namespace in the text is not taken for a term by what searches triples for IRIs.
    yield query, f"sh:{form}", literal(declarations + body).replace("<", "\\u003C")
    yield query, "schema:target", _SERVICE
