"""Asking for a job, and following it. What can be refused at once is refused here, before it is queued."""

from collections.abc import Iterable, Sequence
from typing import IO

from stook.accounts import rates
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.hub import permissions, profiles
from stook.hub.jobs import anonymous, job_queue
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.tasks import FilesTask, HarvestTask, RecheckTask, RollbackTask, ShaclTask, UploadTask
from stook.hub.service import Service
from stook.model.addresses import checked_source_name
from stook.model.errors import ConflictError, NotFoundError
from stook.pipeline.history.differences import published
from stook.pipeline.history.rollback import before_latest_change
from stook.storage.ledger import feeds, removals, sources

Files = Iterable[tuple[str, IO[bytes]]]
"""Uploaded files, each with the name that its sender gave it."""


def check(service: Service, account: Account | None, profile: str, files: Files) -> str:
    """Without a profile, the job tells it from the files."""
    task = FilesTask("check", profiles.named(service, profile).name if profile else None)
    return job_queue.add(service.folder, task, None, account.name if account else None, files)


def submit(
    service: Service, account: Account, source: str, files: Files, *, profile: str, preview: bool, allow_shrink: bool
) -> str:
    """Only a new source needs its profile named."""
    with permissions.ledger_for(service.folder, account) as ledger:
        held = sources.find(ledger, checked_source_name(source))
    if held and profile not in ("", held.profile):
        raise ConflictError(f"The source {source} has the profile {held.profile}.")
    name = None if held else profiles.named(service, profile).name
    task = FilesTask("preview" if preview else "ingest", name, allow_shrink)
    return job_queue.add(service.folder, task, source, account.name, files)


def harvest(service: Service, account: Account, source: str, task: HarvestTask) -> str:
    with permissions.ledger_for(service.folder, account) as ledger:
        if source not in feeds.all_feeds(ledger):
            raise NotFoundError("This source is not harvested.")
    return job_queue.add(service.folder, task, source, account.name)


def roll_back(service: Service, account: Account, source: str, to: int | None) -> str:
    """The submission to go back to is chosen now, so that a job which is started again does not undo itself."""
    with permissions.ledger_for(service.folder, account) as ledger:
        if to is not None:
            to = published(ledger, source, to).number
        elif not removals.find(ledger, source):
            to = before_latest_change(ledger, source).number
    return job_queue.add(service.folder, RollbackTask(to), source, account.name)


def recheck(service: Service, account: Account, source: str) -> str:
    with permissions.ledger_for(service.folder, account) as ledger:
        sources.get(ledger, source)
    return job_queue.add(service.folder, RecheckTask(), source, account.name)


def run_shapes(service: Service, account: Account, named: Sequence[str], files: Files) -> str:
    with permissions.ledger_for(service.folder, account) as ledger:
        seen = {source.name for source in sources.public_sources(ledger)}
        seen |= {sources.get(ledger, name).name for name in named}
    traced = [name for name in sorted(named or seen) if permissions.provides(service, account, name)]
    return job_queue.add(service.folder, ShaclTask(list(named), sorted(seen), traced), None, account.name, files)


def get(service: Service, identifier: str) -> Job:
    with accounts_database(service.folder) as database:
        return job_queue.get(database, identifier)


def may_follow(service: Service, account: Account | None, identifier: str) -> bool:
    """A job is for the provider of its source, or else for whoever asked for it."""
    job = get(service, identifier)
    if isinstance(job.task, ShaclTask):
        return job.is_asked_by(account) and _is_still_allowed(service, account, job.task)
    if isinstance(job.task, UploadTask) and job.source is None:
        return job.is_asked_by(account) and is_still_inside(service, account, job.task)
    if job.source is None:
        return job.is_asked_by(account)
    return permissions.provides(service, account, job.source)


def _is_still_allowed(service: Service, account: Account | None, task: ShaclTask) -> bool:
    """A report is kept for a day, in which a source may turn private or a grant be taken back."""
    with service.folder.reading() as ledger:
        held = {source.name for source in sources.all_sources(ledger)}
    with permissions.ledger_for(service.folder, account) as ledger:
        visible = {source.name for source in sources.all_sources(ledger)}
    is_hidden = any(name not in visible for name in held.intersection(task.seen))
    return not is_hidden and all(permissions.provides(service, account, name) for name in task.traced)


def is_still_inside(service: Service, account: Account | None, task: UploadTask) -> bool:
    """A member's check may quote private records, so it is closed to them once they have left the project."""
    if task.is_outsider or task.project is None:
        return True
    try:
        if task.expedition:
            expedition = permissions.visible_expedition(service, account, task.project, task.expedition)
            return permissions.is_member(account, expedition) or expedition.is_written_by(account)
        return permissions.is_member(account, permissions.visible(service, account, task.project))
    except NotFoundError:
        return False


def unfinished(service: Service, source: str) -> list[Job]:
    with accounts_database(service.folder) as database:
        return [job for job in job_queue.unfinished(database) if job.source == source]


def cancel(service: Service, identifier: str) -> None:
    job_queue.cancel(service.folder, identifier)


def count_anonymous_check(service: Service, address: str) -> None:
    rates.count_anonymous_check(service.folder, address, service.limits)


def make_anonymous_room(service: Service, wanted_bytes: int) -> None:
    anonymous.make_room(service.folder, wanted_bytes, service.limits)
