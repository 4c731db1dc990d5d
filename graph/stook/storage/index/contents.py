"""What can be searched of one record, worked out from its triples."""

from collections.abc import Callable
from dataclasses import dataclass, field

from stook.model.addresses import HUB, document_iri
from stook.model.caching import cached_when_short
from stook.model.documents import Document
from stook.model.predicates import IDENTIFIER, LABEL, NAME
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TermText, iri_of, literal, named, parse_term
from stook.storage.index.facets import FacetPaths, concept_label, facet_values
from stook.storage.index.fields import PROSE_FIELDS, Role, role_of
from stook.storage.index.things import DESCRIBED, ThingNames

Text = tuple[str, str, str, str]
"""A field of the index, a label for people, the text, and the language of prose that is not English."""

_OWN = f"<{HUB}"
_COUNTRY = f"<{HUB}countries/"
_LANGUAGE = named("schema:inLanguage")
_NUMBER = named("dwc:catalogNumber")
_DATE = named("stook:date")
_PARENT = named("prov:wasDerivedFrom")
_POINT = named("geo:asWKT")
_TAKEN_FOR_ENGLISH = {"en", "und", "undefined", "other"}
_POLE, _ANTIMERIDIAN = 90, 180


@dataclass(slots=True)
class RecordContents:
    texts: list[Text] = field(default_factory=list)
    identifiers: list[str] = field(default_factory=list)
    links: list[TermText] = field(default_factory=list)
    """The things in the hub that it links to, with the taxa that those are within."""
    higher_taxa: list[str] = field(default_factory=list)
    common_names: list[str] = field(default_factory=list)
    facets: dict[str, list[str]] = field(default_factory=dict)
    number: str = ""
    date: str = ""
    point: tuple[float, float] | None = None
    """Its latitude and longitude."""
    parent: TermText | None = None

    def inherit(self, parent: "RecordContents") -> None:
        """Takes the place and the time of the record that it comes from, where it has none of its own."""
        if not (self.point or "country" in self.facets):
            self.point = parent.point
            self.texts += [text for text in parent.texts if text[0] == "place"]
            self.links += [link for link in parent.links if link.startswith(_COUNTRY)]
            self._inherit_facet(parent, "country")
        if not (self.date or "year" in self.facets):
            self.date = parent.date
            self._inherit_facet(parent, "year")
            self.texts += [("rest", "Year", year, "") for year in parent.facets.get("year", ())]

    def _inherit_facet(self, parent: "RecordContents", name: str) -> None:
        if name in parent.facets:
            self.facets[name] = parent.facets[name]


def record_contents(
    source: str, key: str, document: Document, facets: FacetPaths, names_of: Callable[[TermText], ThingNames]
) -> RecordContents:
    record, graph = f"<{document_iri(source, key)}>", graph_of(document.triples)
    about = graph.get(record, {})
    contents = RecordContents(number=_first_text(about, _NUMBER), date=_first_text(about, _DATE))
    if _PARENT in about:
        contents.parent = about[_PARENT][0]
    shared = _shared_graph(document.shared)
    language = _other_language(_first_text(about, _LANGUAGE))
    _Gathering(contents, graph, shared, language, names_of).gather(record)
    contents.facets = {"source": [source], **facet_values(facets, graph | shared, record)}
    return contents


@dataclass(slots=True)
class _Gathering:
    contents: RecordContents
    graph: Graph
    shared: Graph
    language: str
    names_of: Callable[[TermText], ThingNames]
    roles_of_parts: dict[TermText, Role] = field(default_factory=dict)

    def gather(self, record: TermText) -> None:
        for predicate, values in self.graph.get(record, {}).items():
            role = role_of(predicate)
            if role and not (predicate == LABEL and _repeats_name(self.graph[record])):
                self._take(role, values)
        for part, about in self.graph.items():
            if part != record:
                self._take_part(about, self.roles_of_parts.get(part))

    def _take_part(self, about: dict[TermText, list[TermText]], role_of_part: Role | None) -> None:
        for predicate, values in about.items():
            if role := role_of(predicate):
                keeps_own_role = role.field == "mentions"
                self._take(role if keeps_own_role else role_of_part or Role("rest", role.label), values)
        if _POINT in about and not self.contents.point:
            self.contents.point = _point(about[_POINT][0])

    def _take(self, role: Role, values: list[TermText]) -> None:
        name, label, is_identifying = role
        for value in values:
            language = ""
            if value[0] == '"':
                # Most literals have no escape, datatype or language, and to parse those would double the work.
                if value[-1] == '"' and "\\" not in value:
                    text, language = value[1 : len(value) - 1], self.language
                else:
                    text, language = self._text_and_language(value)
            elif value.startswith(_OWN):
                self._follow(role, value)
                continue
            else:
                text = concept_label(iri_of(value))
            self.contents.texts.append((name, label, text, language if name in PROSE_FIELDS else ""))
            if is_identifying:
                self.contents.identifiers.append(text)

    def _text_and_language(self, value: TermText) -> tuple[str, str]:
        text, _, datatype, tag = parse_term(value)
        if datatype:
            return text, ""
        return text, _other_language(tag) if tag else self.language

    def _follow(self, role: Role, link: TermText) -> None:
        contents = self.contents
        if link in self.graph:
            self.roles_of_parts.setdefault(link, role)
            return
        contents.links.append(link)
        if link.startswith(DESCRIBED):
            names = self.names_of(link)
            contents.texts += [(role.field, role.label, name, "") for name in names.own]
            contents.texts += [("taxon", "Within", name, "") for name in names.within.values()]
            contents.links += names.within
            contents.higher_taxa += names.within.values()
            contents.common_names += names.common
        elif link in self.shared:
            self._take(role, self.shared[link].get(NAME, []))


def _first_text(about: dict[TermText, list[TermText]], predicate: TermText) -> str:
    return parse_term(about[predicate][0]).text if predicate in about else ""


def _other_language(tag: str) -> str:
    """Empty for English, and for a text of unknown language."""
    code = tag.partition("-")[0].lower()
    return "" if code in _TAKEN_FOR_ENGLISH else code


def _repeats_name(about: dict[TermText, list[TermText]]) -> bool:
    """Whether a record's label is only its name or its identifier again."""
    names = (about.get(NAME) or about.get(IDENTIFIER, []))[:1]
    return about[LABEL] == names or about[LABEL] == [literal(parse_term(name).text) for name in names]


def _point(geometry: TermText) -> tuple[float, float] | None:
    """None for any other geometry than a point on Earth, which a profile of one's own may give."""
    try:
        longitude, latitude = map(float, geometry.partition("POINT(")[2].partition(")")[0].split())
    except ValueError:
        return None
    return (latitude, longitude) if abs(latitude) <= _POLE and abs(longitude) <= _ANTIMERIDIAN else None


_shared_graph = cached_when_short(graph_of)
