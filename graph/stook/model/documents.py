"""A record once it is accepted: its triples, packed for the ledger."""

import hashlib
import threading
from typing import NamedTuple

import orjson
import zstandard

from stook.model.values import RecordValues

LINKING = "="
"""Starts the marks that link records. Any other mark is a value that must be unique."""
SAME_IDENTIFIER = "=identifier "
SAME_WORK = "=work "
SAME_MATERIAL = "=material "

_HASH_BYTES = 16
_local = threading.local()


class Document(NamedTuple):
    """What a record publishes, under the placeholder base. No part holds a NUL, which separates them."""

    triples: str
    """N-Triples about the record and its parts."""
    shared: str
    """N-Triples about things that it shares with other records, such as its taxon."""
    marks_json: str
    values_json: str
    lacking: str
    """The recommended properties that it does not have, separated by spaces."""

    @classmethod
    def of(cls, triples: str, shared: str, marks: list[str], values: RecordValues, lacking: str) -> "Document":
        sorted_values = orjson.dumps(values, option=orjson.OPT_SORT_KEYS)
        return cls(triples, shared, orjson.dumps(marks).decode(), sorted_values.decode(), lacking)

    @property
    def marks(self) -> list[str]:
        """What rules that span sources find the record by."""
        return orjson.loads(self.marks_json)  # type: ignore[no-any-return]

    @property
    def values(self) -> RecordValues:
        """The normalised fields that the triples were lifted from."""
        return orjson.loads(self.values_json)  # type: ignore[no-any-return]

    def pack(self) -> tuple[bytes, bytes]:
        """The document's hash and its compressed form."""
        text = "\0".join(self).encode()
        return hashlib.sha256(text).digest()[:_HASH_BYTES], compress(text)

    @classmethod
    def unpack(cls, packed: bytes) -> "Document":
        # For so long a text, `partition` is several times quicker than `split`.
        triples, _, rest = decompress(packed).partition(b"\0")
        return cls(triples.decode(), *rest.decode().split("\0"))


NO_DOCUMENT = Document("", "", "[]", "{}", "")


def compress(data: bytes) -> bytes:
    return _codec()[0].compress(data)


def decompress(data: bytes) -> bytes:
    return _codec()[1].decompress(data)


def _codec() -> tuple[zstandard.ZstdCompressor, zstandard.ZstdDecompressor]:
    # Zstandard contexts are costly to make and unsafe to share between threads.
    if not hasattr(_local, "codec"):
        _local.codec = zstandard.ZstdCompressor(level=1, write_checksum=True), zstandard.ZstdDecompressor()
    return _local.codec  # type: ignore[no-any-return]
