"""Changed records as a page shows them: as many as fit, with long values shortened."""

import json
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from stook.model.values import FieldValue
from stook.output.reports.clipping import clipped, size_on_page
from stook.pipeline.history.differences import Change

# One record more than this may be shown, and that one takes 120 kB at most.
_BYTES_OF_A_PAGE = 150_000
_MOST_FIELDS = 80
_BYTES_OF_A_VALUE = 600
_BYTES_OF_A_NAME = 200
_MARKUP_OF_A_RECORD = 500
_MARKUP_OF_A_FIELD = 70
_CHARACTERS_BEFORE_A_DIFFERENCE = 40


class ShownField(NamedTuple):
    name: str
    before: str
    after: str


class ShownChange(NamedTuple):
    key: str
    kind: str
    fields: list[ShownField]
    further_fields: int


def changes_that_fit(changes: Iterable[Change]) -> list[ShownChange]:
    shown, size = [], 0
    for change in changes:
        fields = [_field(name, *values) for name, values in islice(change.fields.items(), _MOST_FIELDS)]
        key = clipped(change.key, _BYTES_OF_A_NAME)
        shown.append(ShownChange(key, change.kind, fields, len(change.fields) - len(fields)))
        # The key is both the heading and the label of its table.
        size += _MARKUP_OF_A_RECORD + 2 * size_on_page(key)
        size += sum(_MARKUP_OF_A_FIELD + size_on_page("".join(field)) for field in fields)
        if size > _BYTES_OF_A_PAGE:
            break
    return shown


def _field(name: str, before: FieldValue, after: FieldValue) -> ShownField:
    """Long values are shown from just before where they differ."""
    old, new = _as_text(before), _as_text(after)
    is_long = max(size_on_page(old), size_on_page(new)) > _BYTES_OF_A_VALUE
    start = _common_length(old, new) - _CHARACTERS_BEFORE_A_DIFFERENCE if is_long else 0
    if start > 0:
        old, new = f"…{old[start:]}", f"…{new[start:]}"
    return ShownField(clipped(name, _BYTES_OF_A_NAME), clipped(old, _BYTES_OF_A_VALUE), clipped(new, _BYTES_OF_A_VALUE))


def _common_length(old: str, new: str) -> int:
    differing = (index for index, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differing, min(len(old), len(new)))


def _as_text(value: FieldValue) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
