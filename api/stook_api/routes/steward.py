"""The steward's desk: a source's submissions, harvests and history, for its provider and the administrators."""

from collections import Counter
from dataclasses import asdict
from typing import Annotated

from fastapi import Form, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse

from stook.addresses import checked_source_name
from stook.desk import desk_of, jobs
from stook.history.differences import differences, published
from stook.history.reports import report_of
from stook.history.rollback import before_latest_change
from stook.kept_profiles import named_profile
from stook.ledger import feeds, removals, sources, submissions
from stook.overview import overview
from stook.report.outcome import causes
from stook_api.access import PROVIDER, routes
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.jobs import started
from stook_api.routes.profiles import offered_profiles
from stook_api.routes.reports import Format, report_response
from stook_api.routes.uploads import described, upload_of
from stook_api.site import service_of
from stook_api.viewing import own_view

owned = routes(PROVIDER, "Sources")
uploads = routes(PROVIDER, "Sources", lambda limits: limits.max_upload_bytes)

_CHANGES_ON_A_PAGE = 100

Flag = Annotated[bool, Form()]


@owned.get("/sources/{source}/submissions", summary="A source's history")
def history(request: Request, source: str) -> Response:
    folder = service_of(request).folder
    with own_view(request) as ledger:
        past = submissions.history(ledger, source)
        if not wants_page(request):
            return JSONResponse([asdict(each) for each in past])
        latest = causes(report_of(ledger, source, past[0].number).findings) if past else []
        shown = next((each for each in overview(folder, ledger) if each.name == source), None)
    with desk_of(folder) as desk:
        working = [job for job in jobs.unfinished(desk) if job.source == source]
    view = {"name": source, "source": shown, "history": past, "causes": latest, "jobs": working}
    return page(request, "desk.html", profiles=[each.spec for each in offered_profiles(request)], **view)


@uploads.post(
    "/sources/{source}/submissions",
    summary="Submit files in place of a source, or with preview see what they would change",
    openapi_extra=described("profile", "allow_shrink", "preview", "format"),
)
async def submit(request: Request, source: str) -> Response:
    upload = await upload_of(request)
    profile = upload.fields.get("profile")
    with own_view(request) as ledger:
        held = sources.find(ledger, checked_source_name(source))
        if held and profile not in (None, "", held.profile):
            raise HTTPException(409, f"The source {source} has the profile {held.profile}.")
        arguments = {"profile": None if held else named_profile(ledger, profile or "").name}
    kind: jobs.Kind = "preview" if upload.flag("preview") else "ingest"
    return await started(request, kind, source, {**arguments, "allow_shrink": upload.flag("allow_shrink")}, upload)


@owned.get("/sources/{source}/submissions/{number}", summary="A submission's report")
def report(request: Request, source: str, number: int, format: Format | None = None) -> Response:
    with own_view(request) as ledger:
        found, entry = report_of(ledger, source, number), submissions.get(ledger, source, number)
    return report_response(request, found, format, entry=entry)


@owned.get("/sources/{source}/diff", summary="What changed between two submissions, by record and field")
def diff(
    request: Request,
    source: str,
    before: int | None = None,
    after: int | None = None,
    skip: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    with own_view(request) as ledger:
        end, kinds, changes = published(ledger, source, after), Counter[str](), []
        for index, change in enumerate(differences(ledger, source, before, after)):
            kinds[change.kind] += 1
            changes += [change] * (skip <= index < skip + _CHANGES_ON_A_PAGE)
    following = skip + _CHANGES_ON_A_PAGE if kinds.total() > skip + _CHANGES_ON_A_PAGE else None
    if wants_page(request):
        view = {"name": source, "before": before, "end": end, "kinds": kinds, "following": following}
        return page(request, "diff.html", changes=changes, **view)
    return JSONResponse({"counts": kinds, "changes": list(map(asdict, changes)), "skip_to": following})


@owned.post("/sources/{source}/rollback", summary="Put a source back as it was after a submission")
async def rollback(request: Request, source: str, to: Annotated[int | None, Form()] = None) -> Response:
    with own_view(request) as ledger:
        if to is None and removals.find(ledger, source):
            number = None
        else:
            number = (before_latest_change(ledger, source) if to is None else published(ledger, source, to)).number
    return await started(request, "rollback", source, {"to": number})


@owned.post("/sources/{source}/harvests", summary="Harvest a source now")
async def harvest(
    request: Request, source: str, full: Flag = False, allow_shrink: Flag = False, accept_loss: Flag = False
) -> Response:
    with own_view(request) as ledger:
        if source not in feeds.all_feeds(ledger):
            raise HTTPException(404, "This source is not harvested.")
    return await started(
        request, "harvest", source, {"full": full, "allow_shrink": allow_shrink, "accept_loss": accept_loss}
    )


@owned.post("/sources/{source}/rechecks", summary="Run the profile's shapes over what a source holds")
async def recheck(request: Request, source: str) -> Response:
    with own_view(request) as ledger:
        sources.get(ledger, source)
    return await started(request, "recheck", source, {})
