"""Whether the records that a rollback would bring back fit the project as it is today."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from stook.federations.geome.configuration.model import ENTITY, given_cells
from stook.federations.geome.projects import ExpeditionContext
from stook.federations.geome.rules import project_wide_columns
from stook.federations.geome.stored import Stored
from stook.model.batching import batched
from stook.model.documents import NO_DOCUMENT
from stook.model.findings import Finding, Level, quoted
from stook.pipeline.submit.graphs import graph_findings
from stook.profile.shacl.engines import available, validator
from stook.storage.ledger.connection import Ledger, setting
from stook.storage.ledger.records import Swap

_RECORDS_AT_A_TIME = 1000


def refusals(ledger: Ledger, context: ExpeditionContext, swaps: Iterable[Swap], by_shapes: bool) -> Iterator[Finding]:
    """`by_shapes` is false when a removal is undone: a rule that was added later does not remove records either."""
    stored = Stored(ledger, context.project.id, context.expedition.id)
    returning = (swap for swap in swaps if swap.old is not NO_DOCUMENT)
    for batch in batched(returning, _RECORDS_AT_A_TIME):
        for swap in batch:
            yield from _misfits(context, stored, swap, by_shapes)
        if by_shapes:
            yield from _violations(ledger, context, batch)


def _misfits(context: ExpeditionContext, stored: Stored, swap: Swap, by_columns: bool) -> Iterator[Finding]:
    values = swap.old.values
    alias, cells = values[ENTITY], given_cells(values)
    entity = context.configuration.by_alias.get(alias)
    if entity is None:
        message = f"The project's configuration no longer has the entity {alias}."
        yield Finding(Level.FATAL, "not-in-configuration", message, record=swap.key)
        return
    for column in cells:
        if by_columns and column not in entity.columns:
            message = f"The project's configuration no longer has the column {column} of {alias}."
            yield Finding(Level.FATAL, "not-in-configuration", message, record=swap.key, field=column)
    for column in project_wide_columns(entity):
        if column in cells and stored.elsewhere(alias, column, cells[column]):
            message = f"{column} {quoted(cells[column])} must be unique, and another expedition has it now."
            yield Finding(Level.FATAL, "duplicate-value", message, record=swap.key, field=column)


def _violations(ledger: Ledger, context: ExpeditionContext, swaps: list[Swap]) -> Iterator[Finding]:
    profile = context.profile
    validate = validator(profile.shapes.triples, available(None))
    results = validate("".join(swap.old.triples + swap.old.shared for swap in swaps))
    for finding in graph_findings(results, profile, None, setting(ledger, "base_url")):
        if finding.level is Level.ERROR:
            yield replace(finding, level=Level.FATAL)
