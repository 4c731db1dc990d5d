"""Takes the values that warnings are about out of a record."""

from collections import defaultdict
from collections.abc import Sequence

from stook.model.values import RecordValues
from stook.pipeline.judge.faults import Fault
from stook.profile import Profile
from stook.profile.lift.paths import Path
from stook.read import Record

_LEFT_OUT = "; left out"


def drop(faults: Sequence[Fault], values: RecordValues, profile: Profile, record: Record) -> list[str]:
    """Changes `values`, and says for each fault what became of its value."""
    dropped = _drop_from_lists(faults, values, profile)
    outcomes = [
        _LEFT_OUT if index in dropped else _drop_one(fault, values, profile, record)
        for index, fault in enumerate(faults)
    ]
    # A record that has lost all but one of a field's values is the same as one that was given only that.
    for field in {fault.field for fault in faults if fault.field in profile.spec.fields}:
        held = values.get(str(field))
        if isinstance(held, list) and len(held) == 1:
            values[str(field)] = held[0]
    return outcomes


def fields_affected(fault: Fault, profile: Profile) -> Sequence[str]:
    """The fault's field, with those that are dropped together with it."""
    alone = [fault.field] if fault.field else []
    return next((group for group in profile.spec.together if fault.field in group), alone)


def _drop_from_lists(faults: Sequence[Fault], values: RecordValues, profile: Profile) -> set[int]:
    """Passes once over each list that has several faulty values, and returns the indexes of the faults dealt with.

    A list's last fault is left to `_drop_one`, which sees whether anything remains of the field.
    """
    by_list: dict[tuple[str, Path | None], list[int]] = defaultdict(list)
    for index, fault in enumerate(faults):
        if fault.field in values and isinstance(fault.value, str) and len(fields_affected(fault, profile)) == 1:
            by_list[str(fault.field), fault.path].append(index)
    dropped: set[int] = set()
    for (field, path), indexes in by_list.items():
        unwanted = {faults[index].value: index for index in indexes[:-1]}
        if path and unwanted:
            path.discard_texts(values, unwanted)
            dropped.update(unwanted.values())
        elif unwanted and isinstance(held := values.get(field), list):
            dropped.update(unwanted[member] for member in held if isinstance(member, str) and member in unwanted)
            values[field] = [member for member in held if not (isinstance(member, str) and member in unwanted)]
    return dropped


def _drop_one(fault: Fault, values: RecordValues, profile: Profile, record: Record) -> str:
    field, group = fault.field, fields_affected(fault, profile)
    present = [name for name in group if name in values]
    for name in present:
        held = values[name]
        if len(group) == 1 and fault.path:
            fault.path.discard(values, fault.value)
        elif len(group) == 1 and isinstance(held, list) and fault.value in held and len(held) > 1:
            held.remove(fault.value)
        else:
            del values[name]
    if len(group) > 1 and present != [field]:
        columns = [record.locate(name)[0] for name in present]
        verb = "were" if len(columns) > 1 else "was"
        return f"; {' and '.join(columns)} {verb} left out" if columns else ""
    if field and field in profile.rules.defaults and field not in values:
        return f"; stored as {profile.rules.defaults[field]}"
    return _LEFT_OUT if present else ""
