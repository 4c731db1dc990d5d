"""A file's bytes: unzipped where they are compressed, within the size limits, and told apart by content."""

import gzip
import io
import shutil
import zipfile
import zlib
from typing import IO, TYPE_CHECKING, NamedTuple

from stook.model.errors import FatalError
from stook.model.limits import MIB
from stook.read.damage import reported_as_damage
from stook.read.records import Input
from stook.read.zip_members import open_member

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0"
_FOREIGN = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"BZh91AY": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"SQLite format": "a database",
}
_HARMLESS_BYTES = 64 * MIB
_DAMAGED = "The compressed file is damaged or cut off"


def open_bytes(file: Input) -> IO[bytes]:
    try:
        raw = file.path.open("rb")
    except OSError as error:
        raise FatalError("unreadable-file", f"The file cannot be opened: {error.strerror}.", file.name) from None
    size = file.path.stat().st_size
    if raw.peek().startswith(_GZIP):
        return io.BufferedReader(_Unzipped(_Packed(gzip.GzipFile(fileobj=raw)), raw, size, file), MIB)
    if raw.peek().startswith(_ZIP) and (member := _only_member(raw, file)):
        return io.BufferedReader(_Unzipped(member, raw, size, file), MIB)
    raw.seek(0)
    if size > file.limits.max_file_bytes:
        raw.close()
        raise too_large(file, "max_file_bytes", "The file's size in bytes")
    return raw


def head(file: Input, size: int = 4096) -> bytes:
    with open_bytes(file) as stream:
        return stream.read(size)


def is_compressed(file: Input) -> bool:
    with file.path.open("rb") as raw:
        return raw.read(len(_ZIP)).startswith((_GZIP, _ZIP))


def is_workbook(file: Input) -> bool:
    """Also refuses, by name, the kinds of file that people send by mistake."""
    start = head(file, max(map(len, _FOREIGN)))
    for signature, kind in _FOREIGN.items():
        if start.startswith(signature):
            message = f"The file is {kind}. Send the data itself, plain or gzipped."
            raise FatalError("wrong-format", message, file.name)
    return start.startswith((_ZIP, _XLS))


def unpack_member(file: Input, archive: zipfile.ZipFile, member: zipfile.ZipInfo, to: IO[bytes]) -> None:
    with reported_as_damage(file, _DAMAGED):
        packed = _Packed(open_member(archive, member), member.CRC)
    with _Unzipped(packed, io.BytesIO(), file.path.stat().st_size, file) as stream:
        shutil.copyfileobj(stream, to, MIB)


def check_expansion(file: Input, packed: int, unpacked: int) -> None:
    if unpacked > file.limits.max_file_bytes:
        raise too_large(file, "max_file_bytes", "The unpacked size in bytes")
    if unpacked > max(_HARMLESS_BYTES, packed * file.limits.max_expansion):
        raise too_large(file, "max_expansion", "The ratio of unpacked to packed size")


def too_large(file: Input, limit: str, what: str, line: int | None = None) -> FatalError:
    return FatalError("over-limit", f"{what} is over {file.limits.stated(limit)}.", file.name, line)


def _only_member(raw: IO[bytes], file: Input) -> "_Packed | None":
    """A zip archive of one file is that file. A spreadsheet always has more, and its reader reports damage."""
    try:
        with reported_as_damage(file, _DAMAGED):
            archive = zipfile.ZipFile(raw)
            found = [each for each in archive.infolist() if not each.filename.startswith("__MACOSX/")]
            found = [each for each in found if not each.filename.endswith("/")]
            return _Packed(open_member(archive, found[0]), found[0].CRC) if len(found) == 1 else None
    except FatalError as error:
        if error.finding.code != "unreadable-file":
            raise
        return None


class _Packed(NamedTuple):
    stream: io.BufferedIOBase
    checksum: int | None = None
    """The CRC-32 of what it unpacks to, where the stream may not check that itself."""


class _Unzipped(io.RawIOBase):
    def __init__(self, packed: _Packed, raw: IO[bytes], size: int, file: Input) -> None:
        self._packed, self._raw, self._size, self._file = packed, raw, size, file
        self._unpacked = self._checksum = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        with reported_as_damage(self._file, _DAMAGED):
            count = self._packed.stream.readinto(view)
            if self._packed.checksum is not None:
                self._checksum = zlib.crc32(view[:count], self._checksum)
                if not count and self._checksum != self._packed.checksum:
                    raise zipfile.BadZipFile("its checksum is wrong")
        self._unpacked += count
        check_expansion(self._file, self._size, self._unpacked)
        return count

    def close(self) -> None:
        self._packed.stream.close()
        self._raw.close()
        super().close()
