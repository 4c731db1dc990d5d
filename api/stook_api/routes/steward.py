"""The steward's desk: a source's submissions, harvests and history, for its provider and the administrators."""

from dataclasses import asdict
from functools import partial
from typing import Annotated

import anyio
from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook.hub import jobs, profiles, sources
from stook.hub.geome import expeditions
from stook.model.errors import NotFoundError, UsageError, for_a_page
from stook.output.reports import changes_that_fit, clipped
from stook_api.access import PROVIDER, account_of, routes
from stook_api.bodies import UPLOAD
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.jobs import Skip, started
from stook_api.routes.reports import Format, report_response
from stook_api.routes.uploads import described, plain_form, upload_of
from stook_api.site import local, service_of

owned = routes(PROVIDER, "Sources")
uploads = routes(PROVIDER, "Sources", UPLOAD)

_CHANGES_ON_A_PAGE = 100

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
        expedition=expeditions.of_source(service, account, source),
        history=past,
        causes=sources.causes_in(service, account, past[0]) if past else [],
        jobs=jobs.unfinished(service, source),
        profiles=[each.spec for each in profiles.offered(service)],
        clipped=clipped,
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
    request: Request, source: str, before: int | None = None, after: int | None = None, skip: Skip = 0
) -> Response:
    wanted = range(skip, skip + _CHANGES_ON_A_PAGE)
    shown = sources.changes(service_of(request), account_of(request), source, before=before, after=after, wanted=wanted)
    fitting = changes_that_fit(shown.changes) if wants_page(request) else None
    stop = skip + len(fitting) if fitting else wanted.stop
    following = stop if shown.counts.total() > stop else None
    if fitting is not None:
        view = {"name": source, "before": before, "end": shown.end, "kinds": shown.counts, "following": following}
        return page(request, "diff.html", changes=fitting, skip=skip, **view)
    return JSONResponse({"counts": shown.counts, "changes": list(map(asdict, shown.changes)), "skip_to": following})


@owned.get("/sources/{source}/rollback", summary="What a rollback would change; as a page, it asks whether to go on")
def rollback_plan(request: Request, source: str, to: int | None = None) -> Response:
    plan = sources.rollback_plan(service_of(request), account_of(request), source, to)
    if wants_page(request):
        return page(request, "rollback.html", name=source, plan=plan, clipped=clipped)
    counts = {"added": plan.added, "changed": plan.changed, "removed": plan.removed}
    return JSONResponse({"to": plan.to.number if plan.to else None, "counts": counts})


@owned.post("/sources/{source}/rollback", summary="Put a source back as it was after a submission")
async def rollback(request: Request, source: str, to: Annotated[int | None, Form()] = None) -> Response:
    return await started(request, partial(jobs.roll_back, service_of(request), account_of(request), source, to))


@owned.get("/sources/{source}/description", summary="A source's title, licence, contact and so on")
def description(request: Request, source: str) -> Response:
    return _description(request, source, {}, None)


@owned.post(
    "/sources/{source}/description",
    summary="Change a source's description; what is left out stays, and what is empty goes",
    openapi_extra=plain_form(*sources.LONGEST, "keep_last_good"),
)
async def describe(request: Request, source: str, keep_last_good: Annotated[bool | None, Form()] = None) -> Response:
    # A parameter could not tell an empty field from one that is left out.
    texts = {name: text for name, text in (await request.form()).items() if isinstance(text, str)}
    return await anyio.to_thread.run_sync(_describe, request, source, texts, keep_last_good)


def _describe(request: Request, source: str, texts: dict[str, str], keep_last_good: bool | None) -> Response:
    try:
        sources.describe(service_of(request), source, texts, keep_last_good)
    except UsageError as error:
        if isinstance(error, NotFoundError) or not wants_page(request):
            raise
        return _description(request, source, texts, keep_last_good, trouble=for_a_page(error))
    if wants_page(request):
        return RedirectResponse(local(request, f"/sources/{source}/submissions"), 303)
    return description(request, source)


def _description(
    request: Request, source: str, typed: dict[str, str], keep_last_good: bool | None, trouble: str = ""
) -> Response:
    """After a refusal, the form shows what was typed."""
    held = sources.description_of(service_of(request), source)
    if not wants_page(request):
        return JSONResponse(held.texts | {"keep_last_good": held.keep_last_good})
    return page(
        request,
        "description.html",
        400 if trouble else 200,
        name=source,
        texts=held.texts | {name: text[: sources.LONGEST[name]] for name, text in typed.items() if name in held.texts},
        keep_last_good=held.keep_last_good if keep_last_good is None else keep_last_good,
        is_expedition=held.is_expedition,
        longest=sources.LONGEST,
        trouble=trouble,
    )


@owned.post("/sources/{source}/harvests", summary="Harvest a source now")
async def harvest(
    request: Request, source: str, full: Flag = False, allow_shrink: Flag = False, accept_loss: Flag = False
) -> Response:
    task = jobs.HarvestTask(full=full, allow_shrink=allow_shrink, accept_loss=accept_loss)
    return await started(request, partial(jobs.harvest, service_of(request), account_of(request), source, task))


@owned.post("/sources/{source}/rechecks", summary="Run the profile's shapes over what a source holds")
async def recheck(request: Request, source: str) -> Response:
    return await started(request, partial(jobs.recheck, service_of(request), account_of(request), source))
