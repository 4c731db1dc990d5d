"""Records by query and by ARK."""

from typing import Annotated, Literal
from urllib.parse import urlencode

import orjson
from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse

from stook.hub.geome import records
from stook_api.access import ANYONE, SIGNED_IN, account_of, any_account, routes
from stook_api.routes.rest.flags import flag
from stook_api.site import reached_at, service_of

public, signed_in = (routes(rule, "GEOME records") for rule in (ANYONE, SIGNED_IN))

Text = Annotated[str, Form()]


@public.get("/rest/records/ark:{name:path}", summary="A record by its ARK")
def by_ark(request: Request, name: str) -> Response:
    wanted = {"parent": flag(request, "includeParent"), "children": flag(request, "includeChildren")}
    found = records.by_ark(service_of(request), any_account(request), f"ark:{name}", **wanted)
    answer = {"projectId": found.project, "record": found.record, "parent": found.parent, "children": found.children}
    return JSONResponse({key: value for key, value in answer.items() if value})


@signed_in.delete("/rest/records/delete/ark:{name:path}", summary="Delete a record with its descendants")
def delete(request: Request, name: str) -> Response:
    return JSONResponse({"success": records.delete(service_of(request), account_of(request), f"ark:{name}")})


@public.get("/rest/records/{entity}/json", summary="The records that a query finds")
def as_json(request: Request, entity: str, q: str = "", page: int = 0, limit: int = 100, source: str = "") -> Response:
    content = records.find(
        service_of(request),
        any_account(request),
        entity,
        q,
        page=page,
        size=limit,
        with_empty=flag(request, "includeEmptyProperties", True),
        fields=[name.strip() for name in source.split(",") if name.strip()],
    )
    answer = {"page": page if content else 0, "limit": limit if content else 0, "content": content}
    return Response(orjson.dumps(answer), media_type="application/json")


@public.post("/rest/records/{entity}/json", summary="The same, for a query sent as a form")
def as_json_by_form(
    request: Request, entity: str, query: Text = "", page: int = 0, limit: int = 100, source: str = ""
) -> Response:
    return as_json(request, entity, query, page=page, limit=limit, source=source)


@public.get("/rest/records/{entity}/{format}", summary="The address of a zip file with the records that a query finds")
def as_file(request: Request, entity: str, format: Literal["csv", "fasta"], q: str = "") -> Response:
    asked = records.download_parameters(service_of(request), any_account(request), entity, q, format == "fasta")
    return _address_of_file(request, asked)


@public.post("/rest/records/{entity}/csv", summary="The same, for a query sent as a form")
def as_file_by_form(request: Request, entity: str, q: Text = "") -> Response:
    return as_file(request, entity, "csv", q)


@public.get("/rest/data/export/{project}/{code}", summary="The address of a zip file with a whole expedition")
def export(request: Request, project: int, code: str) -> Response:
    return _address_of_file(
        request, records.export_parameters(service_of(request), any_account(request), project, code)
    )


@public.get("/rest/files/records.zip", include_in_schema=False)
def file(request: Request, entity: str = "", q: str = "", ticket: str = "") -> Response:
    content = records.archive(service_of(request), entity=entity, text=q, ticket=ticket, reached_at=reached_at(request))
    headers = {"Content-Disposition": 'attachment; filename="records.zip"'}
    return Response(content, headers=headers, media_type="application/zip")


def _address_of_file(request: Request, parameters: dict[str, str] | None) -> Response:
    if parameters is None:
        return Response(status_code=204)
    return JSONResponse({"url": f"{reached_at(request)}rest/files/records.zip?{urlencode(parameters)}"})
