"""Errors as `application/problem+json` (RFC 9457), or for a browser as a page."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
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
    for_a_page,
)
from stook.model.full_disk import FULL_DISK, is_full_disk
from stook.model.limits import RATE_WINDOW_SECONDS
from stook_api.negotiation import wants_page
from stook_api.pages import page

# The first kind that fits gives the status.
_STATUS = {
    ConflictError: 409,
    ForbiddenError: 403,
    TooOftenError: 429,
    HubError: 503,
    GoneError: 410,
    NotFoundError: 404,
    StookError: 400,
}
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


@dataclass(frozen=True)
class _Problem:
    status: int
    detail: str
    code: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)


def answer_with_problems(app: FastAPI) -> None:
    for kind in (StookError, HTTPException, RequestValidationError, ClientDisconnect, OSError, Exception):
        app.add_exception_handler(kind, _handle)


async def _handle(request: Request, error: Exception) -> Response:
    problem = _problem_of(error)
    status, title = problem.status, HTTPStatus(problem.status).phrase
    detail = problem.detail.encode(errors="replace").decode()
    if "rest" in request.scope:
        geome_body = {
            "usrMessage": detail,
            "developerMessage": problem.code or title,
            "httpStatusCode": status,
            "time": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        }
        return Response(orjson.dumps(geome_body), status, problem.headers, "application/json")
    # A page reads the ledger, which may be the very thing that has failed.
    can_make_page = status < HTTPStatus.INTERNAL_SERVER_ERROR or status == HTTPStatus.INSUFFICIENT_STORAGE
    if can_make_page and wants_page(request):
        response = await anyio.to_thread.run_sync(
            partial(page, request, "problem.html", status, status_code=status, title=title, detail=detail)
        )
        response.headers.update(problem.headers)
        return response
    body = {"type": "about:blank", "title": title, "status": status, "detail": detail}
    if problem.code:
        body["code"] = problem.code
    return Response(orjson.dumps(body), status, problem.headers, "application/problem+json")


def _problem_of(error: Exception) -> _Problem:
    if is_full_disk(error):
        _log.error("%s %s", FULL_DISK, error)
        return _Problem(HTTPStatus.INSUFFICIENT_STORAGE, FULL_DISK)
    if isinstance(error, QueryError):
        status = _QUERY_STATUS.get(error.code, 400)
        return _Problem(status, str(error), error.code, {"Retry-After": "1"} if status == 503 else {})
    if isinstance(error, HTTPException):
        return _Problem(error.status_code, error.detail, headers=error.headers or {})
    if isinstance(error, RequestValidationError):
        return _Problem(422, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors()))
    if isinstance(error, HubError):
        _log.error("%s", error)
    if isinstance(error, StookError):
        status = next(status for kind, status in _STATUS.items() if isinstance(error, kind))
        headers = {"Retry-After": str(RATE_WINDOW_SECONDS)} if isinstance(error, TooOftenError) else {}
        return _Problem(status, for_a_page(error), headers=headers)
    if isinstance(error, ClientDisconnect):
        return _Problem(400, str(error))
    if isinstance(error, OSError):
        # The server itself logs only the errors that have no handler of their own kind.
        _log.error("A request failed.", exc_info=error)
    return _Problem(500, "The server failed. Its log has the cause.")
