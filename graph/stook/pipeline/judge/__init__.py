"""Normalise, lift and validate: a batch of records in, a verdict on each out.

Nothing here touches a file or the ledger, so a batch can be judged in any process.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from stook.model.addresses import document_iri
from stook.model.limits import Limits
from stook.pipeline.judge.lookups import Lookups
from stook.pipeline.judge.record import RecordUnderCheck, Verdict
from stook.pipeline.judge.tracing import results_by_case
from stook.profile import Profile
from stook.profile.shacl.engines import Engine, validator
from stook.read import Record

__all__ = ["JudgeContext", "Verdict", "judge"]

_NOTHING_TO_CHECK = ("not-a-record", "no-metadata")


@dataclass(frozen=True)
class JudgeContext:
    """All that judging needs besides the records."""

    profile: Profile
    source: str
    engine: Engine
    limits: Limits
    keep_documents: bool
    lookups: Lookups


def judge(batch: Sequence[Record], context: JudgeContext) -> list[Verdict]:
    """A record that loses a value to a warning is lifted and validated again, so what is published conforms."""
    cases = [
        RecordUnderCheck(record, context.profile, context.source, context.limits, context.lookups) for record in batch
    ]
    _keep_apart(cases, context.source)
    validate = validator(context.profile.shapes.triples, context.engine)
    pending = [case for case in cases if not any(finding.code in _NOTHING_TO_CHECK for finding in case.record.findings)]
    while pending:
        results = validate("".join(text for case in pending for text in case.lift()))
        pending = [case for case, found in results_by_case(pending, results) if case.settle(found)]
    return [case.verdict(context.keep_documents) for case in cases]


def _keep_apart(cases: list[RecordUnderCheck], source: str) -> None:
    """Records with the same key, or with none, must not merge into one node while they are validated."""
    seen = {""}
    for index, case in enumerate(cases):
        key = case.scope["_key"]
        if key in seen:
            case.scope["_record"] = f"{document_iri(source, key or 'unnamed')}?row={index}"
        seen.add(key)
