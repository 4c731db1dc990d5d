"""A page for each profile, made from its shapes, with its template and its files."""

from dataclasses import asdict

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from stook.kept_profiles import named_profile, profile_names
from stook.output.template import template
from stook.profile import Profile
from stook.profile.guide import field_guides
from stook.report.formats import REPORT_FORMATS
from stook_api.access import ANYONE, routes
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.viewing import public_view

public = routes(ANYONE, "Profiles")


@public.get("/profiles", summary="The profiles")
def profiles(request: Request) -> Response:
    specs = [profile.spec for profile in offered_profiles(request)]
    if wants_page(request):
        return page(request, "profiles.html", specs=specs)
    return JSONResponse([spec.model_dump(include={"name", "title", "description", "formats"}) for spec in specs])


@public.get("/profiles/{name}", summary="A profile's fields")
def profile(request: Request, name: str) -> Response:
    found = _named(request, name)
    if wants_page(request):
        return page(request, "profile.html", spec=found.spec, fields=field_guides(found), version=found.files.version)
    return JSONResponse(
        {"name": name, "version": found.files.version, "fields": list(map(asdict, field_guides(found)))}
    )


@public.get("/profiles/{name}/template", summary="An xlsx file to fill in")
def profile_template(request: Request, name: str) -> Response:
    return template_response(_named(request, name))


@public.get("/profiles/{name}/shapes", summary="A profile's SHACL shapes")
def shapes(request: Request, name: str) -> Response:
    return shapes_response(_named(request, name))


@public.get("/profiles/{name}/mapping", summary="A profile's YARRRML mappings")
def mapping(request: Request, name: str) -> Response:
    return mapping_response(_named(request, name))


def template_response(profile: Profile) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{profile.name}-template.xlsx"'}
    return Response(template(profile), headers=headers, media_type=REPORT_FORMATS["xlsx"].media_type)


def shapes_response(profile: Profile) -> Response:
    return Response("\n".join(text for _, text in profile.files.shapes), media_type="text/turtle")


def mapping_response(profile: Profile) -> Response:
    return Response("---\n".join(text for _, text in profile.files.mappings), media_type="text/plain")


def offered_profiles(request: Request) -> list[Profile]:
    with public_view(request) as ledger:
        return [named_profile(ledger, name) for name in profile_names(ledger)]


def _named(request: Request, name: str) -> Profile:
    with public_view(request) as ledger:
        return named_profile(ledger, name)
