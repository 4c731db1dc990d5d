"""Projects, their members and their configurations."""

import json
from typing import Annotated, Any

import pydantic
from fastapi import Body, Form, Request, Response
from fastapi.responses import JSONResponse

from stook.desk import accounts, desk_of, members
from stook.errors import UsageError
from stook.geome import keeping, projects, records
from stook.geome.projects import Context
from stook.network import Written, resolved
from stook_api.access import ADMIN, ANYONE, SIGNED_IN, account_of, routes, visitor_of
from stook_api.routes.profiles import mapping_response, shapes_response, template_response
from stook_api.routes.rest.standing import flag, seen, written
from stook_api.site import service_of
from stook_api.viewing import own_view

public, signed_in, admin = (routes(rule, "GEOME projects") for rule in (ANYONE, SIGNED_IN, ADMIN))

_NETWORK = {"id": 1}

Json = Annotated[dict[str, Any], Body()]


class Given(pydantic.BaseModel):
    code: str = pydantic.Field("", alias="projectCode")
    title: str | None = pydantic.Field(None, alias="projectTitle")
    description: str | None = None
    public: bool | None = None
    config: dict[str, Any] | None = pydantic.Field(None, alias="projectConfig")


@public.get("/rest/projects", summary="The projects that one may see")
def list_projects(request: Request) -> Response:
    account, title = visitor_of(request).account, request.query_params.get("projectTitle")
    own = account.projects if account else {}
    found = [each for each in _visible(request) if title in (None, each.project.title)]
    found = [each for each in found if flag(request, "includePublic", True) or each.project.id in own]
    return JSONResponse(
        [described(request, each) for each in found if not flag(request, "admin") or each.is_written_by(account)]
    )


@public.get("/rest/projects/stats", summary="The projects with their numbers of records")
def stats(request: Request) -> Response:
    account, listed = visitor_of(request).account, []
    with own_view(request) as ledger:
        for context in _visible(request):
            held = [
                each.expedition
                for each in projects.all_expeditions(ledger, context.project.id)
                if each.is_seen_by(account)
            ]
            counts = [records.counts(ledger, each.id) for each in held if each]
            totals = {
                f"{alias}Count": sum(each.get(alias, 0) for each in counts) for alias in context.configuration.by_alias
            }
            listed.append(described(request, context) | {"entityStats": totals})
    return JSONResponse(listed)


@public.get("/rest/projects/exists/{title}", summary="Whether a project has this title")
def exists(request: Request, title: str) -> Response:
    return JSONResponse(any(each.project.title == title for each in _visible(request)))


@public.get("/rest/network/config", summary="The network's configuration")
@public.get("/rest/network/1/config", include_in_schema=False)
def network(request: Request) -> Response:
    with own_view(request) as ledger:
        return JSONResponse(resolved(projects.network_of(ledger)).as_json())


@admin.put("/rest/network/config", summary="Replace the network's configuration")
@admin.put("/rest/network/1/config", include_in_schema=False)
def set_network(request: Request, configuration: Json) -> Response:
    keeping.set_network(service_of(request), _written(configuration))
    return network(request)


@public.get("/rest/projects/configs/{project}", summary="A project's configuration, wrapped")
def wrapped(request: Request, project: int) -> Response:
    context = seen(request, project)
    about = described(request, context)
    shown = {key: about[key] for key in ("created", "modified", "user", "network")}
    return JSONResponse(about["projectConfiguration"] | shown | {"config": context.configuration.as_json()})


@signed_in.put("/rest/projects/configs/{project}", summary="Replace a project's configuration")
def set_configuration(request: Request, project: int, configuration: Json) -> Response:
    keeping.set_project(service_of(request), written(request, project).project.code, _written(configuration))
    return wrapped(request, project)


@admin.post("/rest/projects", summary="Make a project")
def add(request: Request, given: Given) -> Response:
    with own_view(request) as ledger:
        if projects.find(ledger, given.code):
            raise UsageError(f"there is already a project {given.code}")
    number = _save(request, given.code, given)
    with desk_of(service_of(request).folder, write=True) as desk:
        members.add(desk, number, account_of(request), as_admin=True)
    return one(request, number)


@public.get("/rest/projects/{project}", summary="A project")
def one(request: Request, project: int) -> Response:
    return JSONResponse(described(request, seen(request, project)))


@signed_in.put("/rest/projects/{project}", summary="Change a project")
def change(request: Request, project: int, given: Given) -> Response:
    return one(request, _save(request, written(request, project).project.code, given))


@signed_in.delete("/rest/projects/{project}", summary="Remove a project that has no expeditions")
def remove(request: Request, project: int) -> Response:
    keeping.remove_project(service_of(request), written(request, project).project.id)
    return Response(status_code=204)


@public.get("/rest/projects/{project}/config", summary="A project's configuration")
def configuration(request: Request, project: int) -> Response:
    return JSONResponse(seen(request, project).configuration.as_json())


@public.get("/rest/projects/{project}/shapes", summary="The SHACL shapes that it compiles to")
def shapes(request: Request, project: int) -> Response:
    return shapes_response(seen(request, project).profile)


@public.get("/rest/projects/{project}/mapping", summary="The YARRRML mapping that it compiles to")
def mapping(request: Request, project: int) -> Response:
    return mapping_response(seen(request, project).profile)


@public.get("/rest/projects/{project}/template", summary="A workbook to fill in")
def template(request: Request, project: int) -> Response:
    return template_response(seen(request, project).profile)


@signed_in.get("/rest/projects/{project}/members", summary="A project's members")
def list_members(request: Request, project: int) -> Response:
    written(request, project)
    with desk_of(service_of(request).folder) as desk:
        return JSONResponse([{"userId": each.id, "username": each.name} for each in members.of_project(desk, project)])


@signed_in.put("/rest/projects/{project}/members/{name}", summary="Add a member; with a password, a new account")
def add_member(request: Request, project: int, name: str, password: Annotated[str, Form()] = "") -> Response:
    written(request, project)
    with desk_of(service_of(request).folder, write=True) as desk:
        account = (
            accounts.add(desk, name, password, False, accounts.Details()) if password else accounts.named(desk, name)
        )
        members.add(desk, project, account)
    return JSONResponse({"success": True})


@signed_in.delete("/rest/projects/{project}/members/{name}", summary="Remove a member")
def remove_member(request: Request, project: int, name: str) -> Response:
    written(request, project)
    with own_view(request) as ledger:
        sources = [each.expedition.source for each in projects.all_expeditions(ledger, project) if each.expedition]
    with desk_of(service_of(request).folder, write=True) as desk:
        members.remove(desk, project, accounts.named(desk, name), sources)
    return JSONResponse({"success": True})


def described(request: Request, context: Context) -> dict[str, Any]:
    project = context.project
    with desk_of(service_of(request).folder) as desk:
        head = next((each for each in members.of_project(desk, project.id) if each.projects[project.id]), None)
    return {
        "projectId": project.id,
        "projectCode": project.code,
        "projectTitle": project.title,
        "description": project.description,
        "public": project.public,
        "discoverable": project.public,
        "principalInvestigator": None,
        "license": None,
        "created": project.created,
        "modified": project.modified,
        "user": head and {"userId": head.id, "username": head.name},
        "projectConfiguration": {
            "id": project.id,
            "name": project.title,
            "description": project.description,
            "networkApproved": False,
        },
        "network": _NETWORK,
    }


def _visible(request: Request) -> list[Context]:
    with own_view(request) as ledger:
        return [each for each in projects.all_projects(ledger) if each.is_seen_by(visitor_of(request).account)]


def _save(request: Request, code: str, given: Given) -> int:
    configuration = None if given.config is None else _written(given.config)
    return keeping.set_project(
        service_of(request), code, configuration, **given.model_dump(exclude={"code", "config"})
    ).id


def _written(configuration: dict[str, Any]) -> Written:
    return Written("the configuration", json.dumps(configuration))
