"""Checking and ingesting the files of one expedition, or of several in one transaction."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from stook.accounts.accounts import OPERATOR, Account
from stook.federations.geome import arks, changes, datasets, dropped_columns, expedition_codes, projects, reading
from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.federations.geome.configuration.model import EXPEDITION_CODE
from stook.federations.geome.projects import ExpeditionContext, Project, ProjectContext
from stook.federations.geome.rules import Upload, UploadRules
from stook.model.errors import UsageError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import Limits
from stook.model.progress import Progress, silent
from stook.model.settings import Settings
from stook.pipeline import submit
from stook.pipeline.report import Report
from stook.pipeline.report.merging import merged
from stook.pipeline.submit import Submission
from stook.pipeline.submit.submission import UNNAMED, RulesMaker
from stook.profile.shacl.engines import Engine, available
from stook.read import Input
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import removals
from stook.storage.ledger.connection import Ledger

_NO_EXPEDITION = 0
"""Files that depend on it are for a hub's administrators alone."""


@dataclass(frozen=True, kw_only=True)
class UploadRequest:
    files: Sequence[Input]
    account: Account | None
    limits: Limits
    settings: Settings
    reloaded: frozenset[str] = frozenset()
    project: str | int | None = None
    expedition: str | None = None
    network: ConfigurationText | None = None
    configuration: ConfigurationText | None = None
    allow_shrink: bool = False
    engine: Engine | None = None
    progress: Progress = field(default=silent)
    removed: Sequence[tuple[str, str]] = ()
    private: bool = False
    title: str | None = None
    doi: str = ""
    who: str = ""
    verdicts_file: Path | None = None
    all_or_nothing: bool = False
    is_outsider: bool = False
    """Such a check is by the project's configuration alone, and tells nothing of what is stored."""
    around_rules: Callable[[RulesMaker], RulesMaker] = lambda rules: rules
    """What a job adds to the upload's own rules, such as noting the records that would go."""


@dataclass(frozen=True)
class _Plan:
    """Where an upload's rows go."""

    upload: Upload
    project: ProjectContext
    expeditions: list[ExpeditionContext]
    """Empty for a check that is for no expedition."""
    refusal: Finding | None
    other_holders: Mapping[int, bool] = field(default_factory=dict)
    """The expeditions that have rows in the files and take none, by number, and whether each withholds the files."""


def validate(folder: DataFolder | None, request: UploadRequest) -> Report:
    with submit.ledger_of(folder) as ledger:
        plan = _plan(ledger, request)
    return merged([submit.validate(folder, each) for each in _submissions(request, plan)])


def ingest(folder: DataFolder, request: UploadRequest) -> Report:
    """Makes the project and the expedition if they are new. Without an expedition, each row names its own."""
    if request.project is None:
        raise UsageError("say where the records belong", on_command_line="give --project and --expedition")
    check_doi(request.doi)
    with submit.writing(folder, request.progress) as writer:
        plan = _plan(writer.ledger, request)
        erased = [
            each.expedition.source for each in plan.expeditions if removals.find(writer.ledger, each.expedition.source)
        ]
        with dropped_columns.noted(writer.ledger, may_change=bool(request.network or request.configuration)):
            plan = _saved(writer.ledger, request, plan)
        plan = replace(plan, other_holders=_other_holders(writer.ledger, request, plan))
        for submission in _submissions(request, plan):
            writer.take(submission)
        if request.files and not writer.is_aborted:
            _keep_files(writer.ledger, request, plan)
    if not writer.is_aborted:
        changes.warn_of_erasure(erased, changes.CODE_REUSED)
    return merged(writer.reports)


def check_doi(doi: str) -> None:
    if doi and not re.fullmatch(r"10\.[0-9]{4,9}/[!-~]{1,200}", doi):
        raise UsageError(f"{doi!r} is not a DOI such as 10.1234/abcd")


def _plan(ledger: Ledger, request: UploadRequest) -> _Plan:
    """An expedition that the account may not see is treated just like one that does not exist."""
    project = _project(ledger, request)
    held = projects.all_expeditions(ledger, project.project.id)
    known = {each.expedition.code: each.expedition for each in held if each.is_seen_by(request.account)}
    codes, refusal = list[str](), None
    if request.is_outsider:
        project, known = replace(project, project=replace(project.project, id=0)), {}
    elif request.expedition:
        if request.project is None:
            raise UsageError("an expedition belongs to a project", on_command_line="give --project too")
        if request.expedition not in known and request.account is not OPERATOR:
            raise projects.missing(request.project, request.expedition)
        codes = [request.expedition]
    elif project.project.id:
        codes, refusal = _named_expeditions(project, request.files, frozenset(known))
    expeditions = [_expedition(project, known.get(code), code, request) for code in codes]
    upload = Upload(
        ark_prefix=arks.prefix_of(request.settings),
        others=expedition_codes.other_expeditions(ledger, project, request.account),
        reloaded=request.reloaded,
        removed=request.removed,
        by_row=bool(codes) and not request.expedition,
        is_public=bool(codes) and not any(context.is_private for context in expeditions),
    )
    return _Plan(upload, project, expeditions, refusal)


def _project(ledger: Ledger, request: UploadRequest) -> ProjectContext:
    if request.project is None:
        project = Project("")
    elif held := projects.find(ledger, request.project):
        project = held.project
    else:
        project = projects.new_project(str(request.project))
    network = request.network or projects.network_of(ledger)
    if request.configuration:
        resolved(network, request.configuration)
        project = replace(project, configuration=request.configuration.text)
    return ProjectContext(network, project)


def _expedition(
    project: ProjectContext, held: projects.Expedition | None, code: str, request: UploadRequest
) -> ExpeditionContext:
    if held is None:
        projects.check_metadata({}, project.configuration)
    expedition = held or projects.new_expedition(project.project, code, request.who)
    visibility = "project members" if request.private and expedition.visibility == "anyone" else None
    return project.with_expedition(projects.changed(expedition, visibility=visibility, title=request.title))


def _named_expeditions(
    project: ProjectContext, files: Sequence[Input], known: frozenset[str]
) -> tuple[list[str], Finding | None]:
    """The expeditions that the rows name, and a refusal if any row names none that is known."""
    first_rows = reading.contents_of(files, project.configuration).first_rows
    if not any(first_rows):
        return [], None
    codes = [code for code in first_rows if code in known]
    unknown = next((code for code in first_rows if code not in known), None)
    if unknown is None:
        return codes, None
    row = first_rows[unknown]
    return codes[:1], Finding(
        Level.FATAL,
        "wrong-source",
        f"{EXPEDITION_CODE} {quoted(unknown)} is no expedition of {project.project.code}.",
        file=row.file,
        line=row.line,
        field=EXPEDITION_CODE,
        value=unknown,
        sheet=row.sheet,
    )


def _submissions(request: UploadRequest, plan: _Plan) -> list[Submission]:
    contexts: Sequence[ProjectContext] = plan.expeditions or [plan.project]
    return [
        Submission(
            files=request.files,
            profile=context.profile,
            source=context.expedition.source if isinstance(context, ExpeditionContext) else UNNAMED,
            limits=request.limits,
            engine=available(request.engine),
            allow_shrink=request.allow_shrink,
            progress=request.progress,
            who=request.who,
            partial=True,
            scheduler=request.settings.scheduler,
            all_or_nothing=request.all_or_nothing,
            shares_files=len(contexts) > 1 or bool(plan.other_holders),
            verdicts_file=request.verdicts_file,
            refusal=plan.refusal,
            rules=request.around_rules(partial(UploadRules, plan.upload, context)),
        )
        for context in contexts
    ]


def _saved(ledger: Ledger, request: UploadRequest, plan: _Plan) -> _Plan:
    """Saves the project and the expeditions, with their ARKs. An upload that is aborted takes all that back."""
    if not plan.expeditions:
        raise UsageError(
            f"no expedition is named, and the files have no {EXPEDITION_CODE} column",
            on_command_line="give --expedition",
        )
    project, prefix = plan.project.project, plan.upload.ark_prefix
    held = projects.find(ledger, project.code)
    if held is None or held.project != project:
        project = projects.save(ledger, project)
    context = replace(plan.project, project=project)
    saved = [changes.save_expedition(ledger, context, each.expedition, prefix) for each in plan.expeditions]
    if request.network:
        changes.save_network(ledger, request.network, prefix)
    elif request.configuration:
        changes.save_project(ledger, project, prefix)
    return replace(plan, project=context, expeditions=[context.with_expedition(each) for each in saved])


def _other_holders(ledger: Ledger, request: UploadRequest, plan: _Plan) -> dict[int, bool]:
    """They may be hidden or removed. Rows that a private one did not take are a draft, so it withholds them."""
    project, taking = plan.project, {context.expedition.id for context in plan.expeditions}
    held = projects.all_expeditions(ledger, project.project.id) + projects.removed_expeditions(ledger, project)
    codes = {each.expedition.id: expedition_codes.plain(each.expedition.code) for each in held}
    if codes.keys() <= taking:
        return {}
    named = expedition_codes.named_in(request.files, project.configuration)
    others = (each for each in held if each.expedition.id not in taking)
    holders = {each.expedition.id: each.is_private for each in others if codes[each.expedition.id] in named}
    if plan.upload.others.some_are_hidden and named - set(codes.values()):
        # If these files were public, the uploader could tell an unknown code from a hidden one.
        holders[_NO_EXPEDITION] = True
    return holders


def _keep_files(ledger: Ledger, request: UploadRequest, plan: _Plan) -> None:
    """Gives each expedition a dataset of the files, which depends on every expedition that has rows in them."""
    upload, made = plan.upload, []
    withheld_by = dict(plan.other_holders)
    for context in plan.expeditions:
        number = context.expedition.id
        made.append(arks.mint_dataset(ledger, upload.ark_prefix, number, request.who, request.doi))
        datasets.store_files(ledger, made[-1], request.files)
        # Rows that were rejected in private are a draft, which the owner may not mean to publish.
        withheld_by[number] = context.is_private and number in upload.with_rejections
    datasets.describe(ledger, made, upload.contents.ignored, withheld_by)
