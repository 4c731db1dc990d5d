"""A submission's findings, of which there may be millions, kept compressed and off the heap."""

import os
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import overload

import orjson

from stook.model.documents import compress, decompress
from stook.model.findings import FINDING_KEYS, Constraint, Finding, Level
from stook.model.limits import MIB
from stook.model.values import Json, JsonObject

_CHUNK = 1000
_COLUMNS = attrgetter(*FINDING_KEYS)


class FindingLog(Sequence[Finding]):
    def __init__(self, findings: Iterable[Finding] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(4 * MIB)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._spans: list[tuple[int, int]] = []
        self._recent: list[Finding] = []
        self.levels: Counter[str] = Counter()
        for finding in findings:
            self.append(finding)

    def append(self, finding: Finding) -> None:
        self._recent.append(finding)
        self.levels[finding.level.value] += 1
        if len(self._recent) == _CHUNK:
            start = self._file.seek(0, os.SEEK_END)
            self._spans.append((start, self._file.write(_packed(self._recent))))
            self._recent = []

    def chunks(self) -> Iterator[bytes]:
        """The findings as the ledger keeps them."""
        for start, size in self._spans:
            self._file.seek(start)
            yield self._file.read(size)
        if self._recent:
            yield _packed(self._recent)

    @classmethod
    def from_chunks(cls, chunks: Iterable[bytes]) -> "FindingLog":
        return cls(finding for chunk in chunks for finding in _unpacked(chunk))

    def __iter__(self) -> Iterator[Finding]:
        return (finding for chunk in self.chunks() for finding in _unpacked(chunk))

    def __len__(self) -> int:
        return len(self._spans) * _CHUNK + len(self._recent)

    @overload
    def __getitem__(self, index: int) -> Finding: ...
    @overload
    def __getitem__(self, index: slice) -> list[Finding]: ...
    def __getitem__(self, index: int | slice) -> Finding | list[Finding]:
        if isinstance(index, slice):
            return list(self)[index]
        number, offset = divmod(range(len(self))[index], _CHUNK)
        return _unpacked(next(islice(self.chunks(), number, None)))[offset]

    def __repr__(self) -> str:
        return f"<{len(self)} findings>"


def as_dicts(findings: Iterable[Finding]) -> Iterator[JsonObject]:
    """What `Finding.as_dict` gives for each. Those of a log are not made for that, as there may be millions."""
    if not isinstance(findings, FindingLog):
        return (finding.as_dict() for finding in findings)
    rows = (row for chunk in findings.chunks() for row in orjson.loads(decompress(chunk)))
    return (dict(zip(FINDING_KEYS, row, strict=False)) for row in rows)


def count_causes(chunks: Iterable[bytes]) -> Counter[tuple[str | None, str, str]]:
    """The findings of a log's chunks by their shape, their code and their level."""
    causes: Counter[tuple[str | None, str, str]] = Counter()
    for chunk in chunks:
        for level, code, *_, result in orjson.loads(decompress(chunk)):
            causes[Constraint(*result).shape if result else None, code, level] += 1
    return causes


def _packed(findings: list[Finding]) -> bytes:
    rows = [(*_COLUMNS(finding), finding.constraint and tuple(finding.constraint)) for finding in findings]
    try:
        return compress(orjson.dumps(rows))
    except orjson.JSONEncodeError:
        # Half a surrogate pair, from a JSON escape or a file's name, is not valid Unicode.
        valid = [[_encodable(cell) for cell in row] for row in rows]
        return compress(orjson.dumps(valid))


def _encodable(cell: object) -> object:
    return cell.encode(errors="backslashreplace").decode() if isinstance(cell, str) else cell


def _unpacked(chunk: bytes) -> list[Finding]:
    findings = []
    for level, *rest, result in orjson.loads(decompress(chunk)):
        constraint = None
        if result:
            focus, shape, component, path, term = result
            constraint = Constraint(focus, shape, component, tuple(path), term)
        columns: list[Json] = [*rest, constraint]
        findings.append(Finding(Level(level), *columns))
    return findings
