"""The lines and rows of a list's files. Lists are written by programs, so nothing is guessed or repaired."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.read import Input
from stook.read.content import open_bytes, too_large

_UNDECODED = re.compile("[\udc80-\udcff\0]")
_DELIMITERS = "\t,;|"
_BEFORE_TERM = re.compile(r".*[:/#]")
_NOT_A_LETTER = re.compile(r"[^a-z]")

Cells = dict[str, str]
"""A row's values that are not empty, by `term`."""


@dataclass(frozen=True)
class ListTable:
    file: Input
    delimiter: str
    quote: str
    columns: Sequence[tuple[int, str]]
    """Each term, after its position."""
    header_lines: int = 1
    width: int | None = None
    """The number of columns, where a header tells it."""
    defaults: Mapping[str, str] = field(default_factory=dict)

    def has(self, name: str) -> bool:
        return any(name == each for _, each in self.columns)

    def require(self, *names: str) -> None:
        for name in names:
            if not self.has(term(name)):
                raise FatalError("missing-column", f"The column {name} is missing.", self.file.name, 1, name)

    def rows(self) -> Iterator[tuple[int, Cells] | Finding]:
        for line, cells in _split(self.file, self.delimiter, self.quote):
            if line <= self.header_lines or not any(cells):
                continue
            if self.width and any(cells[self.width :]):
                message = f"The row has {len(cells)} cells, and the header {self.width}."
                yield Finding(Level.ERROR, "bad-format", message, self.file.name, line)
                continue
            given = ((name, cells[position].strip()) for position, name in self.columns if position < len(cells))
            yield line, {**self.defaults, **{name: value for name, value in given if value}}


def term(column: str) -> str:
    """A column's name without its prefix, in lower-case letters: `col:parentID` is `parentid`."""
    return _NOT_A_LETTER.sub("", _BEFORE_TERM.sub("", column).lower())


def with_header(file: Input) -> ListTable:
    """Tab-separated values have no quoting, unless the header shows it."""
    header = next(lines(file), "")
    delimiter = max(_DELIMITERS, key=header.count)
    quote = '"' if delimiter != "\t" or header.startswith('"') else ""
    _, names = next(_split(file, delimiter, quote), (1, []))
    return ListTable(file, delimiter, quote, list(enumerate(map(term, names))), width=len(names))


def lines(file: Input) -> Iterator[str]:
    longest = file.limits.max_record_characters
    encoding = file.encoding or "utf-8"
    with io.TextIOWrapper(open_bytes(file), encoding, errors="surrogateescape", newline="") as stream:
        number = 0
        try:
            for number, line in enumerate(iter(partial(stream.readline, longest + 1), ""), 1):
                if len(line) > longest:
                    raise too_large(file, "max_record_characters", "The line's length", number)
                if ("\0" in line or not line.isascii()) and _UNDECODED.search(line):
                    raise _not_text(file, encoding, number)
                yield line.removeprefix("\ufeff") if number == 1 else line
        except UnicodeError:
            raise _not_text(file, encoding, number + 1) from None


def _not_text(file: Input, encoding: str, line: int) -> FatalError:
    message = f"The line is not text in {encoding}. If the list has another encoding, name it with --encoding."
    return FatalError("unreadable-file", message, file.name, line)


def _split(file: Input, delimiter: str, quote: str) -> Iterator[tuple[int, list[str]]]:
    if not quote:
        for number, line in enumerate(lines(file), 1):
            yield number, line.rstrip("\r\n").split(delimiter)
        return
    reader = csv.reader(lines(file), delimiter=delimiter, quotechar=quote, strict=True)
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise FatalError("unreadable-file", f"The row cannot be read: {error}.", file.name, start) from None
