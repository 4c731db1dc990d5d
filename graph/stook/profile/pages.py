"""The pages that a profile declares for its classes, and the bundled ones that it can name. See docs/pages.md.

A page is made when it is asked for, so nothing here is stored with a record.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import pydantic

from stook.model import bundled
from stook.model.errors import ProfileError
from stook.model.property_paths import PropertyPath, parse_path
from stook.model.terms import TermText
from stook.profile.files import ProfileFiles, is_bundled_file, parsed_yaml, read_file
from stook.profile.lift.mapping import Mapping
from stook.profile.spec import Choices, KeyLocator, PageSpec, Spec

_FIELD = re.compile(r"\$\((.+)\)")
_PLAIN_PAGE = "record"

Selector = PropertyPath | str
"""Where values are found: along a path from the record, or in the field of this name."""


@dataclass(frozen=True)
class PageLayout:
    kind: str
    title: list[Selector]
    byline: list[Selector]
    summary: list[Selector]
    links: dict[str, list[Selector]]
    text: list[Selector]
    sections: dict[str, dict[str, list[Selector]]]
    map: list[Selector]
    omit: list[Selector]


@dataclass(frozen=True)
class PageConventions:
    """What holds on every page. mappings/shared/pages.yml explains each."""

    plain: PageLayout
    classes: dict[TermText, PageLayout]
    origin: dict[str, list[Selector]]
    no_value: frozenset[str]
    omitted: frozenset[TermText]
    repeating: frozenset[TermText]
    codes: dict[TermText, str]
    searched: frozenset[TermText]
    labels: dict[str, str]


class _PageLibrary(pydantic.BaseModel, extra="forbid"):
    pages: dict[str, PageSpec]
    classes: dict[str, PageSpec]
    origin: dict[str, Choices]
    no_value: list[str]
    omitted: list[str]
    repeating: list[str]
    codes: dict[str, str]
    searched: list[str]
    labels: dict[str, str]


@cache
def _library() -> _PageLibrary:
    name, text = read_file(bundled.MAPPINGS / "shared/pages.yml")
    return _PageLibrary.model_validate(parsed_yaml(text, name))


@cache
def conventions() -> PageConventions:
    library = _library()
    return PageConventions(
        plain=_layout(library.pages[_PLAIN_PAGE]),
        classes={term_of(name): _layout(page) for name, page in library.classes.items()},
        origin=_rows(library.origin),
        no_value=frozenset(library.no_value),
        omitted=frozenset(map(term_of, library.omitted)),
        repeating=frozenset(map(term_of, library.repeating)),
        codes={term_of(name): start for name, start in library.codes.items()},
        searched=frozenset(map(term_of, library.searched)),
        labels=library.labels,
    )


def declared_pages(files: ProfileFiles) -> dict[TermText, PageLayout]:
    """The profile's own come first, and then those of the profile that it extends."""
    found: dict[TermText, PageLayout] = {}
    for name, text in files.specs:
        for kind, page in _pages_in(name, _as_it_is_today(name, text)).items():
            found.setdefault(term_of(kind), _layout(page))
    return found


def page_mistakes(files: ProfileFiles, spec: Spec, mapping: Mapping, locator: KeyLocator) -> Iterator[ProfileError]:
    for kind, page in _pages_in(*files.specs[0]).items():
        try:
            if not mapping.may_give([term_of(kind)]):
                raise ValueError(f"the mapping gives no record the class {kind}")
            if page.like and page.like not in _library().pages:
                raise ValueError(f"there is no page {page.like!r}; choose from {', '.join(_library().pages)}")
        except ValueError as error:
            yield locator.error(str(error), "pages", kind)
        for place, written in _written_selectors(page):
            if cause := _selector_mistake(written, spec):
                yield locator.error(cause, "pages", kind, *place)


def term_of(name: str) -> TermText:
    """Of a prefixed name, or of an IRI in angle brackets."""
    match parse_path(name).alternatives:
        case ((term,),):
            return term
    raise ValueError(f"{name!r} is not the name of one class")


def _as_it_is_today(name: str, kept: str) -> str:
    """A source keeps the text of a bundled profile as it was, but gets the pages of the installed one."""
    path = bundled.MAPPINGS.parent / name.partition(":")[2]
    return read_file(path)[1] if is_bundled_file(name) and path.name == "profile.yml" and path.is_file() else kept


def _pages_in(name: str, text: str) -> dict[str, PageSpec]:
    return {kind: PageSpec.model_validate(page) for kind, page in parsed_yaml(text, name).get("pages", {}).items()}


def _written_selectors(page: PageSpec) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each with the keys that lead to it."""
    places: dict[tuple[str, ...], list[str]] = {
        (key,): getattr(page, key) for key in ("title", "byline", "summary", "text", "map", "omit")
    }
    places |= {("links", label): choices for label, choices in page.links.items()}
    for heading, rows in page.sections.items():
        places |= {("sections", heading, label): choices for label, choices in rows.items()}
    return ((place, written) for place, choices in places.items() for written in choices)


def _selector_mistake(written: str, spec: Spec) -> str:
    try:
        selector = _selector(written)
    except ValueError as error:
        return str(error)
    is_unknown = isinstance(selector, str) and selector not in spec.fields and selector not in spec.derive
    return f"there is no field {selector!r}" if is_unknown else ""


def _filled_in(page: PageSpec) -> PageSpec:
    """With all that it takes from the page that it is like."""
    if page.like is None:
        return page
    base = _filled_in(_library().pages[page.like])
    own = {key: getattr(page, key) for key in page.model_fields_set}
    headings = base.sections | page.sections
    sections = {heading: base.sections.get(heading, {}) | page.sections.get(heading, {}) for heading in headings}
    return base.model_copy(update=own | {"sections": sections, "omit": base.omit + page.omit})


def _layout(declared: PageSpec) -> PageLayout:
    page = _filled_in(declared)
    return PageLayout(
        kind=page.kind,
        title=_selectors(page.title),
        byline=_selectors(page.byline),
        summary=_selectors(page.summary),
        links=_rows(page.links),
        text=_selectors(page.text),
        sections={heading: _rows(rows) for heading, rows in page.sections.items()},
        map=_selectors(page.map),
        omit=_selectors(page.omit),
    )


def _rows(rows: dict[str, list[str]]) -> dict[str, list[Selector]]:
    return {label: _selectors(choices) for label, choices in rows.items()}


def _selectors(choices: list[str]) -> list[Selector]:
    return [_selector(written) for written in choices]


def _selector(written: str) -> Selector:
    field = _FIELD.fullmatch(written)
    return field[1] if field else parse_path(written)
