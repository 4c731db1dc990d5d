"""The SPARQL page: YASGUI where it is installed, and else a form whose answers are drawn here."""

import html
import json
from collections.abc import Iterable

from fastapi import Request, Response

from stook.hub.linked_data import web_link
from stook.hub.queries import PLAN_TYPE, Answer, saved_queries
from stook_api.pages import STATIC, page
from stook_api.site import local, service_of

_MOST_ROWS = 1000
_MOST_ANSWER_BYTES = 200_000
_MOST_CELL_CHARACTERS = 1000
_MARKUP_BYTES_PER_CELL = len('<tr><td><a href=""></a></td></tr>')

_Cell = tuple[str, str | None]
"""A text, and where it leads."""


def editor(request: Request, query: str, status: int = 200, **view: object) -> Response:
    has_editor = (STATIC / "vendor/yasgui.min.js").exists() and not view
    return page(
        request, "sparql.html", status, query=query, saved=saved_queries().values(), has_editor=has_editor, **view
    )


def answered(request: Request, query: str, answer: Answer) -> Response:
    if answer.media_type in ("text/turtle", PLAN_TYPE):
        return editor(request, query, text=_fitting_text(answer.body.decode()))
    results, base = json.loads(answer.body), service_of(request).base_url
    if "boolean" in results:
        return editor(request, query, text=str(results["boolean"]).lower())

    def cell(term: dict[str, object]) -> _Cell:
        text = str(term.get("value", ""))
        if term.get("type") != "uri":
            return _shortened(text), None
        if text.startswith(base):
            return _shortened(text), local(request, "/" + text.removeprefix(base).lstrip("/"))
        return _shortened(text), web_link(text)

    columns, found = results["head"]["vars"], results["results"]["bindings"]
    rows = ([cell(row.get(column, {})) for column in columns] for row in found[:_MOST_ROWS])
    return editor(request, query, columns=columns, rows=_fitting_rows(rows), total=len(found))


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CELL_CHARACTERS else text[:_MOST_CELL_CHARACTERS] + "…"


def _fitting_rows(rows: Iterable[list[_Cell]]) -> list[list[_Cell]]:
    fitting, size = [], 0
    for row in rows:
        size += sum(_bytes_on_page(text + (link or "")) + _MARKUP_BYTES_PER_CELL for text, link in row)
        if size > _MOST_ANSWER_BYTES:
            break
        fitting.append(row)
    return fitting


def _fitting_text(text: str) -> str:
    shown = text[:_MOST_ANSWER_BYTES]
    while _bytes_on_page(shown) > _MOST_ANSWER_BYTES:
        shown = shown[: len(shown) * 3 // 4]
    return text if shown == text else f"{shown}\n… The rest is not shown on this page."


def _bytes_on_page(text: str) -> int:
    return len(html.escape(text).encode())
