"""The rules that span records: unique keys and values, and fields that a source has one value for."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from stook.model.findings import Finding, Level, quoted
from stook.pipeline.judge import Verdict
from stook.pipeline.judge.keys import chosen_field, unique_mark
from stook.pipeline.judge.stored import normalised
from stook.pipeline.submit.readings import pack_reading
from stook.pipeline.submit.submission import Submission
from stook.read import Item, Record
from stook.storage.ledger import records, sources
from stook.storage.ledger.stage import Stage


class SpanningRules:
    """Records are compared with those accepted before them, so of two alike the first stays."""

    def __init__(self, submission: Submission, stage: Stage) -> None:
        profile, scope = submission.profile, submission.scope
        self._submission = submission
        self._latest_counts = submission.harvested
        self._profile = profile
        self._spec = profile.spec
        self._stage = stage
        self._constants: dict[str, tuple[object, str]] = {}
        if scope:
            self._constants[scope.field] = scope.value, place_of(scope.record)

    @cached_property
    def _keeps_last_good(self) -> bool:
        held = sources.find(self._stage.ledger, self._stage.source) if self._stage.source else None
        if held is None or held.profile != self._profile.name:
            return False
        return bool(self._submission.about.get("keep_last_good", held.keep_last_good))

    def items(self) -> Iterator[Item]:
        return self._submission.items()

    def finish(self) -> list[Finding]:
        """A spared record goes after all if one that was accepted has taken a value that must be unique."""
        findings = []
        for key in self._stage.spared():
            held = records.find(self._stage.ledger, str(self._stage.source), key)
            values = held.document.values if held and held.document else {}
            marks = (unique_mark(self._spec, rule, values) for rule in self._spec.unique)
            if any(mark and self._stage.place_of_mark(mark, key) for mark in marks):
                self._stage.withdraw(key)
            else:
                message = "The record is rejected, so the version that was last accepted stays published."
                findings.append(Finding(Level.MESSAGE, "last-good-kept", message, record=key))
        return findings

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        marks = [unique_mark(self._spec, rule, verdict.compared) for rule in self._spec.unique]
        findings = [*self._repeats(record, verdict, marks), *self._inconstant(record, verdict)]
        if not (verdict.accepted and verdict.key) or any(finding.level is Level.ERROR for finding in findings):
            self._reject(record, verdict)
            return False, findings
        place = place_of(record)
        claimed = [mark for mark in marks if mark]
        reading = self._reading(record) if verdict.packed else None
        self._stage.put(verdict.key, place, claimed, verdict.hash, verdict.packed, memo=verdict.memo, reading=reading)
        for field in self._spec.constant:
            if field in verdict.compared:
                self._constants.setdefault(field, (verdict.compared[field], place))
        return True, findings

    def _reject(self, record: Record, verdict: Verdict) -> None:
        if verdict.key and self._keeps_last_good:
            self._stage.spare(verdict.key)
        elif verdict.key and self._latest_counts:
            self._stage.withdraw(verdict.key)

    def _reading(self, record: Record) -> bytes | None:
        return pack_reading(record)

    def _repeats(self, record: Record, verdict: Verdict, marks: list[str | None]) -> Iterator[Finding]:
        if verdict.key and not self._latest_counts and (place := self._stage.place_of_key(verdict.key)):
            yield self._repeated_key(record, verdict, f"repeats {shown_place(place, record)}")
            return
        for rule, mark in zip(self._spec.unique, marks, strict=True):
            scope = f" within its {rule.within}" if rule.within else ""
            if mark and (place := self._stage.place_of_mark(mark, verdict.key)):
                phrase = f"must be unique{scope}, and repeats {shown_place(place, record)}"
            elif mark and rule.within and (other := self._stage.other_source_with(mark)):
                phrase = f"must be unique{scope}, and the source {other} has it"
            else:
                continue
            yield self._finding(record, verdict, [rule.field], code="duplicate-value", phrase=phrase)

    def _repeated_key(self, record: Record, verdict: Verdict, phrase: str) -> Finding:
        key, derived = self._spec.key, self._spec.derive
        values = normalised(record, self._profile, self._submission.limits).values if derived.keys() & key else {}
        chosen = [chosen_field(self._spec, field, values) for field in key]
        compared = {name: verdict.compared[field] for name, field in zip(chosen, key, strict=True)}
        verdict = verdict._replace(compared=compared)
        finding = self._finding(record, verdict, chosen, code="duplicate-key", phrase=phrase)
        if [derived[name].use for name in chosen if name in derived] == ["digest"]:
            # A digest is no value of any column.
            return replace(finding, message=f"This record {phrase}.", field=None, value=None)
        return finding

    def _inconstant(self, record: Record, verdict: Verdict) -> Iterator[Finding]:
        for field, (expected, place) in self._constants.items():
            if verdict.compared.get(field, expected) == expected:
                continue
            faulty = {finding.field for finding in verdict.findings if finding.level is Level.ERROR}
            if record.locate(field)[0] not in faulty:
                phrase = (
                    f"differs from {quoted(str(expected))} on {shown_place(place, record)}; a source should have one"
                )
                level = Level(self._spec.constant.get(field, "error"))
                yield self._finding(record, verdict, [field], code="mixed-source", phrase=phrase, level=level)

    def _finding(
        self, record: Record, verdict: Verdict, fields: list[str], *, code: str, phrase: str, level: Level = Level.ERROR
    ) -> Finding:
        places = [record.origin(self._profile.provided_field(field, record.values)) for field in fields]
        values = [str(verdict.compared[field]) for field in fields]
        message = f"{' + '.join(place.column for place in places)} {quoted(' + '.join(values))} {phrase}."
        # Of a composite key, the middle part is the one that tells records apart: holder, number, genus.
        middle = len(fields) // 2
        file, column, line = places[middle]
        return Finding(
            level,
            code,
            message,
            file=file,
            line=line,
            record=verdict.key,
            field=column,
            value=values[middle],
            sheet=record.sheet,
        )


def _table(record: Record) -> str:
    name = f"{record.file}[{record.sheet}]" if record.sheet else record.file
    return name.encode(errors="replace").decode()


def place_of(record: Record) -> str:
    return f"{record.line}\t{_table(record)}"


def shown_place(place: str, record: Record) -> str:
    line, _, table = place.partition("\t")
    if not table:
        return "another record"
    return f"line {line}" if table == _table(record) else f"line {line} of {table}"
