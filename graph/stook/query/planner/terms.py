"""The RDF terms that a query's spellings stand for."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pyoxigraph as ox

from stook.model.namespaces import PREFIXES

Term = ox.NamedNode | ox.Literal


@dataclass(frozen=True)
class Terms:
    """Oxigraph is asked, so prefixes, the base and escapes mean just what they do when the query runs."""

    prologue: str
    base: str
    _known: dict[str, Term] = field(default_factory=dict)

    def one(self, spelling: str) -> Term:
        return self._known[spelling] if spelling in self._known else self.all([spelling])[0]

    def all(self, spellings: Iterable[str]) -> list[Term]:
        wanted = list(spellings)
        if new := list(set(wanted) - self._known.keys()):
            rows = " ".join(f"({number} {spelling})" for number, spelling in enumerate(new))
            text = f"{self.prologue}\nSELECT ?number ?term {{ VALUES (?number ?term) {{ {rows} }} }}"
            solutions = ox.Store().query(text, base_iri=self.base, prefixes=PREFIXES)
            assert isinstance(solutions, ox.QuerySolutions)
            self._known.update({new[int(number.value)]: term for number, term in solutions})
        return [self._known[spelling] for spelling in wanted]
