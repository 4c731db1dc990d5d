"""What a request asks of search, and the addresses of searches that differ a little from it."""

from dataclasses import dataclass
from urllib.parse import urlencode

from fastapi import Request

from stook.hub.queries import SEARCHABLE_FIELDS, Searcher
from stook.model.errors import UsageError
from stook_api.site import local

OPTIONS = {
    "sort": "The order of hits: relevance, name, newest or oldest.",
    "facet": "A facet of which all values are wanted.",
    "points": "With true, the answer says where the hits are.",
    "columns": "With profile, a CSV file has the columns of the records' own profiles.",
}
"""A profile may have a facet with one of these names, which is then a filter as before."""

_DECLARED = ("q", "page", "size", "format")
# The page's forms send these, since without JavaScript they cannot put together a range or a search by field.
_OF_FORMS = ("in_field", "year_from", "year_to")
_MOST_VALUES_OF_A_FILTER = 50
_MOST_UNKNOWN = 20
_LONGEST_UNKNOWN = 100


@dataclass(frozen=True)
class AskedSearch:
    path: str
    text: str
    filters: dict[str, list[str]]
    options: dict[str, str]
    unknown: list[str]
    """The names of the parameters that mean nothing here."""
    is_from_form: bool

    @property
    def sort(self) -> str:
        return self.options.get("sort", "relevance")

    @property
    def years(self) -> tuple[str, str]:
        """The first and the last year that are asked for, either of which may be empty."""
        first, dots, last = self.filters.get("year", [""])[0].partition("..")
        return first, last if dots else first

    def chose(self, option: str, value: str, default: str) -> bool:
        chosen = self.options.get(option, default)
        if chosen not in (value, default):
            raise UsageError(f"{option} is {default} or {value}, and not {chosen!r}")
        return chosen == value

    def pairs(self) -> list[tuple[str, str]]:
        """The filters and the order."""
        pairs = [(name, value) for name, values in self.filters.items() for value in values]
        return pairs + [pair for pair in self.options.items() if pair[0] == "sort"]

    def link(self, toggle: tuple[str, str] | None = None, **more: object) -> str:
        """To the same search, with the filter `toggle` switched on or off, and with other parameters."""
        pairs = [pair for pair in [("q", self.text), *self.pairs()] if pair[0] not in more]
        if toggle:
            pairs = [pair for pair in pairs if pair != toggle] if toggle in pairs else [*pairs, toggle]
        return f"{self.path}?{urlencode([*pairs, *more.items()])}"


def asked_search(request: Request, searcher: Searcher) -> AskedSearch:
    given = request.query_params
    filters, options, unknown = {}, {}, []
    for name in given:
        if name in searcher.filter_names:
            if values := [value for value in given.getlist(name) if value]:
                filters[name] = values[:_MOST_VALUES_OF_A_FILTER]
        elif name in OPTIONS:
            options[name] = given[name]
        elif name not in _DECLARED + _OF_FORMS:
            unknown.append(name[:_LONGEST_UNKNOWN])
    years = given.get("year_from", "").strip(), given.get("year_to", "").strip()
    if any(years):
        filters["year"] = ["..".join(years)]
    return AskedSearch(
        path=local(request, "/search"),
        text=_in_field(given.get("q", ""), given.get("in_field", "")),
        filters=filters,
        options={name: value for name, value in options.items() if value},
        unknown=unknown[:_MOST_UNKNOWN],
        is_from_form=any(name in given for name in _OF_FORMS),
    )


def _in_field(text: str, field: str) -> str:
    if not (field and text.strip()):
        return text
    if field not in SEARCHABLE_FIELDS:
        raise UsageError(f"there is no field {field!r} to search; the fields are {', '.join(SEARCHABLE_FIELDS)}")
    return f"{field}:({text.strip()})" if " " in text.strip() else f"{field}:{text.strip()}"
