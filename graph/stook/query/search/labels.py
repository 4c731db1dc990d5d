"""Names for the values of facets that are codes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import tantivy

from stook.query.search import queries
from stook.query.search.stored import stored_entry
from stook.storage.index.entries import facet_term
from stook.storage.index.facets import VALUE_LABELS
from stook.storage.index.fields import spelled_out

Labels = dict[str, dict[str, str]]
"""For each facet, the names of those of its values that have one."""

_CODED = ("source", "type", "language", "holder", *VALUE_LABELS)
_REMEMBERED = 10_000
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Labeller:
    searcher: tantivy.Searcher
    source_titles: Mapping[str, str]

    def labels(self, *shown: Mapping[str, Iterable[str]]) -> Labels:
        """Each argument has values by facet."""
        found = {}
        for facet in _CODED:
            values = {value: None for facets in shown if facet in facets for value in facets[facet]}
            if named := {value: label for value in values if (label := self._remembered(facet, value)) != value}:
                found[facet] = named
        return found

    @cached_property
    def _remembered(self) -> Callable[[str, str], str]:
        return lru_cache(_REMEMBERED)(lambda facet, value: self._label(facet, value)[:_LONGEST_LABEL])

    def _label(self, facet: str, value: str) -> str:
        match facet:
            case "source":
                return self.source_titles.get(value, value)
            case "type":
                return type_name(value)
            case "language":
                return language_name(value)
            case "holder":
                return self._holder_name(value)
        return VALUE_LABELS[facet].get(value, value)

    def _holder_name(self, code: str) -> str:
        """As the list of institutes has it, or else as a record of that holder does."""
        found = self.searcher.search(queries.having(facet_term("holder", code)), 1, count=False).hits
        names = (name for _, address in found for name in stored_entry(self.searcher, address).texts.get("holder", ()))
        return next((name for name in names if name.upper() != code.upper()), code)


def type_name(value: str) -> str:
    """A term such as `HumanObservation` in words."""
    is_run_together = value.replace("_", "").isalpha() and ("_" in value or value[1:] != value[1:].lower())
    return spelled_out(value) if is_run_together and value[1:2].islower() else value


def language_name(code: str) -> str:
    # Imported late, as only a hub with works needs it.
    import pycountry

    known = pycountry.languages.get(alpha_2=code) or pycountry.languages.get(alpha_3=code)
    return known.name.partition(" (")[0] if known else code
