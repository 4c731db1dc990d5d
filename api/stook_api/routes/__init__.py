"""The routes, a module for each group."""

from fastapi import Request
from starlette.convertors import PathConvertor, register_url_convertor

from stook.service import Service


class _AnyText(PathConvertor):
    # Starlette's own `path` stops at a line break, which a key may hold.
    regex = r"[\s\S]+"


register_url_convertor("text", _AnyText())


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service
