"""Finds the records in JSON of which no key is known, and makes columns of their keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from stook.model.errors import FatalError
from stook.model.values import Json
from stook.profile.draft.columns import Column, Outline
from stook.profile.draft.contents import Contents
from stook.profile.draft.names import ends_in, word_lists
from stook.profile.normalise.text import tidied
from stook.read.content import too_large
from stook.read.encoding import Text
from stook.read.json_text import Value, json_values
from stook.read.records import folded

_MOST_KEYS = 100
"""An object with more different keys than this is a table of its own, whose keys are data."""
_DEEPEST_ENVELOPE = 3


@dataclass
class _Tree:
    """All that has been seen at one place in the records."""

    keys: dict[str, "_Tree"] = field(default_factory=dict)
    has_text: bool = False
    has_array: bool = False
    has_arrays_in_arrays: bool = False

    def add(self, value: Json, most_keys: int = _MOST_KEYS) -> None:
        if isinstance(value, list):
            self.has_array = True
            self.has_arrays_in_arrays |= any(isinstance(member, list) for member in value)
            for member in value:
                self.add(member)
        elif isinstance(value, dict):
            for key, member in value.items():
                if key in self.keys or len(self.keys) <= most_keys:
                    self.keys.setdefault(key, _Tree()).add(member)
        elif value not in (None, ""):
            self.has_text = True

    @property
    def has_too_many_keys(self) -> bool:
        return len(self.keys) > _MOST_KEYS


def json_outline(text: Text) -> Outline:
    envelope, root = _envelope(text), _Tree()
    most = text.file.limits.max_columns
    for record in _values(text, [envelope] if envelope else []):
        if isinstance(record, dict):
            root.add(record, most)
    if len(root.keys) > most:
        raise too_large(text.file, "max_columns", "The number of different keys")
    columns = list(_columns(root, "", flatten=True))
    exact = _have_clashing_names(columns)
    if exact:
        # Dotted names are only read among loose ones. Even exact names are read without the spaces round them.
        columns = list({column.header.strip(): column for column in _columns(root, "", flatten=False)}.values())
    return Outline("json", columns, exact, envelope=envelope)


def _have_clashing_names(columns: list[Column]) -> bool:
    """Whether two are alike as loose names, or a dotted one would reach into the objects of another."""
    names = {folded(column.header) for column in columns}
    nested = tuple(f"{folded(column.header)}." for column in columns if column.is_nested)
    return len(names) < len(columns) or any(name.startswith(nested) for name in names)


def _values(text: Text, envelopes: Sequence[str]) -> Iterator[Json]:
    with text.open() as stream:
        yield from (value.data for value in json_values(stream, text.file, envelopes) if isinstance(value, Value))


def _envelope(text: Text) -> str | None:
    """Where a file that is a single object holds its longest array of objects."""
    with text.open() as stream:
        start = stream.read(text.file.limits.max_cell_characters).lstrip(" \t\r\n\ufeff")
    if not start.startswith("{"):
        return None
    try:
        values = list(islice(_values(text, ()), 2))
    except FatalError as error:
        usual = [path for path in word_lists().envelopes if f'"{path.partition(".")[0]}"' in start]
        if error.finding.code != "over-limit" or not usual:
            raise
        return usual[0]
    arrays = dict(_arrays(values[0], ())) if len(values) == 1 else {}
    return max(arrays, key=arrays.__getitem__, default=None)


def _arrays(value: Json, path: tuple[str, ...]) -> Iterator[tuple[str, int]]:
    if isinstance(value, list) and value and all(isinstance(member, dict) for member in value):
        yield ".".join(path), len(value)
    elif isinstance(value, dict) and len(path) < _DEEPEST_ENVELOPE:
        for key, member in value.items():
            if key and "." not in key:
                yield from _arrays(member, (*path, key))


def _columns(tree: _Tree, prefix: str, flatten: bool) -> Iterator[Column]:
    """A lone object's keys become columns of the record; an array of objects is one column with parts."""
    for key, below in tree.keys.items():
        header = prefix + key
        if not below.keys:
            is_ordered = below.has_arrays_in_arrays or (below.has_array and ends_in(key, word_lists().ordered))
            yield Column(header, is_ordered=is_ordered)
        elif below.has_text or below.has_too_many_keys:
            yield Column(header, is_opaque=True)
        elif below.has_array or not flatten:
            yield Column(header, parts={keys: Contents() for keys in _leaves(below)})
        else:
            yield from _columns(below, header + ".", flatten)


def _leaves(tree: _Tree) -> Iterator[tuple[str, ...]]:
    for key, below in tree.keys.items():
        if below.keys and not (below.has_text or below.has_too_many_keys or below.has_arrays_in_arrays):
            yield from ((tidied(key), *keys) for keys in _leaves(below))
        else:
            yield (tidied(key),)
