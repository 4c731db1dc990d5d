"""Expeditions' records: by ARK and by query."""

from collections.abc import Sequence
from dataclasses import dataclass

from stook.accounts.accounts import Account
from stook.federations.geome import arks, places, query, records, uploads
from stook.federations.geome.configuration.model import BCID, ENTITY, Entity
from stook.federations.geome.lineages import cell, lineages_in, merged, taxon_of
from stook.federations.geome.places import CountedPoint
from stook.federations.geome.projects import ExpeditionContext
from stook.federations.geome.records import Flat
from stook.federations.geome.resolver import Resolved, resolve
from stook.federations.geome.uploads import UploadRequest
from stook.hub.permissions import ledger_for, visible
from stook.hub.service import Service
from stook.model.errors import ForbiddenError, UsageError
from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class RecordWithRelatives:
    project: int
    record: Flat
    parent: Flat | None
    children: list[Flat]


@dataclass(frozen=True)
class RecordCells:
    entity: Entity
    ark: str
    key: str
    cells: dict[str, str]
    """Those that have a value, in the order of the entity's columns."""


@dataclass(frozen=True)
class RecordInContext:
    context: ExpeditionContext
    document_key: str | None
    taxon: str
    lineage: list[RecordCells]
    """The record, its parent, and so on."""
    points: list[CountedPoint]
    children: list[RecordCells]
    total_children: int


def page_of(service: Service, account: Account | None, project: str, ark: str, wanted: range) -> RecordInContext:
    """With the children at the wanted positions."""
    project_number = visible(service, account, project).project.id
    with ledger_for(service.folder, account) as ledger:
        found, number = _record(ledger, account, ark)
        if found.expedition.project != project_number:
            raise arks.unknown()
        context, configuration = found.context, found.context.configuration
        lineages = lineages_in(ledger, configuration)
        lineage, children = lineages.of(number), records.children_of(ledger, number, configuration)
        return RecordInContext(
            context=context,
            document_key=found.document_key,
            taxon=taxon_of(merged(lineage)),
            lineage=[_cells(flat, context) for flat in lineage.values()],
            points=places.points(ledger, configuration, configuration.by_alias[found.ark.entity], [number]),
            children=[_cells(lineages.flattener.cells(each), context) for each in children[wanted.start : wanted.stop]],
            total_children=len(children),
        )


def _cells(flat: Flat, context: ExpeditionContext) -> RecordCells:
    entity = context.configuration.by_alias[flat[ENTITY]]
    cells = {column: cell(flat, column) for column in entity.columns if column in flat}
    return RecordCells(entity, flat[BCID], cell(flat, entity.unique_key), cells)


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


def _record(ledger: Ledger, account: Account | None, ark: str) -> tuple[Resolved, int]:
    found = resolve(ledger, ark, account)
    if found.record is None:
        raise UsageError("this ARK is a root; a record's has its local identifier after it")
    return found, found.record
