"""Harvests a BrAPI endpoint, versions 1.1 to 2.x. BrAPI cannot tell what has changed, so every harvest is full."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from stook.findings import Level
from stook.harvest.brapi_calls import LISTS, Calls, discover
from stook.harvest.brapi_paging import AbsentError, Call, Listing, listed, request
from stook.harvest.job import Fetched, Job
from stook.harvest.web import HarvestError

_REQUESTS_AT_A_TIME = 3
_NO_SUCH_STUDY = "0987654321"


def harvest_brapi(job: Job) -> Fetched:
    job.spool.clear()
    calls = discover(job)
    mandatory = {"study"} if job.feed.options.get("study_only") else {"study", "germplasm"}
    lists = {kind: _list(job, calls.list_of(kind), kind, kind in mandatory) for kind in LISTS}
    studies = [study for study in lists["study"].identifiers if not study.startswith("\0")]
    wanted = [
        "germplasm",
        "observationVariable",
        *["observationUnit"] * bool(job.feed.options.get("observation_units")),
    ]
    kinds = [kind for kind in wanted if _can_list_by_study(job, calls, kind, kind in mandatory)] if studies else []
    listings = list(lists.values())
    threads = ThreadPoolExecutor(_REQUESTS_AT_A_TIME)
    try:
        for done, found in enumerate(threads.map(partial(_study, job, calls, kinds, mandatory), studies), 1):
            listings += found
            job.progress("Harvesting studies", done, len(studies))
    finally:
        threads.shutdown(cancel_futures=True)
    files = [file for listing in listings for file in listing.files]
    return Fetched(files, {}, partial=not all(listing.whole for listing in listings), latest_counts=False)


def _list(job: Job, call: Call | None, kind: str, mandatory: bool, study: str | None = None) -> Listing:
    if call is None and mandatory:
        raise HarvestError(f"The server offers no call that lists {kind} records, which is mandatory.")
    try:
        return listed(job, call, f"{kind}DbId", study) if call else Listing()
    except HarvestError as error:
        absent = isinstance(error, AbsentError)
        # Servers answer 404 for a study that has no germplasm.
        if mandatory and not (absent and study):
            raise
        outcome = "was taken to be empty" if absent else "was left out, and nothing was removed for being absent"
        job.remark(
            "call-failed", f"{call} {outcome}. {error}", Level.WARNING if mandatory or not absent else Level.MESSAGE
        )
        return Listing(whole=absent)


def _can_list_by_study(job: Job, calls: Calls, kind: str, mandatory: bool) -> bool:
    """A server that finds records for a study that does not exist is ignoring the study."""
    call = calls.of_study(kind, _NO_SUCH_STUDY)
    if call is None and (mandatory or kind == "observationUnit"):
        raise HarvestError(f"The server offers no call that lists the {kind} records of a study.")
    with suppress(HarvestError):
        if call and request(job, call, retry=False, pageSize=1).objects:
            message = (
                f"The server ignores the study when it lists {kind} records, so only links that records state are made."
            )
            job.remark("filter-ignored", message, Level.WARNING)
            return False
    return call is not None


def _study(job: Job, calls: Calls, kinds: list[str], mandatory: set[str], study: str) -> list[Listing]:
    listings = [_list(job, calls.of_study(kind, study), kind, kind in mandatory, study) for kind in kinds]
    if call := calls.detail(study):
        try:
            page = request(job, call)
        except AbsentError as error:
            job.remark("call-failed", f"The study {study} has no details. {error}", Level.WARNING)
            return listings
        if [str(each.get("studyDbId")) for each in page.objects if isinstance(each, dict)] == [study]:
            return [Listing([page.file]), *listings]
        job.remark("filter-ignored", f"{call} does not answer with that study alone, and was left out.", Level.WARNING)
    return listings
