"""Checking a file without an account, and following any job to its report."""

import time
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
from stook_api.anonymous import note_upload_saved, pause
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.profiles import offered_profiles
from stook_api.routes.reports import Format, report_response
from stook_api.routes.uploads import Upload, described, upload_of
from stook_api.site import local, service_of

checks = routes(ANYONE, "Checks and jobs", lambda limits: limits.max_check_bytes)
owned = routes(JOB_OWNER, "Checks and jobs")

_SCRIPT_WAITS, _BROWSER_WAITS, _CANCELLING_WAITS = 25, 3, 10
# A check's time counts from when its process is ready, and its end takes a moment to be recorded.
_SECONDS_AROUND_A_CHECK = 30
# The longer a job takes, the less often its state is read.
_FIRST_PAUSE, _LONGEST_PAUSE, _PAUSE_GROWTH = 0.05, 1.0, 1.2
_SHOWN = ("id", "kind", "source", "state", "step", "done", "total", "failure")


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
    with service_of(request).folder.viewing() as ledger:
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


@owned.post("/jobs/{job}/cancel", summary="Cancel a job, unless it has already published")
async def cancel(request: Request, job: str) -> Response:
    was_over = (await anyio.to_thread.run_sync(_job, request, job)).is_over
    await anyio.to_thread.run_sync(jobs.cancel, service_of(request).folder, job)
    found = await awaited(request, job, _CANCELLING_WAITS)
    if wants_page(request):
        return RedirectResponse(local(request, f"/jobs/{found.id}"), 303)
    if was_over:
        raise HTTPException(409, "The job had already ended.")
    return JSONResponse(_state(request, found), 200 if found.is_over else 202)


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
    """The job once it is over, or as it is when the time is up. Who waits out a check's limit sees it stopped."""
    note_upload_saved(request)
    job = await anyio.to_thread.run_sync(_job, request, identifier)
    if job.kind == "check" and seconds >= service_of(request).limits.max_check_seconds:
        seconds += _SECONDS_AROUND_A_CHECK
    deadline, interval = time.monotonic() + seconds, _FIRST_PAUSE
    while not job.is_over and time.monotonic() < deadline:
        await pause(request, interval)
        interval = min(interval * _PAUSE_GROWTH, _LONGEST_PAUSE)
        job = await anyio.to_thread.run_sync(_job, request, identifier)
    return job


def count_check(request: Request) -> None:
    service = service_of(request)
    if visitor_of(request).account is None:
        rates.count_anonymous_check(service.folder, address_of(request), service.limits)


def _job(request: Request, identifier: str) -> Job:
    with desk_of(service_of(request).folder) as desk:
        return jobs.get(desk, identifier)


def _state(request: Request, job: Job) -> dict[str, object]:
    shown = {key: getattr(job, key) for key in _SHOWN}
    return shown | {"report": local(request, f"/jobs/{job.id}/report") if job.state == "done" else None}
