"""Checking files against a project, and confirming their upload. Both are jobs, and one page follows either."""

from typing import Annotated

import anyio
from fastapi import Form, HTTPException, Request, Response

from stook.hub import jobs
from stook.hub.geome import expeditions, projects, uploads
from stook.hub.geome.uploads import MINUTES_FOR_A_PERSON, FileOptions
from stook.output.reports import clipped
from stook_api.access import ANYONE_OR_MEMBER, SIGNED_IN, account_of, any_account, page_routes
from stook_api.bodies import CHECK
from stook_api.pages import done, page
from stook_api.routes.jobs import awaited, count_check
from stook_api.routes.project_pages.metadata import metadata_in
from stook_api.routes.uploads import SentFiles, upload_of
from stook_api.site import service_of

public, signed_in = page_routes(ANYONE_OR_MEMBER, CHECK), page_routes(SIGNED_IN)

_SECONDS_A_BROWSER_WAITS = 3
_BY_ROW = "*"
"""In place of an expedition's code: each row names its own."""


@public.get("/projects/{code}/uploads")
def form(request: Request, code: str, expedition: str = "") -> Response:
    service, account = service_of(request), any_account(request)
    context = projects.visible(service, account, code)
    if expedition:
        expeditions.writable_expedition(service, account, code, expedition)
    seen = expeditions.in_project(service, account, context.project.id)
    return page(
        request,
        "projects/upload.html",
        context=context,
        own=[each.expedition.code for each in seen if each.is_written_by(account)],
        chosen=expedition,
        by_row=_BY_ROW,
        is_member=projects.is_member(account, context),
        most_bytes=service.limits.max_check_bytes,
    )


@public.post("/projects/{code}/uploads")
async def check(request: Request, code: str) -> Response:
    await anyio.to_thread.run_sync(count_check, request)
    job = await anyio.to_thread.run_sync(_ask_for_check, request, code, await upload_of(request))
    return await _to_its_page(request, code, job)


@public.get("/projects/{code}/uploads/{job}")
def step(request: Request, code: str, job: str) -> Response:
    service, account = service_of(request), any_account(request)
    context = projects.visible(service, account, code)
    return page(
        request,
        "projects/step.html",
        context=context,
        step=uploads.step_of(service, account, context.project.id, job),
        may_follow=jobs.may_follow(service, account, job),
        clipped=clipped,
    )


@signed_in.post("/projects/{code}/uploads/{job}")
async def confirm(request: Request, code: str, job: str, despite_warnings: Annotated[bool, Form()] = False) -> Response:
    upload = await anyio.to_thread.run_sync(_ask_for_upload, request, code, job, despite_warnings)
    return await _to_its_page(request, code, upload)


def _ask_for_check(request: Request, code: str, sent: SentFiles) -> str:
    service, account, chosen = service_of(request), any_account(request), sent.fields.get("expedition", "")
    metadata = {name: value for name, value in metadata_in(sent.fields).items() if value}
    return uploads.check(
        service,
        account,
        sent.files,
        options=[FileOptions(sent.flag("reload"), metadata) for _ in sent.files],
        project=projects.visible(service, account, code).project.id,
        code=None if chosen in ("", _BY_ROW) else chosen,
        doi=sent.fields.get("doi", "").strip(),
        to_confirm=bool(chosen),
    )


def _ask_for_upload(request: Request, code: str, job: str, despite_warnings: bool) -> str:
    service, account = service_of(request), account_of(request)
    checked = uploads.step_of(service, account, projects.visible(service, account, code).project.id, job)
    if checked.has_errors:
        raise HTTPException(409, "These files have errors. Correct them, and check the files again.")
    if checked.warnings and not despite_warnings:
        raise HTTPException(409, "These files have warnings. Confirm that you have read them.")
    return uploads.confirm(service, account, job, MINUTES_FOR_A_PERSON)


async def _to_its_page(request: Request, code: str, job: str) -> Response:
    await awaited(request, job, _SECONDS_A_BROWSER_WAITS)
    return done(request, f"/projects/{code}/uploads/{job}", {"id": job}, 202)
