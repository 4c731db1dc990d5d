"""From a change in the ledger to a new generation, in one transaction."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from stook import vocabulary
from stook.addresses import CATALOG, DEFAULT_BASE_URL, VOCABULARY_GRAPH, checked_base_url
from stook.errors import HubError, UsageError
from stook.folder import Folder
from stook.ledger import connection, feeds, sources, statements, submissions
from stook.ledger.connection import Ledger, set_setting, setting, title, transaction
from stook.progress import Progress, silent
from stook.publish import outbox
from stook.publish.building import build
from stook.publish.catalog import describe_catalog
from stook.publish.consequences import follow_swaps
from stook.publish.duplicates import relink
from stook.store.external import Endpoints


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
            if setting(ledger, "store"):
                outbox.note_change(ledger, afresh)
            # Harvesters ask for what changed since their last visit, so a change bears the time at which it shows.
            submissions.stamp_after(ledger, latest)
        except BaseException:
            shutil.rmtree(upcoming.path, ignore_errors=True)
            raise
    folder.collect()
    try:
        outbox.send(ledger, progress)
    except HubError as error:
        logging.getLogger("stook").warning("The change is kept, and will be sent to the store later: %s", error)


def prepare(folder: Folder, base_url: str | None, store: Endpoints | None) -> None:
    """Makes the hub on first use, and brings an older one up to date. A hub with no store moves to the one given."""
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
        attached = outbox.external_store(ledger)
    if store and attached and attached.endpoints.query != store.query:
        raise UsageError(f"this hub's store is {attached.endpoints.query}; `stook rebuild --store URL` moves it")
    if store and not (attached and attached.endpoints == store):
        move(folder, store, silent)


def move(folder: Folder, store: Endpoints | None, progress: Progress) -> None:
    """To another store, or back into the data folder. The former store is left as it is."""
    with folder.writing(progress) as ledger, publishing(folder, ledger, progress, afresh=True):
        outbox.attach(ledger, store)


def catch_up(folder: Folder) -> None:
    """Sends an external store what it lacks, unless a writer is about to."""
    with folder.reading() as ledger:
        is_behind = outbox.backlog(ledger)
    if is_behind and not folder.is_being_written:
        with folder.writing() as ledger:
            outbox.send(ledger)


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
