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
