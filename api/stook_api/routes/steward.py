"""The steward's desk: a source's submissions, harvests and history, for its provider and the administrators."""

from dataclasses import asdict
from functools import partial
from typing import Annotated

from fastapi import Form, Query, Request, Response
from fastapi.responses import JSONResponse

from stook.hub import jobs, profiles, sources
from stook_api.access import PROVIDER, account_of, routes
from stook_api.bodies import UPLOAD
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.jobs import started
from stook_api.routes.reports import Format, report_response
from stook_api.routes.uploads import described, upload_of
from stook_api.site import service_of

owned = routes(PROVIDER, "Sources")
uploads = routes(PROVIDER, "Sources", UPLOAD)

_CHANGES_ON_A_PAGE = 100
_MOST_SKIPPED = 10**9

Flag = Annotated[bool, Form()]


@owned.get("/sources/{source}/submissions", summary="A source's history")
def history(request: Request, source: str) -> Response:
    service, account = service_of(request), account_of(request)
    past = sources.history(service, account, source)
    if not wants_page(request):
        return JSONResponse([asdict(each) for each in past])
    return page(
        request,
        "desk.html",
        name=source,
        source=next((each for each in sources.seen_by(service, account) if each.name == source), None),
        history=past,
        causes=sources.causes_in(service, account, past[0]) if past else [],
        jobs=jobs.unfinished(service, source),
        profiles=[each.spec for each in profiles.offered(service)],
    )


@uploads.post(
    "/sources/{source}/submissions",
    summary="Submit files in place of a source, or with preview see what they would change",
    openapi_extra=described("profile", "allow_shrink", "preview", "format"),
)
async def submit(request: Request, source: str) -> Response:
    sent = await upload_of(request)
    ask = partial(
        jobs.submit,
        service_of(request),
        account_of(request),
        source,
        sent.files,
        profile=sent.fields.get("profile", ""),
        preview=sent.flag("preview"),
        allow_shrink=sent.flag("allow_shrink"),
    )
    return await started(request, ask, sent)


@owned.get("/sources/{source}/submissions/{number}", summary="A submission's report")
def report(request: Request, source: str, number: int, format: Format | None = None) -> Response:
    entry, found = sources.past_report(service_of(request), account_of(request), source, number)
    return report_response(request, found, format, entry=entry)


@owned.get("/sources/{source}/diff", summary="What changed between two submissions, by record and field")
def diff(
    request: Request,
    source: str,
    before: int | None = None,
    after: int | None = None,
    skip: Annotated[int, Query(ge=0, le=_MOST_SKIPPED)] = 0,
) -> Response:
    wanted = range(skip, skip + _CHANGES_ON_A_PAGE)
    shown = sources.changes(service_of(request), account_of(request), source, before=before, after=after, wanted=wanted)
    following = wanted.stop if shown.counts.total() > wanted.stop else None
    if wants_page(request):
        view = {"name": source, "before": before, "end": shown.end, "kinds": shown.counts, "following": following}
        return page(request, "diff.html", changes=shown.changes, **view)
    return JSONResponse({"counts": shown.counts, "changes": list(map(asdict, shown.changes)), "skip_to": following})


@owned.post("/sources/{source}/rollback", summary="Put a source back as it was after a submission")
async def rollback(request: Request, source: str, to: Annotated[int | None, Form()] = None) -> Response:
    return await started(request, partial(jobs.roll_back, service_of(request), account_of(request), source, to))


@owned.post("/sources/{source}/harvests", summary="Harvest a source now")
async def harvest(
    request: Request, source: str, full: Flag = False, allow_shrink: Flag = False, accept_loss: Flag = False
) -> Response:
    task = jobs.HarvestTask(full=full, allow_shrink=allow_shrink, accept_loss=accept_loss)
    return await started(request, partial(jobs.harvest, service_of(request), account_of(request), source, task))


@owned.post("/sources/{source}/rechecks", summary="Run the profile's shapes over what a source holds")
async def recheck(request: Request, source: str) -> Response:
    return await started(request, partial(jobs.recheck, service_of(request), account_of(request), source))
