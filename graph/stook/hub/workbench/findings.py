"""Puts the results of shapes into findings."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from stook.hub.workbench.contents import HubContents, address_of, thing_of
from stook.hub.workbench.inverse_wording import inverse_sentence
from stook.hub.workbench.tracing import Origin, StoredTrace
from stook.model.findings import Constraint, Finding, Level, printable, quoted
from stook.model.limits import Limits
from stook.model.namespaces import local_name
from stook.model.terms import iri_of, parse_term
from stook.pipeline.judge.faults import Fault, one_for_each_cell
from stook.profile.shacl.results import Result
from stook.profile.shacl.shapes import Shape, Shapes
from stook.profile.shacl.structure import ShapesGraph
from stook.profile.shacl.wording import TELLING_FIRST, Wording, explain
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import descriptions

_LONGEST_VALUE_REPORTED = 1000


@dataclass
class Findings:
    shapes: Shapes
    graph: ShapesGraph
    contents: HubContents
    limits: Limits
    traced: Collection[str] | None
    """The sources whose files may be named; None for all."""
    is_profile: bool
    """A profile's shapes name their fields, and give one finding for each cell, as they do in a submission."""
    rejected: set[tuple[str, str]] = field(default_factory=set)
    _worded: dict[str, tuple[Shape, tuple[str, ...], str]] = field(default_factory=dict)

    def of(self, results: list[Result]) -> Iterator[Finding]:
        by_thing: dict[str, dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
        for result in sorted(results, key=lambda each: (each.focus, each.shape, each.component, each.term or "")):
            by_thing[thing_of(result.focus, self.contents.base)][result.focus].append(result)
        for thing, by_focus in by_thing.items():
            address, trace = self._record(thing)
            for own in by_focus.values():
                faults = {self._fault(result): result for result in own} if self.is_profile else {}
                for result in [faults[each] for each in one_for_each_cell(faults, ())] or own:
                    finding = self._finding(result, address, trace)
                    if address and finding.level is Level.ERROR:
                        self.rejected.add(address)
                    yield finding

    def _record(self, thing: str) -> tuple[tuple[str, str] | None, StoredTrace | None]:
        address, ledger = address_of(thing), self.contents.ledger
        is_checked = address and address[0] in self.contents.checked_names
        kept = descriptions.kept_record(ledger, *address) if address and is_checked else None
        if not (address and kept):
            return None, None
        if not kept.reading or (self.traced is not None and address[0] not in self.traced):
            return address, None
        profile = kept_profile(ledger, kept.profile_version)
        return address, StoredTrace(address[0], kept, profile, self.contents.base, self.limits)

    def _shape(self, iri: str) -> tuple[Shape, tuple[str, ...], str]:
        """The shape, its path, and its message if that is a sentence. Those of profiles continue a sentence."""
        if iri not in self._worded:
            shape = self.shapes.by_iri.get(iri) or Shape(iri)
            path = shape.path or tuple(map(self.graph.path_as_turtle, self.graph.values(iri, "path")))
            facts = dict(shape.facts)
            is_phrase = self.is_profile or facts.get("message", "")[:1].islower()
            sentence = "" if is_phrase else facts.pop("message", "")
            self._worded[iri] = replace(shape, facts=facts), path, sentence
        return self._worded[iri]

    def _fault(self, result: Result) -> Fault:
        shape, path, _ = self._shape(result.shape)
        path = (result.path,) if result.path else path
        value = None if result.term is None else parse_term(result.term).text
        steps = (result.path,) if result.path else shape.path or self.graph.values(result.shape, "path")
        wording = explain(result.component, shape, value)
        if result.component.startswith("<"):
            wording = Wording(wording.code, f"does not meet the constraint {result.component}")
        return Fault(
            level=shape.level,
            field="/".join(map(self.graph.path_as_name, steps)) or None,
            wording=wording,
            value=value,
            constraint=Constraint(result.focus, result.shape, result.component, path, result.term),
            order=(*TELLING_FIRST, result.component).index(result.component),
        )

    def _inverted(self, result: Result) -> str | None:
        """The name of the property, if the result's whole path is the inverse of one."""
        paths = [] if result.path else self.graph.values(result.shape, "path")
        inner = [each for path in paths for each in self.graph.values(path, "inversePath")]
        return local_name(iri_of(inner[0])) if inner and inner[0].startswith("<") else None

    def _finding(self, result: Result, address: tuple[str, str] | None, trace: StoredTrace | None) -> Finding:
        shape, _, sentence = self._shape(result.shape)
        fault = self._fault(result)
        assert fault.constraint
        origin = (
            trace.origin(fault.constraint, shape.facts.get("name") if self.is_profile else None) if trace else Origin()
        )
        code, phrase, suggestion = fault.wording
        name = origin.column or fault.field
        value = origin.given or (None if fault.value is None else str(fault.value))
        words = [name, None if value is None or result.term == result.focus else quoted(value)]
        if not origin.column:
            words += ["of" if any(words) else None, result.focus]
        if inverted := self._inverted(result):
            opening = inverse_sentence(result, shape, inverted, value, phrase.rstrip("."))
        else:
            opening = f"{' '.join(filter(None, words))} {phrase.rstrip('.')}."
        sentences = [opening, result.message or sentence]
        if suggestion:
            sentences.append(f"Did you mean {suggestion}?")
        if origin.column and address and len(self.contents.checked) > 1:
            sentences.append(f"(Source {address[0]})")
        return Finding(
            level=fault.level,
            code=code,
            message=printable(" ".join(filter(None, sentences))),
            file=origin.file,
            line=origin.line,
            record=address[1] if address else parse_term(result.focus).text,
            field=name,
            value=value and value[:_LONGEST_VALUE_REPORTED],
            sheet=origin.sheet,
            suggestion=suggestion.value if suggestion else None,
            constraint=fault.constraint,
        )
