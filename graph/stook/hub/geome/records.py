"""Expeditions' records: by ARK, by query, and as zip files."""

from collections.abc import Sequence
from dataclasses import dataclass

from stook.accounts import accounts, tokens
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.geome import downloads, query, records, uploads
from stook.federations.geome.records import Flat
from stook.federations.geome.resolver import Resolved, resolve
from stook.federations.geome.uploads import UploadRequest
from stook.hub.permissions import ledger_for, visible_expedition
from stook.hub.service import Service
from stook.model.errors import ForbiddenError, NotFoundError, UsageError
from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class RecordWithRelatives:
    project: int
    record: Flat
    parent: Flat | None
    children: list[Flat]


def by_ark(service: Service, account: Account | None, ark: str, *, parent: bool, children: bool) -> RecordWithRelatives:
    with ledger_for(service.folder, account) as ledger:
        found, number = _record(ledger, account, ark)
        flat, configuration = records.Flattener(ledger).flat, found.context.configuration
        above = records.parent_of(ledger, number, configuration) if parent else None
        below = records.children_of(ledger, number, configuration) if children else []
        return RecordWithRelatives(
            found.expedition.project, flat(number), flat(above) if above else None, list(map(flat, below))
        )


def delete(service: Service, account: Account, ark: str) -> bool:
    """With its descendants. Returns whether that was published."""
    with ledger_for(service.folder, account) as ledger:
        found, _ = _record(ledger, account, ark)
    if not found.context.is_written_by(account):
        raise ForbiddenError("Only the project's administrator and whoever made the expedition may.")
    removal = UploadRequest(
        files=(),
        account=account,
        limits=service.limits,
        settings=service.settings,
        project=found.expedition.project,
        expedition=found.expedition.code,
        removed=[(found.ark.entity, found.local)],
        allow_shrink=True,
        who=account.name,
    )
    return uploads.ingest(service.folder, removal).status == "published"


def find(
    service: Service,
    account: Account | None,
    entity: str,
    text: str,
    *,
    page: int,
    size: int | None,
    with_empty: bool = False,
    fields: Sequence[str] = (),
) -> dict[str, list[Flat]]:
    """By entity: the queried one, and those that the query selects."""
    with ledger_for(service.folder, account) as ledger:
        found = query.find(ledger, entity, text, account, service.limits, page=page, size=size)
        return records.content(ledger, found, with_empty, fields)


def download_parameters(
    service: Service, account: Account | None, entity: str, text: str, as_fasta: bool = False
) -> dict[str, str] | None:
    """What `archive` must be given for a query's records; None if there are none. An account gets a ticket."""
    with ledger_for(service.folder, account) as ledger:
        found = query.find(ledger, entity, text, account, service.limits, size=1)
    if as_fasta and found.configuration.by_alias[entity].type != "Fasta":
        raise UsageError(f"{entity} holds no sequences")
    if not found.records[entity]:
        return None
    asked = {"entity": entity, "q": text}
    if account is None:
        return asked
    with accounts_database(service.folder, write=True) as database:
        return {"ticket": tokens.issue(database, tokens.Token("download", account.id, details=asked))}


def export_parameters(service: Service, account: Account | None, project: int, code: str) -> dict[str, str] | None:
    """The same, for a whole expedition."""
    configuration = visible_expedition(service, account, project, code).configuration
    aliases = [entity.concept_alias for entity in configuration.parents_first]
    text = f"_projects_:{project} and _expeditions_:{code} _select_:[{','.join(aliases)}]"
    return download_parameters(service, account, aliases[0], text)


def archive(service: Service, *, entity: str, text: str, ticket: str, reached_at: str) -> bytes:
    """Made when it is fetched, so it never holds what has become private since its address was given."""
    account = None
    if ticket:
        with accounts_database(service.folder) as database:
            token = tokens.find(database, ticket, "download")
            if token is None:
                raise NotFoundError("this address has expired: ask again")
            account, entity, text = accounts.by_id(database, token.account), token.details["entity"], token.details["q"]
    with ledger_for(service.folder, account) as ledger:
        return downloads.archive(ledger, query.find(ledger, entity, text, account, service.limits), text, reached_at)


def _record(ledger: Ledger, account: Account | None, ark: str) -> tuple[Resolved, int]:
    found = resolve(ledger, ark, account)
    if found.record is None:
        raise UsageError("this ARK is a root; a record's has its local identifier after it")
    return found, found.record
