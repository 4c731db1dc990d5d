"""Harvests by OAI-PMH. Each page is saved as it arrives, so an interrupted harvest goes on from its last token."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import unquote

from stook.harvest.errors import HarvestError
from stook.harvest.oai_client import OaiReply, RejectedError, ask, saved_reply
from stook.harvest.oai_progress import Seen, nothing_seen
from stook.harvest.oai_repository import PLAIN_FORMAT, Repository, formats, identify, require_set
from stook.harvest.run import Fetched, HarvestRun
from stook.model.errors import FatalError
from stook.model.findings import quoted
from stook.model.values import Json

_MOST_RESTARTS = 2
_LONGEST_ERROR = 300
_EMPTY_PAGE = "an empty page"
_REPEATED_PAGE = "a page of records that had come before"
_IDLE_PAGES_AFTER_THE_LAST_RECORD = 10
# For fewer records than this, all the others are not made to do without the richer format.
_SHARE_LACKING_IN_A_POOR_FORMAT = 0.1
# A server whose clock was never set reports a year such as 1970.
_LAST_IMPLAUSIBLE_YEAR = 1990


class _ForgottenTokenError(HarvestError):
    """The repository no longer knows a token that it gave."""


class _PoorFormatError(Exception):
    """The plain format has mandatory values that the richer one lacks."""


@dataclass
class _Listing:
    """How far the harvest has come."""

    prefixes: list[str]
    sinces: list[str]
    """The `from` arguments left to try, each coarser than the last. The empty one asks for everything."""
    sets: list[str]
    """Those still to list. The empty one is the whole repository."""
    asked: list[Json]
    """What the harvest was begun with. An interrupted one goes on only if that is still the same."""
    started: str = ""
    pages: int = 0
    set_starts_at: int = 0
    token: str = ""
    listed: int = 0
    """The records of this set that have come, each counted once."""
    promised: int = 0
    interruption: str = ""
    """What the server wrote in this set's list, where records or a token should be."""
    odd_pages: dict[str, int] = field(default_factory=dict)
    """How many of this set's pages brought nothing, by their kind."""
    oddities: dict[str, int] = field(default_factory=dict)
    """The same for the sets that are done, unless their size showed them to be whole."""
    answered: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    is_format_tried: bool = False

    @property
    def has_all_it_promised(self) -> bool:
        return self.listed >= self.promised > 0

    def begin_set(self) -> None:
        self.pages, self.token, self.listed, self.promised = self.set_starts_at, "", 0, 0
        self.interruption, self.odd_pages = "", {}

    def note_odd_page(self, page: OaiReply) -> None:
        # A list of changes may well have empty pages, and removes nothing for being absent.
        if page.identifiers or not self.sinces[0]:
            kind = _REPEATED_PAGE if page.identifiers else _EMPTY_PAGE
            name = f"{kind} in the set {self.sets[0]}" if self.sets[0] else kind
            self.odd_pages[name] = self.odd_pages.get(name, 0) + 1


def harvest_oai(run: HarvestRun) -> Fetched:
    asked = [run.feed.url, run.feed.options, run.feed.position, run.full]
    saved = run.spool.saved()
    can_go_on = saved.get("asked") == asked and saved.keys() == {each.name for each in fields(_Listing)}
    listing = _Listing(**saved) if can_go_on else _planned(run, asked)
    while listing.sets:
        if cause := _list_set(run, listing):
            listing.gaps.append(cause)
        if listing.listed:
            listing.answered.append(f"set {listing.sets[0]}")
        if not listing.listed == listing.promised > 0:
            listing.oddities |= listing.odd_pages
        listing.sets.pop(0)
        listing.set_starts_at = listing.pages
        listing.begin_set()
        run.spool.save(asdict(listing))
    for cause in listing.gaps:
        run.gap("list-incomplete", cause)
    changes_only = bool(listing.sinces[0])
    position = run.feed.position | {"from": listing.started, "prefix": listing.prefixes[0]}
    if not changes_only:
        position["full"] = datetime.now(UTC).isoformat()
    pages = [run.input(_path(run, number), f"page {number + 1}") for number in range(listing.pages)]
    advice = _advice(run, listing.prefixes[0])
    return Fetched(
        pages,
        position,
        changes_only,
        listing.answered,
        advice_on_missing_values=advice,
        has_headers=True,
        oddities=listing.oddities,
    )


def _advice(run: HarvestRun, prefix: str) -> str | None:
    if prefix == PLAIN_FORMAT or run.feed.options.get("metadata_prefix"):
        return None
    return (
        f"Some records in {prefix} lack what is mandatory. {PLAIN_FORMAT} may have it: "
        "the hub's steward can have the source harvested in that format."
    )


def _planned(run: HarvestRun, asked: list[Json]) -> _Listing:
    run.spool.clear()
    repository = identify(run)
    return _Listing(formats(run), _sinces(run, repository), list(run.feed.options.get("sets") or [""]), asked)


def _sinces(run: HarvestRun, repository: Repository) -> list[str]:
    position = run.feed.position
    if run.full or "from" not in position:
        return [""]
    if not repository.reports_deletions:
        days = run.web.limits.full_harvest_days
        if datetime.now(UTC) - datetime.fromisoformat(position["full"]) >= timedelta(days=days):
            return [""]
        message = f"The repository may not report deletions. A full harvest finds them, and is made every {days} days."
        run.remark("deletions-unreported", message)
    # One unit of overlap, for what changed while the last harvest's first page was being made.
    last = datetime.fromisoformat(position["from"])
    second = (last - timedelta(seconds=1)).strftime("%Y-%m-%dT%H:%M:%SZ")
    day = (last - timedelta(days=1)).date().isoformat()
    return [second, day, ""] if repository.to_the_second else [day, ""]


def _list_set(run: HarvestRun, listing: _Listing) -> str | None:
    """Lists the present set. Returns why its list may not be whole."""
    restarts = 0
    while True:
        try:
            with nothing_seen() as seen:
                _recall_pages(run, listing, seen)
                return _follow_tokens(run, listing, seen)
        except _ForgottenTokenError:
            restarts += 1
            if restarts > _MOST_RESTARTS:
                raise
            run.remark("harvest-adjusted", "The repository forgot its place in the list, which was begun again.")
        except _PoorFormatError:
            message = f"Records in {listing.prefixes[0]} lack what is mandatory, so {PLAIN_FORMAT} was taken instead."
            run.remark("harvest-adjusted", message)
            listing.prefixes = [PLAIN_FORMAT]
        listing.begin_set()
        run.spool.save(asdict(listing))


def _recall_pages(run: HarvestRun, listing: _Listing, seen: Seen) -> None:
    """An interrupted harvest has left pages, which later ones may repeat."""
    try:
        for number in range(listing.set_starts_at, listing.pages):
            seen.add(saved_reply(run, _path(run, number), "ListRecords"))
    except FatalError:
        # The next harvest begins anew, and does not fail at the same page.
        run.spool.clear()
        raise


def _follow_tokens(run: HarvestRun, listing: _Listing, seen: Seen) -> str | None:
    while True:
        page = _next_page(run, listing)
        listing.started = listing.started or _moment(page.text("responseDate"))
        if page.error:
            _require_empty_list(run, listing, page)
            return _shortfall(run, listing, page, seen)
        if seen.add(page):
            _try_format(run, listing)
            listing.pages += 1
        listing.listed, listing.promised = seen.records, max(listing.promised, page.list_size)
        run.progress("Harvesting", listing.listed, listing.promised or None)
        token = page.text("resumptionToken")
        listing.interruption = listing.interruption or run.without_token(page.interruption)
        if seen.idle_pages and (token or listing.token):
            listing.note_odd_page(page)
        if not token:
            return _shortfall(run, listing, page, seen)
        if _never_ends(run, listing, seen, token):
            return _endless_list(run, listing)
        seen.tokens.add(token)
        listing.token = token
        run.spool.save(asdict(listing))


def _never_ends(run: HarvestRun, listing: _Listing, seen: Seen, token: str) -> bool:
    patience = run.web.limits.max_idle_pages
    if listing.has_all_it_promised:
        patience = min(patience, _IDLE_PAGES_AFTER_THE_LAST_RECORD)
    return seen.idle_pages > patience or (seen.idle_pages > 0 and token in seen.tokens)


def _endless_list(run: HarvestRun, listing: _Listing) -> str:
    """It is published if it has brought all that it announced, and else fails."""
    if listing.has_all_it_promised:
        return f"The list never ends, though the {listing.promised:,} records that it announced have come."
    listing.begin_set()
    run.spool.save(asdict(listing))
    raise HarvestError("The list never ends: the repository keeps sending pages with nothing new.")


def _try_format(run: HarvestRun, listing: _Listing) -> None:
    """Judges a richer format by the first page that has records, and compares it with the plain one if it is poor."""
    if listing.is_format_tried or listing.set_starts_at or PLAIN_FORMAT not in listing.prefixes[1:]:
        return
    lacking = run.share_lacking(run.input(_path(run, listing.pages), "page"))
    listing.is_format_tried = lacking is not None
    if lacking is None or lacking < _SHARE_LACKING_IN_A_POOR_FORMAT:
        return
    trial = run.spool.path / "trial"
    try:
        _first_page(run, replace(listing, prefixes=[PLAIN_FORMAT]), trial)
    except HarvestError:
        return
    plain = run.share_lacking(run.input(trial, "page"))
    if plain is not None and plain < lacking:
        raise _PoorFormatError


def _next_page(run: HarvestRun, listing: _Listing) -> OaiReply:
    to = _path(run, listing.pages)
    if not listing.token:
        return _first_page(run, listing, to)
    page = ask(run, "ListRecords", to, resumptionToken=listing.token)
    if page.error == "badResumptionToken" and unquote(listing.token) != listing.token:
        # Some servers hand out a token that is already encoded for a URL.
        page = ask(run, "ListRecords", to, resumptionToken=unquote(listing.token))
    return page


def _first_page(run: HarvestRun, listing: _Listing, to: Path) -> OaiReply:
    while True:
        arguments = {"metadataPrefix": listing.prefixes[0], "from": listing.sinces[0], "set": listing.sets[0]}
        # Sets that were already listed fix the format, and whether the harvest is a full one.
        coarser = listing.sinces[1:] if not listing.set_starts_at or listing.sinces[2:] else []
        try:
            page = ask(run, "ListRecords", to, **{name: value for name, value in arguments.items() if value})
        except RejectedError:
            if not coarser:
                raise
        else:
            if page.error == "cannotDisseminateFormat" and listing.prefixes[1:] and not listing.set_starts_at:
                listing.prefixes.pop(0)
                continue
            if page.error != "badArgument" or not coarser:
                return page
        instead = f"from={coarser[0]}" if coarser[0] else "everything"
        run.remark("harvest-adjusted", f"The repository refused from={listing.sinces[0]}; {instead} was asked for.")
        listing.sinces = coarser


def _require_empty_list(run: HarvestRun, listing: _Listing, page: OaiReply) -> None:
    if page.error != "noRecordsMatch":
        explanation = run.without_token(page.text("error"))[:_LONGEST_ERROR]
        kind = _ForgottenTokenError if page.error == "badResumptionToken" else HarvestError
        raise kind(f"The repository answered {page.error}: {explanation}")
    if listing.sets[0] and not listing.token:
        require_set(run, listing.sets[0])


def _shortfall(run: HarvestRun, listing: _Listing, last: OaiReply, seen: Seen) -> str | None:
    """Why the list of the present set may not be whole."""
    if listing.listed < listing.promised:
        return f"The repository announced {listing.promised:,} records and sent {listing.listed:,}."
    # A size that was exceeded is wrong, and shows nothing.
    if listing.listed == listing.promised > 0:
        return None
    if listing.interruption:
        return f"The repository wrote {quoted(listing.interruption)} where records or a token should be."
    if not run.holds_records:
        return None
    if listing.token and seen.is_repeating:
        return f"After {listing.listed:,} records, the repository ended its list with some that it had sent before."
    if listing.token and not (last.identifiers or last.all("resumptionToken")):
        return f"The repository promised another page after {listing.listed:,} records, and sent none."
    name = listing.sets[0]
    if name and not (listing.listed or listing.sinces[0]) and f"set {name}" in run.answered_before:
        return f"The set {name} had records before, and the repository sent none."
    return None


def _moment(response_date: str) -> str:
    """The repository's own clock, where it can be read; else a day ago, to be safe."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(response_date)
        if moment.year > _LAST_IMPLAUSIBLE_YEAR:
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC).isoformat()
    return (datetime.now(UTC) - timedelta(days=1)).isoformat()


def _path(run: HarvestRun, number: int) -> Path:
    return run.spool.path / f"{number:08}.xml"
