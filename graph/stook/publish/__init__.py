"""From a change in the ledger to a new generation, in one transaction."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from stook import vocabulary
from stook.addresses import CATALOG, DEFAULT_BASE_URL, VOCABULARY_GRAPH, checked_base_url
from stook.errors import UsageError
from stook.folder import Folder
from stook.ledger import connection, feeds, sources, statements, submissions
from stook.ledger.connection import Ledger, set_setting, setting, title, transaction
from stook.progress import Progress, silent
from stook.publish.building import build
from stook.publish.catalog import describe_catalog
from stook.publish.consequences import follow_swaps
from stook.publish.duplicates import relink


@contextmanager
def publishing(folder: Folder, ledger: Ledger, progress: Progress = silent, afresh: bool = False) -> Iterator[None]:
    """What the block does to the ledger is published when it ends: all of it, or nothing.

    The caller holds the writer's lock. Readers see the change from the commit, which also names the generation.
    """
    connection.run_script(ledger, "change")
    upcoming = folder.generation(ledger, ahead=1)
    with transaction(ledger, write=True):
        latest = submissions.latest(ledger)
        try:
            yield
            follow_swaps(ledger)
            relink(ledger)
            catalog = describe_catalog(title(ledger), sources.all_sources(ledger), feeds.all_feeds(ledger).values())
            statements.restate(ledger, "catalog", CATALOG, catalog)
            statements.restate(ledger, "vocabularies", VOCABULARY_GRAPH, vocabulary.bundled_triples())
            if build(ledger, None if afresh else folder.generation(ledger), upcoming, progress):
                set_setting(ledger, "generation", int(upcoming.path.name))
            # Harvesters ask for what changed since their last visit, so a change bears the time at which it shows.
            submissions.stamp_after(ledger, latest)
        except BaseException:
            shutil.rmtree(upcoming.path, ignore_errors=True)
            raise
    folder.collect()


def prepare(folder: Folder, base_url: str | None) -> None:
    """Makes the hub on first use, and brings an older one up to date."""
    wanted = base_url and checked_base_url(base_url)
    if not _is_ready(folder):
        with folder.writing() as ledger:
            connection.migrate(ledger)
            if not setting(ledger, "generation"):
                with publishing(folder, ledger, afresh=True):
                    set_setting(ledger, "base_url", wanted or DEFAULT_BASE_URL)
    with folder.reading() as ledger:
        if wanted and wanted != (held := setting(ledger, "base_url")):
            raise UsageError(f"this hub's base URL is {held}; `stook rebuild --base-url {wanted}` moves it")


def rebuild(folder: Folder, base_url: str | None, new_title: str | None, progress: Progress) -> None:
    wanted = base_url and checked_base_url(base_url)
    with folder.writing(progress) as ledger, publishing(folder, ledger, progress, afresh=True):
        if wanted:
            set_setting(ledger, "base_url", wanted)
        if new_title:
            set_setting(ledger, "title", new_title)


def _is_ready(folder: Folder) -> bool:
    if not folder.ledger_path.exists():
        return False
    with folder.reading() as ledger:
        current = connection.format_version(ledger) == connection.FORMAT_VERSION
        return current and bool(setting(ledger, "generation"))
