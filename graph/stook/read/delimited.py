"""Delimited text as people save it: any of four separators, quoted properly, wrongly or not at all.

The `csv` module is of no use here. Federations tell providers that quotes are not needed, so a cell
may well start with one, and `csv` then either drops it or swallows the lines that follow.
"""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

from stook.model.caching import cached_when_short
from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.model.limits import MIB, Limits
from stook.read.content import too_large
from stook.read.encoding import Text
from stook.read.records import Layout
from stook.read.rows import HEADER_SEARCH_ROWS, Row, Table, header_among, known_fields

_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "vertical bars"}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
_MOST_LINES_IN_A_CELL = 2000
_STRAY = ("stray-quote", "A cell starts with a quote that is never closed; the quote was kept as text.")

Line = tuple[int, str]


@dataclass(frozen=True)
class Dialect:
    separator: str
    width: int
    bare_na_is_empty: bool = False
    """R quotes all text, so in its files an unquoted NA is a missing value in any column."""
    longest_row: int = Limits.max_record_characters
    """How far to look for a closing quote, in characters."""
    from_excel: bool = True
    """Whether ="007" is a way to write the text 007."""


def delimited_table(text: Text, layout: Layout) -> Table:
    sample = list(islice(numbered_lines(text, layout), HEADER_SEARCH_ROWS))
    dialect = replace(_dialect(sample, layout), longest_row=text.file.limits.max_record_characters)
    findings = [text.guess] if text.guess else []
    name = text.file.name
    by_extension = "," if ".csv" in name.lower() else "\t"
    if dialect.separator != by_extension and dialect.width > 1:
        message = f"The cells were taken to be separated by {_SEPARATORS[dialect.separator]}."
        findings.append(Finding(Level.MESSAGE, "separator-guessed", message, name))
    if dialect.bare_na_is_empty:
        message = "The file quotes its text as R does, so NA without quotes was read as an empty cell."
        findings.append(Finding(Level.MESSAGE, "no-value", message, name))
    return Table(lambda: parse(numbered_lines(text, layout), dialect), findings=tuple(findings))


def numbered_lines(text: Text, layout: Layout) -> Iterator[Line]:
    file, most = text.file, text.file.limits.max_record_characters
    with text.open() as stream:
        number, old_mac = 0, None
        held, size = list[str](), 0
        while piece := stream.readline(most + 1):
            held.append(piece)
            if (size := size + len(piece)) > most:
                raise too_large(file, "max_record_characters", "The line's length", number + 1)
            if old_mac is None:
                old_mac = piece.endswith("\r") and "\n" not in _start(text)
                if old_mac and layout.strict_line_endings:
                    message = "Lines end with a carriage return alone. Save the file with DOS or UNIX line endings."
                    raise FatalError("bad-line-ending", message, file.name, 1)
            if piece.endswith("\r") and not old_mac:
                continue
            line, held, size = "".join(held), [], 0
            number += 1
            _check_width(line, number, text)
            yield number, line.rstrip("\r\n")
        if held:
            yield number + 1, "".join(held).rstrip("\r")


def _start(text: Text) -> str:
    """The first line and a little more, with quoted text left out: enough to see how lines end."""
    with text.open() as stream:
        return re.sub(r'"[^"]*"?', "", stream.readline(MIB) + stream.read(2))


def _check_width(line: str, number: int, text: Text) -> None:
    # Checked before the split, so that a line of millions of separators takes no memory.
    limits = text.file.limits
    if len(line) > limits.max_cell_characters and max(map(line.count, _SEPARATORS)) > limits.max_cell_characters:
        raise too_large(text.file, "max_columns", "The number of cells", number)


def _dialect(sample: list[Line], layout: Layout) -> Dialect:
    parsed = {separator: list(parse(sample, Dialect(separator, 0))) for separator in _SEPARATORS}
    headers = {each: rows[at] for each, rows in parsed.items() if (at := header_among(rows, layout)) is not None}
    if not headers:
        return Dialect(_separator_without_header(parsed, len(layout.positional)), len(layout.positional))
    separator = max(headers, key=lambda each: len(known_fields(headers[each].cells, layout)))
    header = headers[separator]
    return Dialect(separator, len(header.cells), bare_na_is_empty=_is_from_r(sample, header, separator))


def _is_from_r(sample: list[Line], header: Row, separator: str) -> bool:
    """Whether every name in the header is quoted, and some cell is an NA that is not."""
    all_quoted = dict(sample)[header.line].count('"') == 2 * len(header.cells)
    bare_na = re.compile(f"(?:^|{re.escape(separator)})NA(?:$|{re.escape(separator)})")
    return all_quoted and any(bare_na.search(line) for _, line in sample)


def _separator_without_header(parsed: dict[str, list[Row]], expected: int) -> str:
    """The one that gives most rows the expected width, else tabs, else the one that splits the first row most."""
    widths = {separator: Counter(len(row.cells) for row in rows) for separator, rows in parsed.items()}
    splits = {separator: max(counts, default=0) > 1 for separator, counts in widths.items()}
    best = max(widths, key=lambda each: (widths[each][expected], each == "\t" and splits[each]))
    if widths[best][expected] or splits[best]:
        return best
    return max(parsed, key=lambda each: len(parsed[each][0].cells) if parsed[each] else 0)


def parse(lines: Iterable[Line], dialect: Dialect) -> Iterator[Row]:
    source = iter(lines)
    ahead: deque[Line] = deque()
    separator = dialect.separator
    while current := (ahead.popleft() if ahead else next(source, None)):
        number, line = current
        if number == 1 and _EXCEL_HINT.fullmatch(line):
            continue
        if '"' not in line and not dialect.bare_na_is_empty:
            row = Row(number, line.split(separator))
        else:
            cells, unclosed = _split(line, dialect)
            joined = _continued(line, ahead, source, dialect) if unclosed else None
            row = Row(number, joined or cells, _STRAY if unclosed and not joined else None)
        if any(cell.strip(" \t\u00a0\x1a\ufeff") for cell in row.cells):
            yield row


@cache
def _quoted_cell(separator: str) -> re.Pattern[str]:
    return re.compile(f' *"((?:[^"]++|"")*+)(?:(") *(?={re.escape(separator)}|\\Z)|\\Z)')


def _split(line: str, dialect: Dialect) -> tuple[list[str], bool]:
    """The cells of a line, and whether one of them opens a quote that the line does not close."""
    cells, unclosed, at = [], False, 0
    pattern = _quoted_cell(dialect.separator)
    # Two stray quotes in one line look like a quoted cell, but leave a whole line short.
    needs_every_tab = dialect.separator == "\t" and line.count("\t") + 1 == dialect.width
    while at <= len(line):
        match = pattern.match(line, at)
        if match and match[2] and not (needs_every_tab and "\t" in match[1]):
            cell, end = match[1].replace('""', '"'), match.end()
        else:
            unclosed = unclosed or bool(match and not match[2])
            end = line.find(dialect.separator, at)
            end = len(line) if end < 0 else end
            cell = line[at:end]
            if dialect.bare_na_is_empty and cell == "NA":
                cell = ""
        forced_text = cell.startswith('="') and dialect.from_excel and _EXCEL_TEXT.fullmatch(cell)
        cells.append(forced_text[1] if forced_text else cell)
        at = end + 1
    return cells, unclosed


def _continued(line: str, ahead: deque[Line], source: Iterator[Line], dialect: Dialect) -> list[str] | None:
    """The cells of a row whose quoted cell runs over several lines, or None if the quote is a stray one."""
    parts, size = [line], len(line)
    for following in islice(_looking_ahead(ahead, source), _MOST_LINES_IN_A_CELL):
        parts.append(following)
        size += len(following)
        if size > dialect.longest_row:
            return None
        if '"' in following and not _leaves_quote_open(following, dialect.separator):
            break
    else:
        return None
    cells, unclosed = _split("\n".join(parts), dialect)
    if unclosed or _swallows_rows(parts, cells, dialect):
        return None
    for _ in parts[1:]:
        ahead.popleft()
    return cells


def _looking_ahead(ahead: deque[Line], source: Iterator[Line]) -> Iterator[str]:
    """The lines that follow. They are kept in `ahead`, so that they can still be read as rows of their own."""
    for _, line in ahead:
        yield line
    for number, line in source:
        ahead.append((number, line))
        yield line


@cached_when_short
def _leaves_quote_open(line: str, separator: str) -> bool:
    """Whether a line that starts within a quoted cell also ends within one."""
    reopened = '"' + line
    return bool(_quoted_cell(separator).match(reopened)) and _split(reopened, Dialect(separator, 0))[1]


def _swallows_rows(parts: list[str], cells: list[str], dialect: Dialect) -> bool:
    """Whether lines that a pair of quotes would join are better read as rows of their own."""
    separator, joined = dialect.separator, "\n".join(parts)
    for cell in (cell for cell in cells if "\n" in cell):
        if '"' + cell.replace('"', '""') + '"' not in joined:
            return True
        if separator == "\t" and cell.count("\t") >= max(dialect.width - 1, 2):
            return True
    return dialect.width > 1 and all(part.count(separator) + 1 == dialect.width for part in parts if part)
