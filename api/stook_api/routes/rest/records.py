"""Records by query and by ARK."""

from typing import Annotated
from urllib.parse import urlencode

import orjson
from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse, StreamingResponse

from stook.hub.geome import downloads, records
from stook.hub.geome.downloads import RecordsFile, RestFormat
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


@public.get("/rest/records/{entity}/{format}", summary="The address of a file with the records that a query finds")
def as_file(request: Request, entity: str, format: RestFormat, q: str = "") -> Response:
    asked = downloads.rest_parameters(service_of(request), any_account(request), entity, q, format)
    return _address_of_file(request, asked, format)


@public.post("/rest/records/{entity}/csv", summary="The same, for a query sent as a form")
def as_csv_by_form(request: Request, entity: str, q: Text = "") -> Response:
    return as_file(request, entity, "csv", q)


@public.post("/rest/records/{entity}/excel", summary="The same, as a workbook")
def as_workbook_by_form(request: Request, entity: str, q: Text = "") -> Response:
    return as_file(request, entity, "excel", q)


@public.post("/rest/records/{entity}/kml", summary="The same, as KML")
def as_kml_by_form(request: Request, entity: str, q: Text = "") -> Response:
    return as_file(request, entity, "kml", q)


@public.get("/rest/data/export/{project}/{code}", summary="The address of a zip file with a whole expedition")
def export(request: Request, project: int, code: str) -> Response:
    asked = downloads.export_parameters(service_of(request), any_account(request), project, code)
    return _address_of_file(request, asked, "csv")


@public.get("/rest/files/records.zip", include_in_schema=False)
@public.get("/rest/files/records.xlsx", include_in_schema=False)
def file(request: Request, entity: str = "", q: str = "", ticket: str = "", format: RestFormat = "csv") -> Response:
    service, here = service_of(request), reached_at(request)
    return attached(downloads.rest_file(service, entity=entity, text=q, ticket=ticket, format=format, reached_at=here))


def attached(file: RecordsFile) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{file.name}"'}
    return StreamingResponse(file.pieces, headers=headers, media_type=file.media_type)


def _address_of_file(request: Request, parameters: dict[str, str] | None, format: RestFormat) -> Response:
    if parameters is None:
        return Response(status_code=204)
    name = "records.xlsx" if format == "excel" else "records.zip"
    return JSONResponse({"url": f"{reached_at(request)}rest/files/{name}?{urlencode(parameters | {'format': format})}"})
