"""Pages through one BrAPI list. Servers' totals cannot be trusted, so it goes on until nothing new comes."""

import hashlib
import json
from dataclasses import dataclass, field, replace

from stook.federations.brapi.replies import AbsentError, Call, Page, request
from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.run import HarvestRun
from stook.model.values import Json
from stook.read import Input

NO_IDENTIFIER = "\0"
"""Begins the hash that stands for an object which has no identifier."""

_PAGE_SIZE = 1000
_MOST_PAGES = 200_000


@dataclass
class Listing:
    files: list[Input] = field(default_factory=list)
    identifiers: dict[str, None] = field(default_factory=dict)
    sent: int = 0
    """The objects that came, without those that an earlier page had."""
    page_sizes: list[int] = field(default_factory=list)
    is_blank: bool = False
    """The reply held no list, not even an empty one."""
    shortfall: str | None = None
    """Why the list may not be whole."""


def listed(run: HarvestRun, call: Call, id_key: str, within: str | None = None) -> Listing:
    page = first = _first_page(run, call)
    if _is_blank(first, id_key) and not first.total:
        return Listing(is_blank=True)
    listing, failure = Listing(), None
    for number in range(1, _MOST_PAGES):
        news = _take(listing, page, id_key, within)
        # Where pages count from 1, page 0 is empty or the same as page 1; either way there may be more.
        if not (news or number == 1 or (number == 2 and page.objects)):
            break
        expected = number < first.pages and len(listing.identifiers) < first.total
        try:
            page = _later_page(run, call, number, id_key, expected)
        except HarvestError as error:
            if expected and isinstance(error, PassingError):
                raise
            failure = error
            break
    else:
        raise HarvestError(f"The list of {call} never ends.")
    is_stuck = failure is None and bool(page.objects)
    if is_stuck and len(listing.identifiers) < first.total:
        _take(listing, request(run, call, page=0, pageSize=first.total), id_key, within)
    listing.shortfall = listing.shortfall or _shortfall(call, listing, first, failure)
    return listing


def _first_page(run: HarvestRun, call: Call) -> Page:
    try:
        return request(run, call, page=0, pageSize=_PAGE_SIZE)
    except AbsentError:
        # This may be a server whose first page is 1, and which says so. Only its totals show that none was missed.
        page = request(run, call, page=1, pageSize=_PAGE_SIZE)
        if not (page.objects or page.total):
            raise
        return replace(page, objects=[], is_list=True, stands_in=True)


def _later_page(run: HarvestRun, call: Call, number: int, id_key: str, expected: bool) -> Page:
    page = request(run, call, retry=expected, page=number, pageSize=_PAGE_SIZE)
    if _is_blank(page, id_key):
        raise HarvestError(f"Page {number} holds no list.")
    return page


def _is_blank(page: Page, id_key: str) -> bool:
    return not page.is_list and not any(isinstance(each, dict) and id_key in each for each in page.objects)


def _take(listing: Listing, page: Page, id_key: str, within: str | None) -> bool:
    """Returns whether the page had anything new."""
    identifiers = [_identifier(each, id_key) for each in page.objects]
    new = [identifier for identifier in identifiers if identifier not in listing.identifiers]
    if new:
        listing.identifiers |= dict.fromkeys(new)
        listing.files.append(replace(page.file, within=within))
        listing.page_sizes.append(len(identifiers))
        listing.sent += len(new)
        listing.shortfall = listing.shortfall or page.error
        if any(identifier.startswith(NO_IDENTIFIER) for identifier in new):
            listing.shortfall = listing.shortfall or f"{page.file.name} has entries with no {id_key}."
    return bool(new)


def _identifier(entity: Json, id_key: str) -> str:
    identifier = entity.get(id_key) if isinstance(entity, dict) else None
    if isinstance(identifier, list):
        identifier = next(iter(identifier), None)
    if not isinstance(identifier, str | int | float) or not str(identifier).strip():
        return f"{NO_IDENTIFIER}{hashlib.sha256(json.dumps(entity).encode()).hexdigest()}"
    return str(identifier)


def _shortfall(call: Call, listing: Listing, first: Page, failure: HarvestError | None) -> str | None:
    pages = len(listing.page_sizes)
    if listing.sent < first.total:
        return f"{call} announced {first.total:,} records and sent {listing.sent:,}. {failure or ''}".strip()
    if listing.sent == first.total > 0:
        return None
    if not first.total and first.pages > max(pages, 1):
        return f"{call} announced {first.pages:,} pages and sent {pages:,}. {failure or ''}".strip()
    if first.stands_in:
        return f"{call} has no page 0, and no total that shows whether its pages count from 1."
    if failure and not _has_ended(listing, first):
        return f"{call} failed after {listing.sent:,} records, with no sign that those were all. {failure}"
    return None


def _has_ended(listing: Listing, first: Page) -> bool:
    """Some servers fail when asked past their last page, which is known by its number or by not being full."""
    sizes = listing.page_sizes
    if not sizes or (not first.total and len(sizes) == first.pages):
        return True
    return sizes[-1] < (sizes[0] if len(sizes) > 1 else first.size)
