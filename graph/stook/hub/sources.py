"""A source as its steward and its provider see it: its state and history, its removal, and going back."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from stook.accounts import accounts
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.brapi.descriptors import read_descriptor
from stook.federations.geome import projects
from stook.harvest.schedule import spelled
from stook.hub.descriptions import LONGEST, describe, description_of
from stook.hub.overview import Source, overview
from stook.hub.permissions import is_member, ledger_for
from stook.hub.service import Service
from stook.model.errors import ConflictError, UsageError
from stook.output.reports.groups import CauseGroup, grouped
from stook.pipeline.history import removal, reports
from stook.pipeline.history.differences import Change, differences, published
from stook.pipeline.history.rollback import before_latest_change, rollback
from stook.pipeline.publish.hooks import fixed_profile
from stook.pipeline.report import Report
from stook.pipeline.submit.scope import scoped
from stook.pipeline.submit.submission import UNNAMED, Submission, inputs
from stook.profile import Profile, load_profile
from stook.storage.kept_profiles import current_profile
from stook.storage.ledger import removals, sources, submissions
from stook.storage.ledger.submissions import PastSubmission

__all__ = ["LONGEST", "describe", "description_of", "spelled"]

_KEYS_NAMED = 20


@dataclass(frozen=True)
class ChangesShown:
    """A stretch of what changed between two submissions."""

    end: PastSubmission
    counts: Counter[str]
    """Of all the changes, by their kind."""
    changes: list[Change]


@dataclass(frozen=True)
class RollbackPlan:
    """What going back would do. Without a submission to go back to, it undoes the source's removal."""

    to: PastSubmission | None
    latest: int | None = None
    """The last of the submissions that it undoes."""
    added: int = 0
    changed: int = 0
    removed: int = 0
    going: Sequence[str] = ()
    """The keys of the first records that would be removed."""
    undoes_private_changes: bool = False
    """The source is public, and was private when some of those were made."""


@dataclass(frozen=True)
class ProfileChange:
    source: str
    records: int
    before: str
    after: str


def seen_by(service: Service, account: Account | None) -> list[Source]:
    with ledger_for(service.folder, account) as ledger:
        return overview(service.folder, ledger)


def history(service: Service, account: Account, source: str) -> list[PastSubmission]:
    with ledger_for(service.folder, account) as ledger:
        return submissions.history(ledger, source)


def past_report(service: Service, account: Account, source: str, number: int) -> tuple[PastSubmission, Report]:
    with ledger_for(service.folder, account) as ledger:
        return submissions.get(ledger, source, number), reports.report_of(ledger, source, number)


def causes_in(service: Service, account: Account, submission: PastSubmission) -> list[CauseGroup]:
    _, report = past_report(service, account, submission.source, submission.number)
    return grouped(report.findings)


def changes(
    service: Service, account: Account, source: str, *, before: int | None, after: int | None, wanted: range
) -> ChangesShown:
    with ledger_for(service.folder, account) as ledger:
        shown = ChangesShown(published(ledger, source, after), Counter(), [])
        for index, change in enumerate(differences(ledger, source, before, after)):
            shown.counts[change.kind] += 1
            if index in wanted:
                shown.changes.append(change)
    return shown


def rollback_plan(service: Service, account: Account, source: str, to: int | None) -> RollbackPlan:
    with ledger_for(service.folder, account) as ledger:
        if removed := removals.find(ledger, source):
            if to is not None:
                raise ConflictError(f"the source {source} was removed; bring it back first")
            return RollbackPlan(None, added=removed.source.records)
        target = before_latest_change(ledger, source) if to is None else published(ledger, source, to)
        since: Counter[str] = Counter()
        going: list[str] = []
        for change in differences(ledger, source, target.number, None):
            since[change.kind] += 1
            if change.kind == "added" and len(going) < _KEYS_NAMED:
                going.append(change.key)
        latest = published(ledger, source).number
    with service.folder.reading() as ledger:
        in_private = submissions.made_in_private(ledger, source, after=target.number)
        is_public = not sources.is_private(ledger, source)
    return RollbackPlan(
        target,
        latest=latest,
        added=since["removed"],
        changed=since["changed"],
        removed=since["added"],
        going=going,
        undoes_private_changes=is_public and any(map(submissions.changes_records, in_private)),
    )


def remove(service: Service, name: str, who: str, purge: bool) -> int:
    """With the source go the grants of it. Returns how many records it had."""
    folder = service.folder
    with accounts_database(folder) as database:
        providers = accounts.providers_of(database, name)
    removed = removal.remove_source(folder, name, who=who, providers=providers, purge=purge, limits=service.limits)
    with accounts_database(folder, write=True) as database:
        accounts.set_providers(database, name, ())
    return removed


def roll_back(service: Service, source: str, to: int | None, who: str) -> Report:
    """A source that comes back from its removal has the providers that it had."""
    with service.folder.reading() as ledger:
        removed = removals.find(ledger, source)
    report = rollback(service.folder, source, to, who, service.limits)
    if removed and report.status == "published":
        _give_back(service, source, removed.providers)
    return report


def profile_today(service: Service, source: str, given: str | None) -> Profile:
    """The profile to judge a source's stored records by. One that is given must be a newer form of the source's own."""
    with service.folder.reading() as ledger:
        current, fixed = current_profile(ledger, source), fixed_profile(ledger, source)
    if not given:
        return fixed or current
    if fixed:
        raise UsageError(f"{source} is an expedition, and is judged by its project's configuration")
    loaded = load_profile(given)
    if loaded.name != current.name:
        raise UsageError(f"{source} was read as {current.name}; to make it {loaded.name}, hand its files in again")
    return loaded


def profile_change(
    service: Service, profile: str, *, source: str | None, files: Sequence[Path] = (), descriptor: Path | None = None
) -> ProfileChange | None:
    """Whether a source has another profile so far. Without its name, the files or the descriptor may give it."""
    if not service.exists:
        return None
    loaded = load_profile(profile)
    if descriptor and not source:
        source = read_descriptor(descriptor).identifier
    with service.folder.reading() as ledger:
        if files and not source:
            submission = Submission(inputs(files, service.limits, None), loaded, UNNAMED, service.limits)
            source = scoped(submission, ledger).source
        held = sources.find(ledger, source or UNNAMED)
    if held is None or held.profile == loaded.name:
        return None
    return ProfileChange(held.name, held.records, before=held.profile, after=loaded.name)


def _give_back(service: Service, source: str, providers: list[int]) -> None:
    """Whoever has left an expedition's project meanwhile does not get the expedition back."""
    with service.folder.reading() as ledger:
        expedition = projects.of_source(ledger, source)
    with accounts_database(service.folder, write=True) as database:
        former = [account for account in accounts.all_accounts(database) if account.id in providers]
        remaining = [account.id for account in former if expedition is None or is_member(account, expedition)]
        accounts.set_providers(database, source, remaining)
