"""An expedition's page: its records, its datasets, and who sees them."""

from typing import Annotated

from fastapi import Depends, Form, Request, Response

from stook.hub.geome import expeditions, projects, queries
from stook.hub.geome.expeditions import ExpeditionChange, Visibility
from stook.model.errors import UsageError
from stook_api.access import ANYONE_OR_MEMBER, SIGNED_IN, account_of, any_account, page_routes
from stook_api.pages import done, page
from stook_api.routes.project_pages.metadata import METADATA_PREFIX, metadata_in
from stook_api.routes.project_pages.paging import FIRST_PAGE, Paged
from stook_api.routes.project_pages.projects import project_page
from stook_api.routes.refusals import refusal_of
from stook_api.site import service_of

public, signed_in = map(page_routes, (ANYONE_OR_MEMBER, SIGNED_IN))

_ONE = "/projects/{code}/expeditions/{expedition}"

Text = Annotated[str, Form()]


async def _metadata(request: Request) -> dict[str, str]:
    return metadata_in(await request.form())


GivenMetadata = Annotated[dict[str, str], Depends(_metadata)]


@signed_in.post("/projects/{code}/expeditions")
def add(request: Request, code: str, expedition: Text, metadata: GivenMetadata, title: Text = "") -> Response:
    """It starts in private, so that nothing is public before its owner has seen it."""
    change = ExpeditionChange(title or None, "project members", metadata)
    number, expedition = _project(request, code), expedition.strip()
    try:
        expeditions.add(service_of(request), account_of(request), number, expedition, change)
    except UsageError as error:
        typed = {METADATA_PREFIX + name: value for name, value in metadata.items()}
        refusal = refusal_of(request, error, expedition=expedition, title=title, **typed)
        return project_page(request, code, FIRST_PAGE, refusal)
    return done(request, _ONE.format(code=code, expedition=expedition), {"code": expedition}, 201)


@public.get(_ONE)
def one(request: Request, code: str, expedition: str, paging: Paged) -> Response:
    service, account = service_of(request), any_account(request)
    context = expeditions.visible_expedition(service, account, code, expedition)
    described = expeditions.described(service, account, code, expedition)
    released = [dataset for dataset in described.datasets if not dataset.withheld]
    return page(
        request,
        "projects/expedition.html",
        context=context,
        ark=described.arks[0].name,
        counts=expeditions.record_counts(service, account, context.expedition),
        found=queries.results(service, account, code, queries.QueryForm(expedition=expedition), range(0)),
        datasets=paging.of(described.datasets[::-1]),
        unread=list(dict.fromkeys(name for dataset in released for name in dataset.ignored)),
        total=len(described.datasets),
        paging=paging,
    )


@signed_in.post(_ONE)
def change(
    request: Request,
    code: str,
    expedition: str,
    *,
    metadata: GivenMetadata,
    title: Annotated[str | None, Form()] = None,
    visibility: Annotated[Visibility | None, Form()] = None,
) -> Response:
    given = ExpeditionChange(title, visibility, metadata)
    expeditions.change(service_of(request), account_of(request), _project(request, code), expedition, given)
    return done(request, _ONE.format(code=code, expedition=expedition), {})


@signed_in.post(_ONE + "/datasets")
def change_dataset(
    request: Request, code: str, expedition: str, ark: Text, withheld: Annotated[bool, Form()]
) -> Response:
    service, account = service_of(request), account_of(request)
    expeditions.set_withheld(service, account, _project(request, code), expedition, ark=ark, withheld=withheld)
    return done(request, _ONE.format(code=code, expedition=expedition) + "#datasets", {})


@signed_in.get(_ONE + "/removal")
def removal(request: Request, code: str, expedition: str) -> Response:
    service, account = service_of(request), account_of(request)
    context = expeditions.writable_expedition(service, account, code, expedition)
    return page(
        request,
        "projects/expedition_removal.html",
        context=context,
        counts=expeditions.record_counts(service, account, context.expedition),
        days=service.limits.kept_removal_days,
    )


@signed_in.post(_ONE + "/removal")
def remove(request: Request, code: str, expedition: str) -> Response:
    account = account_of(request)
    removed = expeditions.remove(service_of(request), account, code, expedition, who=account.name, purge=False)
    return done(request, f"/projects/{code}", {"removed": removed})


def _project(request: Request, code: str) -> int:
    return projects.visible(service_of(request), account_of(request), code).project.id
