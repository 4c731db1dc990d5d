"""The hub as an OAI-PMH 2.0 repository: oai_dc, a set for each source, and deletions that are never forgotten."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

import jinja2

from stook.model.addresses import document_iri, key_of
from stook.model.limits import Limits
from stook.model.settings import Settings
from stook.output.oai.arguments import OaiError, Selection, checked_arguments, selection_of
from stook.output.oai.crosswalk import dublin_core
from stook.storage.ledger import changes, sources
from stook.storage.ledger.changes import DatedRecord
from stook.storage.ledger.connection import Ledger as Ledger
from stook.storage.ledger.connection import now, setting, title
from stook.storage.ledger.views import View

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("stook.output.oai"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)


@dataclass(frozen=True)
class _Request:
    ledger: View
    base: str
    arguments: dict[str, str]
    limits: Limits


def respond(ledger: View, parameters: list[tuple[str, str]], settings: Settings, limits: Limits) -> str:
    base, arguments = setting(ledger, "base_url"), {}
    view: dict[str, Any] = {"now": now(), "base": base, "title": title(ledger), "settings": settings}
    try:
        arguments = checked_arguments(parameters)
        view |= _VERBS[arguments["verb"]](_Request(ledger, base, arguments, limits))
    except OaiError as error:
        view["error"] = error
        arguments = {} if error.code in ("badVerb", "badArgument") else arguments
    return _TEMPLATES.get_template("response.xml").render(view, arguments=arguments)


def _identify(request: _Request) -> dict[str, Any]:
    return {"earliest": changes.earliest(request.ledger) or now()}


def _list_formats(request: _Request) -> dict[str, Any]:
    if "identifier" in request.arguments:
        _find(request)
    return {}


def _list_sets(request: _Request) -> dict[str, Any]:
    if "resumptionToken" in request.arguments:
        raise OaiError("badResumptionToken", "The list of sets comes whole, with no token.")
    titles = {source.name: source.title for source in sources.all_sources(request.ledger)}
    # A source that was removed stays a set, since its deletions are still to be had.
    sets = {name: titles.get(name) or name for name in sorted({*titles, *changes.sources(request.ledger)})}
    if not sets:
        raise OaiError("noSetHierarchy", "The hub has no sources yet.")
    return {"sets": sets}


def _get_record(request: _Request) -> dict[str, Any]:
    change = _find(request)
    selection_of(request.arguments)
    return {"items": [_item(request, change)]}


def _list(request: _Request) -> dict[str, Any]:
    selection, size = selection_of(request.arguments), max(request.limits.oai_page_records, 1)
    scope = selection.set, selection.since, selection.until
    found = changes.listed(request.ledger, *scope, after=selection.after, most=size + 1)
    if not found:
        raise OaiError("noRecordsMatch", "No record matches.")
    total = selection.total or changes.count(request.ledger, *scope)
    following = Selection(*scope, found[:size][-1].id, selection.cursor + size, total).token if found[size:] else ""
    split = following or selection.cursor
    resumption = {"token": following, "cursor": selection.cursor, "total": total} if split else None
    return {"items": [_item(request, change) for change in found[:size]], "resumption": resumption}


def _find(request: _Request) -> DatedRecord:
    identifier = request.arguments["identifier"]
    source, _, segment = identifier.removeprefix(f"{request.base}documents/").partition("/")
    change = changes.find(request.ledger, source, key_of(unquote(segment)))
    if change is None or document_iri(source, change.key, request.base) != identifier:
        raise OaiError("idDoesNotExist", "No record has this identifier.")
    return change


def _item(request: _Request, change: DatedRecord) -> dict[str, Any]:
    described = change.live and request.arguments["verb"] != "ListIdentifiers"
    elements = dublin_core(request.ledger, change, request.base) if described else None
    return {"identifier": document_iri(change.source, change.key, request.base), "change": change, "elements": elements}


_VERBS: dict[str, Callable[[_Request], dict[str, Any]]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
