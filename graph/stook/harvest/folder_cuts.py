"""Tells whether a file was cut off by comparing it with its last version, as nothing closes a table or JSON Lines."""

import os
from pathlib import Path

from stook.model.limits import MIB

_TABLES = (".tsv", ".csv", ".txt", ".tab")
_LINE_ENDS = (b"\n", b"\r")


def is_cut_off(name: str, new: Path, old: Path, has_stated_end: bool) -> bool:
    """`has_stated_end` says whether the server stated the end of what it sent, and did not just hang up."""
    size, old_size = new.stat().st_size, old.stat().st_size
    if not 0 < size < old_size:
        return False
    ends_a_line = _byte_at(new, size - 1) in _LINE_ENDS
    if _is_start_of(new, old):
        if _has_only_space_from(old, size):
            return False
        return not (has_stated_end and (ends_a_line or _byte_at(old, size) in _LINE_ENDS))
    return name.lower().endswith(_TABLES) and not ends_a_line and _byte_at(old, old_size - 1) in _LINE_ENDS


def _byte_at(path: Path, position: int) -> bytes:
    with path.open("rb") as file:
        return os.pread(file.fileno(), 1, position)


def _has_only_space_from(path: Path, position: int) -> bool:
    with path.open("rb") as file:
        return not os.pread(file.fileno(), MIB, position).strip()


def _is_start_of(new: Path, old: Path) -> bool:
    with new.open("rb") as start, old.open("rb") as whole:
        while piece := start.read(MIB):
            if piece != whole.read(len(piece)):
                return False
    return True
