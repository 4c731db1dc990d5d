"""An open hub as the library's own parts and the server see it. `Hub` is its public face."""

import logging
import time
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from stook import publish
from stook.desk import accounts, desk_of
from stook.errors import HubError, QueryError, UsageError
from stook.folder import Folder
from stook.harvest import Harvester
from stook.history.removal import remove_source
from stook.history.rollback import rollback
from stook.kept_profiles import kept_profile
from stook.ledger import removals, sources
from stook.ledger.connection import setting
from stook.limits import Limits
from stook.opening import prepare
from stook.progress import silent
from stook.publish import outbox
from stook.publish.federations import ledger_hooks
from stook.report import Report
from stook.search.searching import STANDARD_FACETS, Searcher
from stook.settings import Settings
from stook.store.cache import AnswerCache
from stook.store.external import Endpoints
from stook.store.generations import Generation
from stook.store.pool import QueryPool
from stook.store.worker import Answer, Query


class Service:
    def __init__(
        self, data: Path, base_url: str | None = None, store: str | None = None, scheduler: str | None = None
    ) -> None:
        self.limits = _configured_limits()
        self.settings = Settings.from_environment()
        self.settings = replace(self.settings, scheduler=scheduler or self.settings.scheduler)
        self._wanted_store = store
        self.path = data
        self._folder, self._wanted_base_url = Folder(data), base_url
        self._queries = QueryPool(self.limits)
        self._answers = AnswerCache()
        self._failed: Generation | None = None
        self._searcher: tuple[Generation, Searcher] | None = None

    @cached_property
    def folder(self) -> Folder:
        """The data folder, which is made or brought up to date when first asked for."""
        prepare(self._folder, self._wanted_base_url, self.endpoints(self._wanted_store), self.limits)
        return self._folder

    @property
    def exists(self) -> bool:
        return self._folder.holds_hub

    def require_hub(self) -> None:
        """For what has no use for a new hub, so that a mistyped folder is not made into one."""
        self._folder.require_hub()

    @property
    def base_url(self) -> str:
        with self.folder.reading() as ledger:
            return setting(ledger, "base_url")

    def harvester(self, who: str = "schedule") -> Harvester:
        return Harvester(self.folder, self.limits, self.settings, who)

    def remove_source(self, name: str, who: str, purge: bool = False) -> int:
        """With the source go the grants of it. Returns how many records it had."""
        with desk_of(self.folder) as desk:
            providers = accounts.providers_of(desk, name)
        removed = remove_source(self.folder, name, who=who, providers=providers, purge=purge, limits=self.limits)
        with desk_of(self.folder, write=True) as desk:
            accounts.set_providers(desk, name, ())
        return removed

    def rollback(self, source: str, to: int | None, who: str) -> Report:
        """A source that comes back from its removal has the providers that it had."""
        with self.folder.reading() as ledger:
            removal = removals.find(ledger, source)
        report = rollback(self.folder, source, to, who, self.limits)
        if removal and report.status == "published":
            with self.folder.reading() as ledger, desk_of(self.folder, write=True) as desk:
                former = (each for each in accounts.all_accounts(desk) if each.id in removal.providers)
                fit = [
                    each.id
                    for each in former
                    if all(hooks.may_provide(ledger, source, each.projects) for hooks in ledger_hooks())
                ]
                accounts.set_providers(desk, source, fit)
        return report

    def searcher(self) -> Searcher:
        """On the current generation. Its files stay readable after it is collected, as long as it is in use."""
        with self.folder.snapshot() as (ledger, generation):
            held = self._searcher
            if held is None or held[0] != generation:
                profiles = (kept_profile(ledger, source.profile_version) for source in sources.public_sources(ledger))
                facets = sorted(
                    {"source", *(name for profile in profiles for name in profile.facets)}, key=_facet_order
                )
                try:
                    held = self._searcher = (
                        generation,
                        Searcher(generation.index, setting(ledger, "base_url"), facets, self.limits),
                    )
                except ValueError as error:
                    self._failed = generation
                    raise HubError(f"the search index is damaged: {error}; `stook rebuild` makes it again") from None
            return held[1]

    def endpoints(self, url: str | None) -> Endpoints | None:
        return Endpoints.around(url, self.settings) if url else None

    def answer(self, query: Query, client: str | None = None) -> Answer:
        """From one state of the hub. An external store is asked only while it has all of one, and no more."""
        deadline = time.monotonic() + max(self.limits.max_query_seconds, 1)
        while time.monotonic() < deadline:
            with self.folder.snapshot() as (ledger, generation):
                store, base = outbox.external_store(ledger), setting(ledger, "base_url")
                if store is None:
                    return self._answer_here(query, generation, base, client)
                answer = None if outbox.backlog(ledger) else self._queries.run(query, store, base, client)
            with self.folder.reading() as ledger:
                if answer and self.folder.generation(ledger) == generation:
                    return answer
            try:
                publish.catch_up(self.folder)
            except HubError:
                break
            time.sleep(0.1)
        raise QueryError("busy", "The store is being brought up to date, or cannot be reached. Try again in a moment.")

    def _answer_here(self, query: Query, generation: Generation, base: str, client: str | None) -> Answer:
        try:
            return self._answers.get(generation, query) or self._answers.put(
                generation, query, self._queries.run(query, generation.graph, base, client)
            )
        except QueryError as error:
            self._failed = generation if error.code == "store-failed" else self._failed
            raise

    def mend(self) -> None:
        """Makes the generation again if it is damaged, sends a store what it lacks, and erases expired removals."""
        generation = self.folder.collect()
        damage = generation.damage() or ("it could not be read" if generation == self._failed else None)
        if damage and not self.folder.is_being_written and generation == self.folder.collect():
            logging.getLogger("stook").warning("The generation is being rebuilt: %s", damage)
            publish.rebuild(self.folder, None, None, silent)
        publish.catch_up(self.folder)
        publish.erase_expired_removals(self.folder)

    def tidy(self) -> None:
        """Lets go of generations that have been replaced."""
        current = self.folder.collect()
        self._queries.retire(current.graph)
        if self._searcher and self._searcher[0] != current:
            self._searcher = None

    def close(self) -> None:
        self._queries.close()
        self._folder.close()


def _facet_order(name: str) -> tuple[int, str]:
    return (*STANDARD_FACETS, name).index(name), name


def _configured_limits() -> Limits:
    try:
        return Limits.from_environment()
    except ValueError as error:
        raise UsageError(str(error)) from None
