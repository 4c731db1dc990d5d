"""Members of a zip archive, unpacked no further than they are read.

`zipfile` does that for deflate alone. Of bzip2 and LZMA it unpacks all that it has read, which may be gigabytes.
"""

import bz2
import io
import lzma
import struct
import zipfile
from copy import copy
from typing import IO, cast

from stook.model.limits import MIB

_USUAL_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_LZMA_HEADER = struct.Struct("<4xBI")


def open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> io.BufferedIOBase:
    """The caller compares what it reads with the member's checksum."""
    if member.compress_type == zipfile.ZIP_BZIP2:
        return bz2.BZ2File(_packed(archive, member))
    if member.compress_type == zipfile.ZIP_LZMA:
        packed = _packed(archive, member)
        properties, dictionary = _LZMA_HEADER.unpack(packed.read(_LZMA_HEADER.size))
        # The format packs its three parameters into one byte, as (pb * 5 + lp) * 9 + lc.
        options = {"pb": properties // 45, "lp": properties // 9 % 5, "lc": properties % 9}
        filters = [{"id": lzma.FILTER_LZMA1, "dict_size": min(dictionary, member.file_size), **options}]
        return lzma.LZMAFile(packed, format=lzma.FORMAT_RAW, filters=filters)
    return cast(io.BufferedIOBase, archive.open(member))


def check_stated_size(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Raises BadZipFile for a part of a spreadsheet that holds more than it says, since the libraries read it whole."""
    if part.compress_type not in _USUAL_METHODS:
        raise zipfile.BadZipFile(f"{part.filename} is compressed in a way that no spreadsheet is")
    longer = copy(part)
    longer.file_size += 1
    with archive.open(longer) as stream:
        size = sum(len(piece) for piece in iter(lambda: stream.read(MIB), b""))
    if size > part.file_size:
        raise zipfile.BadZipFile(f"{part.filename} is larger than the archive says")


def _packed(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    stored = copy(member)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del stored.CRC
    return archive.open(stored)
