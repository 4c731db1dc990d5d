"""Normalise, lift and validate: a batch of records in, a verdict on each out.

Nothing here touches a file or the ledger, so a batch can be judged in any process.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from stook.addresses import document_iri
from stook.judge.case import Case, Verdict
from stook.judge.lookups import Lookups
from stook.judge.tracing import results_by_case
from stook.limits import Limits
from stook.profile import Profile
from stook.read import Record
from stook.validate.engines import Engine, validator

__all__ = ["Bench", "Verdict", "judge"]

_NOTHING_TO_CHECK = ("not-a-record", "no-metadata")


@dataclass(frozen=True)
class Bench:
    """All that judging needs besides the records."""

    profile: Profile
    source: str
    engine: Engine
    limits: Limits
    keep_documents: bool
    lookups: Lookups


def judge(batch: Sequence[Record], bench: Bench) -> list[Verdict]:
    """A record that loses a value to a warning is lifted and validated again, so what is published conforms."""
    cases = [Case(record, bench.profile, bench.source, bench.limits, bench.lookups) for record in batch]
    _keep_apart(cases, bench.source)
    validate = validator(bench.profile.shapes.triples, bench.engine)
    pending = [case for case in cases if not any(finding.code in _NOTHING_TO_CHECK for finding in case.record.findings)]
    while pending:
        results = validate("".join(text for case in pending for text in case.lift()))
        pending = [case for case, found in results_by_case(pending, results) if case.settle(found)]
    return [case.verdict(bench.keep_documents) for case in cases]


def _keep_apart(cases: list[Case], source: str) -> None:
    """Records with the same key, or with none, must not merge into one node while they are validated."""
    seen = {""}
    for index, case in enumerate(cases):
        key = case.scope["_key"]
        if key in seen:
            case.scope["_record"] = f"{document_iri(source, key or 'unnamed')}?row={index}"
        seen.add(key)
