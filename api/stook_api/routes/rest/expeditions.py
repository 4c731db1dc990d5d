"""A project's expeditions."""

from typing import Any

import pydantic
from fastapi import Request, Response
from fastapi.responses import JSONResponse

from stook.desk import accounts, desk_of
from stook.errors import ForbiddenError
from stook.geome import arks, datasets, keeping, projects, records
from stook.geome.datasets import Dataset
from stook.geome.projects import Context, Visibility
from stook.geome.resolver import resolve
from stook.ledger.connection import Ledger
from stook_api.access import ANYONE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.routes.rest.standing import flag, is_member, seen, written
from stook_api.site import service_of
from stook_api.viewing import own_view

public, signed_in = (routes(rule, "GEOME expeditions") for rule in (ANYONE, SIGNED_IN))

_ONE = "/rest/projects/{project}/expeditions/{code}"


class Given(pydantic.BaseModel):
    title: str | None = pydantic.Field(None, alias="expeditionTitle")
    public: bool | None = None
    visibility: Visibility | None = None
    metadata: dict[str, str | bool | int | float] | None = None


class GivenDataset(pydantic.BaseModel):
    withheld: bool


@public.get("/rest/projects/{project}/expeditions", summary="The expeditions that one may see")
@public.get("/rest/projects/{project}/expeditions/stats", summary="The same, with their numbers of records")
def list_expeditions(request: Request, project: int) -> Response:
    account, aliases, listed = visitor_of(request).account, seen(request, project).configuration.by_alias, []
    with own_view(request) as ledger:
        for context in projects.all_expeditions(ledger, project):
            assert context.expedition
            is_own = account is not None and context.expedition.source in account.sources
            is_wanted = flag(request, "includePrivate", True) or flag(request, "admin") or not context.is_private
            if context.is_seen_by(account) and is_wanted and (is_own or not flag(request, "user")):
                listed.append(_described(ledger, context))
                if request.url.path.endswith("/stats"):
                    counts = records.counts(ledger, context.expedition.id)
                    listed[-1] |= {f"{alias}Count": counts.get(alias, 0) for alias in aliases}
    return JSONResponse(listed)


@public.get(_ONE, summary="An expedition")
def one(request: Request, project: int, code: str) -> Response:
    context = seen(request, project, code)
    with own_view(request) as ledger:
        return JSONResponse(_described(ledger, context, in_detail=True))


@signed_in.post(_ONE, summary="Make an expedition, as a member")
def add(request: Request, project: int, code: str, given: Given) -> Response:
    if not is_member(request, seen(request, project)):
        raise ForbiddenError("Only the project's members may.")
    keeping.check_code_is_free(service_of(request), project, code)
    source, account = _save(request, project, code, given, None), account_of(request)
    with desk_of(service_of(request).folder, write=True) as desk:
        accounts.set_sources(desk, account, {*accounts.by_id(desk, account.id).sources, source})
    del request.scope["visitor"]
    return one(request, project, code)


@signed_in.put(_ONE, summary="Change an expedition; its visibility takes effect at once")
def change(request: Request, project: int, code: str, given: Given) -> Response:
    _save(request, project, code, given, written(request, project, code).expedition)
    return one(request, project, code)


@signed_in.put(_ONE + "/datasets/{ark:path}", summary="Withhold a dataset's files from outsiders, or release them")
def change_dataset(request: Request, project: int, code: str, ark: str, given: GivenDataset) -> Response:
    expedition = written(request, project, code).expedition
    with own_view(request) as ledger:
        found = resolve(ledger, ark, account_of(request))
    if found.expedition != expedition:
        raise arks.unknown()
    keeping.set_withheld(service_of(request), ark, given.withheld)
    with own_view(request) as ledger:
        return JSONResponse(_dataset(datasets.of_ark(ledger, found.ark)))


@signed_in.delete(_ONE, summary="Remove an expedition with its records; with purge, beyond recall")
def remove(request: Request, project: int, code: str) -> Response:
    written(request, project, code)
    keeping.remove_expedition(service_of(request), project, code, account_of(request).name, flag(request, "purge"))
    return JSONResponse({"success": True})


@public.get("/rest/bcids/metadata/{ark:path}", summary="What a root ARK stands for")
def root(request: Request, ark: str) -> Response:
    with own_view(request) as ledger:
        found = resolve(ledger, ark, visitor_of(request).account)
        expedition = _described(ledger, found.context, in_detail=True)
    entity = {"conceptAlias": found.ark.entity, "identifier": found.ark.name, "expedition": expedition}
    return JSONResponse(
        found.metadata() | ({"entityIdentifier": entity} if found.ark.entity else {"expedition": expedition})
    )


def _save(request: Request, project: int, code: str, given: Given, held: projects.Expedition | None) -> str:
    visibility = given.visibility
    # Clients send back the whole expedition with `public` alone changed.
    if given.public is not None and visibility in (None, held and held.visibility):
        closed = visibility if visibility != "anyone" else None
        visibility = "anyone" if given.public else closed or "project members"
    elif given.public is False and visibility == "anyone":
        visibility = "project members"
    texts = {
        name: str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in (given.metadata or {}).items()
    }
    metadata = dict.fromkeys(held.metadata if held and given.metadata is not None else (), "") | texts
    who = account_of(request).name
    return keeping.set_expedition(
        service_of(request), project, code, who, metadata, title=given.title, visibility=visibility
    ).source


def _described(ledger: Ledger, context: Context, in_detail: bool = False) -> dict[str, Any]:
    expedition = context.expedition
    assert expedition
    held = arks.of_expedition(ledger, expedition.id)
    brief = {
        "expeditionId": expedition.id,
        "expeditionCode": expedition.code,
        "expeditionTitle": expedition.title,
        "public": not context.is_private,
        "visibility": expedition.visibility,
        "identifier": held[0].name,
        "metadata": expedition.metadata,
    }
    details = {
        "created": expedition.created,
        "modified": expedition.modified,
        "entityIdentifiers": [{"conceptAlias": each.entity, "identifier": each.name} for each in held if each.entity],
        "datasets": [_dataset(each) for each in datasets.of_expedition(ledger, expedition.id)],
        "project": {"projectId": expedition.project},
        "user": {"username": expedition.owner},
    }
    return brief | details if in_detail else brief


def _dataset(dataset: Dataset) -> dict[str, Any]:
    return {
        "identifier": dataset.ark,
        "created": dataset.created,
        "doi": dataset.doi,
        "withheld": dataset.withheld,
        "public": dataset.public,
        "ignoredColumns": dataset.ignored,
    }
