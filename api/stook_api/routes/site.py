"""What a site has besides its content: styles and scripts, sitemaps, and the description of its routes."""

from fastapi import HTTPException, Request, Response
from fastapi.responses import FileResponse, JSONResponse, PlainTextResponse

from stook.hub import linked_data
from stook.model.addresses import document_iri
from stook_api.access import ANYONE, Guarded, routes
from stook_api.pages import STATIC, TEMPLATES, page
from stook_api.pages.branding import Branding
from stook_api.routes.representation import cacheable
from stook_api.site import local, reached_at, service_of

public = routes(ANYONE, "Site")

# An SVG that is opened by itself is a document. Under this policy it runs no script and loads nothing.
_INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_SECONDS_IN_A_WEEK = 7 * 24 * 3600
_FILES = {str(path.relative_to(STATIC)): path for path in STATIC.rglob("*") if path.is_file()}


@public.get("/static/{name:path}", include_in_schema=False)
def static(request: Request, name: str) -> Response:
    branding: Branding = request.app.state.branding
    if name == "site.css":
        styles = TEMPLATES.get_template("site.css").render(colours=branding.colours)
        return cacheable(request, styles.encode(), "text/css")
    if name == "logo" and branding.logo:
        response = cacheable(request, *branding.logo)
        response.headers["Content-Security-Policy"] = _INERT
        return response
    if name == "coasts.svg":
        response = cacheable(request, linked_data.coasts(), "image/svg+xml")
        response.headers["Cache-Control"] = f"public, max-age={_SECONDS_IN_A_WEEK}"
        return response
    if name not in _FILES:
        raise HTTPException(404, "There is no such file.")
    return FileResponse(_FILES[name], headers={"Cache-Control": "max-age=3600"})


@public.get("/robots.txt", include_in_schema=False)
def robots(request: Request) -> Response:
    barred = "".join(f"Disallow: {local(request, path)}\n" for path in ("/search", "/sparql", "/jobs/"))
    return PlainTextResponse(f"User-agent: *\n{barred}Sitemap: {reached_at(request)}sitemap.xml\n")


@public.get("/sitemap.xml", summary="The index of sitemaps")
def sitemap_index(request: Request) -> Response:
    base = reached_at(request)
    found = linked_data.sitemaps(service_of(request))
    entries = [(f"{base}sitemaps/{each.source}/{each.number}", each.modified) for each in found]
    return _sitemap("sitemapindex", "sitemap", entries)


@public.get("/sitemaps/{source}/{number}", summary="One sitemap of a source's records")
def sitemap(request: Request, source: str, number: int) -> Response:
    base, found = reached_at(request), linked_data.sitemap_entries(service_of(request), source, number)
    return _sitemap("urlset", "url", [(document_iri(source, key, base), at) for key, at in found])


@public.get("/openapi.json", include_in_schema=False)
def openapi(request: Request) -> Response:
    return JSONResponse(request.app.openapi() | {"servers": [{"url": local(request, "") or "/"}]})


@public.get("/docs", include_in_schema=False)
def docs(request: Request) -> Response:
    described = [route for route in request.app.routes if isinstance(route, Guarded) and route.include_in_schema]
    return page(request, "docs.html", routes=described)


def _sitemap(outer: str, inner: str, entries: list[tuple[str, str]]) -> Response:
    text = TEMPLATES.get_template("sitemap.xml").render(outer=outer, inner=inner, entries=entries)
    return Response(text, media_type="application/xml")
