"""The records of any profile as Darwin Core occurrences, by the rules in `mappings/dwc/download.yml`."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from functools import cache, cached_property, lru_cache
from typing import NamedTuple
from urllib.parse import unquote

import pycountry
import pydantic

from stook.model import bundled, yaml_lines
from stook.model.addresses import document_iri, documents_iri, key_of
from stook.model.documents import Document
from stook.model.namespaces import expand
from stook.model.property_paths import Graph, PropertyPath, graph_of, parse_path
from stook.model.terms import TYPE, iri_of, named, parse_term
from stook.model.values import RecordValues
from stook.profile import Profile, load_profile
from stook.profile.normalise import countries
from stook.profile.normalise.values import members, texts
from stook.read.archive_layout import ROW_TYPE
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import records
from stook.storage.ledger.connection import setting
from stook.storage.ledger.records import Held
from stook.storage.ledger.views import View

_PROFILE, _RULES = "dwc", "dwc/download.yml"
_MEASUREMENTS, _MEASUREMENT_TABLE = "measurementOrFact", "MeasurementOrFact"
_DERIVED_FROM = named("prov:wasDerivedFrom")
_COUNTRY = named("schema:addressCountry")
_BETWEEN_VALUES = " | "
_MOST_ANCESTORS = 10
_PARENTS_REMEMBERED = 1024


class Occurrence(NamedTuple):
    id: str
    terms: dict[str, str]
    measurements: list[dict[str, str]]


class DownloadRules(pydantic.BaseModel, extra="forbid"):
    classes: dict[str, str]
    namespaces: dict[str, list[str]]
    paths: dict[str, list[str]]
    site: str
    origin: str
    joined: list[str]
    first_of_several: list[str]
    patterns: dict[str, str]
    licences: dict[str, str]

    @cached_property
    def _profile(self) -> Profile:
        return load_profile(_PROFILE)

    @cached_property
    def terms(self) -> list[str]:
        return [name for name in self._profile.spec.fields if name not in (ROW_TYPE, _MEASUREMENTS)]

    @cached_property
    def measurement_terms(self) -> list[str]:
        archive = self._profile.spec.archive
        return archive.tables[_MEASUREMENT_TABLE][0].columns if archive else []

    @cached_property
    def lists(self) -> frozenset[str]:
        return frozenset(name for name, field in self._profile.spec.fields.items() if field.split) | {*self.joined}

    @cached_property
    def bases(self) -> dict[str, str]:
        return {named(name): basis for name, basis in self.classes.items()}

    @cached_property
    def by_property(self) -> dict[str, str]:
        return {f"<{self.iri(term)}>": term for term in self.terms}

    def iri(self, term: str) -> str:
        return next((space for space, terms in self.namespaces.items() if term in terms), expand("dwc:")) + term


@cache
def download_rules() -> DownloadRules:
    text = (bundled.MAPPINGS / _RULES).read_text(encoding="utf-8")
    return DownloadRules.model_validate(yaml_lines.load(text, _RULES))


class _RecordNode(NamedTuple):
    graph: Graph
    subject: str

    @property
    def about(self) -> dict[str, list[str]]:
        return self.graph.get(self.subject, {})

    @property
    def basis(self) -> str | None:
        """None, if it is no occurrence."""
        classes = self.about.get(TYPE, ())
        return next((basis for name, basis in download_rules().bases.items() if name in classes), None)

    def at(self, path: str) -> list[str]:
        return _path(path).nodes(self.graph, self.subject)


def may_have_occurrences(profile: Profile) -> bool:
    return profile.mapping.may_give(download_rules().bases)


def occurrences(view: View, held: Iterable[Held]) -> Iterator[Occurrence]:
    """A sample gains the terms of its event. What was taken from an occurrence, as a tissue is, is not another."""
    base = setting(view, "base_url")
    profile = cache(lambda source: profile_of(view, source))

    @lru_cache(_PARENTS_REMEMBERED)
    def parent_at(source: str, subject: str) -> _RecordNode | None:
        key = key_of(unquote(iri_of(subject).removeprefix(documents_iri(source))))
        found = records.find(view, source, key)
        return _node(source, key, found.document) if found and found.document else None

    for _, source, key, document in held:
        if document is None:
            continue
        lineage = [_node(source, key, document)]
        while len(lineage) <= _MOST_ANCESTORS and (parents := lineage[-1].about.get(_DERIVED_FROM)):
            if (parent := parent_at(source, parents[0])) is None:
                break
            lineage.append(parent)
        basis = lineage[0].basis
        if basis is None or any(ancestor.basis for ancestor in lineage[1:]):
            continue
        if _PROFILE in (profile(source).name, profile(source).spec.extends):
            terms, measurements = _own_terms(document.values)
            required = {"occurrenceID": key, "basisOfRecord": basis}
        else:
            terms, measurements = _published_terms(lineage), []
            required = {"occurrenceID": document_iri(source, key, base), "basisOfRecord": basis}
        yield Occurrence(document_iri(source, key, base), required | terms, measurements)


def _node(source: str, key: str, document: Document) -> _RecordNode:
    return _RecordNode(graph_of(document.triples + document.shared), f"<{document_iri(source, key)}>")


def _own_terms(values: RecordValues) -> tuple[dict[str, str], list[dict[str, str]]]:
    terms = {term: _BETWEEN_VALUES.join(texts(values[term])) for term in download_rules().terms if term in values}
    if name := values.get("name"):
        terms.setdefault("scientificName", str(name))
    return terms, [each for each in members(values.get(_MEASUREMENTS)) if isinstance(each, dict)]


def _published_terms(lineage: list[_RecordNode]) -> dict[str, str]:
    rules, terms = download_rules(), dict[str, str]()
    for node in reversed(lineage):
        found = {rules.by_property[name]: values for name, values in node.about.items() if name in rules.by_property}
        for term, paths in rules.paths.items():
            # An event's identifier and page are not those of its samples.
            if term not in found and (node is lineage[0] or rules.iri(term).startswith(expand("dwc:"))):
                found[term] = next(filter(None, map(node.at, paths)), [])
        terms |= {term: cell for term, values in found.items() if (cell := _cell(term, values))}
        terms |= {term: cell for term, cell in _country(node).items() if term not in found}
    if day := _date_from_parts(terms):
        terms.setdefault("eventDate", day)
    return terms


def _cell(term: str, values: list[str]) -> str:
    rules = download_rules()
    found = [parse_term(value).text for value in values]
    if term in rules.patterns:
        found = [text for text in found if re.fullmatch(rules.patterns[term], text)]
    if term in rules.lists or len(found) <= 1:
        return _BETWEEN_VALUES.join(found)
    return found[0] if term in rules.first_of_several else ""


def _country(node: _RecordNode) -> dict[str, str]:
    rules = download_rules()
    sites = node.at(rules.site)
    linked = [country for site in sites for country in node.graph.get(site, {}).get(_COUNTRY, ())]
    if not sites:
        linked = node.at(rules.origin)
    codes = {iri_of(country).rpartition("/")[2] for country in linked}
    if len(codes) != 1 or (code := codes.pop()) not in countries.names():
        return {}
    # The two letters of a country that is no more may be another's by now.
    current = pycountry.countries.get(alpha_3=code)
    return {"country": countries.names()[code]} | ({"countryCode": current.alpha_2} if current else {})


def _date_from_parts(terms: dict[str, str]) -> str | None:
    """As many of the year, the month and the day as are known and make a date."""
    parts = [terms.get(name, "") for name in ("year", "month", "day")]
    for known in (3, 2, 1):
        with suppress(ValueError, OverflowError):
            year, month, day, *_ = *map(int, parts[:known]), 1, 1
            return "-".join(date(year, month, day).isoformat().split("-")[:known])
    return None


@cache
def _path(path: str) -> PropertyPath:
    return parse_path(path)
