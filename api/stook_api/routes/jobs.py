"""Checking a file without an account, and following any job to its report."""

import time
from dataclasses import asdict
from functools import partial

import anyio
from fastapi import HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook.desk import desk_of, jobs, rates
from stook.desk.jobs import Job
from stook.jobs import report_of
from stook.kept_profiles import named_profile
from stook.report.formats import REPORT_FORMATS
from stook_api.access import ANYONE, JOB_OWNER, address_of, routes, visitor_of
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.profiles import offered_profiles
from stook_api.routes.reports import Format, report_response
from stook_api.routes.uploads import Upload, described, upload_of
from stook_api.site import local, service_of

checks = routes(ANYONE, "Checks and jobs", lambda limits: limits.max_check_bytes)
owned = routes(JOB_OWNER, "Checks and jobs")

_SCRIPT_WAITS, _BROWSER_WAITS = 25, 3


@checks.get("/validate", include_in_schema=False)
def check_form(request: Request, profile: str = "") -> Response:
    specs = [each.spec for each in offered_profiles(request)]
    return page(
        request, "check.html", specs=specs, chosen=profile, most_bytes=service_of(request).limits.max_check_bytes
    )


@checks.post("/validate", summary="Check files against a profile", openapi_extra=described("profile", "format"))
async def check(request: Request) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    upload = await upload_of(request)
    with service_of(request).folder.reading() as ledger:
        profile = named_profile(ledger, upload.fields.get("profile", "")).name
    return await started(request, "check", None, {"profile": profile}, upload)


@owned.get("/jobs/{job}", summary="A job's progress")
def job_state(request: Request, job: str) -> Response:
    found = _job(request, job)
    if not wants_page(request):
        return JSONResponse(_state(request, found))
    if found.state == "done":
        return RedirectResponse(local(request, f"/jobs/{found.id}/report"), 303)
    return page(request, "job.html", job=found)


@owned.get("/jobs/{job}/report", summary="A finished job's report")
def job_report(request: Request, job: str, format: Format | None = None) -> Response:
    found = _job(request, job)
    if found.state != "done":
        raise HTTPException(409, found.failure or "The job has not finished.")
    return report_response(request, report_of(service_of(request), found), format, files=found.arguments["files"])


async def started(
    request: Request, kind: jobs.Kind, source: str | None, arguments: dict[str, object], upload: Upload | None = None
) -> Response:
    """Makes a job and waits a little. A script gets the report if it is ready by then, and else 202."""
    format = upload.fields.get("format") or None if upload else None
    if format not in (None, *REPORT_FORMATS):
        raise HTTPException(400, f"format is one of {', '.join(REPORT_FORMATS)}.")
    account, folder = visitor_of(request).account, service_of(request).folder
    add = partial(
        jobs.add, folder, kind, source, account.name if account else None, arguments, upload.files if upload else ()
    )
    identifier = await anyio.to_thread.run_sync(add)
    wait = 0 if "respond-async" in request.headers.get("prefer", "") else _SCRIPT_WAITS
    job = await awaited(request, identifier, _BROWSER_WAITS if wants_page(request) else wait)
    location = local(request, f"/jobs/{job.id}")
    if wants_page(request):
        return RedirectResponse(location, 303)
    if not job.is_over:
        return JSONResponse(_state(request, job), 202, {"Location": location})
    response = await anyio.to_thread.run_sync(job_report, request, job.id, format)  # type: ignore[arg-type]
    response.headers["Content-Location"] = f"{location}/report"
    return response


async def awaited(request: Request, identifier: str, seconds: float) -> Job:
    """The job once it is over, or as it is when the time is up."""
    await anyio.to_thread.run_sync(request.app.state.runner.tick)
    deadline = time.monotonic() + seconds
    while True:
        job = await anyio.to_thread.run_sync(_job, request, identifier)
        if job.is_over or time.monotonic() >= deadline:
            return job
        await anyio.sleep(0.05)


def count_check(request: Request) -> None:
    service = service_of(request)
    if visitor_of(request).account is None:
        rates.attempt(
            service.folder, {f"check from {address_of(request)}": service.limits.max_anonymous_checks}, "checks"
        )


def _job(request: Request, identifier: str) -> Job:
    with desk_of(service_of(request).folder) as desk:
        return jobs.get(desk, identifier)


def _state(request: Request, job: Job) -> dict[str, object]:
    shown = {key: value for key, value in asdict(job).items() if key not in ("arguments", "starts", "who")}
    return shown | {"report": local(request, f"/jobs/{job.id}/report") if job.state == "done" else None}
