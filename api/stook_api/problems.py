"""Errors as `application/problem+json` (RFC 9457)."""

import logging
from collections.abc import Mapping
from http import HTTPStatus

import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from stook.errors import GoneError, HubError, NotFoundError, QueryError, StookError

_QUERY_STATUS = {
    "busy": 503,
    "not-acceptable": 406,
    "out-of-memory": 422,
    "query-too-long": 413,
    "result-too-large": 422,
    "store-failed": 500,
    "timeout": 504,
    "worker-died": 422,
}

_log = logging.getLogger("stook")


def answer_with_problems(app: FastAPI) -> None:
    for kind in (StookError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _handle)


def problem(status: int, detail: str, code: str | None = None, headers: Mapping[str, str] | None = None) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    body["detail"] = detail.encode(errors="replace").decode()
    content = orjson.dumps(body | ({"code": code} if code else {}))
    return Response(content, status, headers, "application/problem+json")


async def _handle(request: Request, error: Exception) -> Response:
    if isinstance(error, QueryError):
        status = _QUERY_STATUS.get(error.code, 400)
        return problem(status, str(error), error.code, {"Retry-After": "1"} if status == 503 else None)
    if isinstance(error, HTTPException):
        return problem(error.status_code, error.detail, headers=error.headers)
    if isinstance(error, RequestValidationError):
        return problem(422, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors()))
    if isinstance(error, HubError):
        _log.error("%s", error)
        return problem(503, "The hub's data cannot be reached just now. The server's log has the cause.")
    if isinstance(error, StookError):
        status = 410 if isinstance(error, GoneError) else 404 if isinstance(error, NotFoundError) else 400
        return problem(status, str(error))
    return problem(500, "The server failed. Its log has the cause.")
