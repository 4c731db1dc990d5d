"""Spares a resubmission from judging again the records that are as they were, and were faultless then."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import orjson

from stook import bundled
from stook.judge import Bench, Verdict
from stook.ledger.stage import Stage
from stook.read import Record

_JUDGING = ("judge", "lift", "normalise", "validate", "profile", "documents.py", "terms.py", "addresses.py")


class Memory:
    def __init__(self, stage: Stage, bench: Bench) -> None:
        self._stage, self._has_any = stage, bench.keep_documents and stage.recall_source()
        lookups = orjson.dumps(bench.lookups, default=dict, option=orjson.OPT_SORT_KEYS)
        everything = repr((bench.profile.files.version, bench.limits, _code_version())).encode() + lookups
        self._salt = hashlib.sha256(everything).digest() if bench.keep_documents else None

    def fingerprint(self, record: Record) -> bytes | None:
        """Equal for two records only if all that their verdicts depend on is."""
        if self._salt is None or record.findings:
            return None
        try:
            # A value that could not be read is of a subclass, and is refused here.
            values = orjson.dumps(record.values, option=orjson.OPT_PASSTHROUGH_SUBCLASS)
        except TypeError:
            return None
        return hashlib.sha256(self._salt + values).digest()[:16]

    def recalled(self, fingerprints: Sequence[bytes | None]) -> dict[bytes | None, Verdict]:
        verdicts: dict[bytes | None, Verdict] = {}
        for fingerprint, key, hash, memo in self._stage.recalled(fingerprints) if self._has_any else ():
            verdicts[fingerprint] = Verdict(key, True, [], orjson.loads(memo), "", hash, None, (fingerprint, memo))
        return verdicts


def remembered(verdict: Verdict, fingerprint: bytes | None) -> Verdict:
    """A verdict with findings is never remembered, since they must be found again at their new lines."""
    if fingerprint is None or verdict.findings or verdict.lacking:
        return verdict
    return verdict._replace(memo=(fingerprint, orjson.dumps(verdict.compared)))


@cache
def _code_version() -> str:
    package = Path(__file__).parents[1]
    paths = [file for name in _JUDGING for file in (package / name, *(package / name).rglob("*.py")) if file.is_file()]
    texts = (path.read_bytes() for path in sorted([*paths, *bundled.ONTOLOGIES.glob("*.ttl")]))
    return hashlib.sha256(b"".join(texts)).hexdigest()
