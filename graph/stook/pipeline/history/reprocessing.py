"""Judges a source's stored records again, under today's profile and lists. That is a submission like any other."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from stook.model.documents import Document
from stook.model.findings import Finding, Level, counted, quoted
from stook.model.terms import Unread
from stook.model.values import FieldValue, RecordValues
from stook.pipeline import submit
from stook.pipeline.judge import Verdict
from stook.pipeline.judge.stored import StoredRecord, is_normalised
from stook.pipeline.publish.hooks import fixed_profile
from stook.pipeline.report import Report
from stook.pipeline.submit.readings import unpack_reading
from stook.pipeline.submit.rules import SpanningRules
from stook.pipeline.submit.submission import Submission
from stook.profile import Profile
from stook.profile.normalise.outcomes import Normaliser
from stook.read import Item, Record
from stook.storage.data_folder import DataFolder
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import readings, sources
from stook.storage.ledger.readings import KeptRecord


def reprocess(folder: DataFolder, submission: Submission, preview: bool) -> Report:
    """The submission has no files, and names the profile to judge by."""
    submission = replace(submission, action="reprocess", rules=StoredRules)
    return submit.validate(folder, submission) if preview else submit.ingest(folder, submission)


class StoredRules(SpanningRules):
    """The usual rules across records, on what the source holds."""

    def items(self) -> Iterator[Item]:
        source = sources.get(self._stage.ledger, self._submission.source)
        if source.awaiting_submission:
            message = (
                f"The fields as read were not kept for {counted(source.awaiting_submission, 'record')}. What was "
                "dropped or misread in those comes back only with a new submission, or a full harvest."
            )
            yield Finding(Level.MESSAGE, "awaiting-submission", message)
        unknown: dict[str, None] = {}
        for kept in readings.live(self._stage.ledger, source.name):
            yield self._record(kept, unknown)
        for name in unknown:
            message = f"{quoted(name)} is no longer a field of the profile, and was ignored."
            yield Finding(Level.WARNING, "unknown-field", message, field=name)

    @cached_property
    def _has_parents(self) -> bool:
        """Whether a federation's own rules tie the records to one another, so that none may go by itself."""
        return fixed_profile(self._stage.ledger, self._submission.source) is not None

    def _reject(self, record: Record, verdict: Verdict) -> None:
        """A record stays if only what was left of it could be judged."""
        assert isinstance(record, StoredRecord)
        if is_normalised(record) or self._has_parents or self._keeps_last_good:
            self._stage.spare(record.key)

    def _reading(self, record: Record) -> bytes | None:
        assert isinstance(record, StoredRecord)
        return record.reading

    def _record(self, kept: KeptRecord, unknown: dict[str, None]) -> StoredRecord:
        line, _, table = (kept.place or "0").partition("\t")
        if kept.reading:
            read = unpack_reading(kept.reading, table, int(line))
        else:
            earlier = kept_profile(self._stage.ledger, kept.profile_version)
            read = Record(table, int(line), _kept_values(Document.unpack(kept.document), earlier, self._profile), {})
        record = StoredRecord(table, int(line), {}, {}, size=len(kept.document), key=kept.key, reading=kept.reading)
        _take_fields(read, record, self._profile, unknown)
        return record


def _take_fields(read: Record, record: StoredRecord, profile: Profile, unknown: dict[str, None]) -> None:
    """A field that the profile has renamed is found by its column, or by its former name among the aliases."""
    columns, places, joined, rows = {}, {}, {}, {}
    for name, value in read.values.items():
        column = read.columns.get(name, name)
        field = (
            name if name in profile.spec.fields else profile.layout.field_for(column) or profile.layout.field_for(name)
        )
        if field is None or field in record.values or (field != name and field in read.values):
            unknown[column] = None
            continue
        record.values[field], columns[field] = value, column
        if read.places and name in read.places:
            places[field] = read.places[name]
        if read.joined and name in read.joined:
            joined[field] = read.joined[name]
        if read.rows and name in read.rows:
            rows[field] = read.rows[name]
    record.columns, record.places = columns, places or None
    record.joined, record.rows = joined or None, rows or None


def _kept_values(document: Document, earlier: Profile, today: Profile) -> RecordValues:
    """The values that the provider gave, after only those of today's normalisers that they have not been through."""
    values = {}
    for name, value in document.values.items():
        field = earlier.spec.fields.get(name)
        if field is None or value == field.default:
            continue
        if name in today.spec.fields:
            steps = zip(today.spec.fields[name].normalise, today.rules.fields[name].steps, strict=True)
            for step_name, step in steps:
                if step_name not in field.normalise:
                    value = _through(step, value)
        if value:
            values[name] = value
    return values


def _through(step: Normaliser, value: FieldValue) -> FieldValue:
    if isinstance(value, list):
        return [result for member in value if (result := _through(step, member))]
    if not (value and isinstance(value, str)):
        return value
    result = step(value)
    return value if isinstance(result, Unread) else str.__str__(result)
