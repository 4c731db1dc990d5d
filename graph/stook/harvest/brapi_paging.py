"""Pages through one BrAPI list. Servers' totals cannot be trusted, so it goes on until nothing new comes."""

import hashlib
import json
import uuid
from dataclasses import dataclass, field, replace
from typing import Any

from stook.findings import Level
from stook.harvest.job import Job
from stook.harvest.web import HarvestError, PassingError, Reply
from stook.read import Input

_PAGE_SIZE = 1000
_MOST_PAGES = 200_000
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


@dataclass
class Page:
    file: Input
    objects: list[Any]
    total: int
    pages: int


@dataclass
class Listing:
    files: list[Input] = field(default_factory=list)
    identifiers: dict[str, None] = field(default_factory=dict)
    sent: int = 0
    whole: bool = True


def request(job: Job, call: Call, retry: bool = True, **paging: int) -> Page:
    name = f"{call} page {paging['page']}" if "page" in paging else str(call)
    url, arguments = f"{job.feed.url.rstrip('/')}/{call.path}", call.parameters | paging
    posted = call.method == "POST"

    def read(reply: Reply) -> Page:
        if reply.status != 200:
            raise AbsentError(str(reply.refusal())) if reply.status in _ABSENT else reply.refusal()
        try:
            body = json.loads(reply.path.read_bytes(), strict=False)
            result = body["result"] or {"data": []}
            objects = result if isinstance(result, list) else (result["data"] or []) if "data" in result else [result]
            objects = objects if isinstance(objects, list) else [objects]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise PassingError(f"The reply of {reply.url} is cut off, or is not BrAPI.") from None
        return Page(job.input(reply.path, name), objects, _declared(body, "totalCount"), _declared(body, "totalPages"))

    to = job.spool.path / uuid.uuid4().hex
    return job.web.fetch(
        url, to, read, params=None if posted else arguments, json=arguments if posted else None, retry=retry
    )


def listed(job: Job, call: Call, id_key: str, within: str | None = None) -> Listing:
    listing = Listing()
    first = _first_page(job, call)
    page: Page | None = first
    for number in range(1, _MOST_PAGES):
        news = page is not None and _take(listing, page, id_key, within)
        # Where pages count from 1, page 0 is empty or the same as page 1; either way there may be more.
        if page is None or not (news or number == 1 or (number == 2 and page.objects)):
            break
        page = _later_page(job, call, number, expected=number < first.pages and len(listing.identifiers) < first.total)
    else:
        raise HarvestError(f"The list of {call} never ends.")
    stuck = page is not None and bool(page.objects)
    if stuck and len(listing.identifiers) < first.total:
        _take(listing, request(job, call, page=0, pageSize=first.total), id_key, within)
    _check_count(job, call, listing, first.total, stuck)
    return listing


def _first_page(job: Job, call: Call) -> Page:
    try:
        return request(job, call, page=0, pageSize=_PAGE_SIZE)
    except AbsentError:
        # This may be a server whose first page is 1, and which says so.
        return replace(request(job, call, page=1, pageSize=_PAGE_SIZE), objects=[])


def _later_page(job: Job, call: Call, number: int, expected: bool) -> Page | None:
    try:
        return request(job, call, retry=expected, page=number, pageSize=_PAGE_SIZE)
    except AbsentError:
        return None
    except PassingError:
        # Some servers fail when asked past their last page.
        if expected:
            raise
        return None


def _take(listing: Listing, page: Page, id_key: str, within: str | None) -> bool:
    before = len(listing.identifiers)
    for each in page.objects:
        identifier = each.get(id_key) if isinstance(each, dict) else None
        identifier = identifier[0] if isinstance(identifier, list) and identifier else identifier
        unnamed = f"\0{hashlib.sha256(json.dumps(each).encode()).hexdigest()}" if identifier in (None, "") else None
        listing.identifiers[unnamed or str(identifier)] = None
    if len(listing.identifiers) == before:
        return False
    listing.files.append(replace(page.file, within=within))
    listing.sent += len(page.objects)
    return True


def _check_count(job: Job, call: Call, listing: Listing, total: int, stuck: bool) -> None:
    if listing.sent < total:
        listing.whole = not stuck
        kept = " Its paging does not advance, so nothing was removed for being absent." * stuck
        job.remark(
            "list-incomplete", f"{call} announced {total:,} records and sent {listing.sent:,}.{kept}", Level.WARNING
        )


def _declared(body: Any, key: str) -> int:
    try:
        return int(body["metadata"]["pagination"][key])
    except (KeyError, TypeError, ValueError, OverflowError):
        return 0
