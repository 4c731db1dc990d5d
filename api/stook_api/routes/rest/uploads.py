"""Validate, then upload. Both are jobs."""

import time
from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial
from typing import Any

import anyio
import pydantic
from fastapi import HTTPException, Request, Response
from fastapi.responses import JSONResponse

from stook.desk import desk_of, jobs
from stook.desk.jobs import Job
from stook.errors import ForbiddenError, UsageError
from stook.findings import Finding, Level
from stook.geome import projects
from stook.geome.messages import grouped
from stook.jobs import report_of
from stook_api.access import ANYONE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.routes.jobs import awaited, count_check
from stook_api.routes.rest.standing import flag, is_member, seen, written
from stook_api.routes.uploads import Upload, described, upload_of
from stook_api.site import reached_at, service_of

public = routes(ANYONE, "GEOME uploads", lambda limits: limits.max_check_bytes)
signed_in = routes(SIGNED_IN, "GEOME uploads")

_UPLOAD_WITHIN = 300


class _DataSource(pydantic.BaseModel):
    kind: str = pydantic.Field(default="", alias="dataType")
    filename: str
    reload: bool = False
    metadata: dict[str, str | int | float | bool | None] = {}


@public.post(
    "/rest/data/validate",
    summary="Check an expedition's files; with upload, get an address at which to confirm",
    openapi_extra=described("projectId", "expeditionCode", "upload", "reloadWorkbooks", "dataSourceMetadata", "doi"),
)
async def validate(request: Request) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    upload = await upload_of(request)
    arguments, account = await anyio.to_thread.run_sync(_arguments, request, upload), visitor_of(request).account
    add = partial(
        jobs.add, service_of(request).folder, "check", None, account.name if account else None, arguments, upload.files
    )
    job = await anyio.to_thread.run_sync(add)
    waits = flag(request, "waitForCompletion", True)
    await awaited(request, job, service_of(request).limits.max_check_seconds if waits else 0)
    return await anyio.to_thread.run_sync(result, request, job) if waits else JSONResponse({"id": job})


@public.get("/rest/data/validate/{job}", summary="A check's progress or result")
def result(request: Request, job: str) -> Response:
    found = _job(request, job)
    if not found.is_over:
        return JSONResponse({"id": job, "status": found.step or found.state})
    if found.failure:
        return JSONResponse({"exception": found.failure, "isValid": False, "hasError": True})
    findings = report_of(service_of(request), found).findings
    _refuse_unseen_expeditions(request, found, findings)
    levels = {finding.level for finding in findings}
    has_error = bool(levels & {Level.FATAL, Level.ERROR})
    answer = {
        "isValid": not has_error and Level.WARNING not in levels,
        "hasError": has_error,
        "messages": grouped(findings),
    }
    if found.arguments["upload"] and not has_error:
        answer |= {"id": job, "uploadUrl": f"{reached_at(request)}rest/data/upload/{job}"}
    return JSONResponse(answer)


@signed_in.put("/rest/data/upload/{job}", summary="Publish what was just checked, once")
async def confirm(request: Request, job: str) -> Response:
    done = await awaited(request, await anyio.to_thread.run_sync(_confirmed, request, job), 3600)
    if done.state != "done":
        return JSONResponse({"success": False, "message": done.failure or "The upload is still under way."})
    report = report_of(service_of(request), done)
    if report.status == "published":
        return JSONResponse({"success": True, "message": f"{report.counts.accepted:,} records were uploaded."})
    grave = (finding.message for finding in report.findings if finding.level.rank <= Level.ERROR.rank)
    return JSONResponse({"success": False, "message": next(grave)})


def _arguments(request: Request, upload: Upload) -> dict[str, Any]:
    fields, code = upload.fields, upload.fields.get("expeditionCode") or None
    try:
        project = int(fields.get("projectId", ""))
        sources = pydantic.TypeAdapter(list[_DataSource]).validate_json(fields.get("dataSourceMetadata") or "[]")
    except ValueError:
        raise UsageError("give projectId as a number, and any dataSourceMetadata as a JSON list") from None
    context = written(request, project, code) if upload.flag("upload") else seen(request, project)
    is_outsider = not is_member(request, context) and not upload.flag("upload")
    if code and not is_outsider:
        seen(request, project, code)
    by_name = {source.filename: source for source in sources}
    for name in by_name.keys() - {name for name, _ in upload.files}:
        raise UsageError(f"dataSourceMetadata names the file {name!r}, which was not sent")
    each_file = [
        by_name.get(name) or _DataSource(filename=name, reload=upload.flag("reloadWorkbooks"))
        for name, _ in upload.files
    ]
    return {
        "profile": "geome",
        "upload": upload.flag("upload"),
        "expedition": {
            "project": project,
            "expedition": None if is_outsider else code,
            "is_outsider": is_outsider,
            "doi": fields.get("doi", ""),
            "allow_shrink": True,
        },
        "reload": [each.reload for each in each_file],
        "metadata": [
            {name: str(value) for name, value in each.metadata.items() if value is not None} | {"dataType": each.kind}
            for each in each_file
        ],
    }


def _refuse_unseen_expeditions(request: Request, job: Job, findings: Iterable[Finding]) -> None:
    """An expedition that a row names gets the refusal that it would in the form, unless none is hidden from one."""
    project = job.arguments["expedition"]["project"]
    unknown = next((finding.value for finding in findings if finding.code == "wrong-source"), None)
    if unknown and not seen(request, project).is_written_by(visitor_of(request).account):
        raise projects.missing(project, unknown)


def _job(request: Request, identifier: str) -> Job:
    account = visitor_of(request).account
    with desk_of(service_of(request).folder) as desk:
        job = jobs.get(desk, identifier)
    if "upload" not in job.arguments or job.who not in (None, account and account.name):
        raise ForbiddenError("This check is someone else's.")
    return job


def _confirmed(request: Request, identifier: str) -> str:
    folder, job = service_of(request).folder, _job(request, identifier)
    place, asked = jobs.place_of(folder, job.id), job.arguments["expedition"]
    context = written(request, asked["project"], asked["expedition"])
    if not (job.arguments["upload"] and job.state == "done" and job.who):
        raise HTTPException(400, "These files were not checked for upload.")
    if time.time() - max(path.stat().st_mtime for path in place.iterdir()) > _UPLOAD_WITHIN:
        raise HTTPException(400, "The check is over five minutes old. Check the files again.")
    try:
        (place / "confirmed").touch(exist_ok=False)
    except FileExistsError:
        raise HTTPException(400, "These files have been uploaded already.") from None
    with ExitStack() as stack:
        files = [
            (name, stack.enter_context((place / str(number)).open("rb")))
            for number, name in enumerate(job.arguments["files"], 1)
        ]
        source = context.expedition.source if context.expedition else context.project.code
        arguments = job.arguments | {"expedition": asked | {"all_or_nothing": True}, "upload": False}
        return jobs.add(folder, "ingest", source, account_of(request).name, arguments, files)
