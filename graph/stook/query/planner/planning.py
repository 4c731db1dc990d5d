"""Plans one query, or says why it is to run as written."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from stook.query.planner import tree
from stook.query.planner.estimates import READ, Estimator
from stook.query.planner.parsing import parse
from stook.query.planner.printing import printed, printed_element, rounded
from stook.query.planner.refusals import refuse_what_depends_on_order
from stook.query.planner.rewritings import graph_into_triples
from stook.query.planner.scopes import Variables, mentioned
from stook.query.planner.selects import SelectPlanner
from stook.query.planner.statistics import Statistics
from stook.query.planner.steps import Chain
from stook.query.planner.terms import Terms
from stook.query.planner.tree import NotPlannedError, ParsedQuery, QueryDataset, Select

REWRITINGS = {
    "kept-counts": "The counts that the hub keeps stand in for the triples.",
    "constants-into-patterns": "The values that a filter or a BIND names are looked up instead of tested.",
    "alternatives-apart": "Each alternative of a filter is looked up by itself.",
    "required-first": "A required pattern is joined before an OPTIONAL, a MINUS or a BIND that was written earlier.",
    "row-by-row": "LATERAL looks a pattern up for each row so far.",
    "hash-join": "Two sub-selects are each read once, and joined by a hash table.",
    "join-by-equality": "Patterns that only a filter links are joined by a key.",
    "optional-by-row": "An OPTIONAL is looked up for each row so far.",
    "minus-by-row": "A MINUS is looked up for each row so far.",
    "exists-as-join": "The pattern of an EXISTS is read once instead of for each row.",
    "count-early": "Rows are counted by a key before what is said about the key is looked up.",
    "wanted-groups": "A sub-select makes only the groups that the patterns beside it keep.",
    "first-rows": "Only the rows that can be among the first are sorted.",
}

_MOST_TOKENS = 2000
_ROWS_OF_A_SHORT_PROBE = 500
_ROWS_OF_A_LONG_PROBE = 20_000
# A plan has to cost this many times as much as a long probe, for such probes to be made.
_WORTH_A_LONG_PROBE = 10
_LONGEST_QUOTE = 200
_MICROSECONDS = 1e6
# Oxigraph reads an escaped quote or bracket as that character, where the planner's grammar does not.
_ESCAPED_ASCII = re.compile(r"\\(?:u00|U000000)[0-7]")


@dataclass(frozen=True)
class QueryPlan:
    text: str
    """The query to run."""
    rewritings: tuple[str, ...] = ()
    reason: str = ""
    """Why the query runs as written, if it does."""
    seconds: float | None = None
    trouble: str = ""
    """A sentence about the step that is expected to cost most."""

    def explanation(self) -> str:
        """The query to run, under comments that say what was done to it."""
        lines = [f"{name}: {REWRITINGS[name]}" for name in self.rewritings] or [f"It runs as written: {self.reason}."]
        if self.seconds is not None:
            lines.append(f"Matching the patterns is estimated to take {self.seconds:,.3f} s. {self.trouble}".strip())
        return "".join(f"# {line}\n" for line in lines) + self.text.strip() + "\n"


def plan(text: str, statistics: Statistics, base: str, graphs: QueryDataset | None = None) -> QueryPlan:
    """The text must be valid. `graphs` are IRIs that take the place of the query's FROM and FROM NAMED."""
    try:
        if _ESCAPED_ASCII.search(text):
            raise NotPlannedError("it has escapes of plain characters")
        query = parse(text, _MOST_TOKENS)
        refuse_what_depends_on_order(query.select)
        terms = Terms(query.prologue, base)
        select, chain = _planned(query, statistics, graphs or _dataset(query.dataset, terms), terms)
    except NotPlannedError as error:
        return QueryPlan(text, reason=str(error))
    except RecursionError:
        return QueryPlan(text, reason="it is nested too deeply to plan")
    seconds, trouble = chain.cost / _MICROSECONDS, _trouble(chain)
    if not chain.rewritings:
        reason = f"there is nothing to choose, and its pattern has about {rounded(chain.rows):,} rows"
        return QueryPlan(text, reason=reason, seconds=seconds, trouble=trouble)
    names = tuple(name for name in REWRITINGS if name in chain.rewritings)
    return QueryPlan(printed(replace(query, select=select)), names, seconds=seconds, trouble=trouble)


def _planned(query: ParsedQuery, statistics: Statistics, dataset: QueryDataset, terms: Terms) -> tuple[Select, Chain]:
    select = replace(query.select, where=graph_into_triples(query.select.where))
    wanted = 1 if query.head == "ASK" else None
    estimator = Estimator(statistics, dataset, terms, _joined_variables(select), _ROWS_OF_A_SHORT_PROBE)
    planned, chain = SelectPlanner(estimator).select(select, wanted)
    is_costly = chain.cost_of_first(wanted or select.limit) > _WORTH_A_LONG_PROBE * _ROWS_OF_A_LONG_PROBE * READ
    if estimator.was_cut_short and chain.rewritings and is_costly:
        estimator = Estimator(statistics, dataset, terms, estimator.joined, _ROWS_OF_A_LONG_PROBE)
        return SelectPlanner(estimator).select(select, wanted)
    return planned, chain


def _dataset(spelled: QueryDataset, terms: Terms) -> QueryDataset:
    if spelled.default is None:
        return spelled
    default, named = (
        tuple(term.value for term in terms.all(names or ())) for names in (spelled.default, spelled.named)
    )
    return QueryDataset(default, named)


def _joined_variables(select: Select) -> Variables:
    leaves = (each for each in tree.descendants(select) if isinstance(each, tree.Triple | tree.Values | tree.Bind))
    uses = Counter(name for leaf in leaves for name in mentioned(leaf))
    compared = (mentioned(each) for each in tree.descendants(select) if isinstance(each, tree.FilterClause))
    uses.update(name for names in compared if len(names) > 1 for name in names)
    return frozenset(name for name, count in uses.items() if count > 1)


def _trouble(chain: Chain) -> str:
    _, element, is_cross_product = chain.costliest
    if element is None:
        return ""
    lines = (line.partition("  # about ")[0] for line in printed_element(element).splitlines())
    quote = " ".join(" ".join(lines).split()).removesuffix(" .")
    if len(quote) > _LONGEST_QUOTE:
        quote = quote[:_LONGEST_QUOTE] + "…"
    cause = ", which shares no variable with the patterns before it" if is_cross_product else ""
    return f"The costliest step is likely to be `{quote}`{cause}."
