"""Projects, their members and their configurations."""

import json
from typing import Annotated

import pydantic
from fastapi import Body, Form, Request, Response
from fastapi.responses import JSONResponse

from stook.hub.geome import projects
from stook.hub.geome.projects import ConfigurationText, JsonObject, ProjectChange, ProjectContext
from stook_api.access import ADMIN, ANYONE, SIGNED_IN, account_of, any_account, routes
from stook_api.routes.profiles import mapping_response, shapes_response, template_response
from stook_api.routes.rest.flags import flag
from stook_api.site import service_of

public, signed_in, admin = (routes(rule, "GEOME projects") for rule in (ANYONE, SIGNED_IN, ADMIN))

_NETWORK = {"id": 1}

JsonBody = Annotated[JsonObject, Body()]


class GivenProject(pydantic.BaseModel):
    code: str = pydantic.Field("", alias="projectCode")
    title: str | None = pydantic.Field(None, alias="projectTitle")
    description: str | None = None
    public: bool | None = None
    config: JsonObject | None = pydantic.Field(None, alias="projectConfig")


@public.get("/rest/projects", summary="The projects that one may see")
def list_projects(request: Request) -> Response:
    account, title = any_account(request), request.query_params.get("projectTitle")
    own = account.projects if account else {}
    found = [each for each in _visible(request) if title in (None, each.project.title)]
    found = [each for each in found if flag(request, "includePublic", True) or each.project.id in own]
    return JSONResponse(
        [described(request, each) for each in found if not flag(request, "admin") or each.is_written_by(account)]
    )


@public.get("/rest/projects/stats", summary="The projects with their numbers of records")
def stats(request: Request) -> Response:
    listed = []
    for context in _visible(request):
        counts = projects.record_counts(service_of(request), any_account(request), context.project.id)
        totals = {f"{alias}Count": counts[alias] for alias in context.configuration.by_alias}
        listed.append(described(request, context) | {"entityStats": totals})
    return JSONResponse(listed)


@public.get("/rest/projects/exists/{title}", summary="Whether a project has this title")
def exists(request: Request, title: str) -> Response:
    return JSONResponse(any(each.project.title == title for each in _visible(request)))


@public.get("/rest/network/config", summary="The network's configuration")
@public.get("/rest/network/1/config", include_in_schema=False)
def network(request: Request) -> Response:
    return JSONResponse(projects.network(service_of(request)).as_json())


@admin.put("/rest/network/config", summary="Replace the network's configuration")
@admin.put("/rest/network/1/config", include_in_schema=False)
def set_network(request: Request, configuration: JsonBody) -> Response:
    projects.set_network(service_of(request), _as_text(configuration))
    return network(request)


@public.get("/rest/projects/configs/{project}", summary="A project's configuration, wrapped")
def wrapped(request: Request, project: int) -> Response:
    context = _seen(request, project)
    about = described(request, context)
    shown = {key: about[key] for key in ("created", "modified", "user", "network")}
    return JSONResponse(about["projectConfiguration"] | shown | {"config": context.configuration.as_json()})


@signed_in.put("/rest/projects/configs/{project}", summary="Replace a project's configuration")
def set_configuration(request: Request, project: int, configuration: JsonBody) -> Response:
    change = ProjectChange(configuration=_as_text(configuration))
    projects.change(service_of(request), account_of(request), project, change)
    return wrapped(request, project)


@admin.post("/rest/projects", summary="Make a project")
def add(request: Request, given: GivenProject) -> Response:
    return one(request, projects.add(service_of(request), account_of(request), given.code, _change(given)))


@public.get("/rest/projects/{project}", summary="A project")
def one(request: Request, project: int) -> Response:
    return JSONResponse(described(request, _seen(request, project)))


@signed_in.put("/rest/projects/{project}", summary="Change a project")
def change(request: Request, project: int, given: GivenProject) -> Response:
    projects.change(service_of(request), account_of(request), project, _change(given))
    return one(request, project)


@signed_in.delete("/rest/projects/{project}", summary="Remove a project that has no expeditions")
def remove(request: Request, project: int) -> Response:
    projects.remove(service_of(request), account_of(request), project)
    return Response(status_code=204)


@public.get("/rest/projects/{project}/config", summary="A project's configuration")
def configuration(request: Request, project: int) -> Response:
    return JSONResponse(_seen(request, project).configuration.as_json())


@public.get("/rest/projects/{project}/shapes", summary="The SHACL shapes that it compiles to")
def shapes(request: Request, project: int) -> Response:
    return shapes_response(_seen(request, project).profile)


@public.get("/rest/projects/{project}/mapping", summary="The YARRRML mapping that it compiles to")
def mapping(request: Request, project: int) -> Response:
    return mapping_response(_seen(request, project).profile)


@public.get("/rest/projects/{project}/template", summary="A workbook to fill in")
def template(request: Request, project: int) -> Response:
    return template_response(_seen(request, project).profile)


@signed_in.get("/rest/projects/{project}/members", summary="A project's members")
def list_members(request: Request, project: int) -> Response:
    members = projects.members_of(service_of(request), account_of(request), project)
    return JSONResponse([{"userId": each.id, "username": each.name} for each in members])


@signed_in.put("/rest/projects/{project}/members/{name}", summary="Add a member; with a password, a new account")
def add_member(request: Request, project: int, name: str, password: Annotated[str, Form()] = "") -> Response:
    projects.add_member(service_of(request), account_of(request), project, name, password=password)
    return JSONResponse({"success": True})


@signed_in.delete("/rest/projects/{project}/members/{name}", summary="Remove a member")
def remove_member(request: Request, project: int, name: str) -> Response:
    projects.remove_member(service_of(request), account_of(request), project, name)
    return JSONResponse({"success": True})


def described(request: Request, context: ProjectContext) -> JsonObject:
    project = context.project
    head = projects.administrator_of(service_of(request), project.id)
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


def _visible(request: Request) -> list[ProjectContext]:
    return projects.seen_by(service_of(request), any_account(request))


def _seen(request: Request, project: int) -> ProjectContext:
    return projects.visible(service_of(request), any_account(request), project)


def _change(given: GivenProject) -> ProjectChange:
    configuration = None if given.config is None else _as_text(given.config)
    return ProjectChange(given.title, given.description, given.public, configuration)


def _as_text(configuration: JsonObject) -> ConfigurationText:
    return ConfigurationText("the configuration", json.dumps(configuration))
