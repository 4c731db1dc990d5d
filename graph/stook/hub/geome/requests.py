"""A provider's request for a source of the profile geome, which stands for a project and its first expedition."""

from typing import NamedTuple

from stook.accounts import accounts
from stook.accounts.database import accounts_database
from stook.accounts.requests import SourceRequest
from stook.federations.geome import projects
from stook.federations.geome.changes import ExpeditionChange, ProjectChange
from stook.hub.geome import expeditions
from stook.hub.geome import projects as project_services
from stook.hub.service import Service
from stook.model.errors import UsageError

_FIRST_EXPEDITION = "main"


class RequestedCodes(NamedTuple):
    project: str
    expedition: str


def codes_of(source: str) -> RequestedCodes:
    project, _, expedition = source.partition(".")
    return RequestedCodes(project, expedition or _FIRST_EXPEDITION)


def refuse_if_unfit(service: Service, source: str, url: str) -> None:
    if url.strip():
        raise UsageError("a GEOME project's files are uploaded, so leave the URL empty")
    codes = codes_of(source)
    projects.new_expedition(projects.new_project(codes.project), codes.expedition, owner="")
    with service.folder.reading() as ledger:
        if projects.find(ledger, codes.project):
            raise UsageError(f"there is already a project {codes.project}; its administrator can make you a member")


def grant(service: Service, request: SourceRequest) -> None:
    """Whoever asked administers the project. The expedition is private, so the catalogue gains no empty source."""
    refuse_if_unfit(service, request.source, request.url)
    codes, title = codes_of(request.source), request.title or None
    with accounts_database(service.folder) as database:
        provider = accounts.named(database, request.account)
    number = project_services.add(service, provider, codes.project, ProjectChange(title))
    # Only the provider knows such metadata, and the project's page asks for it.
    if any(each.required for each in project_services.network(service).expedition_metadata_properties):
        return
    with accounts_database(service.folder) as database:
        administrator = accounts.by_id(database, provider.id)
    expeditions.add(service, administrator, number, codes.expedition, ExpeditionChange(title, "project members"))
