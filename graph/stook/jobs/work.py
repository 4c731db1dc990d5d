"""What each kind of job does."""

from dataclasses import replace
from itertools import repeat

from stook import submit
from stook.desk import jobs
from stook.desk.jobs import Job
from stook.errors import UsageError
from stook.geome import projects, uploads
from stook.history.recheck import recheck
from stook.kept_profiles import current_profile, named_profile
from stook.profile import Profile
from stook.progress import Progress
from stook.read import Input
from stook.report import Report
from stook.service import Service
from stook.submit import Submission, graphs
from stook.submit.submission import UNNAMED
from stook.validate.engines import available


def work(service: Service, job: Job, progress: Progress) -> Report:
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
    profile, files = profile_of(service, job), files_of(service, job)
    if job.kind == "recheck":
        with folder.reading() as ledger:
            return recheck(ledger, source, profile, available(None), progress)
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


def profile_of(service: Service, job: Job) -> Profile:
    with service.folder.reading() as ledger:
        name = job.arguments.get("profile")
        return named_profile(ledger, name) if name else current_profile(ledger, str(job.source))


def files_of(service: Service, job: Job) -> list[Input]:
    place, limits = jobs.place_of(service.folder, job.id), service.limits
    if job.kind == "check":
        unpacked = limits.max_check_bytes * 10
        limits = replace(limits, max_file_bytes=unpacked, max_workbook_bytes=unpacked, max_graph_characters=unpacked)
    return [Input(place / str(number), name, limits) for number, name in enumerate(job.arguments["files"], 1)]
