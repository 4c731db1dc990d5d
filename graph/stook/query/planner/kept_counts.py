"""Answers "how many, and of which kinds?" from the counts that a generation keeps."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from stook.model.namespaces import RDF
from stook.query.planner import tree
from stook.query.planner.estimates import Estimator
from stook.query.planner.scopes import mentioned, possible, variables_among
from stook.query.planner.tree import FilterClause, Select, Triple, is_variable
from stook.query.planner.weights import weighted

_WEIGHT = tree.OWN_VARIABLE + "triples"


def from_kept_counts(select: Select, estimator: Estimator) -> Select | None:
    """Puts a table of counts in place of the only triple, and SUM in place of COUNT.

    The query may use the triple's graph, its property and its class. Its other variables may only be counted.
    """
    filters = [each for each in select.where.elements if isinstance(each, FilterClause)]
    patterns = [each for each in select.where.elements if not isinstance(each, FilterClause)]
    match patterns:
        case [Triple(subject, str()) as triple] if is_variable(subject):
            places = [subject, triple.predicate, triple.object, triple.graph]
        case _:
            return None
    summed = weighted(select, _WEIGHT)
    has_variable_twice = sum(map(is_variable, places)) > len(possible(triple))
    if summed is None or has_variable_twice:
        return None
    used = sorted(mentioned(tree.group_of(summed, *filters)) & possible(triple))
    if not (table := _table(triple, used, estimator)):
        return None
    rows = tuple((*terms, str(count)) for terms, count in sorted(table.items()))
    return replace(summed, where=tree.group_of(tree.Values((*used, _WEIGHT), rows), *filters))


def _table(triple: Triple, used: list[str], estimator: Estimator) -> Counter[tuple[str, ...]] | None:
    """For each combination of values of the variables that are used, the number of triples."""
    is_typing = not is_variable(triple.predicate) and estimator.iri(str(triple.predicate)) == RDF + "type"
    needs_classes = not is_variable(triple.object) or triple.object in used
    kind = triple.object if needs_classes else str(triple.predicate)
    if (needs_classes and not is_typing) or not set(used) <= variables_among([kind, triple.graph]):
        return None
    if needs_classes and not _every_class_is_counted(triple, estimator):
        return None
    table = Counter[tuple[str, ...]]()
    for graph, iri, count in _counts(triple, needs_classes, estimator):
        if is_variable(kind) or estimator.iri(kind) == iri:
            table[tuple(f"<{iri if name == kind else graph}>" for name in used)] += count
    return +table


def _counts(triple: Triple, of_classes: bool, estimator: Estimator) -> Iterator[tuple[str, str, int]]:
    for graph, counts in estimator.totals(triple).graphs.items():
        for iri, count in (counts["classes"] if of_classes else counts["properties"]).items():
            yield graph, iri, count


def _every_class_is_counted(triple: Triple, estimator: Estimator) -> bool:
    """Only classes that are IRIs are."""
    totals = estimator.totals(triple)
    return totals.classes.total() == totals.properties[RDF + "type"]
