"""What a source is about, by its records: its keywords, countries, languages and years."""

from collections.abc import Iterator

import pycountry

from stook.model.addresses import HUB, source_iri
from stook.model.terms import literal, parse_term, typed
from stook.pipeline.publish.prefixed import Statement, of_classes
from stook.storage.ledger import tallies
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.sources import SourceEntry

_EU_AUTHORITY = "http://publications.europa.eu/resource/authority"
_MOST_KEYWORDS = 10


def describe_coverage(ledger: Ledger, source: SourceEntry) -> Iterator[Statement]:
    iri = source_iri(source.name)
    dataset = f"<{iri}>"
    if not source.keywords:
        for keyword in tallies.most_used(ledger, iri, "keyword", _MOST_KEYWORDS):
            yield dataset, "schema:keywords dcat:keyword", keyword
    for code in tallies.counts(ledger, iri, "country"):
        if country := pycountry.countries.get(alpha_3=parse_term(code).text):
            place = f"<{_EU_AUTHORITY}/country/{country.alpha_3}>"
            yield dataset, "schema:spatialCoverage", f"<{HUB}countries/{country.alpha_3}>"
            yield dataset, "dcterms:spatial", place
            yield from of_classes(place, "dcterms:Location")
    for code in tallies.counts(ledger, iri, "language"):
        if language := pycountry.languages.get(alpha_2=parse_term(code).text):
            entry = f"<{_EU_AUTHORITY}/language/{language.alpha_3.upper()}>"
            yield dataset, "dcterms:language", entry
            yield from of_classes(entry, "dcterms:LinguisticSystem")
    if years := tallies.counts(ledger, iri, "year"):
        period = f"<{iri}#period>"
        yield dataset, "schema:temporalCoverage", literal(f"{min(years)}/{max(years)}")
        yield dataset, "dcterms:temporal", period
        yield from of_classes(period, "dcterms:PeriodOfTime")
        yield period, "dcat:startDate", typed(min(years), "gYear")
        yield period, "dcat:endDate", typed(max(years), "gYear")
