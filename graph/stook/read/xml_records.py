"""XML elements to records: OAI-PMH responses, bare records in Dublin Core or DataCite, and RDF/XML in EDM."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.values import FieldValue
from stook.read.columns import UnknownFields
from stook.read.encoding import Text
from stook.read.records import Deletion, Item, Layout, Record
from stook.read.xml_pieces import BEYOND_REPAIR
from stook.read.xml_text import Element, elements

# Identify and ListSets are taken whole and passed over, as their descriptions may hold Dublin Core.
_PROTOCOL = (("error", 1), ("resumptionToken", 2), ("Identify", 1), ("ListSets", 1))
_HEADER_IDENTIFIER = "header.identifier"
_LINKS = ("resource", "uri", "rightsURI")
_KINDS = ("type", "dateType", "contributorType", "identifierType", "alternateIdentifierType", "relationType")
# In DataCite and MODS, this describes another work, with the same elements as the record's own.
_ANOTHER_WORK = "relatedItem"
# The other nodes of an EDM record describe people, places and files, whose titles are not the record's.
_MAIN_NODES = ("ProvidedCHO", "Proxy", "Aggregation", "Description")
# A label is repeated for each link to its node. Where it is longer than this, the link itself is the value.
_LONGEST_LABEL = 1000


def read_xml(text: Text, layout: Layout) -> Iterator[Item]:
    def wanted(local: str, depth: int) -> bool:
        return local in layout.elements or (local, depth) in _PROTOCOL

    file = text.file.name
    unknown = UnknownFields(layout)
    for element in elements(text, wanted):
        if isinstance(element, Finding):
            yield element
        elif element.local in layout.elements:
            yield from _items(element, file, layout, unknown)
            yield from unknown.take_findings()
        elif element.local == "error" and (code := element.attributes.get("code")) != "noRecordsMatch":
            message = f"The file is an OAI-PMH error, {code}: {quoted(element.text.strip())}."
            raise FatalError("oai-error", message, file, element.line)
        elif element.local == "resumptionToken" and element.text.strip():
            message = "This is one page of a longer list. The source will hold only the pages that are given."
            yield Finding(Level.MESSAGE, "list-continues", message, file, element.line)


def has_header_identifier(record: Record, layout: Layout) -> bool:
    """Whether its OAI-PMH header names the record, if the profile asks for that. EDM may fill the same field."""
    field = layout.field_for(_HEADER_IDENTIFIER)
    if field is None:
        return True
    places = (record.places or {}).get(field, [])
    return any(written.rpartition(":")[2] == "identifier" for written, _ in places)


def has_metadata(record: Record, layout: Layout) -> bool:
    return bool(record.values.keys() - {layout.field_for(_HEADER_IDENTIFIER)})


def _items(element: Element, file: str, layout: Layout, unknown: UnknownFields) -> Iterator[Item]:
    header = element.child("header")
    if header and header.attributes.get("status") == "deleted":
        yield Deletion(header.text_of("identifier"))
        return
    works = [child for child in element.children if child.local == "ProvidedCHO"]
    body = element.child("metadata") if header else element
    several = len(works) > 1
    nodes = _nodes_by_work(body) if body and several else {}
    separate_works: Sequence[Element | None] = works if several else [None]
    labels = _Labels(element)
    for work in separate_works:
        record = Record(file, (work or element).line, {}, {}, element.size, places={})
        binding = _ElementBinding(record, layout, labels, unknown)
        if header:
            binding.put_all([child for child in header.children if child.local == "identifier"], "header.")
        if body is None or not body.children:
            message = "The record is not marked as deleted, yet it has no metadata."
            if BEYOND_REPAIR in element.attributes:
                message = "None of the record's metadata was read, as its XML is damaged."
            record.findings = (Finding(Level.ERROR, "no-metadata", message, file, element.line),)
        else:
            binding.put_all([work, *nodes.get(work.attributes.get("about"), ())] if work else body.children)
        yield record


def _nodes_by_work(graph: Element) -> dict[str | None, list[Element]]:
    """Of a graph that describes several works, the other nodes that describe each."""
    found = defaultdict(list)
    for node in graph.children:
        links = (child for child in node.children if child.local in ("aggregatedCHO", "proxyFor"))
        for iri in {link.attributes.get("resource") for link in links}:
            found[iri].append(node)
    return found


@dataclass
class _Labels:
    """The labels of the nodes that a record describes."""

    record: Element

    @cached_property
    def by_iri(self) -> dict[str, str]:
        return {iri: label for iri, label in _labels(self.record) if len(label) <= _LONGEST_LABEL}


class _ElementBinding:
    def __init__(self, record: Record, layout: Layout, labels: _Labels, unknown: UnknownFields) -> None:
        self._record, self._layout, self._labels, self._unknown = record, layout, labels, unknown

    def put_all(self, found: list[Element], prefix: str = "") -> None:
        for element in found:
            field = self._field(prefix + element.name, element)
            if field and not (element.attributes or element.children):
                self._put(field, element.text.strip(), element)
            elif field:
                for value in self._values(element, field in self._layout.nested):
                    self._put(field, value, element)
                self._put_attributes(element)
            elif not _may_describe_the_work(element) or (_has_own_value(element) and not prefix):
                self._unknown.note(element.written, self._record.file, element.line)
            else:
                if element.local == "ProvidedCHO" and (field := self._layout.field_for("rdf:about")):
                    self._put(field, element.attributes.get("about", ""), element)
                self.put_all(element.children)

    def _put_attributes(self, element: Element) -> None:
        """A profile asks for an attribute as element@attribute."""
        for attribute, value in element.attributes.items():
            if field := self._layout.field_for(f"{element.name}@{attribute}"):
                self._put(field, value.strip(), element)

    def _field(self, name: str, element: Element) -> str | None:
        for kind in _KINDS:
            if kind in element.attributes and (field := self._layout.field_for(f"{name}[{element.attributes[kind]}]")):
                return field
        # A feed that forgot the prefix altogether means Dublin Core.
        return self._layout.field_for(name) or (None if element.children else self._layout.field_for(f"dc:{name}"))

    def _values(self, element: Element, nested: bool) -> Iterator[FieldValue]:
        text = element.text.strip()
        link = next((element.attributes[key] for key in _LINKS if key in element.attributes), None)
        parts = {child.local: child.text.strip() for child in element.children if not text}
        if link and not text:
            text, link = self._labels.by_iri.get(link) or link, None
        if nested and (parts or element.attributes):
            yield _described(element, text)
        else:
            yield from (text or " ".join(parts.values()), link)

    def _put(self, field: str, value: FieldValue, element: Element) -> None:
        if value and self._record.places is not None:
            self._record.values.setdefault(field, []).append(value)
            self._record.places.setdefault(field, []).append((element.written, element.line))


def _has_own_value(element: Element) -> bool:
    return not element.children and bool(element.text.strip() or any(key in element.attributes for key in _LINKS))


def _may_describe_the_work(element: Element) -> bool:
    if element.local == _ANOTHER_WORK:
        return False
    return "about" not in element.attributes or element.local in _MAIN_NODES


def _described(element: Element, text: str) -> dict[str, FieldValue]:
    """An element's text and attributes. Without a text, also its children's, with a list for a repeated child."""
    found: dict[str, FieldValue] = {}
    parts = defaultdict(list)
    if not text:
        for child in element.children:
            for name, value in child.attributes.items():
                found.setdefault(name, value)
            parts[child.local].append(child.text.strip())
    found |= element.attributes
    found |= {name: values[0] if len(values) == 1 else values for name, values in parts.items()}
    return found | {"text": text}


def _labels(element: Element) -> Iterator[tuple[str, str]]:
    names = [child for child in element.children if child.local == "prefLabel"]
    if names and "about" in element.attributes:
        english = (name for name in names if name.attributes.get("lang", "en") == "en")
        yield element.attributes["about"], next(english, names[0]).text.strip()
    for child in element.children:
        yield from _labels(child)
