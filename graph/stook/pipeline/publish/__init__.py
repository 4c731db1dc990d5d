"""From a change in the ledger to a new generation, in one transaction."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from stook.model import vocabulary
from stook.model.addresses import CATALOG, SHARED_GRAPH, VOCABULARY_GRAPH, checked_base_url
from stook.model.errors import HubError
from stook.model.garbage import collecting_seldom
from stook.model.progress import Progress, silent
from stook.pipeline.publish import outbox
from stook.pipeline.publish.building import begun_build
from stook.pipeline.publish.catalog import describe_catalog
from stook.pipeline.publish.counting import count_afresh, count_statements
from stook.pipeline.publish.derived_tables import follow_swaps
from stook.pipeline.publish.duplicates import relink
from stook.pipeline.publish.erasing import erase_expired
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.quality import publish_quality
from stook.pipeline.publish.same_material import link_material
from stook.pipeline.publish.shapes import publish_shapes
from stook.pipeline.publish.summaries import summarise
from stook.pipeline.publish.things import describe_things
from stook.storage.data_folder import DataFolder
from stook.storage.endpoints import Endpoints
from stook.storage.ledger import connection, feeds, records, removals, sources, statements, submissions
from stook.storage.ledger.connection import Ledger, set_setting, setting, title, transaction


@contextmanager
def publishing(folder: DataFolder, ledger: Ledger, progress: Progress = silent, afresh: bool = False) -> Iterator[None]:
    """What the block does to the ledger is published when it ends: all of it, or nothing.

    The caller holds the writer's lock. Readers see the change from the commit, which also names the generation.
    """
    connection.run_script(ledger, "change")
    upcoming = folder.generation(ledger, ahead=1)
    with collecting_seldom(), transaction(ledger, write=True):
        latest = submissions.latest(ledger)
        try:
            erase_expired(ledger)
            yield
            with begun_build(ledger, None if afresh else folder.generation(ledger), upcoming, progress) as build:
                _derive(ledger, afresh)
                if build.finish():
                    set_setting(ledger, "generation", int(upcoming.path.name))
            if setting(ledger, "store"):
                outbox.note_change(ledger, afresh)
            # Harvesters ask for what changed since they last asked, so a change bears the time at which it shows.
            submissions.stamp_after(ledger, latest)
        except BaseException:
            shutil.rmtree(upcoming.path, ignore_errors=True)
            raise
    folder.collect()
    try:
        outbox.send(ledger, progress)
    except HubError as error:
        logging.getLogger("stook").warning("The change is kept, and will be sent to the store later: %s", error)


def _derive(ledger: Ledger, afresh: bool) -> None:
    """Brings all that the hub itself says in line with its records."""
    follow_swaps(ledger, records.swaps(ledger))
    relink(ledger)
    link_material(ledger)
    describe_things(ledger, statements.subjects(ledger, SHARED_GRAPH, only_touched=not afresh))
    statements.restate(ledger, "vocabularies", VOCABULARY_GRAPH, vocabulary.bundled_triples())
    public = sources.public_sources(ledger)
    publish_shapes(ledger, public)
    publish_quality(ledger, public)
    if afresh:
        count_afresh(ledger)
    else:
        count_statements(ledger, of_catalog=False)
    catalog = describe_catalog(title(ledger), public, feeds.all_feeds(ledger).values())
    statements.restate(ledger, "catalog", CATALOG, catalog)
    summarise(ledger, afresh)
    count_statements(ledger, of_catalog=True)


def move(folder: DataFolder, store: Endpoints | None, progress: Progress) -> None:
    """To another store, or back into the data folder. The former store is left as it is."""
    with folder.writing(progress) as ledger, publishing(folder, ledger, progress, afresh=True):
        outbox.attach(ledger, store)


def catch_up(folder: DataFolder) -> None:
    """Sends an external store what it lacks, unless a writer is about to."""
    with folder.reading() as ledger:
        is_behind = outbox.backlog(ledger)
    if is_behind and not folder.is_being_written:
        with folder.writing() as ledger:
            outbox.send(ledger)


def erase_expired_removals(folder: DataFolder) -> None:
    """Every publication does so; this is for a hub in which nothing else is written."""
    with folder.reading() as ledger:
        any_expired = removals.expired(ledger)
    if any_expired and not folder.is_being_written:
        with folder.writing() as ledger, publishing(folder, ledger):
            pass


def rebuild(folder: DataFolder, base_url: str | None, new_title: str | None, progress: Progress) -> None:
    wanted = base_url and checked_base_url(base_url)
    with folder.writing(progress) as ledger, publishing(folder, ledger, progress, afresh=True):
        if wanted and wanted != setting(ledger, "base_url"):
            set_setting(ledger, "base_url", wanted)
            # To a harvester, each record is new under its new identifier.
            for source in sources.public_sources(ledger):
                submissions.redate_records(ledger, source)
        if new_title:
            set_setting(ledger, "title", new_title)
        for hooks in ledger_hooks():
            hooks.rebuild(ledger)
