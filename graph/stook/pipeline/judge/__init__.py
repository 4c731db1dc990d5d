"""Normalise, lift, validate and doubt: a batch of records in, a verdict on each out.

Nothing here touches a provider's file or the ledger, so a batch can be judged in any process.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime

from stook.model.addresses import document_iri
from stook.model.limits import Limits
from stook.pipeline.judge.lookups import Lookups
from stook.pipeline.judge.record import RecordUnderCheck, Verdict
from stook.pipeline.judge.tracing import results_by_record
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
    today: date = field(default_factory=lambda: datetime.now(UTC).date())
    """No fingerprint needs it: a verdict that doubts a date is not remembered, and what is past stays so."""


def judge(batch: Sequence[Record], context: JudgeContext) -> list[Verdict]:
    """A record that loses a value to a warning is lifted and validated again, so what is published conforms."""
    records = [
        RecordUnderCheck(record, context.profile, context.source, context.limits, context.lookups) for record in batch
    ]
    for each in records:
        each.check_values()
    _keep_apart(records, context.source)
    validate = validator(context.profile.shapes.triples, context.engine)
    pending = [each for each in records if _has_content(each.record)]
    while pending:
        results = validate("".join(text for each in pending for text in each.lift()))
        pending = [each for each, found in results_by_record(pending, results) if each.settle(found)]
    return [_concluded(each, context) for each in records]


def _concluded(each: RecordUnderCheck, context: JudgeContext) -> Verdict:
    if _has_content(each.record):
        each.check_lifting()
    each.doubt(context.today)
    return each.verdict(context.keep_documents)


def _has_content(record: Record) -> bool:
    return not any(finding.code in _NOTHING_TO_CHECK for finding in record.findings)


def _keep_apart(records: list[RecordUnderCheck], source: str) -> None:
    """Records with the same key, or with none, must not merge into one node while they are validated."""
    seen = {""}
    for index, record in enumerate(records):
        key = record.scope["_key"]
        if key in seen:
            record.scope["_record"] = f"{document_iri(source, key or 'unnamed')}?row={index}"
        seen.add(key)
