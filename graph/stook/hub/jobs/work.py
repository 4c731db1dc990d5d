"""What each kind of job does. What only one kind needs is imported late, so that the others start quickly."""

from functools import partial

from stook.federations.geome.profiles import is_geome
from stook.hub import profiles
from stook.hub.jobs.comparing import compared, require_state, state_of
from stook.hub.jobs.inputs import files_of, has_no_profile, profile_of
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.notes import JobNotes, add_notes
from stook.hub.jobs.tasks import FilesTask, HarvestTask, RecheckTask, RollbackTask, ShaclTask, UploadTask
from stook.hub.service import Service
from stook.model.errors import FatalError
from stook.model.progress import Progress
from stook.pipeline import submit
from stook.pipeline.report import Counts, Report
from stook.pipeline.submit import Submission, graphs
from stook.pipeline.submit.recognition import recognised
from stook.pipeline.submit.rules import SpanningRules
from stook.pipeline.submit.submission import UNNAMED
from stook.profile.shacl.engines import available


def work(service: Service, job: Job, progress: Progress) -> Report:
    source, who = job.source or UNNAMED, job.who or ""
    match job.task:
        case HarvestTask(full, allow_shrink, accept_loss):
            return service.harvester(who).harvest(
                source, full=full, allow_shrink=allow_shrink, accept_loss=accept_loss, progress=progress
            )
        case RollbackTask(to):
            from stook.hub.sources import roll_back

            return roll_back(service, source, to, who)
        case RecheckTask():
            from stook.hub.workbench import Workbench

            return Workbench(service, available(None), progress).recheck(source)
        case ShaclTask(sources, _, traced):
            from stook.hub.workbench import Workbench

            return Workbench(service, available(None), progress, traced).run(files_of(service, job), sources)
        case UploadTask() as task:
            from stook.hub.jobs.upload_work import upload

            return upload(service, job, task, progress)
        case FilesTask() as task:
            return _submit(service, job, task, progress)


def _submit(service: Service, job: Job, task: FilesTask, progress: Progress) -> Report:
    files = files_of(service, job)
    try:
        profile = recognised(files, profiles.offered(service)) if has_no_profile(job) else profile_of(service, job)
    except FatalError as error:
        return Report("aborted", Counts(), [error.finding], profile="")
    if job.source:
        _note_state(service, job, task, job.source)
    if task.kind == "check" and graphs.are_graphs(files, profile):
        return graphs.validate_graph(files, profile, available(None))
    around_rules = partial(compared, service.folder, job.id, task)
    if is_geome(profile):
        from stook.hub.jobs.upload_work import as_upload, upload

        return upload(service, job, as_upload(service, job, task), progress, around_rules)
    submission = Submission(
        files=files,
        profile=profile,
        source=job.source or UNNAMED,
        limits=service.limits,
        allow_shrink=task.allow_shrink,
        who=job.who or "",
        progress=progress,
        scheduler=service.settings.scheduler,
        rules=around_rules(SpanningRules),
    )
    if task.kind == "ingest":
        return submit.ingest(service.folder, submission)
    return submit.validate(service.folder, submission)


def _note_state(service: Service, job: Job, task: FilesTask, source: str) -> None:
    """The state is read before the files are compared, so a change in between can only make a preview outdated."""
    with service.folder.reading() as ledger:
        require_state(ledger, source, task.previewed_state)
        add_notes(service.folder, job.id, JobNotes(source_state=state_of(ledger, source)))
