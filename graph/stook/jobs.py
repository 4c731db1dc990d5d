"""Does a job. Each runs in a process of its own, so that no file can harm the server."""

import fcntl
import signal
import sys
import time
from dataclasses import replace
from itertools import repeat
from pathlib import Path

from stook import submit
from stook.desk import desk_of, jobs
from stook.desk.jobs import Job
from stook.errors import StookError, UsageError
from stook.folder import Folder
from stook.geome import projects, uploads
from stook.history.recheck import recheck
from stook.kept_profiles import current_profile, named_profile
from stook.orphans import exit_with_parent
from stook.profile import Profile
from stook.progress import Progress
from stook.read import Input
from stook.report import Report
from stook.report.keeping import keep_report, kept_report
from stook.service import Service
from stook.submit import Submission, graphs
from stook.submit.submission import UNNAMED
from stook.validate.engines import available

_MOST_STARTS = 3
_SECONDS_BETWEEN_UPDATES = 0.5


def run(service: Service, identifier: str) -> None:
    """A job whose process died is simply done again: a submission changes all or nothing."""
    folder, place = service.folder, jobs.place_of(service.folder, identifier)
    place.mkdir(parents=True, exist_ok=True)
    with (place / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with desk_of(folder) as desk:
            job = jobs.get(desk, identifier)
        if job.is_over:
            return
        try:
            if job.starts >= _MOST_STARTS:
                raise StookError(f"The work was interrupted {job.starts} times, and has been given up.")
            jobs.update(folder, job.id, state="running", starts=job.starts + 1)
            keep_report(_work(service, job, _progress(folder, job)), place / "report")
            jobs.update(folder, job.id, state="done")
        except StookError as error:
            jobs.update(folder, job.id, state="failed", failure=str(error).replace(str(folder.path), "…"))


def report_of(service: Service, job: Job) -> Report:
    report = kept_report(jobs.place_of(service.folder, job.id) / "report")
    files = _files(service, job)
    return replace(report, origin=[(file, _profile(service, job).layout) for file in files])


def _work(service: Service, job: Job, progress: Progress) -> Report:
    folder, source, who = service.folder, job.source or UNNAMED, job.who or ""
    allow_shrink = job.arguments.get("allow_shrink", False)
    if job.kind == "harvest":
        return service.harvester(who).harvest(
            source,
            full=job.arguments["full"],
            allow_shrink=allow_shrink,
            accept_loss=job.arguments.get("accept_loss", False),
            progress=progress,
        )
    if job.kind == "rollback":
        return service.rollback(source, job.arguments["to"], who)
    profile, files = _profile(service, job), _files(service, job)
    if job.kind == "recheck":
        with folder.reading() as ledger:
            return recheck(ledger, source, profile, available(None), progress)
    if job.kind == "check" and not job.arguments.get("upload"):
        _limit_time(service)
    if job.kind == "check" and graphs.are_graphs(files, profile):
        return graphs.validate_graph(files, profile, available(None))
    if profile.files.configuration:
        return (uploads.ingest if job.kind == "ingest" else uploads.validate)(
            service, _upload(service, job, files, progress)
        )
    submission = Submission(
        files,
        profile,
        source,
        service.limits,
        allow_shrink=allow_shrink,
        who=who,
        progress=progress,
        scheduler=service.settings.scheduler,
    )
    return (submit.ingest if job.kind == "ingest" else submit.validate)(folder, submission)


def _upload(service: Service, job: Job, files: list[Input], progress: Progress) -> uploads.Request:
    """From the steward's desk, a workbook replaces its sheets as any submission does its source."""
    given = job.arguments
    with service.folder.reading() as ledger:
        held = projects.of_source(ledger, job.source or "")
    if job.source and not (held or "expedition" in given):
        raise UsageError("these files belong to an expedition, which must be made first")
    own = {"project": held.project.id, "expedition": held.expedition.code} if held and held.expedition else {}
    return uploads.Request(
        [replace(file, defaults=each) for file, each in zip(files, given.get("metadata", repeat({})), strict=False)],
        reloaded=frozenset(
            file.name for file, reload in zip(files, given.get("reload", repeat(True)), strict=False) if reload
        ),
        who=job.who or "",
        progress=progress,
        **given.get("expedition") or own | {"allow_shrink": given.get("allow_shrink", False)},
    )


def _profile(service: Service, job: Job) -> Profile:
    with service.folder.reading() as ledger:
        name = job.arguments.get("profile")
        return named_profile(ledger, name) if name else current_profile(ledger, str(job.source))


def _files(service: Service, job: Job) -> list[Input]:
    place, limits = jobs.place_of(service.folder, job.id), service.limits
    if job.kind == "check":
        unpacked = limits.max_check_bytes * 10
        limits = replace(limits, max_file_bytes=unpacked, max_workbook_bytes=unpacked, max_graph_characters=unpacked)
    return [Input(place / str(number), name, limits) for number, name in enumerate(job.arguments["files"], 1)]


def _limit_time(service: Service) -> None:
    def stop(*_: object) -> None:
        raise StookError(f"The check took more seconds than {service.limits.stated('max_check_seconds')}.")

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(service.limits.max_check_seconds)


def _progress(folder: Folder, job: Job) -> Progress:
    last = 0.0

    def update(step: str, done: int, total: int | None) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_UPDATES:
            last = time.monotonic()
            jobs.update(folder, job.id, step=step, done=done, total=total)

    return update


def main() -> None:
    data, job, parent = sys.argv[1:]
    exit_with_parent(int(parent))
    run(Service(Path(data)), job)
