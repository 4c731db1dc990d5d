"""Spares a submission from judging again the records that were accepted before, and are as they were."""

import hashlib
import re
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

import orjson

from stook.model import bundled, extensions
from stook.pipeline.judge import JudgeContext, Verdict
from stook.pipeline.judge.stored import is_normalised
from stook.pipeline.submit.memos import memo_of, verdict_from
from stook.profile.plausibility.rules import RULES_FILE
from stook.read import Record
from stook.storage.ledger.stage import Stage

_FINGERPRINT_BYTES = 16
_SAVED_VERDICTS = "CREATE TABLE IF NOT EXISTS verdicts (fingerprint PRIMARY KEY, key, hash, memo, document)"


@dataclass(frozen=True)
class KnownVerdicts:
    """The verdicts on the records that the source holds, and those that a check has saved for its upload."""

    salt: bytes | None
    """A hash of all that a verdict depends on besides its record. Without it, nothing is known."""
    held: Stage | None
    saved: sqlite3.Connection | None

    def fingerprint(self, record: Record) -> bytes | None:
        """Equal for two records only if all that their verdicts depend on is."""
        if self.salt is None or record.findings or is_normalised(record):
            return None
        if record.joined or record.rows:
            # Its other rows may move while its values stay, so their places must be kept anew.
            return None
        try:
            # A value that could not be read is of a subclass, and is refused here.
            values = orjson.dumps(record.values, option=orjson.OPT_PASSTHROUGH_SUBCLASS)
        except TypeError:
            return None
        return hashlib.sha256(self.salt + values).digest()[:_FINGERPRINT_BYTES]

    def recalled(self, records: Sequence[Record], fingerprints: Sequence[bytes | None]) -> list[Verdict | None]:
        """For each record, its verdict if that is known."""
        rows = []
        if self.saved:
            query = f"SELECT * FROM verdicts WHERE fingerprint IN ({', '.join('?' * len(fingerprints))})"
            rows += self.saved.execute(query, fingerprints).fetchall()
        if self.held:
            # The ledger has these records' documents already.
            rows += [(*row, None) for row in self.held.recalled(fingerprints)]
        known = {row[0]: row for row in rows}
        return [
            _recalled(record, known[fingerprint]) if fingerprint in known else None
            for record, fingerprint in zip(records, fingerprints, strict=True)
        ]

    def remembered(self, verdict: Verdict, record: Record, fingerprint: bytes | None) -> Verdict:
        if fingerprint is None or not (verdict.accepted and verdict.is_lasting):
            return verdict
        memo = memo_of(verdict, record)
        if memo is None:
            return verdict
        if self.saved:
            row = fingerprint, verdict.key, verdict.hash, memo, verdict.packed
            self.saved.execute("INSERT OR IGNORE INTO verdicts VALUES (?, ?, ?, ?, ?)", row)
        return verdict._replace(memo=(fingerprint, memo))


def _recalled(record: Record, row: tuple[bytes, str, bytes, bytes, bytes | None]) -> Verdict | None:
    fingerprint, key, digest, memo, packed = row
    verdict = verdict_from(memo, key, record)
    return verdict and verdict._replace(hash=digest, packed=packed, memo=(fingerprint, memo))


@contextmanager
def known_verdicts(stage: Stage, context: JudgeContext, saved_in: Path | None) -> Iterator[KnownVerdicts]:
    if not context.keep_documents:
        yield KnownVerdicts(None, None, None)
        return
    lookups = orjson.dumps(context.lookups, default=dict, option=orjson.OPT_SORT_KEYS)
    setting = context.profile.files.version, context.source, context.engine, context.limits, code_version()
    salt = hashlib.sha256(repr(setting).encode() + lookups).digest()
    held = stage if stage.recall_source() else None
    if saved_in is None:
        yield KnownVerdicts(salt, held, None)
        return
    with closing(sqlite3.connect(saved_in)) as saved, saved:
        saved.execute(_SAVED_VERDICTS)
        yield KnownVerdicts(salt, held, saved)


@cache
def code_version() -> str:
    """A hash of the whole library, its vocabularies and the versions of what it runs on.

    It names no module, so that no move or addition can leave one out.
    """
    digest = hashlib.sha256(repr((sys.version_info[:2], _library_versions(), extensions.installed_versions())).encode())
    code = (path for path in bundled.PACKAGE.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    for path in sorted({*code, RULES_FILE, *(path for path in bundled.ONTOLOGIES.rglob("*") if path.is_file())}):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _library_versions() -> list[str]:
    versions = []
    for requirement in metadata.requires("stook") or ():
        name = re.split(r"[^\w.-]", requirement)[0]
        if "extra == 'dev'" not in requirement:
            with suppress(metadata.PackageNotFoundError):
                versions.append(f"{name} {metadata.version(name)}")
    return versions
