"""The loaded list, as taxa with their ancestors."""

from dataclasses import dataclass, field
from functools import lru_cache

from stook.pipeline.publish.things.taxa.kingdoms import kingdom_of
from stook.profile.normalise.taxa.identifiers import AUTHORITIES, Authority, taxon_iri
from stook.profile.normalise.taxa.keys import hub_name, name_key, with_rank_word
from stook.storage.ledger import listed_taxa
from stook.storage.ledger.connection import Ledger, setting

UNRANKED = ("no rank", "clade", "unranked", "cellular root")
# The deepest real lineage, in NCBI's list, has about forty taxa.
_MOST_ANCESTORS = 100
_MOST_REMEMBERED = 20_000


@dataclass(frozen=True)
class AcceptedTaxon:
    """An accepted taxon of the list."""

    id: str
    accepted_name: str
    name: str
    """As the hub spells it."""
    key: str
    rank: str
    kingdom: str
    family: str
    ancestors: tuple["AcceptedTaxon", ...] = field(compare=False, repr=False)
    """All of them, the highest first."""

    def lineage(self) -> list["AcceptedTaxon"]:
        """From its kingdom down to itself, without the unranked, or a subgenus that is named as its genus."""
        if self.rank == "kingdom":
            return [self]
        ranked = [each for each in self.ancestors if each.name and each.rank not in UNRANKED]
        start = next((index for index, each in enumerate(ranked) if each.rank == "kingdom"), 0)
        by_key: dict[str, AcceptedTaxon] = {}
        for each in ranked[start:]:
            by_key.setdefault(each.key, each)
        by_key.setdefault(self.key, self)
        return list(by_key.values())


@dataclass
class _Remembered:
    entries: dict[str, AcceptedTaxon | None] = field(default_factory=dict)
    bearers: dict[str, list[AcceptedTaxon]] = field(default_factory=dict)


@dataclass(frozen=True)
class TaxonList:
    ledger: Ledger
    authority: Authority | None
    _remembered: _Remembered

    def entry(self, identifier: str, depth: int = 0) -> AcceptedTaxon | None:
        entries = self._remembered.entries
        if identifier not in entries:
            entries[identifier] = self._read_entry(identifier, depth)
        return entries[identifier]

    def bearers(self, key: str) -> list[AcceptedTaxon]:
        """The taxa that a name may mean. Within one kingdom, an accepted name hides a synonym of that spelling."""
        if key not in self._remembered.bearers:
            surest: dict[str, int] = {}
            found: dict[str, AcceptedTaxon] = {}
            for status, identifier in listed_taxa.named(self.ledger, key):
                if (entry := self.entry(identifier)) and surest.setdefault(entry.kingdom, status) == status:
                    found[identifier] = entry
            self._remembered.bearers[key] = [
                entry
                for entry in found.values()
                if not any(above.key == key and above.id in found for above in entry.ancestors)
            ]
        return self._remembered.bearers[key]

    def iri(self, entry: AcceptedTaxon) -> str | None:
        return (self.authority and self.authority.iri(entry.id)) or taxon_iri(entry.id)

    def entry_with_iri(self, iri: str) -> AcceptedTaxon | None:
        return self.entry(iri.removeprefix(self.authority.prefix) if self.authority else iri)

    def _read_entry(self, identifier: str, depth: int) -> AcceptedTaxon | None:
        listed = listed_taxa.taxon(self.ledger, identifier) if depth <= _MOST_ANCESTORS else None
        if listed is None:
            return None
        parent = self.entry(listed.parent, depth + 1)
        ancestors = (*parent.ancestors, parent) if parent else ()
        family_above = parent.family if parent else ""
        name = with_rank_word(listed.name, listed.rank)
        return AcceptedTaxon(
            id=identifier,
            accepted_name=name,
            name=hub_name(name),
            key=name_key(name),
            rank=listed.rank,
            kingdom=kingdom_of([*(each.accepted_name for each in ancestors), name]),
            family=name if listed.rank == "family" else family_above,
            ancestors=ancestors,
        )


def loaded_list(ledger: Ledger) -> TaxonList | None:
    version = setting(ledger, listed_taxa.VERSION_SETTING)
    if not version:
        return None
    if len(_remembered(version).entries) + len(_remembered(version).bearers) > _MOST_REMEMBERED:
        _remembered.cache_clear()
    return TaxonList(ledger, AUTHORITIES.get(setting(ledger, listed_taxa.AUTHORITY_SETTING)), _remembered(version))


@lru_cache(maxsize=1)
def _remembered(version: str) -> _Remembered:
    """A list never changes under its version, and most taxa share their ancestors."""
    return _Remembered()
