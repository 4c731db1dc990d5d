"""What can be searched of one record, worked out from its triples."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from stook.model.addresses import HUB, document_iri
from stook.model.caching import cached_when_short
from stook.model.documents import Document
from stook.model.predicates import AS_WKT, CATALOG_NUMBER, DATE, IDENTIFIER, IN_LANGUAGE, LABEL, NAME
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TermText, iri_of, literal, named, parse_term
from stook.storage.index.facets import FacetPaths, concept_label, facet_values
from stook.storage.index.fields import PROSE_FIELDS, Role, role_of
from stook.storage.index.things import DESCRIBED, ThingNames

Texts = dict[str, dict[str, str]]
"""For each field its texts, each with a label for people. Prose that is not English is under a key like `name@fr`."""

_OWN = f"<{HUB}"
_COUNTRY = f"<{HUB}countries/"
_HEADLINE = named("schema:headline")
_PARENT = named("prov:wasDerivedFrom")
_TAKEN_FOR_ENGLISH = {"en", "und", "undefined", "other"}
_OF_NOTHING = Role("rest", "Part")
"""The role of a part that nothing leads to."""
_POLE, _ANTIMERIDIAN = 90, 180


@dataclass(slots=True)
class RecordContents:
    texts: Texts = field(default_factory=lambda: defaultdict(dict))
    names: list[str] = field(default_factory=list)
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
        if "country" not in self.facets:
            self.point = self.point or parent.point
            self.texts["place"] |= parent.texts["place"]
            self.links += [link for link in parent.links if link.startswith(_COUNTRY)]
            self._inherit_facet(parent, "country")
        if not (self.date or "year" in self.facets):
            self.date = parent.date
            self._inherit_facet(parent, "year")
            self.texts["rest"] |= dict.fromkeys(parent.facets.get("year", ()), "Year")

    def _inherit_facet(self, parent: "RecordContents", name: str) -> None:
        if name in parent.facets:
            self.facets[name] = parent.facets[name]


def record_contents(
    source: str, key: str, document: Document, facets: FacetPaths, names_of: Callable[[TermText], ThingNames]
) -> RecordContents:
    record, graph = f"<{document_iri(source, key)}>", graph_of(document.triples)
    about = graph.get(record, {})
    contents = RecordContents(number=_first_text(about, CATALOG_NUMBER), date=_first_text(about, DATE))
    contents.names = [parse_term(name).text for name in (*about.get(NAME, ()), *about.get(_HEADLINE, ()))]
    if _PARENT in about:
        contents.parent = about[_PARENT][0]
    shared = _shared_graph(document.shared)
    language = _other_language(_first_text(about, IN_LANGUAGE))
    contents.facets = {"source": [source], **facet_values(facets, graph | shared, record)}
    if LABEL in about and _repeats_name(about):
        del about[LABEL]
    _Gathering(contents, graph, shared, language, names_of).gather(record)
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
        self._take(self.graph.get(record, {}), None)
        for part, about in self.graph.items():
            if part != record:
                self._take(about, self.roles_of_parts.get(part, _OF_NOTHING))
                if AS_WKT in about and not self.contents.point:
                    self.contents.point = _point(about[AS_WKT][0])

    def _take(self, about: dict[TermText, list[TermText]], role_of_part: Role | None) -> None:
        texts, language = self.contents.texts, self.language
        for predicate, values in about.items():
            role = role_of(predicate)
            if role is None:
                continue
            if role_of_part and role.field != "mentions":
                role = role_of_part
            for value in values:
                # Most values are English text with nothing escaped, and to parse those would double the work.
                if value[-1] == '"' and not language and "\\" not in value:
                    text = value[1 : len(value) - 1]
                    texts[role.field].setdefault(text, role.label)
                elif value.startswith(_OWN):
                    self._follow(role, value)
                    continue
                else:
                    text = self._take_term(role, value)
                if role.is_identifying:
                    self.contents.identifiers.append(text)

    def _take_term(self, role: Role, value: TermText) -> str:
        """Returns its text."""
        if value[0] == "<":
            text, language = concept_label(iri_of(value)), ""
        else:
            text, _, datatype, tag = parse_term(value)
            language = _other_language(tag) if tag else self.language
            if datatype or role.field not in PROSE_FIELDS:
                language = ""
        self.contents.texts[f"{role.field}@{language}" if language else role.field].setdefault(text, role.label)
        return text

    def _follow(self, role: Role, link: TermText) -> None:
        contents = self.contents
        if link in self.graph:
            self.roles_of_parts.setdefault(link, role)
            return
        contents.links.append(link)
        if link.startswith(DESCRIBED):
            names = self.names_of(link)
            for name in names.own:
                contents.texts[role.field][name] = role.label
            for taxon, name in names.within.items():
                contents.texts["taxon"].setdefault(name, "Within")
                contents.links.append(taxon)
                contents.higher_taxa.append(name)
            contents.common_names += names.common
        elif link in self.shared:
            for name in self.shared[link].get(NAME, ()):
                contents.texts[role.field][_text_of(name)] = role.label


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


@cached_when_short
def _text_of(term: TermText) -> str:
    return parse_term(term).text


_shared_graph = cached_when_short(graph_of)
