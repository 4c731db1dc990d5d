"""Pages, rendered on the server. They make no request to any other host, and the browser is told to allow none."""

import json
from datetime import datetime
from pathlib import Path

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse

from stook.hub import linked_data
from stook.hub.pages import in_words
from stook.hub.sources import spelled
from stook.model.addresses import key_segment
from stook.output.reports import TEMPLATES_PACKAGE
from stook_api.access import visitor_of
from stook_api.negotiation import wants_page
from stook_api.pages.embedding import embedded
from stook_api.pages.maps import fitted_map
from stook_api.site import local, service_of

STATIC = Path(__file__).parents[1] / "static"

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; object-src 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
    "Vary": "Accept, Cookie",
}

TEMPLATES = jinja2.Environment(
    loader=jinja2.ChoiceLoader([jinja2.PackageLoader("stook_api"), jinja2.PackageLoader(TEMPLATES_PACKAGE)]),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.filters |= {
    "number": "{:,}".format,
    "percent": "{:.0%}".format,
    "moment": lambda text: datetime.fromisoformat(text).strftime("%Y-%m-%d %H:%M") if text else "never",
    "interval": spelled,
    "embedded": embedded,
    "in_words": in_words,
    "segment": key_segment,
    "plain": lambda value: json.dumps(value, ensure_ascii=False),
}
TEMPLATES.globals["fitted_map"] = fitted_map


def page(request: Request, template: str, status: int = 200, /, **view: object) -> Response:
    hub = linked_data.title(service_of(request))
    shared = {
        "root": local(request, ""),
        "hub": hub,
        "visitor": visitor_of(request),
        "branding": request.app.state.branding,
    }
    return HTMLResponse(TEMPLATES.get_template(template).render(shared | view), status, _HEADERS)


def done(request: Request, then: str, answer: object, status: int = 200) -> Response:
    """After a change, a browser is sent on to a page, and a script gets JSON."""
    return RedirectResponse(local(request, then), 303) if wants_page(request) else JSONResponse(answer, status)
