"""Who may see and change what. What an account may not see does not exist for it."""

from contextlib import AbstractContextManager

from stook.accounts.accounts import Account
from stook.federations.geome import projects
from stook.federations.geome.projects import ExpeditionContext, ProjectContext
from stook.hub.service import Service
from stook.model.errors import ForbiddenError
from stook.storage.data_folder import DataFolder
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.views import Audience


def ledger_for(folder: DataFolder, account: Account | None) -> AbstractContextManager[Ledger]:
    """The ledger with only what the account may see; without one, with what is public."""
    if account is None:
        return folder.viewing()
    if account.is_admin:
        return folder.reading()
    with folder.reading() as ledger:
        own = [each.expedition for each in projects.all_expeditions(ledger) if _is_own(each, account)]
    sources = account.sources | {expedition.source for expedition in own}
    return folder.viewing(Audience(sources, frozenset({*account.projects, *(each.project for each in own)})))


def provides(service: Service, account: Account | None, source: str) -> bool:
    """Whether the account may submit to a source, and see its history."""
    if account is None:
        return False
    if account.provides(source):
        return True
    with service.folder.reading() as ledger:
        expedition = projects.of_source(ledger, source)
    return expedition is not None and expedition.is_written_by(account)


def visible(service: Service, account: Account | None, project: str | int) -> ProjectContext:
    with ledger_for(service.folder, account) as ledger:
        found = projects.find(ledger, project)
    if not (found and found.is_seen_by(account)):
        raise projects.missing(project)
    return found


def writable(service: Service, account: Account | None, project: str | int) -> ProjectContext:
    found = visible(service, account, project)
    if not found.is_written_by(account):
        raise ForbiddenError("Only the project's administrator may.")
    return found


def visible_expedition(service: Service, account: Account | None, project: str | int, code: str) -> ExpeditionContext:
    with ledger_for(service.folder, account) as ledger:
        found = projects.find_expedition(ledger, project, code)
    if not (found and found.is_seen_by(account)):
        raise projects.missing(project, code)
    return found


def writable_expedition(service: Service, account: Account | None, project: str | int, code: str) -> ExpeditionContext:
    found = visible_expedition(service, account, project, code)
    if not found.is_written_by(account):
        raise ForbiddenError("Only the project's administrator and whoever made the expedition may.")
    return found


def _is_own(context: ExpeditionContext, account: Account) -> bool:
    """Whether the account sees more of it than outsiders do. Of a public one, a mere member does not."""
    return context.is_written_by(account) or (context.is_private and context.is_seen_by(account))


def is_member(account: Account | None, context: ProjectContext) -> bool:
    return account is not None and (account.is_admin or context.project.id in account.projects)
