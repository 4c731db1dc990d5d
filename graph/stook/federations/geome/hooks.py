"""What happens to an expedition's own tables when its source is written."""

from collections import deque
from collections.abc import Iterable, Iterator

from stook.federations.geome import arks, cells, datasets, projects, rolling_back, upgrading
from stook.federations.geome.profiles import PROFILE_NAME
from stook.model.errors import UsageError
from stook.model.findings import Finding
from stook.model.limits import Limits
from stook.pipeline.publish.hooks import LedgerHooks
from stook.pipeline.publish.privacy import set_private
from stook.profile import Profile
from stook.storage.ledger import sources
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap
from stook.storage.ledger.submissions import PastSubmission


class ExpeditionHooks(LedgerHooks):
    def submitted(self, ledger: Ledger, submission: PastSubmission) -> None:
        """What is replaced in private stays private, and the files that were uploaded earlier still hold it."""
        expedition = _expedition_of(ledger, submission.source)
        replaced = ("changed", "removed") if submission.action == "rollback" else ("changed", "unchanged", "removed")
        # Neither of these puts other values in the place of those that were uploaded.
        keeps_values = submission.action in ("remove", "reprocess")
        replaces = not keeps_values and any(submission.counts[kind] for kind in replaced)
        if expedition and replaces and sources.is_private(ledger, submission.source):
            datasets.withhold_all(ledger, expedition)

    def records_changed(self, ledger: Ledger, source: str, swaps: list[Swap]) -> None:
        if expedition := _expedition_of(ledger, source):
            cells.follow(ledger, expedition, swaps)

    def set_aside(self, ledger: Ledger, source: str) -> None:
        if expedition := _expedition_of(ledger, source):
            cells.forget_expedition(ledger, expedition)
            ledger.execute("INSERT INTO removed_expeditions SELECT * FROM expeditions WHERE id = ?", (expedition,))
            ledger.execute("DELETE FROM expeditions WHERE id = ?", (expedition,))

    def bring_back(self, ledger: Ledger, source: str) -> None:
        ledger.execute("INSERT INTO expeditions SELECT * FROM removed_expeditions WHERE source = ?", (source,))
        ledger.execute("DELETE FROM removed_expeditions WHERE source = ?", (source,))
        if context := projects.of_source(ledger, source):
            # Its project may have turned private meanwhile.
            set_private(ledger, source, context.is_private)

    def erase(self, ledger: Ledger, source: str) -> None:
        removed = ledger.execute("SELECT id FROM removed_expeditions WHERE source = ?", (source,))
        for (expedition,) in removed.fetchall():
            datasets.erase_files(ledger, expedition)
        ledger.execute("DELETE FROM removed_expeditions WHERE source = ?", (source,))

    def profile_changing(self, ledger: Ledger, source: str) -> None:
        if _expedition_of(ledger, source):
            raise UsageError(
                f"the source {source} is an expedition, and takes files of the profile {PROFILE_NAME} only"
            )

    def fixed_profile(self, ledger: Ledger, source: str) -> Profile | None:
        context = projects.of_source(ledger, source)
        return context.profile if context else None

    def rollback_refusals(
        self, ledger: Ledger, source: str, swaps: Iterable[Swap], undoes_removal: bool
    ) -> Iterator[Finding]:
        if context := projects.of_source(ledger, source):
            yield from rolling_back.refusals(ledger, context, swaps, by_shapes=not undoes_removal)

    def faults(self, ledger: Ledger) -> Iterator[str]:
        for table in cells.tables_that_differ(ledger):
            yield f"the table of the expeditions' {table} differs from their records; `stook rebuild` makes it again"
        for context in projects.all_expeditions(ledger):
            yield from _expedition_faults(ledger, context)

    def rebuild(self, ledger: Ledger) -> None:
        cells.rebuild(ledger)
        for context in projects.all_expeditions(ledger):
            if sources.find(ledger, context.expedition.source):
                set_private(ledger, context.expedition.source, context.is_private)

    def restored(self, ledger: Ledger) -> None:
        arks.skip_lost_numbers(ledger)

    def upgrade(self, ledger: Ledger, accounts: frozenset[str], limits: Limits) -> None:
        upgrading.upgrade(ledger, accounts, limits)


def _expedition_of(ledger: Ledger, source: str) -> int | None:
    row = ledger.execute("SELECT id FROM expeditions WHERE source = ?", (source,)).fetchone()
    return row[0] if row else None


def _expedition_faults(ledger: Ledger, context: projects.ExpeditionContext) -> Iterator[str]:
    name = context.expedition.source
    source, minted = sources.find(ledger, name), arks.of_expedition(ledger, context.expedition.id)
    if source is None:
        yield f"the expedition {name} has no source"
    elif source.private != context.is_private:
        yield f"the source {name} is not as private or public as its expedition; `stook rebuild` mends that"
    if not any(ark.kind == "expedition" for ark in minted):
        yield f"the expedition {name} has no ARK"
    for ark in minted:
        for file in datasets.file_names(ledger, ark):
            # Each piece has a checksum, and unpacking it fails if it is damaged.
            deque(datasets.file_content(ledger, ark, file), maxlen=0)
