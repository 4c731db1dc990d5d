"""What a query is taken to mean before it is planned or sent on. Only its tokens are read, so any query will do."""

import re
from collections.abc import Iterator

from stook.model.namespaces import SCHEMA, SCHEMA_HTTPS
from stook.query.planner.terms import Terms
from stook.query.sparql.screening import FORMS, TOKEN


def with_one_schema(text: str) -> str:
    """`https://schema.org/` in an IRI means the http terms that the hub publishes. Strings stay as they are."""

    def respelled(token: re.Match[str]) -> str:
        is_schema = token[0].startswith(f"<{SCHEMA_HTTPS}")
        return token[0].replace(SCHEMA_HTTPS, SCHEMA, 1) if is_schema else token[0]

    return TOKEN.sub(respelled, text) if SCHEMA_HTTPS in text else text


def with_each_graph_once(text: str, base: str) -> str:
    """A dataset is a set of graphs, but Oxigraph reads a graph as often as FROM names it."""
    if len(re.findall("from", text, re.IGNORECASE)) < 2:
        return text
    terms, seen, kept, start = Terms(_prologue(text), base), set(), [], 0
    for first, is_named, name in _dataset_clauses(text):
        try:
            graph = is_named, terms.one(name[0])
        except SyntaxError:
            return text
        if graph in seen:
            kept.append(text[start : first.start()])
            start = name.end()
        seen.add(graph)
    return " ".join([*kept, text[start:]])


def construct_on_same_graphs(text: str, pattern: str) -> str:
    """A query for the triples `?s ?p ?o` of a pattern, with the FROM and FROM NAMED of another query."""
    dataset = " ".join(text[first.start() : name.end()] for first, _, name in _dataset_clauses(text))
    return f"{_prologue(text)} CONSTRUCT {{ ?s ?p ?o }} {dataset} WHERE {{ {pattern} }}"


def names_iri(text: str, iri: str, base: str) -> bool:
    """Whether an IRI or a prefixed name of the query stands for this IRI, which ends in `#` and a word."""
    word = iri.rpartition("#")[2]
    if word not in text:
        return False
    terms = Terms(_prologue(text), base)
    names = {token for token in TOKEN.findall(text) if token.endswith((f":{word}", f"#{word}>")) and token[0] != "#"}
    for name in names:
        try:
            if terms.one(name).value == iri:
                return True
        except SyntaxError:
            continue
    return False


def _prologue(text: str) -> str:
    return text[: next((token.start() for token in TOKEN.finditer(text) if token[0].lower() in FORMS), 0)]


def _dataset_clauses(text: str) -> Iterator[tuple[re.Match[str], bool, re.Match[str]]]:
    """For each: the word FROM, whether NAMED follows, and the graph's name."""
    tokens = (token for token in TOKEN.finditer(text) if not token[0].startswith("#"))
    for token in tokens:
        if token[0].lower() == "from" and (name := next(tokens, None)):
            is_named = name[0].lower() == "named"
            yield token, is_named, next(tokens, name) if is_named else name
