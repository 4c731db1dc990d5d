"""An open hub as the library's own parts and the server see it. `Hub` is its public face."""

from functools import cached_property
from pathlib import Path

from stook import publish
from stook.errors import HubError, UsageError
from stook.folder import Folder
from stook.harvest import Harvester
from stook.kept_profiles import kept_profile
from stook.ledger import sources
from stook.ledger.connection import setting
from stook.limits import Limits
from stook.search.searching import STANDARD_FACETS, Searcher
from stook.settings import Settings
from stook.store.generations import Generation
from stook.store.pool import QueryPool
from stook.store.worker import Answer, Query


class Service:
    def __init__(self, data: Path, base_url: str | None = None) -> None:
        self.limits = _configured_limits()
        self.settings = Settings.from_environment()
        self._folder, self._wanted_base_url = Folder(data), base_url
        self._queries = QueryPool(self.limits)
        self._searcher: tuple[Generation, Searcher] | None = None

    @cached_property
    def folder(self) -> Folder:
        """The data folder, which is made or brought up to date when first asked for."""
        publish.prepare(self._folder, self._wanted_base_url)
        return self._folder

    @property
    def exists(self) -> bool:
        return self._folder.ledger_path.exists()

    @property
    def base_url(self) -> str:
        with self.folder.reading() as ledger:
            return setting(ledger, "base_url")

    def harvester(self, who: str = "schedule") -> Harvester:
        return Harvester(self.folder, self.limits, self.settings, who)

    def searcher(self) -> Searcher:
        """On the current generation. Its files stay readable after it is collected, as long as it is in use."""
        with self.folder.snapshot() as (ledger, generation):
            held = self._searcher
            if held is None or held[0] != generation:
                profiles = (kept_profile(ledger, source.profile_version) for source in sources.all_sources(ledger))
                facets = sorted(
                    {"source", *(name for profile in profiles for name in profile.facets)}, key=_facet_order
                )
                try:
                    held = self._searcher = (
                        generation,
                        Searcher(generation.index, setting(ledger, "base_url"), facets, self.limits),
                    )
                except ValueError as error:
                    raise HubError(f"the search index is damaged: {error}; `stook rebuild` makes it again") from None
            return held[1]

    def answer(self, query: Query) -> Answer:
        with self.folder.snapshot() as (ledger, generation):
            return self._queries.run(query, generation.graph, setting(ledger, "base_url"))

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
