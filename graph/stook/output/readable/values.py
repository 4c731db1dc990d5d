"""One value as a page shows it: the words for it, and where it leads."""

import html
import re
from dataclasses import dataclass, field
from urllib.parse import quote, unquote, urlencode

from stook.model import vocabulary
from stook.model.addresses import source_iri
from stook.model.namespaces import STOOK, XSD, local_name
from stook.model.predicates import IDENTIFIER, SAME_AS
from stook.model.terms import TermText, iri_of, named, parse_term
from stook.output.readable.neighbourhood import Fact, Neighbourhood
from stook.profile.pages import conventions
from stook.query.search.labels import language_name, type_name
from stook.storage.index.fields import spelled_out

LATITUDE, LONGITUDE = named("schema:latitude"), named("schema:longitude")
VALUE, UNIT = named("schema:value"), named("schema:unitText")

# Servers and browsers refuse a longer address.
LONGEST_LINK = 16_000
_LONGEST_SEARCH = 100
# What the tags around a value take.
_MARKUP_BYTES = 90
_ORCID = re.compile(r"<https?://orcid\.org/([0-9X-]+)>")
_CREATIVE_COMMONS = re.compile(
    r"https?://creativecommons\.org/(?:licenses/(?P<terms>[a-z-]+)|publicdomain/zero)/(?P<version>[0-9.]+)"
    r"(?:/(?P<country>[a-z]{2,3}))?(?:/legalcode|/deed)?(?:\.[a-z]{2})?/?"
)
# The sixth decimal of a degree is a hand's breadth.
_LONG_DECIMAL = re.compile(r"-?[0-9]{1,3}\.[0-9]{7,}")
_YES_OR_NO = {"true": "yes", "false": "no"}
_IN_WORDS = {
    "<http://purl.org/dc/elements/1.1/language>": language_name,
    named("schema:inLanguage"): language_name,
    named("dwc:basisOfRecord"): type_name,
}


@dataclass
class ShownValue:
    text: str
    href: str | None = None
    language: str | None = None
    note: str = ""
    rows: list["PropertyRow"] = field(default_factory=list)

    @property
    def weight(self) -> int:
        """How many bytes of a page it takes at most, without its rows."""
        return weight_of(f"{self.text}{self.href or ''}{self.language or ''}{self.note}")


@dataclass
class PropertyRow:
    label: str
    values: list[ShownValue]
    more: int = 0
    """How many values are left out."""
    whole: str | None = None
    """Where all of it is, if a value is left out or cut short."""


def weight_of(text: str) -> int:
    return len(html.escape(text).encode()) + _MARKUP_BYTES


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most].rstrip() + "…"


def web_link(iri: str) -> str | None:
    """Any other scheme, such as javascript:, stays text."""
    return iri if len(iri) <= LONGEST_LINK and re.fullmatch(r"(?i)(https?|ftp)://\S+", iri) else None


def licence_name(iri: str) -> str:
    """Such as CC BY 4.0. Any other licence is called by its address."""
    match = _CREATIVE_COMMONS.fullmatch(iri)
    if match is None:
        return iri
    name = f"CC {match['terms']}" if match["terms"] else "CC0"
    return " ".join(filter(None, (name, match["version"], match["country"]))).upper()


def label_of(term: TermText) -> str:
    """The words for a property or a class."""
    return in_words(local_name(parse_term(term).text))


def in_words(name: str) -> str:
    """For a property's local name, such as `conditionsOfAccess`."""
    if name in conventions().labels:
        return conventions().labels[name]
    return spelled_out(unquote(name))


def _rounded(degrees: str) -> str:
    if not _LONG_DECIMAL.fullmatch(degrees):
        return degrees
    return f"{float(degrees):.6f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class ValueNamer:
    around: Neighbourhood
    root: str
    """The path under which the hub is served."""

    def shown(self, fact: Fact) -> ShownValue:
        value = self._plain(fact)
        if fact.predicate in conventions().searched and not value.href and 0 < len(value.text) <= _LONGEST_SEARCH:
            words = value.text.replace('"', " ")
            value.href = f"{self.root}/search?" + urlencode({"q": f'"{words}"'})
        return value

    def _plain(self, fact: Fact) -> ShownValue:
        term = parse_term(fact.value)
        if not term.is_literal:
            return self.node(fact.value)
        if start := conventions().codes.get(fact.predicate):
            return self._code(start, term.text)
        if in_words := _IN_WORDS.get(fact.predicate):
            return ShownValue(in_words(term.text), web_link(term.text))
        text = _YES_OR_NO.get(term.text, term.text) if term.datatype == XSD + "boolean" else term.text
        return ShownValue(text, web_link(text), term.language)

    def node(self, node: TermText) -> ShownValue:
        iri, path = iri_of(node), self.around.path_of(node)
        if self.is_part(node):
            return self._part(node)
        if path is not None:
            return self._in_the_hub(node, path)
        concept = vocabulary.concept(iri)
        if iri.startswith(STOOK):
            name = concept.label if concept else local_name(iri)
            return ShownValue(name, f"{self.root}/terms/{iri.removeprefix(STOOK)}")
        return ShownValue(concept.label) if concept else ShownValue(licence_name(iri), web_link(iri))

    def is_part(self, node: TermText) -> bool:
        """Whether it is described within something else, and has no page of its own."""
        is_within = node in self.around.own or ("#" in node and bool(self.around.about(node)))
        return is_within and node != self.around.top

    def _in_the_hub(self, node: TermText, path: str) -> ShownValue:
        href = f"{self.root}/{path.lstrip('/')}" if len(path) <= LONGEST_LINK else None
        if not self.around.about(node):
            return ShownValue(unquote(path), href)
        return ShownValue(self.around.title(node), href, note=self._note(node, path))

    def _note(self, node: TermText, path: str) -> str:
        """The source of a record that is in another than this one; the code of an institute that has a name."""
        there, here = self.around.record_at(node), self.around.record_at(self.around.top)
        if there:
            source = f"<{source_iri(there[0], self.around.base)}>"
            is_this_source = source == self.around.top or (here and here[0] == there[0])
            return "" if is_this_source else self.around.name(source)
        codes = self.around.texts(node, IDENTIFIER) if path.startswith("institutes/") else []
        return next((code for code in codes if code != self.around.name(node)), "")

    def _code(self, start: str, code: str) -> ShownValue:
        if web_link(start):
            return ShownValue(code, web_link(start + quote(code, safe="/:();")))
        thing = f"<{self.around.base}{start}{quote(code, safe='')}>"
        return self.node(thing) if self.around.about(thing) else ShownValue(code)

    def _part(self, node: TermText) -> ShownValue:
        around = self.around
        latitudes, longitudes = around.texts(node, LATITUDE), around.texts(node, LONGITUDE)
        if latitudes and longitudes:
            return ShownValue(f"{_rounded(latitudes[0])}, {_rounded(longitudes[0])}")
        name = around.name(node)
        if measured := around.texts(node, VALUE):
            amount = " ".join([measured[0], *around.texts(node, UNIT)[:1]])
            return ShownValue(f"{name}: {amount}" if name else amount)
        same = next(iter(around.about(node).get(SAME_AS, ())), None)
        return self._named_and_linked(name, same) if name and same else ShownValue(name)

    def _named_and_linked(self, name: str, same: TermText) -> ShownValue:
        """An author with an ORCID leads to the hub's page of that person, and a holder to that of the institute."""
        orcid = _ORCID.fullmatch(same)
        if orcid and self.around.about(person := f"<{self.around.base}people/{orcid[1]}>"):
            same = person
        path = self.around.path_of(same)
        if path is None:
            return ShownValue(name, web_link(iri_of(same)))
        code = local_name(path) if path.startswith("institutes/") else ""
        return ShownValue(name, self._in_the_hub(same, path).href, note="" if code == name else code)
