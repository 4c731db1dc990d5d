"""Where a profile's mapping may lose or mistype a value unseen. Records are looked at only there."""

from collections.abc import Iterator
from dataclasses import dataclass

from stook.profile.files import ProfileFiles, is_bundled_file
from stook.profile.lift.mapping import Mapping, TriplesMap
from stook.profile.lift.paths import Path
from stook.profile.lift.templates import TermMap
from stook.profile.spec import Spec


@dataclass(frozen=True)
class Pitfalls:
    object_fields: tuple[str, ...]
    """The fields of which nothing is read but the members of objects."""
    named_by_data: tuple[TriplesMap, ...]
    """The maps whose subject starts with a value, which may be no IRI."""
    describing: tuple[TriplesMap, ...]
    """The maps that may describe the record itself. The shared ones only add to that."""
    may_mistype: bool
    """Whether a datatype is given to values that no deriver has found to be of it."""


def pitfalls_of(files: ProfileFiles, spec: Spec, mapping: Mapping) -> Pitfalls:
    own = [each for each in mapping.maps if not is_bundled_file(each.name)]
    return Pitfalls(
        object_fields=_object_fields(spec, mapping),
        named_by_data=tuple(each for each in own if isinstance(each.subject.parts[0], Path)),
        describing=tuple(each for each in mapping.maps if _may_describe_record(each)),
        may_mistype=not files.is_bundled and any(_may_mistype(each, spec) for each in mapping.maps),
    )


def _may_describe_record(triples_map: TriplesMap) -> bool:
    is_shared = is_bundled_file(triples_map.name) and "/shared/" in triples_map.name
    return not is_shared and any(not iterator.keys for iterator in triples_map.iterators)


def _may_mistype(triples_map: TriplesMap, spec: Spec) -> bool:
    datatypes = [target.datatype for target in _term_maps(triples_map) if target.datatype]
    return any(not each.references or each.references[0].keys[0] not in spec.derive for each in datatypes)


def _object_fields(spec: Spec, mapping: Mapping) -> tuple[str, ...]:
    whole = {*spec.key, *(name for derived in spec.derive.values() for name in derived.inputs)}
    entered: set[str] = set()
    for triples_map in mapping.maps:
        paths = [path for term_map in _term_maps(triples_map) for path in term_map.references]
        for iterator in triples_map.iterators:
            entered.update(iterator.keys[:1])
            if not iterator.keys:
                entered.update(path.keys[0] for path in paths if len(path.keys) > 1)
                whole.update(iterator.names, (path.keys[0] for path in paths if len(path.keys) == 1))
    return tuple(name for name in spec.fields if name in entered - whole)


def _term_maps(triples_map: TriplesMap) -> Iterator[TermMap]:
    """All that read from the map's own items."""
    yield triples_map.subject
    conditions = list(triples_map.conditions)
    for rule in triples_map.rules:
        conditions += rule.conditions
        if isinstance(rule.target, TermMap):
            yield from filter(None, (rule.target, rule.target.datatype, rule.target.language))
        if rule.link:
            yield from (join.left for join in rule.link.joins)
    for condition in conditions:
        yield from (condition.left, condition.right)
