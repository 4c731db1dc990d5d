"""Changes to the network, projects and expeditions. Each is published at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from stook.errors import UsageError
from stook.geome import arks, datasets, projects
from stook.geome.datasets import Dataset
from stook.geome.projects import Context, Expedition, Project
from stook.ledger import removals, sources
from stook.ledger.connection import Ledger, set_setting, transaction
from stook.network import Written, resolved
from stook.normalise.text import tidy
from stook.publish import publishing
from stook.publish.erasing import erase
from stook.publish.privacy import set_private
from stook.service import Service
from stook.submit.sources import describe_source


def set_network(service: Service, network: Written) -> None:
    with _changing(service) as ledger:
        save_network(ledger, network, arks.prefix_of(service.settings))


def set_project(service: Service, code: str, configuration: Written | None = None, **given: Any) -> Project:
    with _changing(service, urgent=given.get("public") is False) as ledger:
        held = projects.find(ledger, code) or Context(projects.network_of(ledger), projects.new_project(code))
        resolved(held.network, configuration)
        project = projects.changed(held.project, configuration=configuration and configuration.text, **given)
        return save_project(ledger, project, arks.prefix_of(service.settings))


def set_expedition(
    service: Service, project: str | int, code: str, who: str, metadata: Mapping[str, str] | None = None, **given: Any
) -> Expedition:
    """Metadata is added to what is there; an empty value takes a name away."""
    with _changing(service, urgent=given.get("visibility") not in (None, "anyone")) as ledger:
        context = projects.find(ledger, project, code) or projects.get(ledger, project)
        held = context.expedition or projects.new_expedition(context.project, code, who)
        merged = {name: value for name, value in {**held.metadata, **(metadata or {})}.items() if value}
        projects.check_metadata(merged, context.configuration)
        return save_expedition(
            ledger, context, projects.changed(held, metadata=merged, **given), arks.prefix_of(service.settings)
        )


def check_code_is_free(service: Service, project: int, code: str) -> None:
    """An expedition that is hidden from whoever asks has its code too."""
    with service.folder.reading() as ledger:
        if projects.find(ledger, project, code):
            raise UsageError(f"the code {code} is taken")


def remove_expedition(service: Service, project: str | int, code: str, who: str, purge: bool) -> int:
    """With `purge`, one that was removed before is erased too."""
    with service.folder.reading() as ledger:
        source = f"{projects.get(ledger, project).project.code}.{code}"
        if not (purge and removals.find(ledger, source)):
            projects.get(ledger, project, code)
    return service.remove_source(source, who, purge)


def set_withheld(service: Service, ark: str, withheld: bool) -> Dataset:
    """No generation holds a dataset's files, so nothing is published."""
    with service.folder.writing(urgent=withheld) as ledger, transaction(ledger, write=True):
        found, suffixes = arks.split(ledger, ark)
        if suffixes or found.kind != "dataset":
            raise UsageError(f"{ark} is no dataset's ARK; `stook ark list` shows those of an expedition")
        datasets.set_withheld(ledger, found, withheld)
        return datasets.of_ark(ledger, found)


def remove_project(service: Service, code: str | int) -> None:
    with _changing(service) as ledger:
        project = projects.get(ledger, code).project
        if projects.all_expeditions(ledger, project.id):
            raise UsageError(f"the project {project.code} still has expeditions: remove them first")
        removed = ledger.execute("SELECT source FROM removed_expeditions WHERE project = ?", (project.id,))
        for (source,) in removed.fetchall():
            erase(ledger, source)
        ledger.execute("DELETE FROM projects WHERE id = ?", (project.id,))


def forward(service: Service, ark: str, address: str) -> None:
    with _changing(service) as ledger:
        found, suffixes = arks.split(ledger, ark)
        if suffixes:
            raise UsageError(f"a record is forwarded by its root, {found.name}")
        arks.set_web_address(ledger, found, address)


def save_network(ledger: Ledger, network: Written, prefix: str) -> None:
    """Refused if any project's configuration would no longer fit."""
    resolved(network)
    set_setting(ledger, "network", network.text)
    for context in projects.all_projects(ledger):
        save_project(ledger, context.project, prefix)


def save_project(ledger: Ledger, project: Project, prefix: str) -> Project:
    configuration = Context(projects.network_of(ledger), project).configuration
    project = projects.save(ledger, project)
    for context in projects.all_expeditions(ledger, project.id):
        assert context.expedition
        held = ledger.execute("SELECT DISTINCT entity FROM entries WHERE expedition = ?", (context.expedition.id,))
        for alias in (row[0] for row in held.fetchall() if row[0] not in configuration.by_alias):
            raise UsageError(f"{context.expedition.source} holds records of {alias}, which the configuration lacks")
        _describe(ledger, context, prefix)
    return project


def save_expedition(ledger: Ledger, context: Context, expedition: Expedition, prefix: str) -> Expedition:
    expedition = projects.save(ledger, replace(expedition, project=context.project.id))
    _describe(ledger, replace(context, expedition=expedition), prefix)
    return expedition


def _describe(ledger: Ledger, context: Context, prefix: str) -> None:
    expedition, project = context.expedition, context.project
    assert expedition
    held = sources.find(ledger, expedition.source)
    if held and held.profile != context.profile.name:
        raise UsageError(f"the source {expedition.source} exists, and is no expedition")
    about = {"title": tidy(expedition.title)[:], "provider": tidy(project.title)[:]}
    describe_source(ledger, expedition.source, context.profile, about, changed=False)
    set_private(ledger, expedition.source, context.is_private)
    arks.mint_roots(ledger, prefix, expedition.id, list(context.configuration.by_alias))


@contextmanager
def _changing(service: Service, urgent: bool = False) -> Iterator[Ledger]:
    with service.folder.writing(urgent=urgent) as ledger, publishing(service.folder, ledger):
        yield ledger
