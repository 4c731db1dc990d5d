"""Harvests a BrAPI endpoint, versions 1.1 to 2.x. BrAPI cannot tell what has changed, so every harvest is full."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from stook.federations.brapi.calls import LISTS, Calls, discover, every_name, for_any_study
from stook.federations.brapi.paging import NO_IDENTIFIER, Listing, listed
from stook.federations.brapi.replies import AbsentError, Call, request
from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.kinds import DESCRIBED_OPTIONS, HarvestKind
from stook.harvest.run import Fetched, HarvestRun, part_of
from stook.model.findings import Level

_REQUESTS_AT_A_TIME = 3
_NO_SUCH_STUDY = "0987654321"
_LIST_OF_CALLS = "calls"


def harvest_brapi(run: HarvestRun) -> Fetched:
    run.spool.clear()
    mandatory = {"study"} if run.feed.options.get("study_only") else {"study", "germplasm"}
    endpoint = _Endpoint(run, discover(run), mandatory, {name.lower() for name in run.answered_before})
    lists = {kind: endpoint.listing(endpoint.calls.list_of(kind), kind) for kind in LISTS}
    studies = [study for study in lists["study"].identifiers if not study.startswith(NO_IDENTIFIER)]
    wanted = ["germplasm", "observationVariable"]
    if run.feed.options.get("observation_units"):
        wanted.append("observationUnit")
    usable = {kind: endpoint.can_list_by_study(kind) for kind in wanted} if studies else {}
    listings = list(lists.values())
    threads = ThreadPoolExecutor(_REQUESTS_AT_A_TIME)
    try:
        for done, found in enumerate(threads.map(partial(endpoint.study, usable), studies), 1):
            listings += found
            run.progress("Harvesting studies", done, len(studies))
    finally:
        threads.shutdown(cancel_futures=True)
    files = [file for listing in listings for file in listing.files]
    answered = _to_remember({part_of(file.name) for file in files}, endpoint)
    return Fetched(files, {}, answered=answered, latest_counts=False, told_in_parts=True)


def _to_remember(answered: set[str], endpoint: "_Endpoint") -> set[str]:
    """The calls whose silence will be a gap next time: not those guessed while the server failed to list its own."""
    if not endpoint.calls.are_guessed:
        return answered | {_LIST_OF_CALLS}
    if _LIST_OF_CALLS not in endpoint.answered_before:
        return answered
    known = set(map(for_any_study, endpoint.answered_before))
    return {name for name in answered if for_any_study(name) in known} | {_LIST_OF_CALLS}


@dataclass(frozen=True)
class _Endpoint:
    run: HarvestRun
    calls: Calls
    mandatory: set[str]
    answered_before: set[str]
    """In lower case."""

    def listing(self, call: Call | None, kind: str, study: str | None = None) -> Listing:
        """A mandatory list ends the harvest if it cannot be begun, or if its failure may pass."""
        is_mandatory = kind in self.mandatory
        if call is None:
            if is_mandatory and study is None:
                raise HarvestError(f"The server offers no call that lists {kind} records, which is mandatory.")
            of_study = f" of the study {study}" if study else ""
            self._missed(kind, study, f"The server no longer lists the {kind} records{of_study}.")
            return Listing()
        try:
            listing = listed(self.run, call, f"{kind}DbId", study)
        except HarvestError as error:
            if is_mandatory and (study is None or isinstance(error, PassingError)):
                raise
            # Servers answer 404 for a call that they lack, and for a study that has no germplasm.
            if not isinstance(error, AbsentError):
                self.run.gap("call-failed", f"{call} failed. {error}")
            elif not self._missed(kind, study, f"{call} failed. {error}"):
                level = Level.WARNING if is_mandatory else Level.MESSAGE
                self.run.remark("call-failed", f"{call} was taken to be empty. {error}", level)
            return Listing()
        if listing.shortfall:
            self.run.gap("list-incomplete", listing.shortfall)
        elif listing.is_blank:
            self._missed(kind, study, f"{call} answered with no list.")
        elif not listing.identifiers:
            self._missed(kind, study, f"{call} had records before, and the server sent none.")
        return listing

    def can_list_by_study(self, kind: str) -> bool:
        """A server that finds records for a study that does not exist is ignoring the study."""
        call = self.calls.of_study(kind, _NO_SUCH_STUDY)
        if call is None and (kind in self.mandatory or kind == "observationUnit"):
            raise HarvestError(f"The server offers no call that lists the {kind} records of a study.")
        with suppress(HarvestError):
            if call and request(self.run, call, retry=False, pageSize=1).objects:
                ignored = f"The server ignores the study when it lists {kind} records"
                self.run.remark(
                    "filter-ignored", f"{ignored}, so only links that records state are made.", Level.WARNING
                )
                return False
        return call is not None

    def study(self, usable: dict[str, bool], study: str) -> list[Listing]:
        calls = {kind: self.calls.of_study(kind, study) if is_usable else None for kind, is_usable in usable.items()}
        return [self._details(study), *(self.listing(call, kind, study) for kind, call in calls.items())]

    def _details(self, study: str) -> Listing:
        call, key = self.calls.detail(study), f"study:{study}"
        lacking = f"The study {study} has no details."
        if call is None:
            self._missed("study", study, f"{lacking} The server no longer offers them.", key)
            return Listing()
        try:
            page = request(self.run, call)
        except HarvestError as error:
            if not isinstance(error, AbsentError):
                self.run.gap("call-failed", f"{lacking} {error}", key)
            elif not self._missed("study", study, f"{lacking} {error}", key):
                self.run.remark("call-failed", f"{lacking} {error}", Level.WARNING)
            return Listing()
        if page.error:
            self.run.gap("call-failed", page.error, key)
        if [str(each.get("studyDbId")) for each in page.objects if isinstance(each, dict)] == [study]:
            return Listing([page.file])
        cause = f"{call} does not answer with that study alone, and was left out."
        if not self._missed("study", study, cause, key):
            self.run.remark("filter-ignored", cause, Level.WARNING)
        return Listing()

    def _missed(self, kind: str, study: str | None, cause: str, record: str | None = None) -> bool:
        """Reports a gap if the call has brought records before, and returns whether it has."""
        is_missed = not self.answered_before.isdisjoint(every_name(kind, study))
        if is_missed:
            self.run.gap("call-failed", cause, record)
        return is_missed


BRAPI = HarvestKind(harvest_brapi, "brapi", ("observation_units", *DESCRIBED_OPTIONS))
