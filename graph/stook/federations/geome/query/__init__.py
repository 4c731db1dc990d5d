"""GEOME's query language: parsed by a grammar, and answered from the ledger's cells."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from stook.accounts.accounts import Account
from stook.federations.geome import projects
from stook.federations.geome.configuration import Configuration, resolved
from stook.federations.geome.configuration.model import Entity
from stook.federations.geome.query import syntax
from stook.federations.geome.query.sql import Translation, add_functions
from stook.model.errors import ForbiddenError, QueryError, UsageError
from stook.model.limits import Limits
from stook.storage.ledger.connection import Ledger

_LAST_PAGE = 10**9
_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 50_000


@dataclass(frozen=True)
class Found:
    configuration: Configuration
    records: dict[str, list[int]]
    """By entity: the queried one, then those selected."""

    @property
    def queried(self) -> Entity:
        return self.configuration.by_alias[next(iter(self.records))]


def find(
    ledger: Ledger,
    alias: str,
    text: str,
    account: Account | None,
    limits: Limits,
    *,
    page: int = 0,
    size: int | None = None,
    within: projects.ProjectContext | None = None,
    with_relatives: bool = False,
) -> Found:
    """Pages count from 0. Without a size, all records are found, up to the limit.

    `with_relatives` selects the entity's ancestors and descendants, as if the query did.
    """
    most = limits.max_search_hits
    if page < 0 or page > _LAST_PAGE or not 0 < (most if size is None else size) <= most:
        raise UsageError(f"pages count from 0, and hold no more records than {limits.stated('max_search_hits')}")
    query = syntax.parse(text, limits)
    configuration = within.configuration if within else _configuration(ledger, query, account)
    if alias not in configuration.by_alias:
        raise QueryError("bad-query", f"There is no entity {alias!r}: choose {', '.join(configuration.by_alias)}.")
    held = projects.all_expeditions(ledger, within.project.id if within else None)
    visible = [each.expedition for each in held if each.is_seen_by(account)]
    selected = dict.fromkeys(query.selected)
    if with_relatives:
        selected |= dict.fromkeys(_relatives(configuration, alias))
    with _bounded(ledger, limits):
        translation = Translation(ledger, configuration, alias, query.condition, visible)
        found = {alias: translation.matching(size or most + 1, page * (size or 0))}
        if len(found[alias]) > most:
            raise UsageError(f"there are more records than {limits.stated('max_search_hits')}: narrow the query")
        for other in (other for other in selected if other != alias and translation.reaches(other)):
            found[other] = translation.related(other, found[alias])
    return Found(configuration, found)


def _relatives(configuration: Configuration, alias: str) -> list[str]:
    lineages = {
        each.concept_alias: [above.concept_alias for above in configuration.lineage(each)]
        for each in configuration.entities
    }
    return [other for other, lineage in lineages.items() if alias in lineage or other in lineages[alias]]


def _configuration(ledger: Ledger, query: syntax.RecordQuery, account: Account | None) -> Configuration:
    """That of the one project that the query names, or else the network's."""
    named = {
        number
        for leaf in syntax.leaves(query.condition)
        if isinstance(leaf, syntax.Projects)
        for number in leaf.numbers
    }
    contexts = [each for each in projects.all_projects(ledger) if each.project.id in named and each.is_seen_by(account)]
    if forbidden := (named & projects.private_numbers(ledger)) - {each.project.id for each in contexts}:
        raise ForbiddenError(f"The project {min(forbidden)} is for its members.")
    return contexts[0].configuration if len(named) == len(contexts) == 1 else resolved(projects.network_of(ledger))


@contextmanager
def _bounded(ledger: Ledger, limits: Limits) -> Iterator[None]:
    deadline = time.monotonic() + limits.max_query_seconds
    add_functions(ledger)
    ledger.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK)
    try:
        yield
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname == "SQLITE_INTERRUPT":
            raise QueryError(
                "timeout", f"The query took more seconds than {limits.stated('max_query_seconds')}."
            ) from None
        if error.sqlite_errorname == "SQLITE_ERROR":
            raise QueryError("bad-query", f"The query is too intricate: {error}.") from None
        raise
    finally:
        ledger.set_progress_handler(None, 0)
