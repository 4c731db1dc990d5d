"""Text in pieces of a size that is worth sending, and a zip archive that is sent while it is written."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from stook.model.limits import KIB

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_PIECE_CHARACTERS = 256 * KIB
_READABLE_BY_ALL = 0o100644 << 16


def encoded(texts: Iterable[str]) -> Iterator[bytes]:
    piece = io.StringIO()
    for text in texts:
        piece.write(text)
        if piece.tell() > _PIECE_CHARACTERS:
            yield piece.getvalue().encode()
            piece = io.StringIO()
    if piece.tell():
        yield piece.getvalue().encode()


def zipped(members: Iterable[tuple[str, Iterable[str]]], *, zip64: bool) -> Iterator[bytes]:
    """Without `zip64`, which some spreadsheets cannot open, each member must stay under 2 GiB."""
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w") as archive:
        for name, texts in members:
            # It has no time, so that the same records give the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, _READABLE_BY_ALL
            with archive.open(entry, "w", force_zip64=zip64) as member:
                for piece in encoded(texts):
                    member.write(piece)
                    yield outlet.take()
    yield outlet.take()


class _Outlet(io.RawIOBase):
    """It cannot seek, so `zipfile` puts each member's size after its content."""

    def __init__(self) -> None:
        self._written = bytearray()

    def write(self, data: "ReadableBuffer") -> int:
        self._written += data
        return memoryview(data).nbytes

    def take(self) -> bytes:
        taken, self._written = bytes(self._written), bytearray()
        return taken
