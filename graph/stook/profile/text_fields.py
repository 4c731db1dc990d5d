"""Which of a profile's fields are text, so that a spreadsheet's number or date is not what they expect."""

from stook.profile.lift.mapping import Mapping
from stook.profile.lift.templates import TermMap
from stook.profile.normalise import registry
from stook.profile.spec import Spec


def text_fields(spec: Spec, mapping: Mapping) -> frozenset[str]:
    """Those that no normaliser reads as a number or a date, and that end in no literal with a datatype."""
    typed = _with_datatype(mapping)
    for name, derived in reversed(spec.derive.items()):
        if name in typed:
            typed.update(derived.inputs)
    untyped = (name for name in spec.fields if name not in typed)
    return frozenset(name for name in untyped if registry.READ_TEXT.issuperset(spec.fields[name].normalise))


def _with_datatype(mapping: Mapping) -> set[str]:
    fields: set[str] = set()
    for triples_map in mapping.maps:
        targets = (rule.target for rule in triples_map.rules)
        paths = [path for each in targets if isinstance(each, TermMap) and each.datatype for path in each.references]
        for iterator in triples_map.iterators:
            fields.update(key for path in paths for key in (iterator.keys + path.keys)[:1])
    return fields
