"""A project's expeditions."""

import pydantic
from fastapi import Request, Response
from fastapi.responses import JSONResponse

from stook import Dataset, Expedition
from stook.hub.geome import expeditions, projects
from stook.hub.geome.expeditions import DescribedExpedition, ExpeditionChange, Visibility
from stook_api.access import ANYONE, SIGNED_IN, account_of, any_account, routes
from stook_api.routes.rest.flags import flag
from stook_api.site import service_of

public, signed_in = (routes(rule, "GEOME expeditions") for rule in (ANYONE, SIGNED_IN))

_ONE = "/rest/projects/{project}/expeditions/{code}"


class GivenExpedition(pydantic.BaseModel):
    title: str | None = pydantic.Field(None, alias="expeditionTitle")
    public: bool | None = None
    visibility: Visibility | None = None
    metadata: dict[str, str | bool | int | float] | None = None


class GivenDataset(pydantic.BaseModel):
    withheld: bool


@public.get("/rest/projects/{project}/expeditions", summary="The expeditions that one may see")
@public.get("/rest/projects/{project}/expeditions/stats", summary="The same, with their numbers of records")
def list_expeditions(request: Request, project: int) -> Response:
    service, account, listed = service_of(request), any_account(request), []
    aliases = projects.visible(service, account, project).configuration.by_alias
    with_private, only_own = flag(request, "includePrivate", True) or flag(request, "admin"), flag(request, "user")
    for found in expeditions.seen_by(service, account, project):
        is_own = account is not None and found.expedition.source in account.sources
        if (with_private or not found.is_private) and (is_own or not only_own):
            listed.append(_brief(found))
            if request.scope["path"].endswith("/stats"):
                counts = expeditions.record_counts(service, account, found.expedition)
                listed[-1] |= {f"{alias}Count": counts.get(alias, 0) for alias in aliases}
    return JSONResponse(listed)


@public.get(_ONE, summary="An expedition")
def one(request: Request, project: int, code: str) -> Response:
    return JSONResponse(_in_detail(expeditions.described(service_of(request), any_account(request), project, code)))


@signed_in.post(_ONE, summary="Make an expedition, as a member")
def add(request: Request, project: int, code: str, given: GivenExpedition) -> Response:
    made = expeditions.add(service_of(request), account_of(request), project, code, _change(given, None))
    return JSONResponse(_in_detail(made))


@signed_in.put(_ONE, summary="Change an expedition; its visibility takes effect at once")
def change(request: Request, project: int, code: str, given: GivenExpedition) -> Response:
    service, account = service_of(request), account_of(request)
    held = expeditions.writable_expedition(service, account, project, code).expedition
    expeditions.change(service, account, project, code, _change(given, held))
    return one(request, project, code)


@signed_in.put(_ONE + "/datasets/{ark:path}", summary="Withhold a dataset's files from outsiders, or release them")
def change_dataset(request: Request, project: int, code: str, ark: str, given: GivenDataset) -> Response:
    service, account = service_of(request), account_of(request)
    dataset = expeditions.set_withheld(service, account, project, code, ark=ark, withheld=given.withheld)
    return JSONResponse(_dataset(dataset))


@signed_in.delete(_ONE, summary="Remove an expedition with its records; with purge, beyond recall")
def remove(request: Request, project: int, code: str) -> Response:
    account = account_of(request)
    expeditions.remove(service_of(request), account, project, code, who=account.name, purge=flag(request, "purge"))
    return JSONResponse({"success": True})


@public.get("/rest/bcids/metadata/{ark:path}", summary="What a root ARK stands for")
def root(request: Request, ark: str) -> Response:
    service, account = service_of(request), any_account(request)
    found = expeditions.resolve(service, account, ark)
    expedition = _in_detail(expeditions.described(service, account, found.expedition.project, found.expedition.code))
    if not found.ark.entity:
        return JSONResponse(found.metadata() | {"expedition": expedition})
    entity = {"conceptAlias": found.ark.entity, "identifier": found.ark.name, "expedition": expedition}
    return JSONResponse(found.metadata() | {"entityIdentifier": entity})


def _change(given: GivenExpedition, held: Expedition | None) -> ExpeditionChange:
    """Metadata that is given replaces all that is held."""
    metadata = dict.fromkeys(held.metadata, "") if held and given.metadata is not None else {}
    for name, value in (given.metadata or {}).items():
        metadata[name] = str(value).lower() if isinstance(value, bool) else str(value)
    return ExpeditionChange(given.title, _visibility(given, held), metadata)


def _visibility(given: GivenExpedition, held: Expedition | None) -> Visibility | None:
    """Clients send back the whole expedition with `public` alone changed, so a visibility that is as it was yields."""
    is_as_it_was = given.visibility is None or (held is not None and given.visibility == held.visibility)
    if given.public and is_as_it_was:
        return "anyone"
    if given.public is False and given.visibility in (None, "anyone"):
        return "project members"
    return given.visibility


def _brief(found: DescribedExpedition) -> dict[str, object]:
    expedition = found.expedition
    return {
        "expeditionId": expedition.id,
        "expeditionCode": expedition.code,
        "expeditionTitle": expedition.title,
        "public": not found.is_private,
        "visibility": expedition.visibility,
        "identifier": found.arks[0].name,
        "metadata": expedition.metadata,
    }


def _in_detail(found: DescribedExpedition) -> dict[str, object]:
    expedition = found.expedition
    return _brief(found) | {
        "created": expedition.created,
        "modified": expedition.modified,
        "entityIdentifiers": [{"conceptAlias": ark.entity, "identifier": ark.name} for ark in found.arks if ark.entity],
        "datasets": list(map(_dataset, found.datasets)),
        "project": {"projectId": expedition.project},
        "user": {"username": expedition.owner},
    }


def _dataset(dataset: Dataset) -> dict[str, object]:
    return {
        "identifier": dataset.ark,
        "created": dataset.created,
        "doi": dataset.doi,
        "withheld": dataset.withheld,
        "public": dataset.public,
        "ignoredColumns": dataset.ignored,
    }
