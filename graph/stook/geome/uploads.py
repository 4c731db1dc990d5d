"""Checking and ingesting an expedition's files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import partial
from itertools import chain

from stook import submit
from stook.errors import UsageError
from stook.findings import Finding, Level, quoted
from stook.geome import arks, keeping, projects, reading
from stook.geome.projects import Context, Project
from stook.geome.rules import Upload, UploadRules
from stook.ledger.connection import Ledger
from stook.network import Written, resolved
from stook.network.model import EXPEDITION_CODE
from stook.profile.files import bundled_network
from stook.progress import Progress, silent
from stook.read import Input, Record
from stook.report import Counts, FindingLog, Report
from stook.service import Service
from stook.submit import Submission
from stook.submit.submission import UNNAMED
from stook.validate.engines import Engine, available


@dataclass(frozen=True)
class Request:
    files: Sequence[Input]
    reloaded: frozenset[str] = frozenset()
    project: str | int | None = None
    expedition: str | None = None
    network: Written | None = None
    configuration: Written | None = None
    allow_shrink: bool = False
    engine: Engine | None = None
    progress: Progress = field(default=silent)
    removed: Sequence[tuple[str, str]] = ()
    private: bool = False
    title: str | None = None
    doi: str = ""
    who: str = ""
    all_or_nothing: bool = False
    is_outsider: bool = False
    """Such a check is by the project's configuration alone, and tells nothing of what is stored."""


def validate(service: Service, request: Request) -> Report:
    folder = service.folder if service.exists else None
    return _together([submit.validate(folder, each) for each, _ in _submissions(service, request)])


def ingest(service: Service, request: Request) -> Report:
    """Makes the project and the expedition if they are new. Without an expedition, each row names its own."""
    if request.project is None:
        raise UsageError("say where the records belong, with --project and --expedition")
    if request.doi and not re.fullmatch(r"10\.[0-9]{4,9}/[!-~]{1,200}", request.doi):
        raise UsageError(f"{request.doi!r} is not a DOI such as 10.1234/abcd")
    planned = list(_submissions(service, request))
    if not all(context.expedition for _, context in planned):
        raise UsageError(f"give --expedition, or an {EXPEDITION_CODE} column")
    if planned[1:] and (checked := validate(service, request)).status == "aborted":
        return checked
    save = partial(_save, service.settings.naan, request)
    return _together([submit.ingest(service.folder, each, before=partial(save, context)) for each, context in planned])


def _submissions(service: Service, request: Request) -> Iterator[tuple[Submission, Context]]:
    context, codes = _project(service, request), [request.expedition]
    refusal = None
    if request.project is not None and not (request.expedition or request.is_outsider):
        named, refusal = _named_expeditions(service, context, request.files)
        codes = list(named) or codes
    for code in codes:
        own = _expedition(service, context, code, request) if code else context
        own = replace(own, project=replace(own.project, id=0), expedition=None) if request.is_outsider else own
        upload = Upload(
            own, service.settings.naan, request.reloaded, request.removed, not request.expedition and bool(code)
        )
        submission = Submission(
            request.files,
            own.profile,
            own.expedition.source if own.expedition else UNNAMED,
            service.limits,
            available(request.engine),
            request.allow_shrink,
            progress=request.progress,
            who=request.who,
            partial=True,
            scheduler=service.settings.scheduler,
            all_or_nothing=request.all_or_nothing,
            refusal=refusal,
            rules=partial(UploadRules, upload),
        )
        yield submission, own


def _project(service: Service, request: Request) -> Context:
    network, held = bundled_network(), None
    if service.exists:
        with service.folder.reading() as ledger:
            network = projects.network_of(ledger)
            held = None if request.project is None else projects.find(ledger, request.project)
    project = (
        held.project if held else Project("") if request.project is None else projects.new_project(str(request.project))
    )
    network = request.network or network
    if request.configuration:
        resolved(network, request.configuration)
        project = replace(project, configuration=request.configuration.text)
    return Context(network, project)


def _expedition(service: Service, context: Context, code: str, request: Request) -> Context:
    if request.project is None:
        raise UsageError("an expedition belongs to a project: give --project too")
    held = None
    if context.project.id:
        with service.folder.reading() as ledger:
            held = projects.find(ledger, context.project.id, code)
    if held is None:
        projects.check_metadata({}, context.configuration)
    expedition = (held and held.expedition) or projects.new_expedition(context.project, code, request.who)
    visibility = "project members" if request.private and expedition.visibility == "anyone" else None
    return replace(context, expedition=projects.changed(expedition, visibility=visibility, title=request.title))


def _named_expeditions(service: Service, context: Context, files: Sequence[Input]) -> tuple[list[str], Finding | None]:
    """The expeditions that the rows name, and a refusal if any row names none that exists."""
    firsts: dict[str, Record] = {}
    for found in reading.rows(files, context.configuration):
        if not isinstance(found, Finding):
            firsts.setdefault(found[1].values.get(EXPEDITION_CODE, "").strip(), found[1])
    if not any(firsts) or not context.project.id:
        return [], None
    with service.folder.reading() as ledger:
        known = [code for code in firsts if code and projects.find(ledger, context.project.id, code)]
    for code, row in (pair for pair in firsts.items() if pair[0] not in known):
        message = f"{EXPEDITION_CODE} {quoted(code)} is no expedition of {context.project.code}."
        return known[:1], Finding(
            Level.FATAL, "wrong-source", message, row.file, row.line, None, EXPEDITION_CODE, code, row.sheet
        )
    return known, None


def _save(naan: str, request: Request, planned: Context, ledger: Ledger) -> None:
    """In the transaction that publishes the records, so that an aborted upload makes nothing."""
    assert planned.expedition
    held = projects.find(ledger, planned.project.code, planned.expedition.code)
    if (held.expedition.id if held and held.expedition else 0) != planned.expedition.id:
        raise UsageError(f"the expedition {planned.expedition.code} was made or removed meanwhile: try again")
    found = projects.find(ledger, planned.project.code)
    project = projects.changed(
        found.project if found else planned.project, configuration=request.configuration and request.configuration.text
    )
    project = projects.save(ledger, project) if not found or project != found.project else project
    # The roots come first, as the records already bear the names that they will get.
    expedition = held.expedition if held and held.expedition else planned.expedition
    visibility = planned.expedition.visibility if request.private else None
    expedition = projects.changed(expedition, visibility=visibility, title=request.title)
    expedition = keeping.save_expedition(ledger, replace(planned, project=project), expedition, naan)
    if request.network:
        keeping.save_network(ledger, request.network, naan)
    elif request.configuration:
        keeping.save_project(ledger, project, naan)
    if request.files:
        arks.mint_dataset(ledger, naan, expedition.id, request.who, request.doi, request.files)


def _together(reports: list[Report]) -> Report:
    if not reports[1:]:
        return reports[0]
    counts = Counts(*map(sum, zip(*(astuple(report.counts) for report in reports), strict=True)))
    findings = FindingLog(dict.fromkeys(chain.from_iterable(report.findings for report in reports)))
    status = min((report.status for report in reports), key=("published", "aborted", "validated").index)
    return replace(reports[0], status=status, counts=counts, findings=findings, source=None, submission=None)
