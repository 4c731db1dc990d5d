"""The hub that this server serves, and the path under which it is reached."""

from urllib.parse import quote, urlsplit

from fastapi import Request

from stook.hub.service import Service
from stook.model.addresses import DEFAULT_BASE_URL


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


def root_of(service: Service) -> str:
    """The base URL's path without its last slash: empty, unless a proxy serves the hub under a prefix."""
    return urlsplit(service.base_url).path.rstrip("/")


def local(request: Request, path: str) -> str:
    """A link to one of the hub's own paths, which works on whichever host and port it was reached."""
    return str(request.app.state.root) + path


def reached_at(request: Request) -> str:
    """The base for absolute links that must work. A hub that was given no base URL goes by the request."""
    base = service_of(request).base_url
    return quote(f"{request.url.scheme}://{request.url.netloc}/", safe=":/[]") if base == DEFAULT_BASE_URL else base
