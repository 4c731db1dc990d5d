"""Counts what public records say of their taxa, as they come and go."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from stook.model.addresses import HUB, SHARED_GRAPH
from stook.model.predicates import NAME, PARENT_TAXON
from stook.model.property_paths import graph_of
from stook.model.terms import TYPE, TermText, named, parse_term
from stook.storage.ledger import taxon_claims
from stook.storage.ledger.connection import Ledger, setting
from stook.storage.ledger.records import Swap
from stook.storage.ledger.taxon_claims import Claim

_TAXA = f"<{HUB}taxa/"
_KINGDOM, _DOMAIN, _FAMILY = map(named, ("dwc:kingdom", "stook:domain", "dwc:family"))
_TAXON_ID, _SCIENTIFIC_NAME = map(named, ("dwc:taxonID", "dwc:scientificName"))
_ACCESSIONS = tuple(f"{TYPE} {named(kind)} .\n" for kind in ("stook:Accession", "stook:Germplasm"))
_PREDICATES = "|".join(map(re.escape, (_KINGDOM, _DOMAIN, _FAMILY, _TAXON_ID, _SCIENTIFIC_NAME)))
_SAID = re.compile(rf"\n[^ ]++ ({_PREDICATES}) (.+) \.")

_Said = tuple[tuple[TermText, TermText], ...]


def count_claims(ledger: Ledger, swaps: list[Swap]) -> None:
    # Version 1 counted nothing, so an upgrade has nothing to take back.
    steps = (0, 1) if setting(ledger, "upgrade_pending") else (-1, 1)
    alike: Counter[tuple[str, _Said, bool]] = Counter()
    for swap in swaps:
        for document, step in zip(swap.shown, steps, strict=True):
            if step and _TAXA in document.shared:
                said = tuple(_SAID.findall("\n" + document.triples))
                alike[document.shared, said, any(kind in document.triples for kind in _ACCESSIONS)] += step
    uses: Counter[tuple[TermText, Claim]] = Counter()
    for (shared, said, is_accession), step in alike.items():
        if step:
            uses.update(dict.fromkeys(_claims(shared, said, is_accession), step))
    taxon_claims.adjust(ledger, uses, SHARED_GRAPH)


def _claims(shared: str, said: _Said, is_accession: bool) -> Iterator[tuple[TermText, Claim]]:
    texts = defaultdict(list)
    for predicate, value in said:
        texts[predicate].append(parse_term(value).text)
    claim = Claim(
        kingdom=_only(texts[_KINGDOM] or texts[_DOMAIN]), family=_only(texts[_FAMILY]), is_accession=is_accession
    )
    taxa = {subject: about for subject, about in graph_of(shared).items() if subject.startswith(_TAXA)}
    lowest = set(taxa)
    for about in taxa.values():
        for parent in about.get(PARENT_TAXON, ()):
            lowest.discard(parent)
            yield parent, claim._replace(child=_only([parse_term(name).text for name in about.get(NAME, ())]))
    if len(lowest) == 1 and texts[_TAXON_ID]:
        claim = claim._replace(identifiers=tuple(texts[_TAXON_ID]), scientific_names=tuple(texts[_SCIENTIFIC_NAME]))
    for taxon in lowest:
        yield taxon, claim


def _only(values: list[str]) -> str:
    return values[0] if len(values) == 1 else ""
