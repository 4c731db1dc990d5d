"""What is needed to cite a record. It says only what the record does."""

import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import yaml

from stook.model import bundled
from stook.model.predicates import NAME
from stook.model.property_paths import parse_path
from stook.model.terms import TYPE, TermText, named
from stook.output.readable.neighbourhood import Neighbourhood
from stook.output.readable.values import web_link
from stook.profile.pages import term_of

_DOI_RESOLVER = "https://doi.org/"
_HOLDER = (
    "schema:maintainer/schema:name | stook:heldBy/schema:name | dwc:institutionCode"
    " | schema:isPartOf/schema:provider/schema:name"
)
_DATE = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}")
_WORKS = frozenset(map(named, ("triple:Document", "schema:ScholarlyArticle", "schema:Book", "schema:Dataset")))


class EntryType(NamedTuple):
    ris: str
    bibtex: str


_ANY_WORK = EntryType("GEN", "misc")
_IN_A_DATABASE = EntryType("DBASE", "misc")


class CitedAuthor(NamedTuple):
    name: str
    """The family name if there is a given name, and else the whole."""
    given: str = ""

    def __str__(self) -> str:
        return f"{self.name}, {self.given}" if self.given else self.name


@dataclass(frozen=True)
class Citation:
    type: EntryType
    title: str
    authors: list[CitedAuthor]
    date: str
    """As ISO 8601 has it: a year, a month or a day. Like any text here, it is empty if it is not known."""
    publisher: str
    doi: str
    url: str
    isbn: str
    issn: str
    language: str
    abstract: str
    keywords: list[str]

    @property
    def year(self) -> str:
        return self.date.partition("-")[0]


def citation_of(around: Neighbourhood) -> Citation:
    """A work is cited where it was published. Any other record is cited as the hub has it, under its holder."""

    def texts(path: str) -> list[str]:
        return [trail[-1].text for trail in around.follow(parse_path(path), around.top)]

    def first(path: str) -> str:
        return next(iter(texts(path)), "")

    classes = around.about(around.top).get(TYPE, [])
    entry_type = _entry_type(around)
    is_work = entry_type is not None or not _WORKS.isdisjoint(classes)
    dois = [link.removeprefix(_DOI_RESOLVER) for link in texts("schema:sameAs") if link.startswith(_DOI_RESOLVER)]
    date = _DATE.match(first("schema:datePublished"))
    landing_pages = filter(web_link, texts("schema:mainEntityOfPage | schema:url") if is_work else [])
    return Citation(
        type=entry_type or (_ANY_WORK if is_work else _IN_A_DATABASE),
        title=around.title(around.top),
        authors=_authors(around),
        date=date[0] if date else "",
        publisher=first("schema:publisher/schema:name" if is_work else _HOLDER),
        doi=first("bibo:doi") or next(iter(dois), ""),
        url=next(landing_pages, around.resource.iri),
        isbn=first("schema:isbn"),
        issn=first("schema:issn"),
        language=first("schema:inLanguage"),
        abstract=first("schema:abstract"),
        keywords=list(dict.fromkeys(texts("schema:keywords"))),
    )


def _authors(around: Neighbourhood) -> list[CitedAuthor]:
    authors = []
    for fact in around.facts(around.top, named("schema:author")):
        family, given = (around.texts(fact.value, named(name)) for name in ("schema:familyName", "schema:givenName"))
        whole = [fact.text] if fact.value.startswith('"') else around.texts(fact.value, NAME)
        if family and given:
            authors.append(CitedAuthor(family[0], given[0]))
        elif whole:
            authors.append(CitedAuthor(whole[0]))
    return authors


def _entry_type(around: Neighbourhood) -> EntryType | None:
    about = around.about(around.top)
    classes = [*about.get(TYPE, ()), *about.get(named("triple:hasContentType"), ())]
    given = " ".join(around.texts(around.top, named("triple:originalAdditionalType"))).lower()
    return next((entry for kind, pattern, entry in _entry_types() if kind in classes and pattern.search(given)), None)


@cache
def _entry_types() -> list[tuple[TermText, re.Pattern[str], EntryType]]:
    entries = yaml.safe_load((bundled.MAPPINGS / "shared/citations.yml").read_text("utf-8"))
    return [
        (term_of(each["class"]), re.compile(each.get("pattern", "")), EntryType(each["ris"], each["bibtex"]))
        for each in entries
    ]
