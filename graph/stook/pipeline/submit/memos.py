"""What is kept of a verdict, so that it can be given again to the same record on whichever line that stands."""

import hashlib

import orjson

from stook.model.documents import compress, decompress
from stook.model.findings import Constraint, Finding, Level
from stook.model.values import Json
from stook.pipeline.judge import Verdict
from stook.read import Record

_DIGEST_DIGITS = 16


def memo_of(verdict: Verdict, record: Record) -> bytes | None:
    """There is none if it would hold half a surrogate pair."""
    rows = [_row(finding, record) for finding in verdict.findings]
    try:
        return compress(orjson.dumps((verdict.compared, verdict.lacking, rows, rows and _arrangement(record))))
    except orjson.JSONEncodeError:
        return None


def verdict_from(memo: bytes, key: str, record: Record) -> Verdict | None:
    """There is none if its findings would now name other columns, or other lines within the record."""
    compared, lacking, rows, arrangement = orjson.loads(decompress(memo))
    try:
        if rows and arrangement != _arrangement(record):
            return None
    except orjson.JSONEncodeError:
        return None
    return Verdict(key, True, [_finding(row, record) for row in rows], compared, lacking)


def _arrangement(record: Record) -> str:
    """A hash of all that says where the record's values stand, counted from its own first line."""
    places = [(name, line - record.line) for found in (record.places or {}).values() for name, line in found]
    return hashlib.sha256(orjson.dumps((record.columns, places, record.text), dict)).hexdigest()[:_DIGEST_DIGITS]


def _row(finding: Finding, record: Record) -> Json:
    offset = (finding.line or 0) - record.line
    constraint = finding.constraint and tuple(finding.constraint)
    about = finding.record, finding.field, finding.value
    return finding.level, finding.code, finding.message, offset, *about, finding.suggestion, constraint


def _finding(row: Json, record: Record) -> Finding:
    level, code, message, offset, name, field, value, suggestion, constraint = row
    if constraint:
        focus, shape, component, path, term = constraint
        constraint = Constraint(focus, shape, component, tuple(path), term)
    return Finding(
        level=Level(level),
        code=code,
        message=message,
        file=record.file,
        line=record.line + offset,
        record=name,
        field=field,
        value=value,
        sheet=record.sheet,
        suggestion=suggestion,
        constraint=constraint,
    )
