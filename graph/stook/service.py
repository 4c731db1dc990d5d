"""An open hub as the library's own parts and the server see it. `Hub` is its public face."""

from functools import cached_property
from pathlib import Path

from stook import publish
from stook.errors import UsageError
from stook.folder import Folder
from stook.harvest import Harvester
from stook.ledger.connection import setting
from stook.limits import Limits
from stook.settings import Settings
from stook.store.pool import QueryPool
from stook.store.worker import Answer, Query


class Service:
    def __init__(self, data: Path, base_url: str | None = None) -> None:
        self.limits = _configured_limits()
        self.settings = Settings.from_environment()
        self._folder, self._wanted_base_url = Folder(data), base_url
        self._queries = QueryPool(self.limits)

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

    @property
    def harvester(self) -> Harvester:
        return Harvester(self.folder, self.limits, self.settings)

    def answer(self, query: Query) -> Answer:
        with self.folder.snapshot() as (ledger, generation):
            return self._queries.run(query, generation.graph, setting(ledger, "base_url"))

    def tidy(self) -> None:
        """Lets go of generations that have been replaced."""
        self._queries.retire(self.folder.collect().graph)

    def close(self) -> None:
        self._queries.close()
        self._folder.close()


def _configured_limits() -> Limits:
    try:
        return Limits.from_environment()
    except ValueError as error:
        raise UsageError(str(error)) from None
