"""Errors as `application/problem+json` (RFC 9457), or for a browser as a page."""

import logging
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import partial
from http import HTTPStatus

import anyio
import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from stook.model.errors import (
    ConflictError,
    ForbiddenError,
    GoneError,
    HubError,
    NotFoundError,
    QueryError,
    StookError,
    TooOftenError,
)
from stook.model.full_disk import FULL_DISK, is_full_disk
from stook.model.limits import RATE_WINDOW_SECONDS
from stook_api.negotiation import wants_page
from stook_api.pages import page

_QUERY_STATUS = {
    "busy": 503,
    "not-acceptable": 406,
    "out-of-memory": 422,
    "query-too-long": 413,
    "result-too-large": 422,
    "store-failed": 500,
    "store-refused": 502,
    "timeout": 504,
    "worker-died": 422,
}

_log = logging.getLogger("stook")


def answer_with_problems(app: FastAPI) -> None:
    for kind in (StookError, HTTPException, RequestValidationError, ClientDisconnect, OSError, Exception):
        app.add_exception_handler(kind, _handle)


async def _handle(request: Request, error: Exception) -> Response:
    status, detail, code, headers = _described(error)
    detail, title = detail.encode(errors="replace").decode(), HTTPStatus(status).phrase
    if "rest" in request.scope:
        moment = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        shaped = {"usrMessage": detail, "developerMessage": code or title, "httpStatusCode": status, "time": moment}
        return Response(orjson.dumps(shaped), status, headers, "application/json")
    if (status < 500 or status == HTTPStatus.INSUFFICIENT_STORAGE) and wants_page(request):
        response = await anyio.to_thread.run_sync(
            partial(page, request, "problem.html", status, status_code=status, title=title, detail=detail)
        )
        response.headers.update(headers)
        return response
    body = {"type": "about:blank", "title": title, "status": status, "detail": detail} | (
        {"code": code} if code else {}
    )
    return Response(orjson.dumps(body), status, headers, "application/problem+json")


def _described(error: Exception) -> tuple[int, str, str | None, Mapping[str, str]]:
    if is_full_disk(error):
        _log.error("%s %s", FULL_DISK, error)
        return HTTPStatus.INSUFFICIENT_STORAGE, FULL_DISK, None, {}
    if isinstance(error, QueryError):
        status = _QUERY_STATUS.get(error.code, 400)
        return status, str(error), error.code, {"Retry-After": "1"} if status == 503 else {}
    if isinstance(error, HTTPException):
        return error.status_code, error.detail, None, error.headers or {}
    if isinstance(error, RequestValidationError):
        return 422, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors()), None, {}
    if isinstance(error, ConflictError):
        return 409, str(error), None, {}
    if isinstance(error, ForbiddenError):
        return 403, str(error), None, {}
    if isinstance(error, TooOftenError):
        return 429, str(error), None, {"Retry-After": str(RATE_WINDOW_SECONDS)}
    if isinstance(error, HubError):
        _log.error("%s", error)
        return 503, "The hub's data cannot be reached just now. The server's log has the cause.", None, {}
    if isinstance(error, NotFoundError):
        return 410 if isinstance(error, GoneError) else 404, str(error), None, {}
    if isinstance(error, StookError | ClientDisconnect):
        return 400, str(error), None, {}
    if isinstance(error, OSError):
        # The server itself logs only the errors that have no handler of their own kind.
        _log.error("A request failed.", exc_info=error)
    return 500, "The server failed. Its log has the cause.", None, {}
