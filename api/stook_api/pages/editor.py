"""The SPARQL page: YASGUI where it is installed, and else a form whose answers are drawn here."""

import json

from fastapi import Request, Response

from stook.hub.linked_data import web_link
from stook.hub.queries import PLAN_TYPE, Answer, saved_queries
from stook_api.pages import STATIC, page
from stook_api.site import local, service_of

_MOST_ROWS = 1000
_MOST_CHARACTERS = 500_000


def editor(request: Request, query: str, status: int = 200, **view: object) -> Response:
    has_editor = (STATIC / "vendor/yasgui.min.js").exists() and not view
    return page(
        request, "sparql.html", status, query=query, saved=saved_queries().values(), has_editor=has_editor, **view
    )


def answered(request: Request, query: str, answer: Answer) -> Response:
    if answer.media_type in ("text/turtle", PLAN_TYPE):
        text = answer.body.decode()
        if len(text) > _MOST_CHARACTERS:
            text = text[:_MOST_CHARACTERS] + "\n… The rest is not shown on this page."
        return editor(request, query, text=text)
    results, base = json.loads(answer.body), service_of(request).base_url
    if "boolean" in results:
        return editor(request, query, text=str(results["boolean"]).lower())

    def cell(term: dict[str, object]) -> tuple[str, str | None]:
        text = str(term.get("value", ""))
        if term.get("type") != "uri":
            return text, None
        if text.startswith(base):
            return text, local(request, "/" + text.removeprefix(base).lstrip("/"))
        return text, web_link(text)

    columns, found = results["head"]["vars"], results["results"]["bindings"]
    rows = [[cell(row.get(column, {})) for column in columns] for row in found[:_MOST_ROWS]]
    return editor(request, query, columns=columns, rows=rows, total=len(found))
