"""The report as JSON and as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

import orjson

from stook.model.findings import FINDING_KEYS
from stook.pipeline.report.log import as_dicts
from stook.pipeline.report.outcome import Report

_NUMBER = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?")


def as_json(report: Report) -> Iterator[str]:
    yield orjson.dumps(report.summary()).decode().removesuffix("}") + ',"findings":['
    for index, finding in enumerate(as_dicts(report.findings)):
        yield ("," if index else "") + "\n" + orjson.dumps(finding).decode()
    yield "\n]}\n"


def as_csv(report: Report) -> Iterator[str]:
    return csv_lines(FINDING_KEYS, (finding.as_dict().values() for finding in report.findings))


def csv_lines(header: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield _line(header)
    yield from map(_line, rows)


def _line(cells: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_never_a_formula, cells))
    return line.getvalue()


def _never_a_formula(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula; after an apostrophe it stays text."""
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if risky and not _NUMBER.fullmatch(str(cell)) else cell
