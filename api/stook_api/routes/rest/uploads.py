"""Validate, then upload. Both are jobs."""

import json

import anyio
import pydantic
from fastapi import Request, Response
from fastapi.responses import JSONResponse

from stook.hub import jobs
from stook.hub.geome import uploads
from stook.model.errors import UsageError
from stook.model.findings import Level
from stook_api.access import ANYONE, SIGNED_IN, account_of, any_account, routes
from stook_api.bodies import CHECK
from stook_api.routes.jobs import awaited, count_check
from stook_api.routes.rest.flags import flag
from stook_api.routes.uploads import SentFiles, described, upload_of
from stook_api.site import reached_at, service_of

public = routes(ANYONE, "GEOME uploads", CHECK)
signed_in = routes(SIGNED_IN, "GEOME uploads")

_SECONDS_TO_WAIT_FOR_AN_UPLOAD = 3600
_FORM_FIELDS = ("projectId", "expeditionCode", "upload", "reloadWorkbooks", "dataSourceMetadata", "doi")


class _DataSource(pydantic.BaseModel):
    kind: str = pydantic.Field(default="", alias="dataType")
    filename: str
    reload: bool = False
    metadata: dict[str, str | int | float | bool | dict[str, object] | None] = {}


@public.post(
    "/rest/data/validate",
    summary="Check an expedition's files; with upload, get an address at which to confirm",
    openapi_extra=described(*_FORM_FIELDS),
)
async def validate(request: Request) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    job = await anyio.to_thread.run_sync(_ask_for_check, request, await upload_of(request))
    waits = flag(request, "waitForCompletion", True)
    await awaited(request, job, service_of(request).limits.max_check_seconds if waits else 0)
    return await anyio.to_thread.run_sync(result, request, job) if waits else JSONResponse({"id": job})


@public.get("/rest/data/validate/{job}", summary="A check's progress or result")
def result(request: Request, job: str) -> Response:
    service, account = service_of(request), any_account(request)
    found, task = uploads.own_check(service, account, job)
    if not found.is_over:
        return JSONResponse({"id": job, "status": found.step or found.state})
    if found.failure:
        return JSONResponse({"exception": found.failure, "isValid": False, "hasError": True})
    findings = uploads.findings_of(service, account, job)
    levels = {finding.level for finding in findings}
    has_error = bool(levels & {Level.FATAL, Level.ERROR})
    answer = {
        "isValid": not has_error and Level.WARNING not in levels,
        "hasError": has_error,
        "messages": uploads.grouped(findings),
    }
    if task.to_confirm and not has_error:
        answer |= {"id": job, "uploadUrl": f"{reached_at(request)}rest/data/upload/{job}"}
    return JSONResponse(answer)


@signed_in.put("/rest/data/upload/{job}", summary="Publish what was just checked, once")
async def confirm(request: Request, job: str) -> Response:
    upload = await anyio.to_thread.run_sync(uploads.confirm, service_of(request), account_of(request), job)
    done = await awaited(request, upload, _SECONDS_TO_WAIT_FOR_AN_UPLOAD)
    return JSONResponse(await anyio.to_thread.run_sync(_outcome, request, done))


def _outcome(request: Request, upload: jobs.Job) -> dict[str, object]:
    if upload.state != "done":
        return {"success": False, "message": upload.failure or "The upload is still under way."}
    report = jobs.report_of(service_of(request), upload)
    if report.status == "published":
        return {"success": True, "message": f"{report.counts.accepted:,} records were uploaded."}
    grave = (finding.message for finding in report.findings if finding.level.rank <= Level.ERROR.rank)
    return {"success": False, "message": next(grave)}


def _ask_for_check(request: Request, sent: SentFiles) -> str:
    try:
        project = int(sent.fields.get("projectId", ""))
        sources = pydantic.TypeAdapter(list[_DataSource]).validate_json(sent.fields.get("dataSourceMetadata") or "[]")
    except ValueError:
        raise UsageError("give projectId as a number, and any dataSourceMetadata as a JSON list") from None
    by_name, names = {source.filename: source for source in sources}, [name for name, _ in sent.files]
    if not_sent := sorted(by_name.keys() - names):
        raise UsageError(f"dataSourceMetadata names the file {not_sent[0]!r}, which was not sent")
    usual = _DataSource(filename="", reload=sent.flag("reloadWorkbooks"))
    return uploads.check(
        service_of(request),
        any_account(request),
        sent.files,
        options=[_options(by_name.get(name, usual)) for name in names],
        project=project,
        code=sent.fields.get("expeditionCode") or None,
        doi=sent.fields.get("doi", ""),
        to_confirm=sent.flag("upload"),
    )


def _options(source: _DataSource) -> uploads.FileOptions:
    given = {name: value for name, value in source.metadata.items() if value is not None}
    metadata = {name: json.dumps(value) if isinstance(value, dict) else str(value) for name, value in given.items()}
    return uploads.FileOptions(source.reload, metadata | {"dataType": source.kind})
