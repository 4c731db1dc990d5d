"""Faults for what a mapping passes over: text where it reads objects, and subjects that are no IRIs."""

from collections.abc import Iterator

from stook.model.findings import Level
from stook.model.values import RecordValues
from stook.pipeline.judge.faults import Fault
from stook.profile.lift.conditions import hold
from stook.profile.lift.mapping import TriplesMap
from stook.profile.lift.paths import Item, Path
from stook.profile.lift.templates import Scope
from stook.profile.normalise.values import members
from stook.profile.pitfalls import Pitfalls
from stook.profile.shacl.wording import Wording

NOTHING_LIFTED = Fault(
    Level.ERROR, None, Wording("missing-value", "gives no triple: no mapping of the profile makes anything of it")
)
_NO_OBJECT = Wording("bad-format", "is text, where the profile reads an object; it is not published")
_NO_IRI = Wording("bad-identifier", "is no IRI, so what the mapping says of this subject is not published")
_RECORD_HAS_NO_IRI = Wording(
    "bad-identifier", "is no IRI, and the mapping makes it the record's subject; `s: $(_record)` gives a record one"
)
_RECORD_HAS_NO_SUBJECT = Wording("missing-value", "is missing, and the mapping makes it the record's subject")


def unlifted(pitfalls: Pitfalls, values: RecordValues, scope: Scope) -> Iterator[Fault]:
    for field in pitfalls.object_fields:
        if field in values:
            texts = (member for member in members(values[field]) if isinstance(member, str))
            yield from (Fault(Level.WARNING, field, _NO_OBJECT, text) for text in texts)
    if pitfalls.named_by_data:
        yield from _unnamed(pitfalls, values, scope)


def _unnamed(pitfalls: Pitfalls, values: RecordValues, scope: Scope) -> Iterator[Fault]:
    is_described = any(_describes(each, values, scope) for each in pitfalls.describing)
    for triples_map in pitfalls.named_by_data:
        for item, iterator in _items(triples_map, values, scope):
            field = (*iterator.keys, *triples_map.subject.references[0].keys)[0]
            is_needed = not (is_described or iterator.keys)
            level, wording = (Level.ERROR, _RECORD_HAS_NO_IRI) if is_needed else (Level.WARNING, _NO_IRI)
            subjects = list(triples_map.subject.each(item, scope))
            yield from (Fault(level, field, wording, given[0]) for term, given in subjects if term[0] != "<")
            if is_needed and not subjects:
                yield Fault(Level.ERROR, field, _RECORD_HAS_NO_SUBJECT)


def _describes(triples_map: TriplesMap, values: RecordValues, scope: Scope) -> bool:
    """Whether it has a subject that is more than a part of the record."""
    items = _items(triples_map, values, scope)
    subjects = (term for item, _ in items for term in triples_map.subject.make(item, scope))
    return any(term[0] == "<" and not term.startswith(f"<{scope['_record']}#") for term in subjects)


def _items(triples_map: TriplesMap, values: RecordValues, scope: Scope) -> list[tuple[Item, Path]]:
    return [(item, path) for item, path, _ in triples_map.items(values) if hold(triples_map.conditions, item, scope)]
