"""Tells whether a file was cut off by comparing it with its last version, as nothing closes a table or JSON Lines."""

import io
import os
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stook.model.limits import MIB
from stook.read import Input
from stook.read.archives import is_tar
from stook.read.content import head, is_workbook, open_bytes

_LINE_ENDS = (b"\n", b"\r")
_SEPARATORS = "\t,;|"
# Enough to get past a title above the header.
_LINES_SAMPLED = 5
_JSON_OR_XML = re.compile(rb"[\0\s\xef\xbb\xbf\xfe\xff]*[\[{<]")
_SERVER_ERROR = re.compile(r"(?:Fatal|Parse) error(?:</b>)?: |^Traceback \(most recent call|^Exception in thread ")


class FileOutline(NamedTuple):
    """What is remembered of a file in the ledger, since the copy of it does not outlive a restore or a removal."""

    size: int
    ends_a_line: bool
    rows: int | None = None
    """The lines that have about as many cells as the first ones. Only a table has any."""
    ends_in_a_row: bool = True
    ends_in_an_error: bool = False
    """A server's own error message follows the last row, or stands in it."""


def outline_of(file: Input) -> FileOutline:
    size = file.path.stat().st_size
    if is_workbook(file) or is_tar(file) or _JSON_OR_XML.match(head(file)):
        return FileOutline(size, _byte_at(file.path, max(size - 1, 0)) in _LINE_ENDS)
    sample = list(islice(_lines(file), _LINES_SAMPLED))
    usual, separator = max(((line.count(each), each) for line in sample for each in _SEPARATORS), default=(0, ""))
    rows, is_row, has_error, line = 0, True, False, "\n"
    for line in _lines(file):
        is_row = line.count(separator) >= usual / 2
        rows += is_row
        has_error = bool(_SERVER_ERROR.search(line)) or (has_error and not is_row)
    return FileOutline(size, line.endswith("\n"), rows, ends_in_a_row=is_row, ends_in_an_error=has_error)


def ends_badly(new: FileOutline, old: FileOutline | None) -> bool:
    """Whether something else stands in place of a table's last rows. A footer that it always had does not count."""
    if old is None:
        return new.ends_in_an_error or not new.ends_in_a_row
    if new.ends_in_an_error and not (old.ends_in_an_error and (new.rows or 0) >= (old.rows or 0)):
        return True
    return old.ends_in_a_row and not new.ends_in_a_row and (new.rows or 0) < (old.rows or 0)


def is_cut_off(new: FileOutline, path: Path, old: FileOutline, copy: Path, has_stated_end: bool) -> bool:
    """`has_stated_end` says whether the server stated the end of what it sent, and did not just hang up."""
    is_shorter = 0 < new.size < old.size
    if is_shorter and _is_start_of(path, copy):
        if _has_only_space_from(copy, new.size):
            return False
        return not (has_stated_end and (new.ends_a_line or _byte_at(copy, new.size) in _LINE_ENDS))
    has_lost_its_line_end = new.rows is not None and old.ends_a_line and not new.ends_a_line
    return has_lost_its_line_end and (is_shorter or not has_stated_end)


def may_be_cut_off(new: FileOutline, old: FileOutline | None, has_stated_end: bool) -> bool:
    """With no copy to compare it with, a file that is not known to have grown must show that it is whole."""
    # JSON that is cut within a line is broken, which its reader will say.
    stops_in_a_row = new.rows is not None and not new.ends_a_line
    if old and new.size >= old.size:
        return stops_in_a_row and old.ends_a_line and not has_stated_end
    return stops_in_a_row or not has_stated_end


def _lines(file: Input) -> Iterator[str]:
    """Those that are not blank. Latin-1 without its zeros shows the separators of any encoding."""
    with io.TextIOWrapper(open_bytes(file), "latin-1") as stream:
        while line := stream.readline(MIB).replace("\0", ""):
            if line.strip("\x1a \t\n"):
                yield line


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
