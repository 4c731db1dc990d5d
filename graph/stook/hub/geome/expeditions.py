"""Expeditions, their ARKs and their datasets."""

from collections.abc import Iterator
from dataclasses import dataclass

from stook.accounts import accounts
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.geome import arks, changes, datasets, ezid, projects, records, resolver
from stook.federations.geome.arks import Ark
from stook.federations.geome.changes import ExpeditionChange
from stook.federations.geome.datasets import Dataset
from stook.federations.geome.projects import Expedition, ExpeditionContext, ProjectContext, Visibility
from stook.federations.geome.resolver import Resolved
from stook.hub import sources
from stook.hub.permissions import is_member, ledger_for, visible, visible_expedition, writable_expedition
from stook.hub.service import Service
from stook.model.errors import ForbiddenError, UsageError
from stook.storage.ledger import removals
from stook.storage.ledger.connection import Ledger

__all__ = ["ExpeditionChange", "ExpeditionContext", "Visibility", "visible_expedition", "writable_expedition"]


@dataclass(frozen=True)
class DescribedExpedition:
    expedition: Expedition
    is_private: bool
    arks: list[Ark]
    """Its own first, then those of its entities and datasets."""
    datasets: list[Dataset]


@dataclass(frozen=True)
class SentArk:
    name: str
    is_withdrawal: bool
    failure: str | None


def seen_by(service: Service, account: Account | None, project: int) -> list[DescribedExpedition]:
    visible(service, account, project)
    with ledger_for(service.folder, account) as ledger:
        held = projects.all_expeditions(ledger, project)
        return [_described(ledger, context) for context in held if context.is_seen_by(account)]


def in_project(service: Service, account: Account | None, project: int) -> list[ExpeditionContext]:
    """Those that the account sees, the newest first."""
    with ledger_for(service.folder, account) as ledger:
        return [each for each in reversed(projects.all_expeditions(ledger, project)) if each.is_seen_by(account)]


def of_source(service: Service, account: Account | None, source: str) -> ExpeditionContext | None:
    """None for a source that is no expedition, or that the account may not see."""
    with ledger_for(service.folder, account) as ledger:
        found = projects.of_source(ledger, source)
    return found if found and found.is_seen_by(account) else None


def counts_of_each(service: Service, account: Account | None, some: list[ExpeditionContext]) -> list[dict[str, int]]:
    with ledger_for(service.folder, account) as ledger:
        return [records.counts(ledger, each.expedition.id) for each in some]


def described(service: Service, account: Account | None, project: str | int, code: str) -> DescribedExpedition:
    context = visible_expedition(service, account, project, code)
    with ledger_for(service.folder, account) as ledger:
        return _described(ledger, context)


def record_counts(service: Service, account: Account | None, expedition: Expedition) -> dict[str, int]:
    with ledger_for(service.folder, account) as ledger:
        return records.counts(ledger, expedition.id)


def add(service: Service, account: Account, project: int, code: str, change: ExpeditionChange) -> DescribedExpedition:
    """The member who makes an expedition provides its source."""
    context = visible(service, account, project)
    if not is_member(account, context):
        raise ForbiddenError("Only the project's members may.")
    with service.folder.reading() as ledger:
        if _is_taken(ledger, context, code, account):
            raise UsageError(f"the code {code} is taken")
    made = changes.set_expedition(service.folder, service.settings, project, code, change=change, who=account.name)
    with accounts_database(service.folder, write=True) as database:
        accounts.set_sources(database, account, {*accounts.by_id(database, account.id).sources, made.source})
        owner = accounts.by_id(database, account.id)
    return described(service, owner, project, code)


def change(service: Service, account: Account, project: int, code: str, change: ExpeditionChange) -> None:
    writable_expedition(service, account, project, code)
    changes.set_expedition(service.folder, service.settings, project, code, change=change, who=account.name)


def remove(service: Service, account: Account, project: str | int, code: str, *, who: str, purge: bool) -> int:
    """Returns how many records went. With `purge`, an administrator may also erase one that was removed before."""
    with ledger_for(service.folder, account) as ledger:
        held = projects.find(ledger, project)
        source = projects.source_name(held.project, code) if held else ""
        was_removed = removals.find(ledger, source) is not None
    if not (purge and was_removed):
        writable_expedition(service, account, project, code)
    return sources.remove(service, source, who, purge)


def set_withheld(service: Service, account: Account, project: int, code: str, *, ark: str, withheld: bool) -> Dataset:
    expedition = writable_expedition(service, account, project, code).expedition
    found = resolve(service, account, ark)
    if found.expedition != expedition:
        raise arks.unknown()
    changes.set_withheld(service.folder, ark, withheld)
    with ledger_for(service.folder, account) as ledger:
        return datasets.of_ark(ledger, found.ark)


def resolve(service: Service, account: Account | None, ark: str) -> Resolved:
    with ledger_for(service.folder, account) as ledger:
        return resolver.resolve(ledger, ark, account)


def file_names(service: Service, account: Account | None, ark: Ark) -> list[str]:
    with ledger_for(service.folder, account) as ledger:
        return datasets.file_names(ledger, ark)


def file_content(service: Service, account: Account | None, ark: Ark, name: str) -> Iterator[bytes]:
    """A file that the account may not have is refused at once, and not when its first piece is asked for."""

    def pieces() -> Iterator[bytes]:
        with ledger_for(service.folder, account) as ledger:
            yield from datasets.file_content(ledger, ark, name)

    if name not in file_names(service, account, ark):
        raise arks.unknown()
    return pieces()


def forward(service: Service, ark: str, address: str) -> None:
    changes.forward(service.folder, ark, address)


def register_arks(service: Service) -> list[SentArk]:
    """Sends EZID all that it lacks."""
    sent = list(ezid.register(service.folder, service.settings, now_due=True))
    withdrawn = ezid.withdrawn(service.folder)
    return [SentArk(name, name in withdrawn, failure) for name, failure in sent]


def _is_taken(ledger: Ledger, project: ProjectContext, code: str, account: Account) -> bool:
    """A hidden expedition has its code too. So has a removed one, except for those who may let it be erased."""
    source = projects.source_name(project.project, code)
    if projects.of_source(ledger, source):
        return True
    removal = removals.find(ledger, source)
    if removal is None or source in removals.expired(ledger):
        return False
    return not (project.is_written_by(account) or account.id in removal.providers)


def _described(ledger: Ledger, context: ExpeditionContext) -> DescribedExpedition:
    expedition = context.expedition
    minted, uploaded = arks.of_expedition(ledger, expedition.id), datasets.of_expedition(ledger, expedition.id)
    return DescribedExpedition(expedition, context.is_private, minted, uploaded)
