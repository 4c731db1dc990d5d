"""The network, projects and their members."""

import json
from collections import Counter

from stook.accounts import accounts, members
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.geome import changes, projects, records
from stook.federations.geome.changes import ProjectChange
from stook.federations.geome.configuration import Configuration, ConfigurationText, resolved
from stook.federations.geome.configuration.layouts import SheetLayout, laid_out
from stook.federations.geome.projects import ProjectContext
from stook.hub.permissions import is_member, ledger_for, visible, writable
from stook.hub.service import Service
from stook.model.errors import NotFoundError, ProfileError, UsageError
from stook.model.values import JsonObject

__all__ = [
    "ConfigurationText",
    "JsonObject",
    "ProjectChange",
    "ProjectContext",
    "SheetLayout",
    "is_member",
    "visible",
    "writable",
]


def network(service: Service) -> Configuration:
    with service.folder.viewing() as view:
        return resolved(projects.network_of(view))


def set_network(service: Service, configuration: ConfigurationText) -> None:
    changes.set_network(service.folder, service.settings, configuration)


def with_layout(service: Service, layout: SheetLayout) -> ConfigurationText:
    with service.folder.viewing() as view:
        return laid_out(projects.network_of(view), layout)


def configuration_in(name: str, content: bytes) -> ConfigurationText:
    try:
        return ConfigurationText(name, content.decode(json.detect_encoding(content)))
    except UnicodeDecodeError as error:
        raise ProfileError(f"the file cannot be read as UTF-8 or UTF-16: {error}", name) from None


def seen_by(service: Service, account: Account | None) -> list[ProjectContext]:
    with ledger_for(service.folder, account) as ledger:
        return [each for each in projects.all_projects(ledger) if each.is_seen_by(account)]


def record_counts(service: Service, account: Account | None, project: int) -> Counter[str]:
    """By entity, over the expeditions that the account sees."""
    counts = Counter[str]()
    with ledger_for(service.folder, account) as ledger:
        for context in projects.all_expeditions(ledger, project):
            if context.is_seen_by(account):
                counts.update(records.counts(ledger, context.expedition.id))
    return counts


def add(service: Service, admin: Account, code: str, change: ProjectChange) -> int:
    """Whoever makes a project administers it. Returns its number."""
    with service.folder.reading() as ledger:
        if projects.find(ledger, code):
            raise UsageError(f"there is already a project {code}")
    number = changes.set_project(service.folder, service.settings, code, change).id
    with accounts_database(service.folder, write=True) as database:
        members.add(database, number, admin, as_admin=True)
    return number


def change(service: Service, account: Account, project: int, change: ProjectChange) -> None:
    code = writable(service, account, project).project.code
    changes.set_project(service.folder, service.settings, code, change)


def remove(service: Service, account: Account, project: int) -> None:
    changes.remove_project(service.folder, writable(service, account, project).project.id)


def administrator_of(service: Service, project: int) -> Account | None:
    with accounts_database(service.folder) as database:
        return next((each for each in members.of_project(database, project) if each.projects[project]), None)


def members_of(service: Service, account: Account, project: int) -> list[Account]:
    writable(service, account, project)
    with accounts_database(service.folder) as database:
        return members.of_project(database, project)


def add_member(
    service: Service, account: Account, project: int, name: str, *, password: str = "", as_admin: bool = False
) -> None:
    """With a password, the member is a new account."""
    writable(service, account, project)
    with accounts_database(service.folder, write=True) as database:
        is_known = accounts.password_hash(database, name) is not None
        if password and is_known:
            raise UsageError(f"there is already an account named {name}; to add it, leave the password empty")
        if not (password or is_known):
            raise NotFoundError(f"there is no account named {name!r}; to make it, give it a first password")
        if password:
            accounts.add(database, name, password, False, accounts.Details())
        members.add(database, project, accounts.named(database, name), as_admin)


def remove_member(service: Service, account: Account, project: int, name: str) -> None:
    writable(service, account, project)
    with service.folder.reading() as ledger:
        sources = [each.expedition.source for each in projects.all_expeditions(ledger, project)]
    with accounts_database(service.folder, write=True) as database:
        members.remove(database, project, accounts.named(database, name), sources)
