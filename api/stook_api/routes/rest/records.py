"""Records by query and by ARK."""

from typing import Annotated, Literal
from urllib.parse import urlencode

import orjson
from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse

from stook.desk import accounts, desk_of, tokens
from stook.errors import ForbiddenError, NotFoundError, UsageError
from stook.geome import downloads, query, records, uploads
from stook.geome.audiences import ledger_for
from stook.geome.resolver import Resolved, resolve
from stook.ledger.connection import Ledger
from stook_api.access import ANYONE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.routes.rest.standing import flag, seen
from stook_api.site import reached_at, service_of
from stook_api.viewing import own_view

public, signed_in = (routes(rule, "GEOME records") for rule in (ANYONE, SIGNED_IN))

Text = Annotated[str, Form()]


@public.get("/rest/records/ark:{name:path}", summary="A record by its ARK")
def by_ark(request: Request, name: str) -> Response:
    with own_view(request) as ledger:
        found, number = _record(request, ledger, name)
        flat, configuration = records.Flattener(ledger).flat, found.context.configuration
        answer = {"projectId": found.expedition.project, "record": flat(number)}
        if flag(request, "includeParent") and (parent := records.parent_of(ledger, number, configuration)):
            answer["parent"] = flat(parent)
        if flag(request, "includeChildren") and (children := records.children_of(ledger, number, configuration)):
            answer["children"] = list(map(flat, children))
    return JSONResponse(answer)


@signed_in.delete("/rest/records/delete/ark:{name:path}", summary="Delete a record with its descendants")
def delete(request: Request, name: str) -> Response:
    service, account = service_of(request), account_of(request)
    with own_view(request) as ledger:
        found, _ = _record(request, ledger, name)
    if not found.context.is_written_by(account):
        raise ForbiddenError("Only the project's administrator and whoever made the expedition may.")
    removal = uploads.Request(
        (),
        project=found.expedition.project,
        expedition=found.expedition.code,
        removed=[(found.ark.entity, found.local)],
        allow_shrink=True,
        who=account.name,
    )
    return JSONResponse({"success": uploads.ingest(service, removal).status == "published"})


@public.get("/rest/records/{entity}/json", summary="The records that a query finds")
def as_json(request: Request, entity: str, q: str = "", page: int = 0, limit: int = 100, source: str = "") -> Response:
    service, fields = service_of(request), [name.strip() for name in source.split(",") if name.strip()]
    with own_view(request) as ledger:
        found = query.find(ledger, entity, q, visitor_of(request).account, service.limits, page, limit)
        content = records.content(ledger, found, flag(request, "includeEmptyProperties", True), fields)
    answer = {"page": page if content else 0, "limit": limit if content else 0, "content": content}
    return Response(orjson.dumps(answer), media_type="application/json")


@public.post("/rest/records/{entity}/json", summary="The same, for a query sent as a form")
def as_json_by_form(
    request: Request, entity: str, query: Text = "", page: int = 0, limit: int = 100, source: str = ""
) -> Response:
    return as_json(request, entity, query, page, limit, source)


@public.get("/rest/records/{entity}/{format}", summary="The address of a zip file with the records that a query finds")
def as_file(request: Request, entity: str, format: Literal["csv", "fasta"], q: str = "") -> Response:
    service, account = service_of(request), visitor_of(request).account
    with own_view(request) as ledger:
        found = query.find(ledger, entity, q, account, service.limits, 0, 1)
    if format == "fasta" and found.configuration.by_alias[entity].type != "Fasta":
        raise UsageError(f"{entity} holds no sequences")
    if not found.records[entity]:
        return Response(status_code=204)
    asked = {"entity": entity, "q": q}
    if account:
        with desk_of(service.folder, write=True) as desk:
            asked = {"ticket": tokens.issue(desk, tokens.Token("download", account.id, details=asked))}
    return JSONResponse({"url": f"{reached_at(request)}rest/files/records.zip?{urlencode(asked)}"})


@public.post("/rest/records/{entity}/csv", summary="The same, for a query sent as a form")
def as_file_by_form(request: Request, entity: str, q: Text = "") -> Response:
    return as_file(request, entity, "csv", q)


@public.get("/rest/data/export/{project}/{code}", summary="The address of a zip file with a whole expedition")
def export(request: Request, project: int, code: str) -> Response:
    aliases = [entity.concept_alias for entity in seen(request, project, code).configuration.parents_first]
    return as_file(
        request, aliases[0], "csv", f"_projects_:{project} and _expeditions_:{code} _select_:[{','.join(aliases)}]"
    )


@public.get("/rest/files/records.zip", include_in_schema=False)
def file(request: Request, entity: str = "", q: str = "", ticket: str = "") -> Response:
    """Made when it is fetched, so it never holds what has become private since its address was given."""
    service, account = service_of(request), None
    if ticket:
        with desk_of(service.folder) as desk:
            if not (token := tokens.find(desk, ticket, "download")):
                raise NotFoundError("this address has expired: ask again")
            account, entity, q = accounts.by_id(desk, token.account), token.details["entity"], token.details["q"]
    with ledger_for(service.folder, account) as ledger:
        content = downloads.archive(
            ledger, query.find(ledger, entity, q, account, service.limits), q, reached_at(request)
        )
    return Response(
        content, headers={"Content-Disposition": 'attachment; filename="records.zip"'}, media_type="application/zip"
    )


def _record(request: Request, ledger: Ledger, name: str) -> tuple[Resolved, int]:
    found = resolve(ledger, f"ark:{name}", visitor_of(request).account)
    if found.record is None:
        raise UsageError("this ARK is a root; a record's has its local identifier after it")
    return found, found.record
