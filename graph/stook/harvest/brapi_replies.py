"""One BrAPI request, and what its reply says apart from the records."""

import json
import re
import uuid
from dataclasses import dataclass, field
from typing import Any

from stook.findings import quoted
from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.job import Job
from stook.harvest.web import Reply
from stook.read import Input

_ABSENT = (400, 404, 405, 416, 422, 501)
# From version 1.3 a status has a messageType; before, it had a code of the server's choosing.
_ERROR_STATUS = re.compile(r"error|fail(ure|ed)?|fatal|[45]\d\d", re.IGNORECASE)


class AbsentError(HarvestError):
    """The server has no such call or page."""


@dataclass(frozen=True)
class Call:
    method: str
    path: str
    parameters: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.path + "".join(f" {name}={value}" for name, value in self.parameters.items())


@dataclass(frozen=True)
class Page:
    file: Input
    objects: list[Any]
    is_list: bool
    """Whether the result is an array, be it empty, and not one object or nothing."""
    total: int
    pages: int
    size: int
    """This and the two before are as the server announces them, or 0."""
    error: str | None
    """What the server reports to have gone wrong, though it sent objects."""
    stands_in: bool = False
    """It only gives the totals of a list whose page 0 was refused."""


def request(job: Job, call: Call, retry: bool = True, **paging: int) -> Page:
    name = f"{call} page {paging['page']}" if "page" in paging else str(call)
    url, arguments = f"{job.feed.url.rstrip('/')}/{call.path}", call.parameters | paging
    posted = call.method == "POST"

    def read(reply: Reply) -> Page:
        if reply.status != 200:
            raise AbsentError(str(reply.refusal())) if reply.status in _ABSENT else reply.refusal()
        try:
            body = json.loads(reply.path.read_bytes(), strict=False)
            told = reported_error(body)
            result = body.get("result") if told else body["result"]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise PassingError(f"The reply of {reply.url} is cut off, or is not BrAPI.") from None
        data = result.get("data", result) if isinstance(result, dict) else result
        objects = _each(data)
        error = None if told is None else f"{reply.url} reports an error: {quoted(job.without_token(told))}."
        if error and not objects:
            raise HarvestError(error)
        return Page(
            file=job.input(reply.path, name),
            objects=objects,
            is_list=isinstance(data, list),
            total=_declared(body, "totalCount"),
            pages=_declared(body, "totalPages"),
            size=_declared(body, "pageSize"),
            error=error,
        )

    to = job.spool.path / uuid.uuid4().hex
    return job.web.fetch(
        url, to, read, params=None if posted else arguments, json=arguments if posted else None, retry=retry
    )


def reported_error(body: Any) -> str | None:
    """The message of an error in a reply's status, which may come with HTTP 200."""
    metadata = body.get("metadata") if isinstance(body, dict) else None
    for status in _each(metadata.get("status") if isinstance(metadata, dict) else None):
        kind = str(status.get("messageType") or status.get("code")) if isinstance(status, dict) else ""
        if _ERROR_STATUS.fullmatch(kind):
            return str(status.get("message") or kind)
    return None


def _each(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [value] if value else []


def _declared(body: Any, key: str) -> int:
    try:
        return int(body["metadata"]["pagination"][key])
    except (KeyError, TypeError, ValueError, OverflowError):
        return 0
