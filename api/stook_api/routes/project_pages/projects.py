"""The list of projects, a project's own page, and its settings and members."""

from typing import Annotated, Literal

from fastapi import Form, Request, Response, UploadFile

from stook.hub.geome import expeditions, projects, queries
from stook.hub.geome.projects import ConfigurationText, ProjectChange, SheetLayout
from stook.model.errors import UsageError
from stook.model.findings import printable
from stook_api.access import ADMIN, ANYONE_OR_MEMBER, SIGNED_IN, account_of, any_account, page_routes
from stook_api.pages import done, page
from stook_api.routes.profiles import template_response
from stook_api.routes.project_pages.paging import FIRST_PAGE, Paged, Paging
from stook_api.routes.refusals import Refusal, refusal_of, status_of
from stook_api.site import service_of

public, signed_in, admin = map(page_routes, (ANYONE_OR_MEMBER, SIGNED_IN, ADMIN))

Text = Annotated[str, Form()]
Flag = Annotated[bool, Form()]
ChosenLayout = Annotated[SheetLayout | Literal[""], Form()]


@public.get("/projects")
def list_projects(request: Request, paging: Paged) -> Response:
    return _list_page(request, paging)


def _list_page(request: Request, paging: Paging, refusal: Refusal | None = None) -> Response:
    service, account = service_of(request), any_account(request)
    own = account.projects if account else {}
    seen = sorted(projects.seen_by(service, account), key=lambda each: each.project.id not in own)
    shown = [(each, projects.record_counts(service, account, each.project.id)) for each in paging.of(seen)]
    return page(
        request,
        "projects/list.html",
        status_of(refusal),
        projects=shown,
        total=len(seen),
        paging=paging,
        refusal=refusal,
    )


@admin.post("/projects")
def add(
    request: Request,
    code: Text,
    title: Text = "",
    description: Text = "",
    private: Flag = False,
    layout: ChosenLayout = "",
    configuration: UploadFile | None = None,
) -> Response:
    code = code.strip()
    try:
        change = ProjectChange(title or None, description, not private, _configuration(request, layout, configuration))
        projects.add(service_of(request), account_of(request), code, change)
    except UsageError as error:
        typed = {"code": code, "title": title, "description": description, "private": "true" if private else ""}
        return _list_page(request, FIRST_PAGE, refusal_of(request, error, layout=layout, **typed))
    return done(request, f"/projects/{code}", {"code": code}, 201)


@public.get("/projects/{code}")
def one(request: Request, code: str, paging: Paged) -> Response:
    return project_page(request, code, paging)


def project_page(request: Request, code: str, paging: Paging, refusal: Refusal | None = None) -> Response:
    service, account = service_of(request), any_account(request)
    context = projects.visible(service, account, code)
    seen = expeditions.in_project(service, account, context.project.id)
    shown = paging.of(seen)
    return page(
        request,
        "projects/project.html",
        status_of(refusal),
        refusal=refusal,
        context=context,
        counts=projects.record_counts(service, account, context.project.id),
        found=queries.results(service, account, code, queries.QueryForm(), range(0)),
        expeditions=list(zip(shown, expeditions.counts_of_each(service, account, shown), strict=True)),
        total=len(seen),
        paging=paging,
        is_member=projects.is_member(account, context),
    )


@public.get("/projects/{code}/template")
def template(request: Request, code: str) -> Response:
    context = projects.visible(service_of(request), any_account(request), code)
    response = template_response(context.profile)
    response.headers["Content-Disposition"] = f'attachment; filename="{context.project.code}-template.xlsx"'
    return response


@signed_in.get("/projects/{code}/settings")
def settings(request: Request, code: str, paging: Paged) -> Response:
    return _settings_page(request, code, paging)


def _settings_page(request: Request, code: str, paging: Paging, refusal: Refusal | None = None) -> Response:
    service, account = service_of(request), account_of(request)
    context = projects.writable(service, account, code)
    members = projects.members_of(service, account, context.project.id)
    return page(
        request,
        "projects/settings.html",
        status_of(refusal),
        refusal=refusal,
        context=context,
        members=paging.of(members),
        total=len(members),
        paging=paging,
    )


@signed_in.post("/projects/{code}/settings")
def change(
    request: Request,
    code: str,
    title: Text,
    private: Annotated[bool, Form()],
    description: Text = "",
    layout: ChosenLayout = "",
    configuration: UploadFile | None = None,
) -> Response:
    number = _administered(request, code)
    try:
        given = ProjectChange(title, description, not private, _configuration(request, layout, configuration))
        projects.change(service_of(request), account_of(request), number, given)
    except UsageError as error:
        refusal = refusal_of(request, error, title=title, description=description, private=str(private).lower())
        return _settings_page(request, code, FIRST_PAGE, refusal)
    return done(request, f"/projects/{code}", {})


@signed_in.post("/projects/{code}/members")
def add_member(request: Request, code: str, name: Text, password: Text = "", as_admin: Flag = False) -> Response:
    service, account, number = service_of(request), account_of(request), _administered(request, code)
    try:
        projects.add_member(service, account, number, name.strip(), password=password, as_admin=as_admin)
    except UsageError as error:
        return _settings_page(request, code, FIRST_PAGE, refusal_of(request, error, name=name))
    has_handed_over = as_admin and not account.is_admin
    return done(request, f"/projects/{code}" if has_handed_over else f"/projects/{code}/settings", {})


@signed_in.post("/projects/{code}/members/remove")
def remove_member(request: Request, code: str, name: Text) -> Response:
    projects.remove_member(service_of(request), account_of(request), _administered(request, code), name)
    return done(request, f"/projects/{code}/settings", {})


@signed_in.get("/projects/{code}/removal")
def removal(request: Request, code: str) -> Response:
    service, account = service_of(request), account_of(request)
    context = projects.writable(service, account, code)
    held = expeditions.in_project(service, account, context.project.id)
    return page(request, "projects/project_removal.html", context=context, expeditions=len(held))


@signed_in.post("/projects/{code}/removal")
def remove(request: Request, code: str) -> Response:
    projects.remove(service_of(request), account_of(request), _administered(request, code))
    return done(request, "/projects", {})


def _administered(request: Request, code: str) -> int:
    return projects.writable(service_of(request), account_of(request), code).project.id


def _configuration(
    request: Request, layout: SheetLayout | Literal[""], file: UploadFile | None
) -> ConfigurationText | None:
    """A file comes before a layout. With neither, the configuration stays as it is."""
    if file and file.filename:
        return projects.configuration_in(printable(file.filename), file.file.read())
    return projects.with_layout(service_of(request), layout) if layout else None
