"""One record on its way through judging: its values as they stand, and what was found so far."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from stook.model import terms
from stook.model.addresses import HUB, document_iri, documents_iri, source_iri
from stook.model.documents import Document
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import Limits
from stook.pipeline.judge import keys
from stook.pipeline.judge.dropping import drop, fields_affected
from stook.pipeline.judge.faults import Fault, one_for_each_cell
from stook.pipeline.judge.lookups import Lookups, lookup_faults
from stook.pipeline.judge.tracing import Trace
from stook.profile import Profile
from stook.profile.lift.mapping import Lifted
from stook.profile.normalise.values import members
from stook.profile.shacl.engines import Result
from stook.profile.shacl.wording import Wording
from stook.read import Record

_LONGEST_VALUE_REPORTED = 1000
_MOST_KEY_VALUES_LIFTED = 10
_ONE_KEY = "identifies the record, so it must have one value"


class Verdict(NamedTuple):
    key: str | None
    accepted: bool
    findings: list[Finding]
    compared: dict[str, Any]
    """The values that rules across records look at."""
    lacking: str = ""
    hash: bytes | None = None
    packed: bytes | None = None
    memo: tuple[bytes, bytes] | None = None
    """A fingerprint of what was read, and `compared` as JSON: enough to know this verdict next time."""


class RecordUnderCheck:
    def __init__(self, record: Record, profile: Profile, source: str, limits: Limits, lookups: Lookups) -> None:
        self.record = record
        self._profile, self._source, self._limits = profile, source, limits
        self._normalised = profile.rules.normalise(record.values, limits.max_cell_characters)
        self._values = self._normalised.values
        self.key = keys.key_of(profile.spec, self._values)
        self.scope = self._scope()
        self.lifted = Lifted("", "")
        # A value that could not be read is never published, even if no shape objects to it.
        unread = self._normalised.unread
        self._unshaped = [Fault(Level.WARNING, field, Wording(v.code, v.reason), v, order=99) for field, v in unread]
        self._unshaped += lookup_faults(self._values, profile, lookups) if lookups else ()
        self._faults: list[tuple[Fault, str]] = []
        self._seen: set[tuple[str, str, str]] = set()
        for field in self._normalised.oversized:
            self._reject(field, "over-limit", f"is longer than {limits.stated('max_cell_characters')}")
        self._reject_crowded_key()

    def lift(self) -> Lifted:
        self.lifted = self._profile.mapping.lift(self._values, self.scope)
        return self.lifted

    def settle(self, results: list[Result]) -> bool:
        """Notes the faults and drops what warnings are about. Returns whether to validate again."""
        if not results and not self._unshaped:
            return False
        trace = Trace(self._profile, self._profile.mapping.trace(self._values, self.scope))
        texts_in = cache(self._texts_in)
        traced = [self._at_its_source(trace.fault(result), texts_in) for result in results]
        faults = one_for_each_cell([*traced, *self._unshaped], self._profile.spec.together)
        self._unshaped = []
        faults = [fault for fault in faults if self._is_new(fault)]
        rejected = any(fault.level is Level.ERROR for fault in faults)
        unwanted = [fault for fault in faults if self._loses_its_value(fault)]
        changed = {name for fault in unwanted for name in fields_affected(fault, self._profile) if name in self._values}
        outcomes = iter(drop(unwanted, self._values, self._profile, self.record))
        self._faults += [(fault, next(outcomes) if self._loses_its_value(fault) else "") for fault in faults]
        self._profile.rules.complete(self._values, set(changed))
        return bool(changed) and not rejected

    def verdict(self, keep_document: bool) -> Verdict:
        spec = self._profile.spec
        self.key = keys.key_of(spec, self._values)
        self._check_key()
        findings = self._findings()
        accepted = not any(finding.level is Level.ERROR for finding in findings)
        compared = {field: self._values[field] for field in self._profile.compared if field in self._values}
        lacking = self._lacking()
        if not (accepted and keep_document):
            return Verdict(self.key, accepted, findings, compared, lacking)
        if self.scope != (scope := self._scope()):
            self.scope = scope
            self.lift()
        triples, shared = map(terms.as_stored, self.lifted)
        document = Document.of(triples, shared, keys.marks(spec, self._values), self._values, lacking)
        return Verdict(self.key, accepted, findings, compared, lacking, *document.pack())

    def _lacking(self) -> str:
        recommended = self._profile.recommended
        absent = (fault.constraint for fault, _ in self._faults if fault.wording.code == "missing-recommended")
        return " ".join(sorted({recommended[each.shape] for each in absent if each and each.shape in recommended}))

    def _scope(self) -> dict[str, str]:
        # Every triple repeats the key. One that is over its limit rejects the record, so its start will do.
        key = (self.key or "")[: self._limits.max_key_characters + 1]
        addresses = {"_hub": HUB, "_source": source_iri(self._source), "_documents": documents_iri(self._source)}
        return addresses | {"_record": document_iri(self._source, key), "_key": key}

    def _at_its_source(self, fault: Fault, texts_in: Callable[[str], Container[str]]) -> Fault:
        """A value that a deriver only passed on is the fault of the field that it was read from."""
        derived = self._profile.spec.derive.get(fault.field or "")
        groups = [group for group in self._profile.spec.together if not self._values.keys().isdisjoint(group)]
        for name in derived.inputs if derived else ():
            if fault.value is None:
                is_source = any(name in group for group in groups)
            elif isinstance(fault.value, str):
                is_source = fault.value in texts_in(name)
            else:
                is_source = fault.value in members(self._values.get(name))
            if is_source:
                return self._at_its_source(replace(fault, field=name, path=None), texts_in)
        return fault

    def _texts_in(self, field: str) -> set[str]:
        return {value for value in members(self._values.get(field)) if isinstance(value, str)}

    def _loses_its_value(self, fault: Fault) -> bool:
        drops = self._profile.spec.warnings == "drop" or isinstance(fault.value, terms.Unread)
        return drops and fault.level is Level.WARNING

    def _is_new(self, fault: Fault) -> bool:
        if (
            fault.level is Level.WARNING
            and fault.value is None
            and any(f.field == fault.field for f, end in self._faults if end)
        ):
            return False  # It is missing because it was dropped, which has been said.
        identity = *fault.identity, fault.wording.code
        return identity not in self._seen and not self._seen.add(identity)  # type: ignore[func-returns-value]

    def _check_key(self) -> None:
        explained = any(fault.level is Level.ERROR for fault, _ in self._faults)
        explained = explained or any(finding.level is Level.ERROR for finding in self.record.findings)
        if self.key is None and not explained:
            field = next(name for name in self._profile.spec.key if type(self._values.get(name)) is not str)
            if field in self._values:
                self._reject(field, "too-many-values", _ONE_KEY)
            else:
                self._reject(field, "missing-value", "is required but missing")
        elif self.key and len(self.key) > self._limits.max_key_characters:
            limit = self._limits.stated("max_key_characters")
            self._reject(self._profile.spec.key[0], "over-limit", f"makes a key that is longer than {limit}")

    def _reject_crowded_key(self) -> None:
        """Mappings make subjects of a key's fields, and would pair each of many values with all the others."""
        for field in self._profile.spec.key:
            held = self._values.get(field)
            if isinstance(held, list) and len(held) > _MOST_KEY_VALUES_LIFTED:
                self._values[field] = held[:_MOST_KEY_VALUES_LIFTED]
                self._reject(field, "too-many-values", _ONE_KEY)

    def _reject(self, field: str, code: str, phrase: str) -> None:
        self._faults.append((Fault(Level.ERROR, field, Wording(code, phrase)), ""))

    def _findings(self) -> list[Finding]:
        if not (self._faults or self._normalised.repairs or self.record.findings):
            return []
        name = self.key and self.key[:_LONGEST_VALUE_REPORTED]
        findings = [replace(finding, record=name) for finding in self.record.findings]
        faulty = {(fault.field, self._given(fault)) for fault, _ in self._faults if fault.level is not Level.MESSAGE}
        for field, given, outcome in self._normalised.repairs:
            if (field, given) not in faulty:
                repair = Fault(Level.MESSAGE, field, Wording(outcome.code, outcome.reason))
                findings.append(self._finding(repair, given, "", name))
        return findings + [self._finding(fault, self._given(fault), end, name) for fault, end in self._faults]

    def _given(self, fault: Fault) -> str | None:
        """A fault's value as the provider wrote it."""
        field = self._profile.provided_field(fault.field or "", self.record.values)
        if fault.value is None:
            raw = self.record.values.get(field)
            several = fault.wording.code == "too-many-values" and isinstance(raw, list)
            return "; ".join(map(str, raw or ())) if several else None
        return self._normalised.given.get((field, str(fault.value)), str(fault.value))

    def _finding(self, fault: Fault, value: str | None, outcome: str, name: str | None) -> Finding:
        record, (code, phrase, suggestion) = self.record, fault.wording
        field = self._profile.provided_field(fault.field or "", record.values)
        column, line = record.locate(field, value)
        value = value and value[:_LONGEST_VALUE_REPORTED].encode(errors="backslashreplace").decode()
        subject = f"{column} {quoted(value)}" if value else column or "The record"
        message = f"{subject} {phrase.rstrip('.')}{outcome}." + (f" Did you mean {suggestion}?" if suggestion else "")
        return Finding(
            fault.level,
            code,
            message,
            record.file,
            line,
            name,
            column or None,
            value,
            record.sheet,
            suggestion.value if suggestion else None,
            fault.constraint,
        )
