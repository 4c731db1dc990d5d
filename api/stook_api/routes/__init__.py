"""The routes, a module for each group."""

from fastapi import HTTPException, Request
from starlette.convertors import PathConvertor, register_url_convertor

from stook.service import Service


class _AnyText(PathConvertor):
    # Starlette's own `path` stops at a line break, which a key may hold.
    regex = r"[\s\S]+"


register_url_convertor("text", _AnyText())


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def bounded_body(request: Request, most_bytes: int) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most_bytes:
            raise HTTPException(413, f"The request's body is over {most_bytes:,} bytes.")
    return bytes(body)
