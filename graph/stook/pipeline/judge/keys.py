"""A record's key, and the values by which rules compare it with other records."""

import json

from stook.model.documents import SAME_IDENTIFIER, SAME_WORK
from stook.model.values import RecordValues
from stook.profile.normalise.values import texts
from stook.profile.spec import Spec, UniqueSpec


def key_of(spec: Spec, values: RecordValues) -> str | None:
    """The parts of a composite key are joined by colons, and their own colons escaped."""
    parts = [values.get(field) for field in spec.key]
    texts = [part for part in parts if type(part) is str]
    if len(texts) < len(parts):
        return None
    if len(texts) == 1:
        return texts[0]
    return ":".join(text.replace("\\", "\\\\").replace(":", "\\:") for text in texts)


def chosen_field(spec: Spec, field: str, values: RecordValues) -> str:
    """The field whose value this one has, if it takes the first of several."""
    while field in spec.derive and spec.derive[field].use in ("first", "preferred"):
        inputs = spec.derive[field].inputs
        field = next((name for name in inputs if name in values), inputs[0])
    return field


def unique_mark(spec: Spec, rule: UniqueSpec, values: RecordValues) -> str | None:
    value, scope = values.get(rule.field), values.get(rule.within or "", "")
    if not isinstance(value, str):
        return None
    return "\t".join((spec.name, rule.field, scope if isinstance(scope, str) else json.dumps(scope), value))


def marks(spec: Spec, values: RecordValues) -> list[str]:
    """What the ledger finds the record by, for the rules that span sources."""
    found = [mark for rule in spec.unique if rule.within and (mark := unique_mark(spec, rule, values))]
    if spec.duplicates:
        found += [SAME_IDENTIFIER + text for text in texts(values.get(spec.duplicates.identifiers))]
        found += [SAME_WORK + text for text in texts(values.get(spec.duplicates.otherwise))]
    return found
