"""One record as it is read, normalised and lifted, for whoever writes a profile."""

from dataclasses import dataclass

from stook.model.addresses import rebased
from stook.model.documents import Document
from stook.model.errors import FatalError, NotFoundError
from stook.model.findings import Finding, Level, counted
from stook.model.values import RecordValues
from stook.pipeline.judge import JudgeContext, judge
from stook.pipeline.judge.record import RecordUnderCheck
from stook.pipeline.judge.stored import normalised
from stook.pipeline.submit.recognition import with_hint
from stook.profile import Profile
from stook.profile.shacl.engines import available
from stook.read import Input, Record, read_all

_SOURCE = "trial"


@dataclass(frozen=True)
class Trial:
    file: str
    line: int
    key: str | None
    accepted: bool
    read: RecordValues
    """Under the provider's own names for its columns."""
    normalised: RecordValues
    triples: str
    """As they would be published; of a rejected record, as they were lifted."""
    findings: list[Finding]


def trial(file: Input, profile: Profile, number: int, base: str) -> Trial:
    """The record with that number, from 1. No hub is asked, so there are no lookups and no rules across records."""
    record, on_the_way = _nth_record(file, profile, number)
    read = {record.columns.get(field, field): value for field, value in record.values.items()}
    context = JudgeContext(profile, _SOURCE, available(None), file.limits, keep_documents=True, lookups={})
    (verdict,) = judge([record], context)
    if verdict.packed:
        document = Document.unpack(verdict.packed)
        kept, triples = document.values, document.triples + document.shared
        values = {name: kept[name] for name in (*profile.spec.fields, *profile.spec.derive) if name in kept}
    else:
        values = normalised(record, profile, file.limits).values
        triples = "".join(RecordUnderCheck(record, profile, _SOURCE, file.limits, {}).lift())
    return Trial(
        file=record.file,
        line=record.line,
        key=verdict.key,
        accepted=verdict.accepted,
        read=read,
        normalised=values,
        triples=rebased(triples, base),
        findings=[*on_the_way, *verdict.findings],
    )


def _nth_record(file: Input, profile: Profile, number: int) -> tuple[Record, list[Finding]]:
    """With what was found about the file before it."""
    findings, count = [], 0
    for item in read_all([file], profile.layout, _SOURCE):
        if isinstance(item, Finding) and item.level is Level.FATAL:
            fatal = with_hint(item, [file], profile)
            raise FatalError(fatal.code, fatal.message, fatal.file, fatal.line)
        if isinstance(item, Finding):
            findings.append(item)
        elif isinstance(item, Record):
            count += 1
            if count == number:
                return item, findings
    raise NotFoundError(f"{file.name} has {counted(count, 'record')}")
