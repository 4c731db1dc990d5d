"""The seam for federations that keep tables of their own in the ledger."""

from collections.abc import Iterable, Iterator
from functools import cache

from stook.model import extensions
from stook.model.findings import Finding
from stook.model.limits import Limits
from stook.profile import Profile
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap
from stook.storage.ledger.submissions import PastSubmission


class LedgerHooks:
    """Each method is called for every source, within the ledger's transaction, and does nothing unless overridden."""

    def submitted(self, ledger: Ledger, submission: PastSubmission) -> None:
        """A submission is being published."""

    def records_changed(self, ledger: Ledger, source: str, swaps: list[Swap]) -> None:
        """Some of a source's records were added, changed or removed."""

    def set_aside(self, ledger: Ledger, source: str) -> None:
        """A source is being removed, and may yet be brought back."""

    def bring_back(self, ledger: Ledger, source: str) -> None:
        """A source's removal is being undone. Its records come after this."""

    def erase(self, ledger: Ledger, source: str) -> None:
        """A source's removal has become final."""

    def profile_changing(self, ledger: Ledger, source: str) -> None:
        """A source is about to be given another profile. Raises UsageError to refuse that."""

    def fixed_profile(self, ledger: Ledger, source: str) -> Profile | None:
        """The profile that a source must have today, if it is not free to choose one."""
        return None

    def rollback_refusals(
        self, ledger: Ledger, source: str, swaps: Iterable[Swap], undoes_removal: bool
    ) -> Iterator[Finding]:
        """Why the old side of these swaps cannot be put back."""
        return iter(())

    def faults(self, ledger: Ledger) -> Iterator[str]:
        """What is wrong with the federation's own tables."""
        return iter(())

    def rebuild(self, ledger: Ledger) -> None:
        """Makes again those of its tables that are derived from the records."""

    def restored(self, ledger: Ledger) -> None:
        """The ledger has come from a backup, and lacks what happened after that was made."""

    def upgrade(self, ledger: Ledger, accounts: frozenset[str], limits: Limits) -> None:
        """Finishes the migration from format version 1. `accounts` has the names that may be published."""


@cache
def ledger_hooks() -> list[LedgerHooks]:
    return [extensions.load("ledger_hooks", name)() for name in extensions.names("ledger_hooks")]


def fixed_profile(ledger: Ledger, source: str) -> Profile | None:
    """The profile that a federation prescribes for a source, if any does."""
    return next(filter(None, (hooks.fixed_profile(ledger, source) for hooks in ledger_hooks())), None)
