"""Each public source's quality in DQV. Only counts and shares are published, never a value, a record or a file."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from urllib.parse import quote

from stook.model.addresses import HUB, QUALITY_GRAPH, check_shape, source_iri
from stook.model.terms import TYPE, TermText, literal, named, typed
from stook.pipeline.publish.shapes import bundled_digest, published_names
from stook.pipeline.report import FindingLog
from stook.pipeline.report.log import count_causes
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import descriptions, statements, submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.sources import SourceEntry
from stook.storage.ledger.submissions import PastSubmission

_OWNER = "quality"
_DIGEST_DIGITS = 12
# A rollback's report is the only note of the state that it went back to.
_RESTORED = re.compile(r"after submission ([0-9]+)")

_Facts = dict[str, TermText]


def publish_quality(ledger: Ledger, public: Sequence[SourceEntry]) -> None:
    """An owner's name says what its statements were made from, so only a source that has changed needs any work."""
    wanted = {}
    for source in public:
        state = descriptions.latest_published(ledger, source.name), source.completeness, bundled_digest()
        wanted[f"{_OWNER} {source.name} {_digest(state)}"] = source
    held = descriptions.owners(ledger, _OWNER)
    for owner in held - wanted.keys():
        statements.restate(ledger, owner, QUALITY_GRAPH, "")
    for owner in wanted.keys() - held:
        statements.restate(ledger, owner, QUALITY_GRAPH, "".join(_described(ledger, wanted[owner])))


def _described(ledger: Ledger, source: SourceEntry) -> Iterator[str]:
    dataset, quality = f"<{source_iri(source.name)}>", f"{HUB}quality/{source.name}"
    yield f"<{quality}> {named('rdfs:label')} {literal(f'The quality of {source.name}')} .\n"
    for name, facts in _measurements(ledger, source):
        measurement = f"<{quality}#{name}>"
        yield f"<{quality}> {named('dcterms:hasPart')} {measurement} .\n"
        yield f"{dataset} {named('dqv:hasQualityMeasurement')} {measurement} .\n"
        yield f"{measurement} {TYPE} {named('dqv:QualityMeasurement')} .\n"
        for predicate, value in {"dqv:computedOn": dataset, **facts}.items():
            yield f"{measurement} {named(predicate)} {value} .\n"


def _measurements(ledger: Ledger, source: SourceEntry) -> Iterator[tuple[str, _Facts]]:
    for name, share in source.completeness.items():
        value = typed(f"{share:.4f}".rstrip("0").rstrip("."), "decimal")
        yield f"completeness-{quote(name)}", _measured("completeness", value) | {"schema:propertyID": literal(name)}
    submission = _counted_submission(ledger, source.name)
    if submission is None:
        return
    made = {"prov:wasGeneratedBy": f"<{HUB}submissions/{submission.number}>"}
    yield "read", made | _measured("recordsRead", typed(submission.counts["read"], "integer"))
    yield "rejected", made | _measured("recordsRejected", typed(submission.counts["rejected"], "integer"))
    for (shape, code, level), count in _tally(ledger, submission).items():
        cause = {"stook:shape": shape, "stook:findingCode": literal(code), "stook:level": literal(level)}
        yield f"findings-{_digest(cause)}", made | cause | _measured("findings", typed(count, "integer"))


def _measured(metric: str, value: TermText) -> _Facts:
    return {"dqv:isMeasurementOf": named(f"stook:{metric}Metric"), "dqv:value": value}


def _counted_submission(ledger: Ledger, source: str) -> PastSubmission | None:
    """The latest that read records and has not been undone, if the history still has it."""
    aside, restored = set(submissions.those_set_aside(ledger, source)), None
    for entry in submissions.history(ledger, source):
        if entry.status != "published" or entry.number in aside or (restored and entry.number > restored):
            continue
        if restored and entry.number < restored:
            return None
        restored = None
        if entry.action == "rollback":
            note = FindingLog.from_chunks(submissions.findings(ledger, entry.number))[0]
            restored = int(match[1]) if (match := _RESTORED.search(note.message)) else None
        elif entry.action != "remove" and entry.counts.get("read"):
            return entry
    return None


def _tally(ledger: Ledger, submission: PastSubmission) -> Counter[tuple[TermText, str, str]]:
    causes = count_causes(submissions.findings(ledger, submission.number))
    tally: Counter[tuple[TermText, str, str]] = Counter()
    for (shape, code, level), count in causes.items():
        published = shape and published_names(kept_profile(ledger, submission.profile_version)).get(shape)
        tally[published or f"<{check_shape(code)}>", code, level] += count
    return tally


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:_DIGEST_DIGITS]
