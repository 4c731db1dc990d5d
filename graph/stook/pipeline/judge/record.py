"""One record on its way through judging: its values as they stand, and what was found so far."""

from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from stook.model import terms
from stook.model.addresses import HUB, document_iri, documents_iri, source_iri
from stook.model.documents import Document
from stook.model.findings import Finding, Level
from stook.model.limits import Limits
from stook.model.values import RecordValues
from stook.pipeline.judge import keys
from stook.pipeline.judge.doubting import doubted_cells
from stook.pipeline.judge.dropping import drop, fields_affected
from stook.pipeline.judge.faults import UNREAD_ORDER, Fault, one_for_each_cell
from stook.pipeline.judge.lookups import Lookups, lookup_faults
from stook.pipeline.judge.mistyped import as_plain_text, mistyped_faults, mistyped_terms
from stook.pipeline.judge.reporting import NotedFault, Reporter
from stook.pipeline.judge.stored import normalised
from stook.pipeline.judge.tracing import Trace
from stook.pipeline.judge.unlifted import NOTHING_LIFTED, unlifted
from stook.profile import Profile
from stook.profile.connect import connected
from stook.profile.lift.mapping import Lifted
from stook.profile.normalise.fields import Normalised
from stook.profile.normalise.values import members
from stook.profile.plausibility import DATE_CODE, doubts
from stook.profile.shacl.engines import Result
from stook.profile.shacl.wording import Wording
from stook.read import Record

_MOST_KEY_VALUES_LIFTED = 10
_ONE_KEY = "identifies the record, so it must have one value"

_Texts = dict[str, set[str]]
"""The texts of the fields that have been looked at, as one field may have thousands of faults."""


class Verdict(NamedTuple):
    key: str | None
    accepted: bool
    findings: list[Finding]
    compared: RecordValues
    """The values that rules across records look at."""
    lacking: str = ""
    hash: bytes | None = None
    packed: bytes | None = None
    memo: tuple[bytes, bytes] | None = None
    """A fingerprint of what was read, and enough of this verdict to give it again next time."""
    is_lasting: bool = True
    """Whether it would be the same on a later day, and among other records."""


class RecordUnderCheck:
    def __init__(self, record: Record, profile: Profile, source: str, limits: Limits, lookups: Lookups) -> None:
        self.record = record
        self.lifted = Lifted("", "")
        self._profile = profile
        self._source = source
        self._limits = limits
        self._lookups = lookups
        self._not_from_shapes: list[Fault] = []
        self._noted: list[NotedFault] = []
        self._doubted: list[Fault] = []
        self._mistyped: set[str] = set()
        self._seen: set[tuple[str, str, str]] = set()
        self._is_lasting = True

    @cached_property
    def _normalised(self) -> Normalised:
        return normalised(self.record, self._profile, self._limits)

    @cached_property
    def _values(self) -> RecordValues:
        return self._normalised.values

    @cached_property
    def scope(self) -> dict[str, str]:
        """The addresses that the mapping refers to."""
        return self._scope(self.key)

    @property
    def key(self) -> str | None:
        return keys.key_of(self._profile.spec, self._values)

    def check_values(self) -> None:
        """Finds the faults that no shape can see."""
        # A value that could not be read is never published, even if no shape objects to it.
        for field, value in self._normalised.unread:
            wording = Wording(value.code, value.reason)
            self._not_from_shapes.append(Fault(Level.WARNING, field, wording, value, order=UNREAD_ORDER))
        if self._lookups:
            self._not_from_shapes += lookup_faults(self._values, self._profile, self._lookups)
        for field in self._normalised.oversized:
            self._reject(field, "over-limit", f"is longer than {self._limits.stated('max_cell_characters')}")
        self._reject_crowded_key()

    def lift(self) -> Lifted:
        self.lifted = self._profile.mapping.lift(self._values, self.scope)
        return self.lifted

    def settle(self, results: list[Result]) -> bool:
        """Notes the faults and drops what warnings are about. Returns whether to validate again."""
        if not results and not self._not_from_shapes:
            return False
        if results:
            record = document_iri(self._source, self.scope["_key"])
            self._is_lasting &= all(result.focus.startswith((f"<{record}>", f"<{record}#")) for result in results)
        trace = Trace(self._profile, self._profile.mapping.trace(self._values, self.scope))
        texts: _Texts = {}
        traced = [self._at_its_source(trace.fault(result), texts) for result in results]
        faults = one_for_each_cell([*traced, *self._not_from_shapes], self._profile.spec.together)
        self._not_from_shapes = []
        faults = [fault for fault in faults if self._is_new(fault)]
        rejected = any(fault.level is Level.ERROR for fault in faults)
        unwanted = [fault for fault in faults if self._loses_its_value(fault)]
        changed = {name for fault in unwanted for name in fields_affected(fault, self._profile) if name in self._values}
        outcomes = iter(drop(unwanted, self._values, self._profile, self.record))
        self._noted += [NotedFault(fault, next(outcomes) if self._loses_its_value(fault) else "") for fault in faults]
        self._profile.rules.complete(self._values, set(changed))
        return bool(changed) and not rejected

    def check_lifting(self) -> None:
        """Notes what the mapping has passed over or mistyped, among the values that remain."""
        pitfalls = self._profile.pitfalls
        faults = list(unlifted(pitfalls, self._values, self.scope))
        self._noted += [NotedFault(fault) for fault in faults if self._is_new(fault)]
        if not any(self.lifted) and not self._has_error():
            self._noted.append(NotedFault(NOTHING_LIFTED))
        if pitfalls.may_mistype:
            self._mistyped = mistyped_terms("".join(self.lifted))
        if self._mistyped:
            self._doubted += mistyped_faults(self._mistyped, self._profile.mapping.trace(self._values, self.scope))

    def doubt(self, today: date) -> None:
        """Notes what is implausible among the values that remain. They are kept."""
        found = doubts("".join(self.lifted), self.scope["_record"], self._profile.spec.plausibility, today)
        if found:
            self._is_lasting &= all(doubt.code != DATE_CODE for doubt in found)
            predicates = {doubt.triple.predicate for doubt in found}
            faults = doubted_cells(found, self._profile.mapping.trace(self._values, self.scope, predicates))
            texts: _Texts = {}
            self._doubted += [self._at_its_source(fault, texts) for fault in faults]

    def verdict(self, keep_document: bool) -> Verdict:
        key = self.key
        self._check_key(key)
        findings = self._findings(key)
        accepted = not any(finding.level is Level.ERROR for finding in findings)
        compared = {field: self._values[field] for field in self._profile.compared if field in self._values}
        lacking = self._lacking()
        if not (accepted and keep_document):
            return Verdict(key, accepted, findings, compared, lacking)
        digest, packed = self._document(key, lacking).pack()
        return Verdict(
            key, accepted, findings, compared, lacking, hash=digest, packed=packed, is_lasting=self._is_lasting
        )

    def _document(self, key: str | None, lacking: str) -> Document:
        scope = self._scope(key)
        if scope != self.scope:
            self.scope = scope
            self.lift()
        blocks = [as_plain_text(self._mistyped, block) for block in self.lifted] if self._mistyped else self.lifted
        triples, shared = map(terms.as_stored, blocks)
        marks = keys.marks(self._profile.spec, self._values)
        return connected(Document.of(triples, shared, marks, self._values, lacking), scope["_record"])

    def _lacking(self) -> str:
        recommended = self._profile.recommended
        absent = (fault.constraint for fault, _ in self._noted if fault.wording.code == "missing-recommended")
        names = {recommended[each.shape] for each in absent if each and each.shape in recommended}
        # No shape says that a property is missing from a record of another class than it is for.
        triples = self.lifted.triples
        for classes, shapes in self._profile.recommended_by_class.items():
            if not any(f"{terms.TYPE} {name}" in block for name in classes for block in self.lifted):
                names.update(recommended[shape.iri] for shape in shapes if f" {shape.path[0]} " not in triples)
        return " ".join(sorted(names))

    def _scope(self, key: str | None) -> dict[str, str]:
        # Every triple repeats the key. One that is over its limit rejects the record, so its start will do.
        key = (key or "")[: self._limits.max_key_characters + 1]
        addresses = {"_hub": HUB, "_source": source_iri(self._source), "_documents": documents_iri(self._source)}
        return addresses | {"_record": document_iri(self._source, key), "_key": key}

    def _at_its_source(self, fault: Fault, texts: _Texts) -> Fault:
        """A value that a deriver only passed on is the fault of the field that it was read from."""
        derived = self._profile.spec.derive.get(fault.field or "")
        if derived is None:
            return fault
        groups = [group for group in self._profile.spec.together if not self._values.keys().isdisjoint(group)]
        for name in derived.inputs:
            if fault.value is None:
                is_source = any(name in group for group in groups)
            elif isinstance(fault.value, str):
                is_source = fault.value in self._texts_in(name, texts)
            else:
                is_source = fault.value in members(self._values.get(name))
            if is_source:
                return self._at_its_source(replace(fault, field=name, path=None), texts)
        return fault

    def _texts_in(self, field: str, texts: _Texts) -> set[str]:
        if field not in texts:
            texts[field] = {value for value in members(self._values.get(field)) if isinstance(value, str)}
        return texts[field]

    def _loses_its_value(self, fault: Fault) -> bool:
        drops = self._profile.spec.warnings == "drop" or isinstance(fault.value, terms.Unread)
        return drops and fault.level is Level.WARNING

    def _is_new(self, fault: Fault) -> bool:
        if fault.level is Level.WARNING and fault.value is None and self._was_dropped(fault.field):
            return False  # It is missing because it was dropped, which has been said.
        identity = *fault.identity, fault.wording.code
        is_new = identity not in self._seen
        self._seen.add(identity)
        return is_new

    def _was_dropped(self, field: str | None) -> bool:
        return any(fault.field == field and outcome for fault, outcome in self._noted)

    def _has_error(self) -> bool:
        is_noted = any(fault.level is Level.ERROR for fault, _ in self._noted)
        return is_noted or any(finding.level is Level.ERROR for finding in self.record.findings)

    def _check_key(self, key: str | None) -> None:
        if key is None and not self._has_error():
            field = next(name for name in self._profile.spec.key if type(self._values.get(name)) is not str)
            if field in self._values:
                self._reject(field, "too-many-values", _ONE_KEY)
            else:
                self._reject(field, "missing-value", "is required but missing")
        elif key and len(key) > self._limits.max_key_characters:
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
        self._noted.append(NotedFault(Fault(Level.ERROR, field, Wording(code, phrase))))

    def _findings(self, key: str | None) -> list[Finding]:
        if not (self._noted or self._doubted or self._normalised.repairs or self.record.findings):
            return []
        return Reporter(self.record, key, self._profile, self._normalised).findings(self._noted, self._doubted)
