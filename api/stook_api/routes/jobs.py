"""Checking a file without an account, and following any job to its report."""

import time
from collections.abc import Callable
from functools import partial
from typing import Annotated

import anyio
from fastapi import Form, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook import Report
from stook.hub import jobs, profiles, sources
from stook.hub.jobs import Job
from stook.model.errors import ConflictError
from stook.output.reports import REPORT_FORMATS, clipped
from stook_api.access import ANYONE, JOB_OWNER, address_of, any_account, routes
from stook_api.anonymous import note_upload_saved, pause
from stook_api.bodies import CHECK
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.reports import Format, report_response, wants_report_page
from stook_api.routes.uploads import SentFiles, described, upload_of
from stook_api.site import local, service_of

checks = routes(ANYONE, "Checks and jobs", CHECK)
owned = routes(JOB_OWNER, "Checks and jobs")

_SECONDS_A_SCRIPT_WAITS = 25
_SECONDS_A_BROWSER_WAITS = 3
_SECONDS_TO_CANCEL = 10
# A check's time counts from when its process is ready, and its end takes a moment to be recorded.
_SECONDS_AROUND_A_CHECK = 30
# The longer a job takes, the less often its state is read.
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 1.0
_PAUSE_GROWTH = 1.2
_SHOWN = ("id", "kind", "source", "state", "step", "done", "total", "failure")
_LOSSES_IN_A_REPORT = 10
_LOSSES_ON_A_PAGE = 200
_MOST_SKIPPED = 10**9

Skip = Annotated[int, Query(ge=0, le=_MOST_SKIPPED)]


@checks.get("/validate", include_in_schema=False)
def check_form(request: Request, profile: str = "") -> Response:
    specs = [each.spec for each in profiles.offered(service_of(request))]
    return page(
        request, "check.html", specs=specs, chosen=profile, most_bytes=service_of(request).limits.max_check_bytes
    )


@checks.post(
    "/validate",
    summary="Check files against a profile: by default, the one that they fit",
    openapi_extra=described("profile", "format"),
)
async def check(request: Request) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    sent = await upload_of(request)
    profile = sent.fields.get("profile", "")
    return await started(
        request, lambda: jobs.check(service_of(request), any_account(request), profile, sent.files), sent
    )


@owned.get("/jobs/{job}", summary="A job's progress")
def job_state(request: Request, job: str) -> Response:
    found = _job(request, job)
    if not wants_page(request):
        return JSONResponse(_state(request, found))
    if found.state == "done":
        return RedirectResponse(local(request, f"/jobs/{found.id}/report"), 303)
    return page(request, "job.html", job=found, clipped=clipped)


@owned.get("/jobs/{job}/report", summary="A finished job's report")
def job_report(request: Request, job: str, format: Format | None = None) -> Response:
    found = _job(request, job)
    if found.state != "done":
        raise HTTPException(409, found.failure or "The job has not finished.")
    report = jobs.report_of(service_of(request), found)
    view = _next_steps(request, found, report) if wants_report_page(request, format) else {}
    return report_response(request, report, format, files=found.files, **view)


@owned.get("/jobs/{job}/removals", summary="The records that a preview would remove")
def removals(request: Request, job: str, skip: Skip = 0) -> Response:
    found, wanted = _job(request, job), range(skip, skip + _LOSSES_ON_A_PAGE)
    losses = jobs.losses(service_of(request), found, wanted)
    if losses is None:
        raise HTTPException(404, "This job has no list of records that would be removed.")
    following = wanted.stop if losses.total > wanted.stop else None
    if wants_page(request):
        view = {"job": found, "losses": losses, "wanted": wanted, "following": following}
        return page(request, "removals.html", clipped=clipped, is_public=_is_public(request, found), **view)
    records = [loss._asdict() for loss in losses.shown]
    return JSONResponse({"total": losses.total, "records": records, "skip_to": following})


@owned.post("/jobs/{job}/publish", summary="Publish the files of a preview, unless the source has changed since")
async def publish(request: Request, job: str) -> Response:
    try:
        return await started(request, partial(jobs.publish, service_of(request), any_account(request), job))
    except ConflictError:
        if not wants_page(request):
            raise
        # The preview's own page says what stands in the way, and offers to make it again.
        return RedirectResponse(local(request, f"/jobs/{job}"), 303)


@owned.post("/jobs/{job}/again", summary="Check a job's files under another profile, or preview them again")
async def try_again(
    request: Request, job: str, profile: Annotated[str, Form()] = "", allow_shrink: Annotated[bool, Form()] = False
) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    ask = partial(jobs.try_again, service_of(request), any_account(request), job)
    return await started(request, partial(ask, profile=profile, allow_shrink=allow_shrink))


@owned.post("/jobs/{job}/cancel", summary="Cancel a job, unless it has already published")
async def cancel(request: Request, job: str) -> Response:
    was_over = (await anyio.to_thread.run_sync(_job, request, job)).is_over
    await anyio.to_thread.run_sync(jobs.cancel, service_of(request), job)
    found = await awaited(request, job, _SECONDS_TO_CANCEL)
    if wants_page(request):
        return RedirectResponse(local(request, f"/jobs/{found.id}"), 303)
    if was_over:
        raise HTTPException(409, "The job had already ended.")
    return JSONResponse(_state(request, found), 200 if found.is_over else 202)


async def started(request: Request, ask: Callable[[], str], sent: SentFiles | None = None) -> Response:
    """Asks for a job and waits a little. A script gets the report if it is ready by then, and else 202."""
    format = sent.fields.get("format") if sent else None
    if format and format not in REPORT_FORMATS:
        raise HTTPException(400, f"format is one of {', '.join(REPORT_FORMATS)}.")
    identifier = await anyio.to_thread.run_sync(ask)
    wait = 0 if "respond-async" in request.headers.get("prefer", "") else _SECONDS_A_SCRIPT_WAITS
    job = await awaited(request, identifier, _SECONDS_A_BROWSER_WAITS if wants_page(request) else wait)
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
    note_upload_saved(request)
    job = await anyio.to_thread.run_sync(_job, request, identifier)
    if job.kind == "check" and seconds >= service_of(request).limits.max_check_seconds:
        # The caller means to wait for the check's end, even if that is its time limit.
        seconds += _SECONDS_AROUND_A_CHECK
    deadline, interval = time.monotonic() + seconds, _FIRST_PAUSE
    while not job.is_over and time.monotonic() < deadline:
        await pause(request, interval)
        interval = min(interval * _PAUSE_GROWTH, _LONGEST_PAUSE)
        job = await anyio.to_thread.run_sync(_job, request, identifier)
    return job


def count_check(request: Request) -> None:
    if any_account(request) is None:
        jobs.count_anonymous_check(service_of(request), address_of(request))


def _next_steps(request: Request, job: Job, report: Report) -> dict[str, object]:
    service = service_of(request)
    offers = jobs.follow_ups(service, job, report)
    specs = [each.spec for each in profiles.offered(service)]
    return {
        "job": job,
        "offers": offers,
        "specs": specs,
        "profile_title": next((spec.title for spec in specs if spec.name == report.profile), None),
        "losses": jobs.losses(service, job, range(_LOSSES_IN_A_REPORT)) if offers.names_losses else None,
        "is_public": offers.names_losses and _is_public(request, job),
    }


def _is_public(request: Request, job: Job) -> bool:
    """Only the records of a public source have pages to link to."""
    return any(each.name == job.source for each in sources.seen_by(service_of(request), None))


def _job(request: Request, identifier: str) -> Job:
    return jobs.get(service_of(request), identifier)


def _state(request: Request, job: Job) -> dict[str, object]:
    shown = {key: getattr(job, key) for key in _SHOWN}
    return shown | {"report": local(request, f"/jobs/{job.id}/report") if job.state == "done" else None}
