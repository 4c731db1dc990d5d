"""A page for each profile, made from its shapes, with its template and its files."""

from dataclasses import asdict

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from stook.hub.profiles import Profile, field_guides, named, offered, template
from stook.hub.shapes import shapes_at
from stook.output.reports import REPORT_FORMATS
from stook_api.access import ANYONE, routes
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.routes.representation import represent
from stook_api.site import service_of

public = routes(ANYONE, "Profiles")


@public.get("/profiles", summary="The profiles")
def profiles(request: Request) -> Response:
    specs = [profile.spec for profile in offered(service_of(request))]
    if wants_page(request):
        return page(request, "profiles.html", specs=specs)
    return JSONResponse([spec.model_dump(include={"name", "title", "description", "formats"}) for spec in specs])


@public.get("/profiles/{name}", summary="A profile's fields")
def profile(request: Request, name: str) -> Response:
    found = named(service_of(request), name)
    if wants_page(request):
        return page(request, "profile.html", spec=found.spec, fields=field_guides(found), version=found.files.version)
    return JSONResponse(
        {"name": name, "version": found.files.version, "fields": list(map(asdict, field_guides(found)))}
    )


@public.get("/profiles/{name}/template", summary="An xlsx file to fill in")
def profile_template(request: Request, name: str) -> Response:
    return template_response(named(service_of(request), name))


@public.get("/profiles/{name}/shapes", summary="A profile's SHACL shapes")
def shapes(request: Request, name: str) -> Response:
    return shapes_response(named(service_of(request), name))


@public.get("/shapes/{name}", summary="Published shapes, as their IRIs name them")
def published_shapes(request: Request, name: str) -> Response:
    return represent(request, shapes_at(service_of(request), name))


@public.get("/profiles/{name}/mapping", summary="A profile's YARRRML mappings")
def mapping(request: Request, name: str) -> Response:
    return mapping_response(named(service_of(request), name))


def template_response(profile: Profile) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{profile.name}-template.xlsx"'}
    return Response(template(profile), headers=headers, media_type=REPORT_FORMATS["xlsx"].media_type)


def shapes_response(profile: Profile) -> Response:
    return Response("\n".join(text for _, text in profile.files.shapes), media_type="text/turtle")


def mapping_response(profile: Profile) -> Response:
    return Response("---\n".join(text for _, text in profile.files.mappings), media_type="text/plain")
