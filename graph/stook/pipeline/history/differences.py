"""What differs between two states of a source, by record and by field."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from stook.model.documents import NO_DOCUMENT
from stook.model.errors import NotFoundError, UsageError
from stook.model.values import FieldValue
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import records, submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.submissions import PastSubmission


@dataclass(frozen=True)
class Change:
    key: str
    kind: Literal["added", "changed", "removed"]
    fields: dict[str, tuple[FieldValue, FieldValue]]
    """Each field that differs, with its normalised value before and after. None stands for no value."""


def published(ledger: Ledger, source: str, number: int | None = None) -> PastSubmission:
    """A state of the source: after the submission with this number, or else after the latest."""
    if number is not None:
        state = submissions.get(ledger, source, number)
        if state.status != "published":
            raise UsageError(f"submission {number} was aborted, so it changed nothing")
        return state
    for state in submissions.history(ledger, source):
        if state.status == "published":
            return state
    raise NotFoundError(f"the kept history of {source} has no published submission")


def differences(ledger: Ledger, source: str, before: int | None, after: int | None) -> Iterator[Change]:
    """From the state after submission `before` to that after `after`. Without `before`, what `after` itself changed."""
    end = published(ledger, source, after)
    start = end.number - 1 if before is None else published(ledger, source, before).number
    if start > end.number:
        raise UsageError(f"name the earlier submission first: {end.number}, then {start}")
    derived = kept_profile(ledger, end.profile_version).spec.derive
    return _changes(records.between(ledger, source, start, end.number), set(derived))


def _changes(swaps: Iterator[records.Swap], derived: set[str]) -> Iterator[Change]:
    for swap in swaps:
        old, new = swap.old.values, swap.new.values
        fields = {name: (old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name)}
        given = {name: pair for name, pair in fields.items() if name not in derived}
        if swap.old is NO_DOCUMENT or swap.new is NO_DOCUMENT:
            yield Change(swap.key, "added" if swap.old is NO_DOCUMENT else "removed", given)
        else:
            yield Change(swap.key, "changed", given or fields)
