"""The readers alone, on a layout of three fields."""

from dataclasses import replace

import pytest

from stook.model.errors import FatalError
from stook.model.limits import Limits
from stook.read import Input, Layout, Record, read

LAYOUT = Layout(("table", "json"), {"a": "a", "b": "b", "c": "c", "deep.c": "c"}, required=("a", "b"))


def items(folder, content, layout=None, encoding=None, **limits):
    path = folder / "file"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return list(read(Input(path, "file", Limits(**limits), encoding), replace(LAYOUT, **layout or {})))


def rows(folder, content, **options):
    return [(item.line, item.values) for item in items(folder, content, **options) if isinstance(item, Record)]


def failure(folder, content, **options):
    with pytest.raises(FatalError) as raised:
        items(folder, content, **options)
    return raised.value.finding
