"""One BrAPI request, and what its reply says apart from the records."""

import json
import uuid
from dataclasses import dataclass, field

from stook.harvest.error_replies import as_list, reported_error
from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.run import HarvestRun
from stook.harvest.web import Reply
from stook.model.findings import quoted
from stook.model.values import Json
from stook.read import Input

_ABSENT = (400, 404, 405, 416, 422, 501)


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
    objects: list[Json]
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


def request(run: HarvestRun, call: Call, retry: bool = True, **paging: int) -> Page:
    name = f"{call} page {paging['page']}" if "page" in paging else str(call)
    url, arguments = f"{run.feed.url.rstrip('/')}/{call.path}", call.parameters | paging
    posted = call.method == "POST"

    def read(reply: Reply) -> Page:
        if reply.status in _ABSENT:
            raise AbsentError(str(reply.refusal()))
        if reply.status != 200:
            raise reply.refusal()
        try:
            body = json.loads(reply.path.read_bytes(), strict=False)
            told = reported_error(body)
            result = body.get("result") if told else body["result"]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise PassingError(f"The reply of {reply.url} is cut off, or is not BrAPI.") from None
        data = result.get("data", result) if isinstance(result, dict) else result
        objects = as_list(data)
        error = None if told is None else f"{reply.url} reports an error: {quoted(run.without_token(told))}."
        if error and not objects:
            raise HarvestError(error)
        return Page(
            file=run.input(reply.path, name),
            objects=objects,
            is_list=isinstance(data, list),
            total=_declared(body, "totalCount"),
            pages=_declared(body, "totalPages"),
            size=_declared(body, "pageSize"),
            error=error,
        )

    to = run.spool.path / uuid.uuid4().hex
    return run.web.fetch(
        url, to, read, params=None if posted else arguments, json=arguments if posted else None, retry=retry
    )


def _declared(body: Json, key: str) -> int:
    try:
        return int(body["metadata"]["pagination"][key])
    except (KeyError, TypeError, ValueError, OverflowError):
        return 0
