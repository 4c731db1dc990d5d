"""The page of a resource, laid out as its profile declares. What the layout does not place comes last."""

from dataclasses import dataclass

from stook.model.predicates import WITHIN
from stook.model.terms import TYPE, TermText
from stook.output.readable.neighbourhood import Neighbourhood
from stook.output.readable.rows import LONGEST_LABEL, LONGEST_TITLE, RowWriter
from stook.output.readable.values import LATITUDE, LONGITUDE, PropertyRow, ShownValue, label_of, shortened, web_link
from stook.profile.pages import PageLayout, Selector, conventions

_LONGEST_TEXT = 10_000

Point = tuple[float, float, int]
"""A latitude, a longitude and how many records are there."""


@dataclass(frozen=True)
class ReadablePage:
    kind: str
    title: str
    lineage: list[ShownValue]
    """What a taxon is within, from the highest down."""
    byline: PropertyRow | None
    summary: list[PropertyRow]
    links: list[ShownValue]
    text: PropertyRow | None
    sections: dict[str, list[PropertyRow]]
    origin: list[PropertyRow]
    points: list[Point]


def readable_page(writer: RowWriter) -> ReadablePage:
    around = writer.namer.around
    layout = around.layout(around.top)
    for part in around.title_parts(around.top):
        writer.note_name(part)
    writer.omit(layout.omit)
    for declared in layout.sections.values():
        writer.reserve(declared)
    origin = writer.rows(conventions().origin) if around.resource.record else []
    links = _links(writer, layout.links)
    byline = writer.row("", writer.chosen(layout.byline))
    summary = [row for selector in layout.summary if (row := writer.row("", writer.chosen([selector])))]
    text = writer.row("", writer.chosen(layout.text), longest=_LONGEST_TEXT)
    sections = {heading: rows for heading, declared in layout.sections.items() if (rows := writer.rows(declared))}
    if remaining := writer.remaining(around.top):
        heading = "More details" if sections else "Details"
        sections[heading] = sections.get(heading, []) + remaining
    return ReadablePage(
        kind=shortened(layout.kind or _class_name(around), LONGEST_LABEL),
        title=shortened(around.title(around.top), LONGEST_TITLE),
        lineage=listed(writer, _lineage(around)),
        byline=byline,
        summary=summary,
        links=links,
        text=text,
        sections=sections,
        origin=origin,
        points=_points(around, layout),
    )


def listed(writer: RowWriter, nodes: list[TermText]) -> list[ShownValue]:
    """Links to other things in the hub, as far as there is room."""
    values = [writer.namer.node(node) for node in nodes]
    for value in values:
        value.text, value.note = shortened(value.text, LONGEST_TITLE), shortened(value.note, LONGEST_LABEL)
    return [value for value in values if writer.fits(value.weight)]


def _class_name(around: Neighbourhood) -> str:
    """The last class is most often the narrowest."""
    return "".join(map(label_of, around.about(around.top).get(TYPE, [])[-1:]))


def _links(writer: RowWriter, declared: dict[str, list[Selector]]) -> list[ShownValue]:
    """One button for each label. Further addresses are left for the rows."""
    links = []
    for label, choices in declared.items():
        on_the_web = [trail for trail in writer.chosen(choices) if web_link(trail[-1].text)]
        if (row := writer.row(label, on_the_web[:1])) and row.values:
            links.append(ShownValue(row.label, on_the_web[0][-1].text))
    return links


def _lineage(around: Neighbourhood) -> list[TermText]:
    """A taxon is within itself, so one that is within fewer is higher."""
    above = [taxon for taxon in around.about(around.top).get(WITHIN, ()) if taxon != around.top]
    return sorted(above, key=lambda taxon: len(around.about(taxon).get(WITHIN, ())))


def _points(around: Neighbourhood, layout: PageLayout) -> list[Point]:
    """Its own, or else those that the layout leads to."""
    points = [point for node in around.own if (point := _point(around, node))]
    for selector in layout.map:
        if not points:
            trails = around.follow(selector, around.top)
            points = [point for trail in trails if (point := _point(around, trail[-1].value))]
    return points


def _point(around: Neighbourhood, node: TermText) -> Point | None:
    try:
        return float(around.texts(node, LATITUDE)[0]), float(around.texts(node, LONGITUDE)[0]), 1
    except (IndexError, ValueError):
        return None
