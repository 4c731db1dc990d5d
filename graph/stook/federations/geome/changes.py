"""Changes to the network, projects and expeditions. Each is published at once."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

from stook.federations.geome import arks, datasets, dropped_columns, projects
from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.federations.geome.datasets import Dataset
from stook.federations.geome.projects import Expedition, ExpeditionContext, Project, ProjectContext, Visibility
from stook.model.errors import UsageError
from stook.model.settings import Settings
from stook.pipeline.publish import publishing
from stook.pipeline.publish.erasing import erase
from stook.pipeline.publish.privacy import set_private
from stook.pipeline.submit.sources import describe_source
from stook.profile.normalise.text import tidied
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import removals, sources
from stook.storage.ledger.connection import Ledger, set_setting, transaction

CODE_REUSED = "a new expedition has taken its code"


@dataclass(frozen=True)
class ProjectChange:
    """What is None stays as it is."""

    title: str | None = None
    description: str | None = None
    public: bool | None = None
    configuration: ConfigurationText | None = None


@dataclass(frozen=True)
class ExpeditionChange:
    """What is None stays as it is."""

    title: str | None = None
    visibility: Visibility | None = None
    metadata: Mapping[str, str] | None = None
    """It is added to what is there, and an empty value takes a name away."""


def set_network(folder: DataFolder, settings: Settings, network: ConfigurationText) -> None:
    with _changing(folder) as ledger, dropped_columns.noted(ledger):
        save_network(ledger, network, arks.prefix_of(settings))


def set_project(folder: DataFolder, settings: Settings, code: str, change: ProjectChange) -> Project:
    """Makes the project, or changes it."""
    with _changing(folder, urgent=change.public is False) as ledger:
        held = projects.find(ledger, code) or ProjectContext(projects.network_of(ledger), projects.new_project(code))
        resolved(held.network, change.configuration)
        project = projects.changed(
            held.project,
            title=change.title,
            description=change.description,
            public=change.public,
            configuration=change.configuration.text if change.configuration else None,
        )
        with dropped_columns.noted(ledger, may_change=change.configuration is not None):
            return save_project(ledger, project, arks.prefix_of(settings))


def set_expedition(
    folder: DataFolder, settings: Settings, project: str | int, code: str, *, change: ExpeditionChange, who: str
) -> Expedition:
    """Makes the expedition, or changes it."""
    with _changing(folder, urgent=change.visibility not in (None, "anyone")) as ledger:
        context = projects.get(ledger, project)
        found = projects.find_expedition(ledger, project, code)
        held = found.expedition if found else projects.new_expedition(context.project, code, who)
        metadata = {name: value for name, value in {**held.metadata, **(change.metadata or {})}.items() if value}
        projects.check_metadata(metadata, context.configuration)
        expedition = projects.changed(held, title=change.title, visibility=change.visibility, metadata=metadata)
        erased = [expedition.source] if removals.find(ledger, expedition.source) else []
        saved = save_expedition(ledger, context, expedition, arks.prefix_of(settings))
    warn_of_erasure(erased, CODE_REUSED)
    return saved


def set_withheld(folder: DataFolder, ark: str, withheld: bool) -> Dataset:
    """No generation holds a dataset's files, so nothing is published."""
    with folder.writing(urgent=withheld) as ledger, transaction(ledger, write=True):
        found, suffixes = arks.split(ledger, ark)
        if suffixes or found.kind != "dataset":
            raise UsageError(
                f"{ark} is no dataset's ARK", on_command_line="`stook ark list` shows those of an expedition"
            )
        datasets.set_withheld(ledger, found, withheld)
        return datasets.of_ark(ledger, found)


def remove_project(folder: DataFolder, code: str | int) -> None:
    with _changing(folder) as ledger:
        context = projects.get(ledger, code)
        project = context.project
        if projects.all_expeditions(ledger, project.id):
            raise UsageError(f"the project {project.code} still has expeditions: remove them first")
        erased = [each.expedition.source for each in projects.removed_expeditions(ledger, context)]
        for source in erased:
            erase(ledger, source)
        ledger.execute("DELETE FROM projects WHERE id = ?", (project.id,))
    warn_of_erasure(erased, "its project was removed")


def warn_of_erasure(erased: Iterable[str], cause: str) -> None:
    for source in erased:
        logging.getLogger("stook").warning("The removal of %s can no longer be undone: %s.", source, cause)


def forward(folder: DataFolder, ark: str, address: str) -> None:
    with _changing(folder) as ledger:
        found, suffixes = arks.split(ledger, ark)
        if suffixes:
            raise UsageError(f"a record is forwarded by its root, {found.name}")
        arks.set_web_address(ledger, found, address)


def save_network(ledger: Ledger, network: ConfigurationText, prefix: str) -> None:
    """Refused if any project's configuration would no longer fit."""
    resolved(network)
    set_setting(ledger, "network", network.text)
    for context in projects.all_projects(ledger):
        save_project(ledger, context.project, prefix)


def save_project(ledger: Ledger, project: Project, prefix: str) -> Project:
    configuration = ProjectContext(projects.network_of(ledger), project).configuration
    project = projects.save(ledger, project)
    for context in projects.all_expeditions(ledger, project.id):
        held = ledger.execute("SELECT DISTINCT entity FROM entries WHERE expedition = ?", (context.expedition.id,))
        lacking = [alias for (alias,) in held.fetchall() if alias not in configuration.by_alias]
        if lacking:
            source = context.expedition.source
            raise UsageError(f"{source} holds records of {lacking[0]}, which the configuration lacks")
        _describe(ledger, context, prefix)
    return project


def save_expedition(ledger: Ledger, context: ProjectContext, expedition: Expedition, prefix: str) -> Expedition:
    expedition = projects.save(ledger, replace(expedition, project=context.project.id))
    _describe(ledger, context.with_expedition(expedition), prefix)
    return expedition


def _describe(ledger: Ledger, context: ExpeditionContext, prefix: str) -> None:
    expedition, project = context.expedition, context.project
    held = sources.find(ledger, expedition.source)
    if held and held.profile != context.profile.name:
        raise UsageError(f"the source {expedition.source} exists, and is no expedition")
    about = {"title": tidied(expedition.title), "provider": tidied(project.title)}
    describe_source(ledger, expedition.source, context.profile, about, changed=False)
    set_private(ledger, expedition.source, context.is_private)
    arks.mint_roots(ledger, prefix, expedition.id, list(context.configuration.by_alias))


@contextmanager
def _changing(folder: DataFolder, urgent: bool = False) -> Iterator[Ledger]:
    with folder.writing(urgent=urgent) as ledger, publishing(folder, ledger):
        yield ledger
