"""An open hub: its folder and settings, and the workers that answer its queries. Every service is given one."""

import logging
import time
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from stook.hub.opening import prepare
from stook.model.errors import HubError, QueryError, UsageError
from stook.model.limits import Limits
from stook.model.progress import silent
from stook.model.settings import Settings
from stook.pipeline import publish
from stook.pipeline.publish import outbox
from stook.query.search.searching import Searcher
from stook.query.sparql.cache import AnswerCache
from stook.query.sparql.pool import QueryPool
from stook.query.sparql.worker import Answer, Published, Query
from stook.storage.data_folder import DataFolder
from stook.storage.endpoints import Endpoints
from stook.storage.generations import Generation
from stook.storage.index.facets import facet_names
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import sources
from stook.storage.ledger.connection import Ledger, setting

if TYPE_CHECKING:
    from stook.harvest.harvester import Harvester

_SECONDS_BETWEEN_TRIES = 0.1


class Service:
    def __init__(
        self, data: Path, base_url: str | None = None, store: str | None = None, scheduler: str | None = None
    ) -> None:
        self.limits = _configured_limits()
        settings = Settings.from_environment()
        self.settings = replace(settings, scheduler=scheduler or settings.scheduler)
        self.path = data
        self._folder = DataFolder(data)
        self._wanted_base_url = base_url
        self._wanted_store = store
        self._queries = QueryPool(self.limits)
        self._answers = AnswerCache()
        self._unreadable: Generation | None = None
        self._searcher: tuple[Generation, Searcher] | None = None

    @cached_property
    def folder(self) -> DataFolder:
        """The data folder, which is made or brought up to date when first asked for."""
        prepare(self._folder, self._wanted_base_url, self.endpoints(self._wanted_store), self.limits)
        return self._folder

    @property
    def exists(self) -> bool:
        return self._folder.holds_hub

    def require_hub(self) -> None:
        """Refuses a folder that holds no hub, so that a mistyped one is not made into a hub."""
        self._folder.require_hub()

    @property
    def base_url(self) -> str:
        with self.folder.reading() as ledger:
            return setting(ledger, "base_url")

    def harvester(self, who: str = "schedule") -> "Harvester":
        # Imported late, so that only a process that harvests loads the web client.
        from stook.harvest.harvester import Harvester

        return Harvester(self.folder, self.limits, self.settings, who)

    def searcher(self) -> Searcher:
        """A searcher of the current generation. It goes on working after that generation has been deleted."""
        held = self._searcher
        with self.folder.reading() as ledger:
            if held and held[0] == self.folder.generation(ledger):
                return held[1]
        with self.folder.snapshot() as (ledger, generation):
            held = self._searcher
            if held is None or held[0] != generation:
                held = self._searcher = generation, self._open_searcher(ledger, generation)
            return held[1]

    def _open_searcher(self, ledger: Ledger, generation: Generation) -> Searcher:
        public = sources.public_sources(ledger)
        facets = facet_names(name for each in public for name in kept_profile(ledger, each.profile_version).facets)
        titles = {each.name: each.title for each in public if each.title}
        try:
            return Searcher(generation.index, setting(ledger, "base_url"), facets, self.limits, titles)
        except ValueError as error:
            self._unreadable = generation
            raise HubError(f"the search index is damaged: {error}; `stook rebuild` makes it again") from None

    def endpoints(self, url: str | None) -> Endpoints | None:
        return Endpoints.around(url, self.settings) if url else None

    def answer(self, query: Query, client: str | None = None) -> Answer:
        """Answers from one state of the hub. An external store's answer counts only if nothing changed meanwhile."""
        deadline = time.monotonic() + max(self.limits.max_query_seconds, 1)
        while time.monotonic() < deadline:
            with self.folder.snapshot() as (ledger, generation):
                store, base = outbox.external_store(ledger), setting(ledger, "base_url")
                published = Published(base, generation, store)
                if store is None:
                    return self._answer_here(query, published, client)
                answer = None if outbox.backlog(ledger) else self._queries.run(query, published, client)
            with self.folder.reading() as ledger:
                if answer and self.folder.generation(ledger) == generation:
                    return answer
            try:
                publish.catch_up(self.folder)
            except HubError:
                break
            time.sleep(_SECONDS_BETWEEN_TRIES)
        raise QueryError("busy", "The store is being brought up to date, or cannot be reached. Try again in a moment.")

    def _answer_here(self, query: Query, published: Published, client: str | None) -> Answer:
        generation = published.generation
        if known := self._answers.get(generation, query):
            return known
        try:
            answer = self._queries.run(query, published, client)
        except QueryError as error:
            if error.code == "store-failed":
                self._unreadable = generation
            raise
        self._answers.put(generation, query, answer)
        return answer

    def repair(self) -> None:
        """Makes the generation again if it is damaged, sends a store what it lacks, and erases expired removals."""
        generation = self.folder.collect()
        damage = generation.damage()
        if not damage and generation == self._unreadable:
            damage = "it could not be read"
        if damage and not self.folder.is_being_written and generation == self.folder.collect():
            logging.getLogger("stook").warning("The generation is being rebuilt: %s", damage)
            publish.rebuild(self.folder, None, None, silent)
        publish.catch_up(self.folder)
        publish.erase_expired_removals(self.folder)

    def release_old_generations(self) -> None:
        current = self.folder.collect()
        self._queries.retire(current)
        if self._searcher and self._searcher[0] != current:
            self._searcher = None

    def close(self) -> None:
        self._queries.close()
        self._folder.close()


def _configured_limits() -> Limits:
    try:
        return Limits.from_environment()
    except ValueError as error:
        raise UsageError(str(error)) from None
