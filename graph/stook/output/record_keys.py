"""The shape of each key in the JSON-LD of a profile's records, worked out from its shapes and its mapping."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import yaml

from stook.model import bundled
from stook.model.namespaces import local_name
from stook.model.terms import TermText, iri_of, named
from stook.output.jsonld import KeyShapes
from stook.profile import Profile
from stook.profile.lift.mapping import PredicateRule, TriplesMap
from stook.profile.lift.paths import Path
from stook.profile.lift.templates import External, TermMap

_ADDED_ARRAYS = frozenset(map(named, ("schema:sameAs", "dcterms:creator", "dcterms:language", "stook:sameMaterialAs")))
_ADDED = _ADDED_ARRAYS | frozenset(
    map(named, ("rdfs:label", "stook:date", "stook:heldBy", "schema:maintainer", "geo:hasGeometry", "geo:asWKT"))
)
_RECORD = External("_record")
_WILDCARD_REFERENCE = re.compile(r"\$\(([^()\n]*\[\*\][^()\n]*)\)")
_KEY = re.compile(r"""\[['"]([^'"]+)['"]\]|([^.\[\]*]+)""")
_SEVERAL = 2


@lru_cache(maxsize=64)
def record_keys(profile: Profile) -> KeyShapes:
    reader = _MappingReader(profile)
    mapped = mapped_predicates(profile)
    single = {each.path[0] for each in profile.shapes if len(each.path) == 1 and each.facts.get("maxCount") == "1"}
    settled = _settled().get(profile.name, {})
    single |= set(map(named, settled.get("single", ())))
    listed = profile.shapes.list_predicates | set(map(named, settled.get("arrays", ())))
    of_record = reader.repeatable(each for each in profile.mapping.maps if _is_record(each.subject))
    of_parts = {term for each in profile.mapping.maps if _is_part(each.subject) for term in reader.repeatable([each])}
    return KeyShapes(
        arrays=listed | (of_record - single) | (_ADDED_ARRAYS - reader.predicates_of_record),
        nested_arrays=listed | (of_parts - single),
        objects=frozenset(reader.with_objects() - set(map(named, settled.get("untagged", ())))),
        added=_ADDED - mapped,
        reserved=frozenset(local_name(iri_of(term)) for term in mapped),
    )


@lru_cache(maxsize=64)
def mapped_predicates(profile: Profile) -> frozenset[TermText]:
    """Those that the profile's own mapping gives. Any other in a record is the hub's addition."""
    return frozenset(rule.predicate for each in profile.mapping.maps for rule in each.rules)


@dataclass(frozen=True)
class _MappingReader:
    profile: Profile

    @property
    def predicates_of_record(self) -> set[TermText]:
        return {rule.predicate for each in self._maps.values() if _is_record(each.subject) for rule in each.rules}

    def repeatable(self, maps: Iterable[TriplesMap]) -> set[TermText]:
        """The predicates to which maps of one subject may give several values. Maps with filters are alternatives."""
        always: Counter[TermText] = Counter()
        at_times: Counter[TermText] = Counter()
        for each in maps:
            if any(path.steps and not path.keys for path in each.iterators):
                at_times |= self._most_values(each)
            else:
                always += self._most_values(each)
        return {predicate for predicate, count in (always + at_times).items() if count >= _SEVERAL}

    def with_objects(self) -> set[TermText]:
        """The predicates whose values are parts of the record, or texts that may have a language."""
        rules = [rule for each in self._maps.values() for rule in each.rules]
        parts = {name for name, each in self._maps.items() if _is_part(each.subject)}
        tagged = {rule.predicate for rule in rules if isinstance(rule.target, TermMap) and rule.target.language}
        return tagged | {rule.predicate for rule in rules if isinstance(rule.target, str) and rule.target in parts}

    def _most_values(self, triples_map: TriplesMap) -> Counter[TermText]:
        runs_over_items = _is_record(triples_map.subject) and any(path.keys for path in triples_map.iterators)
        counts: Counter[TermText] = Counter()
        for rule in triples_map.rules:
            counts[rule.predicate] += _SEVERAL if runs_over_items or self._gives_several(rule) else 1
        return counts

    def _gives_several(self, rule: PredicateRule) -> bool:
        if isinstance(rule.target, TermMap):
            return any(map(self._is_list, rule.target.references))
        linked = self._maps[rule.target]
        runs_over_items = bool(linked.subject.references) and any(path.keys for path in linked.iterators)
        return runs_over_items or any(map(self._is_list, linked.subject.references))

    def _is_list(self, reference: Path) -> bool:
        spec, name = self.profile.spec, next(iter(reference.keys), "")
        is_split = name in spec.fields and spec.fields[name].split and spec.fields[name].join is None
        is_separated = name in spec.derive and "separator" in spec.derive[name].options
        return bool(is_split or is_separated or reference.keys in self._wildcard_references)

    @cached_property
    def _maps(self) -> dict[str, TriplesMap]:
        return {each.name: each for each in self.profile.mapping.maps}

    @cached_property
    def _wildcard_references(self) -> set[tuple[str, ...]]:
        """The keys of the references that are written with `[*]`, which a compiled path no longer shows."""
        written = (each for _, text in self.profile.files.mappings for each in _WILDCARD_REFERENCE.findall(text))
        return {tuple(quoted or bare for quoted, bare in _KEY.findall(each)) for each in written}


def _is_record(subject: TermMap) -> bool:
    return subject.parts == (_RECORD,)


def _is_part(subject: TermMap) -> bool:
    return subject.parts[0] == _RECORD and not _is_record(subject)


@cache
def _settled() -> dict[str, dict[str, list[str]]]:
    return dict(yaml.safe_load((bundled.MAPPINGS / "shared" / "json_keys.yml").read_text("utf-8")))
