"""Making the removal of a source final. Call these while publishing."""

from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.provenance import forget_provenance
from stook.storage.ledger import records, removals, submissions
from stook.storage.ledger.connection import Ledger


def erase_expired(ledger: Ledger) -> None:
    for name in removals.expired(ledger):
        erase(ledger, name)


def erase(ledger: Ledger, name: str) -> None:
    """What stays is the removal's line in the history, and the keys that harvesters are told have gone."""
    removal = removals.find(ledger, name)
    if removal is None:
        return
    (was_secure,) = ledger.execute("PRAGMA main.secure_delete").fetchone()
    ledger.execute("PRAGMA main.secure_delete = ON")
    for number in submissions.those_set_aside(ledger, name):
        if number == removal.submission:
            submissions.forget_replaced(ledger, number)
        else:
            submissions.forget(ledger, number)
    for hooks in ledger_hooks():
        hooks.erase(ledger, name)
    records.erase_unpublished(ledger, name)
    removals.delete(ledger, name)
    ledger.execute(f"PRAGMA main.secure_delete = {int(was_secure)}")


def clear_name(ledger: Ledger, name: str) -> None:
    """A new source may be someone else's, and must inherit nothing from a removed one of its name."""
    erase(ledger, name)
    for number in submissions.those_set_aside(ledger, name):
        submissions.forget(ledger, number)
        forget_provenance(ledger, number)
