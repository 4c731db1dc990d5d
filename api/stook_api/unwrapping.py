"""Brings a request's path and method into the form that the routes are declared in."""

import re

from starlette.types import ASGIApp, Receive, Scope, Send

_REST = re.compile(r"/rest(?:/(v[0-9][0-9.]*))?(/.*)", re.S)


class Unwrapping:
    """Takes off the base URL's path, where a proxy has left it on, and lets GET answer HEAD.

    A path of the REST API also loses its version and any trailing slash.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            root = scope["app"].state.root
            if root and f"{scope['path']}/".startswith(f"{root}/"):
                scope["path"] = scope["path"].removeprefix(root) or "/"
            if rest := _REST.match(scope["path"]):
                scope["rest"] = rest[1] or dict(scope["headers"]).get(b"api-version", b"v1").decode("latin-1")
                path = rest[2].rstrip("/")
                scope["path"] = path if path.startswith(("/oauth/", "/id/")) else f"/rest{path}"
            # The server still knows the real method, and leaves the body out.
            scope = {**scope, "method": "GET"} if scope["method"] == "HEAD" else scope
        await self._app(scope, receive, send)
