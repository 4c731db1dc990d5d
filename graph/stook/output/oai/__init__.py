"""The hub as an OAI-PMH 2.0 repository: oai_dc, a set for each source, and deletions that are never forgotten."""

from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import unquote

import jinja2

from stook.model.addresses import document_iri, key_of
from stook.model.limits import Limits
from stook.model.property_paths import Graph
from stook.model.settings import Settings
from stook.output.oai.arguments import OaiError, checked_arguments, selection_of
from stook.output.oai.crosswalk import about_source, dublin_core
from stook.storage.ledger import changes, sources
from stook.storage.ledger.changes import DatedRecord
from stook.storage.ledger.connection import now, setting, title
from stook.storage.ledger.views import View

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("stook.output.oai"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)

_Variables = dict[str, object]
"""What the template of the response is given."""


@dataclass(frozen=True)
class _Request:
    ledger: View
    base: str
    arguments: dict[str, str]
    limits: Limits
    _sources: dict[str, Graph] = field(default_factory=dict)

    def source_graph(self, source: str) -> Graph:
        if source not in self._sources:
            self._sources[source] = about_source(self.ledger, source, self.base)
        return self._sources[source]


def respond(ledger: View, parameters: list[tuple[str, str]], settings: Settings, limits: Limits) -> str:
    base, arguments = setting(ledger, "base_url"), {}
    variables: _Variables = {"now": now(), "base": base, "title": title(ledger), "settings": settings}
    try:
        arguments = checked_arguments(parameters)
        variables |= _VERBS[arguments["verb"]](_Request(ledger, base, arguments, limits))
    except OaiError as error:
        variables["error"] = error
        arguments = {} if error.code in ("badVerb", "badArgument") else arguments
    return _TEMPLATES.get_template("response.xml").render(variables, arguments=arguments)


def _identify(request: _Request) -> _Variables:
    return {"earliest": changes.earliest(request.ledger) or now()}


def _list_formats(request: _Request) -> _Variables:
    if "identifier" in request.arguments:
        _find(request)
    return {}


def _list_sets(request: _Request) -> _Variables:
    if "resumptionToken" in request.arguments:
        raise OaiError("badResumptionToken", "The list of sets comes whole, with no token.")
    titles = {source.name: source.title for source in sources.all_sources(request.ledger)}
    # A source that was removed stays a set, since its deletions are still to be had.
    sets = {name: titles.get(name) or name for name in sorted({*titles, *changes.sources(request.ledger)})}
    if not sets:
        raise OaiError("noSetHierarchy", "The hub has no sources yet.")
    return {"sets": sets}


def _get_record(request: _Request) -> _Variables:
    change = _find(request)
    selection_of(request.arguments)
    return {"items": [_item(request, change)]}


def _list(request: _Request) -> _Variables:
    selection, size = selection_of(request.arguments), max(request.limits.oai_page_records, 1)
    scope = selection.set, selection.since, selection.until
    found = changes.listed(request.ledger, *scope, after=selection.after, most=size + 1)
    if not found:
        raise OaiError("noRecordsMatch", "No record matches.")
    total = selection.total or changes.count(request.ledger, *scope)
    page = found[:size]
    token = ""
    if len(found) > size:
        token = selection._replace(after=page[-1].id, cursor=selection.cursor + size, total=total).token
    # The last page of several has an empty token, and a list of one page has none.
    has_several_pages = token or selection.cursor
    resumption = {"token": token, "cursor": selection.cursor, "total": total} if has_several_pages else None
    return {"items": [_item(request, change) for change in page], "resumption": resumption}


def _find(request: _Request) -> DatedRecord:
    identifier = request.arguments["identifier"]
    source, _, segment = identifier.removeprefix(f"{request.base}documents/").partition("/")
    change = changes.find(request.ledger, source, key_of(unquote(segment)))
    if change is None or document_iri(source, change.key, request.base) != identifier:
        raise OaiError("idDoesNotExist", "No record has this identifier.")
    return change


def _item(request: _Request, change: DatedRecord) -> _Variables:
    elements = None
    if change.live and request.arguments["verb"] != "ListIdentifiers":
        elements = dublin_core(request.ledger, change, request.base, request.source_graph(change.source))
    return {"identifier": document_iri(change.source, change.key, request.base), "change": change, "elements": elements}


_VERBS: dict[str, Callable[[_Request], _Variables]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
