"""Puts a record's faults and repairs into findings, in the provider's own columns and values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from stook.model.findings import Finding, Level, quoted
from stook.pipeline.judge.faults import Fault
from stook.profile import Profile
from stook.profile.normalise.fields import Normalised
from stook.profile.shacl.wording import Wording
from stook.read import Record

_LONGEST_VALUE_REPORTED = 1000
# A repair is a message, unless its code is one of these. Either way the value is kept.
_REPAIRS_THAT_WARN = ("name-mismatch", "date-in-text")


class NotedFault(NamedTuple):
    fault: Fault
    outcome: str = ""
    """What became of the value, such as `; left out`. It is empty if the value was kept."""


@dataclass(frozen=True)
class Reporter:
    record: Record
    key: str | None
    profile: Profile
    normalised: Normalised

    def findings(self, noted: Sequence[NotedFault], doubted: Sequence[Fault]) -> list[Finding]:
        """The reader's findings, then the repairs of values that have no fault, then the faults and the doubts."""
        findings = [replace(finding, record=self._record_name) for finding in self.record.findings]
        faulty = {(fault.field, self._given(fault)) for fault, _ in noted if fault.level is not Level.MESSAGE}
        for field, given, repaired in self.normalised.repairs:
            if (field, given) not in faulty:
                level = Level.WARNING if repaired.code in _REPAIRS_THAT_WARN else Level.MESSAGE
                findings.append(self._finding(Fault(level, field, Wording(repaired.code, repaired.reason)), given))
        findings += [self._finding(fault, self._given(fault), outcome) for fault, outcome in noted]
        return findings + self._doubts(doubted, findings)

    def _doubts(self, doubted: Sequence[Fault], earlier: Sequence[Finding]) -> list[Finding]:
        """One for each cell, and none for a cell that has a warning or an error already."""
        reported = {(finding.field, finding.value) for finding in earlier if finding.level is not Level.MESSAGE}
        findings = []
        for fault in doubted:
            finding = self._finding(fault, self._given(fault))
            if (finding.field, finding.value) not in reported:
                reported.add((finding.field, finding.value))
                findings.append(finding)
        return findings

    @property
    def _record_name(self) -> str | None:
        return self.key and self.key[:_LONGEST_VALUE_REPORTED]

    def _given(self, fault: Fault) -> str | None:
        """A fault's value as the provider wrote it."""
        field = self.profile.provided_field(fault.field or "", self.record.values)
        if fault.value is not None:
            return self.normalised.given.get((field, str(fault.value)), str(fault.value))
        raw = self.record.values.get(field)
        if fault.wording.code == "too-many-values" and isinstance(raw, list):
            return "; ".join(map(str, raw))
        return None

    def _finding(self, fault: Fault, value: str | None, outcome: str = "") -> Finding:
        code, phrase, suggestion = fault.wording
        field = self.profile.provided_field(fault.field or "", self.record.values)
        file, column, line = self.record.origin(field, value)
        if value:
            value = value[:_LONGEST_VALUE_REPORTED].encode(errors="backslashreplace").decode()
            subject = f"{column} {quoted(value)}"
        else:
            subject = column or "The record"
        message = f"{subject} {phrase.rstrip('.')}{outcome}."
        if suggestion:
            message += f" Did you mean {suggestion}?"
        return Finding(
            level=fault.level,
            code=code,
            message=message,
            file=file,
            line=line,
            record=self._record_name,
            field=column or None,
            value=value,
            sheet=self.record.sheet,
            suggestion=suggestion.value if suggestion else None,
            constraint=fault.constraint,
        )
