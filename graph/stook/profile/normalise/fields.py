"""Runs a profile's normalisers and derivers over one record's values."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stook.model.values import FieldValue, RecordValues
from stook.profile.normalise.outcomes import Derived, Deriver, Normaliser, Repaired, Unread
from stook.profile.normalise.text import tidied, tidy
from stook.profile.normalise.values import members

_KEPT_OF_OVERSIZED = 100
"""Enough characters to show in a finding."""


@dataclass(frozen=True)
class FieldRule:
    steps: tuple[Normaliser, ...] = ()
    split: re.Pattern[str] | None = None
    join: str | None = None
    nested: bool = False


@dataclass(frozen=True)
class Derivation:
    function: Deriver
    inputs: tuple[str, ...]
    needs_input: bool = False
    """Whether it gives nothing for a record that has none of its inputs."""


class Repair(NamedTuple):
    field: str
    given: str
    outcome: Repaired


@dataclass(slots=True)
class Normalised:
    values: RecordValues = field(default_factory=dict)
    repairs: list[Repair] = field(default_factory=list)
    unread: list[tuple[str, Unread]] = field(default_factory=list)
    given: dict[tuple[str, str], str] = field(default_factory=dict)
    """What the provider wrote, for each field and value that now reads otherwise."""
    oversized: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class FieldRules:
    fields: Mapping[str, FieldRule]
    defaults: Mapping[str, str]
    derived: Mapping[str, Derivation]

    def normalise(self, raw: Mapping[str, FieldValue], longest: int) -> Normalised:
        result = Normalised()
        for name, value in raw.items():
            rule = self.fields[name]
            if isinstance(value, str) and rule.split is None:
                value = _text(name, value, rule, result, longest)
            else:
                value = _several(name, value, rule, result, longest)
            if value:
                result.values[name] = value
        for repair in self.complete(result.values):
            result.repairs.append(repair._replace(given=result.given.get((repair.field, repair.given), repair.given)))
        return result

    def complete(self, values: RecordValues, changed: set[str] | None = None) -> list[Repair]:
        """Fills in defaults, and derives every field, or only those that depend on `changed`."""
        repairs = []
        for name, default in self.defaults.items():
            values.setdefault(name, default)
        for name, derivation in self.derived.items():
            if changed is not None:
                if changed.isdisjoint(derivation.inputs):
                    continue
                changed.add(name)
            if derivation.needs_input and values.keys().isdisjoint(derivation.inputs):
                values.pop(name, None)
                continue
            value = derivation.function(*map(values.get, derivation.inputs))
            if isinstance(value, Derived):
                holders = holders_of_texts(values, derivation.inputs) if value.repairs else {}
                repairs += [Repair(holders.get(given, name), given, outcome) for given, outcome in value.repairs]
                value = value.value
            if value:
                values[name] = value
            else:
                values.pop(name, None)
        return repairs


def holders_of_texts(values: Mapping[str, FieldValue], fields: Sequence[str]) -> dict[str, str]:
    """For each text among the fields' values, the first field that holds it."""
    return {text: name for name in reversed(fields) for text in members(values.get(name)) if isinstance(text, str)}


def _text(name: str, given: str, rule: FieldRule, result: Normalised, longest: int) -> str:
    if len(given) > longest:
        result.oversized.append(name)
        return given[:_KEPT_OF_OVERSIZED]
    value = given if isinstance(given, Unread) else tidy(given)
    if type(value) is str and not rule.steps:
        return value
    # The closing `str` changes nothing: it lets the loop look at what the last normaliser returned.
    for step in (*rule.steps, str):
        if isinstance(value, Unread):
            result.unread.append((name, value))
            break
        if isinstance(value, Repaired):
            result.repairs.append(Repair(name, given.strip(), value))
            value = value.text
        if not value:
            break
        value = step(value)
    if value != given:
        result.given[name, value] = given.strip()
    return value


def _several(name: str, value: FieldValue, rule: FieldRule, result: Normalised, longest: int) -> FieldValue:
    found: list[FieldValue] = []
    for member in _flat(value):
        if isinstance(member, dict) and rule.nested:
            found.append(_nested(name, member, rule, result, longest))
        elif isinstance(member, dict):
            unread = Unread(json.dumps(member)[:longest], "bad-format", "is an object, where text is expected")
            found.append(_text(name, unread, rule, result, longest))
        else:
            # An array is already split: "a, b" inside one is a single value.
            splits = rule.split and member is value and type(member) is str and len(member) <= longest
            parts = rule.split.split(member) if rule.split and splits else [member]
            found += [_text(name, part, rule, result, longest) for part in parts]
    found = [member for member in found if member]
    if rule.join is not None and len(found) > 1 and all(type(member) is str for member in found):
        whole = rule.join.join(found)
        result.repairs.append(Repair(name, json.dumps(found, ensure_ascii=False), Repaired(whole)))
        return whole
    if not rule.nested:
        found = list(dict.fromkeys(found))
    return found[0] if len(found) == 1 else found


def _flat(value: FieldValue) -> list[FieldValue]:
    """The texts and objects in a value, however deep in lists they are."""
    if value is None:
        return []
    if not isinstance(value, list):
        return [str(value).lower() if isinstance(value, bool) else value]
    found = []
    for member in value:
        if isinstance(member, str | dict):
            found.append(member)
        else:
            found += _flat(member)
    return found


def _nested(name: str, value: FieldValue, rule: FieldRule, result: Normalised, longest: int) -> FieldValue:
    """The field's normalisers apply to every text inside it."""
    if isinstance(value, dict):
        pairs = ((tidied(key), _nested(name, member, rule, result, longest)) for key, member in value.items())
        return {key: member for key, member in pairs if member}
    if isinstance(value, list):
        return [kept for member in value if (kept := _nested(name, member, rule, result, longest))]
    return value is not None and _text(name, _flat(value)[0], rule, result, longest)
