"""Tells a provider of the names that are not in the loaded list of taxa.

This is no part of a verdict: so the list goes to no worker, and a record that is not judged again is told of too.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stook.model.findings import Finding, Level, quoted
from stook.model.limits import Limits
from stook.pipeline.judge.stored import normalised
from stook.pipeline.submit.nearest_names import NearestNames
from stook.profile import Profile
from stook.profile.normalise.taxa.crops import common_name
from stook.profile.normalise.taxa.keys import hub_name, name_key, with_rank_word
from stook.profile.normalise.values import members, texts
from stook.read import Record
from stook.storage.ledger import listed_taxa
from stook.storage.ledger.connection import Ledger, setting

_TAXA_FIELD = "taxa"
_MOST_REMEMBERED = 100_000
_LONGEST_REMEMBERED = 1000
# A search takes about as long as judging a few records. With more unlisted names than this, the list does not fit.
_MOST_SEARCHES = 1000


class _Unlisted(NamedTuple):
    name: str
    nearest: str | None
    field: str
    given: str | None


@dataclass
class UnlistedNames:
    ledger: Ledger
    profile: Profile
    limits: Limits
    fields: list[str]
    """The provider's fields from which the taxa are derived."""
    search: NearestNames
    _by_values: dict[str, list[_Unlisted]] = field(default_factory=dict)
    _nearest: dict[str, str | None] = field(default_factory=dict)

    def findings(self, record: Record, key: str | None) -> list[Finding]:
        values = {name: record.values[name] for name in self.fields if name in record.values}
        text = repr(values)
        unlisted = self._by_values.get(text)
        if unlisted is None:
            unlisted = self._unlisted(replace(record, values=values))
            if len(text) <= _LONGEST_REMEMBERED and len(self._by_values) < _MOST_REMEMBERED:
                self._by_values[text] = unlisted
        return [_finding(record, key, each) for each in unlisted]

    def _unlisted(self, record: Record) -> list[_Unlisted]:
        """Of a variety whose species is not listed either, only the species is told of."""
        taxa = normalised(record, self.profile, self.limits).values.get(_TAXA_FIELD)
        if not isinstance(taxa, dict):
            return []
        by_slug = {each["slug"]: each["name"] for each in members(taxa.get("all")) if isinstance(each, dict)}
        names: dict[str, None] = {}
        for slug in texts(taxa.get("named")):
            name = by_slug.get(slug)
            if name and not self._is_listed(name):
                species = " ".join(name.split()[:2])
                names[species if species in by_slug.values() and not self._is_listed(species) else name] = None
        return [_Unlisted(name, self._nearest_to(name), *self._cell(record, name)) for name in names]

    def _is_listed(self, name: str) -> bool:
        """A crop's common name is in no list, and nothing there is near it."""
        return bool(listed_taxa.named(self.ledger, name_key(name)) or (" " in name and common_name(name)))

    def _nearest_to(self, name: str) -> str | None:
        if name not in self._nearest and len(self._nearest) < _MOST_SEARCHES:
            key = self.search.nearest(name_key(name))
            self._nearest[name] = key and self._spelled(key)
        return self._nearest.get(name)

    def _spelled(self, key: str) -> str:
        _, identifier = listed_taxa.named(self.ledger, key)[0]
        taxon = listed_taxa.taxon(self.ledger, identifier)
        accepted = with_rank_word(taxon.name, taxon.rank) if taxon else ""
        return accepted if name_key(accepted) == key else hub_name(key.capitalize())

    def _cell(self, record: Record, name: str) -> tuple[str, str | None]:
        """The field and the value that hold the name's last word."""
        last = name.rpartition(" ")[2].lower()
        cells = [(each, text) for each, value in record.values.items() for text in texts(value)]
        holding = [cell for cell in cells if last in cell[1].lower()]
        if not holding:
            return next(iter(record.values), _TAXA_FIELD), None
        # In "Avena sativa subsp. sativa", the species holds that word too.
        return holding[-1] if name.count(f" {last}") > 1 else holding[0]


def unlisted_names(ledger: Ledger, profile: Profile, limits: Limits) -> UnlistedNames | None:
    """There is nothing to tell without a list, or under a profile that derives no taxa."""
    if _TAXA_FIELD not in profile.spec.derive or not setting(ledger, listed_taxa.VERSION_SETTING):
        return None
    fields = [_TAXA_FIELD]
    for name in fields:
        if derived := profile.spec.derive.get(name):
            fields += [each for each in derived.inputs if each not in fields]
    provided = [name for name in fields if name not in profile.spec.derive]
    return UnlistedNames(ledger, profile, limits, provided, NearestNames(ledger))


def _finding(record: Record, key: str | None, unlisted: _Unlisted) -> Finding:
    file, column, line = record.origin(unlisted.field, unlisted.given)
    message = f"The name {quoted(unlisted.name)} is not in the taxa list; it is kept as it is."
    return Finding(
        level=Level.MESSAGE,
        code="not-in-lookup",
        message=f"{message} Did you mean {unlisted.nearest}?" if unlisted.nearest else message,
        file=file,
        line=line,
        record=key,
        field=column,
        value=(unlisted.given or unlisted.name)[:_LONGEST_REMEMBERED],
        sheet=record.sheet,
        suggestion=unlisted.nearest,
    )
