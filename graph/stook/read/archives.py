"""The files in a tar archive, one at a time. Nothing is unpacked under the name that the archive gives it."""

import shutil
import tarfile
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO

from stook.model.limits import KIB
from stook.read.content import check_expansion, head, open_bytes
from stook.read.damage import reported_as_damage
from stook.read.records import Input

_BLOCK = 512
_SIGNATURE, _SIGNATURE_OFFSET = b"ustar", 257
_DAMAGED = "The tar archive is damaged or cut off"
_EXTENDED_HEADERS = (
    tarfile.GNUTYPE_LONGNAME,
    tarfile.GNUTYPE_LONGLINK,
    tarfile.XHDTYPE,
    tarfile.XGLTYPE,
    tarfile.SOLARIS_XHDTYPE,
)
_LONGEST_HEADER = 64 * KIB


def is_tar(file: Input) -> bool:
    return head(file, _SIGNATURE_OFFSET + len(_SIGNATURE))[_SIGNATURE_OFFSET:] == _SIGNATURE


def files_in(file: Input) -> Iterator[Input]:
    """The members of a tar archive, or else the file itself."""
    if is_tar(file):
        yield from members(file)
    else:
        yield file


def members(file: Input) -> Iterator[Input]:
    unpacked = 0
    with open_bytes(file) as stream:
        for member, content in _files(file, stream):
            unpacked += member.size
            check_expansion(file, file.path.stat().st_size, unpacked)
            with tempfile.NamedTemporaryFile() as copy:
                with reported_as_damage(file, _DAMAGED):
                    shutil.copyfileobj(content, copy)
                copy.flush()
                yield replace(file, path=Path(copy.name), name=f"{file.name}/{member.name.removeprefix('./')}")


def member_names(file: Input) -> Iterator[str]:
    with open_bytes(file) as stream:
        yield from (member.name for member, _ in _files(file, stream))


def _files(file: Input, stream: IO[bytes]) -> Iterator[tuple[tarfile.TarInfo, IO[bytes]]]:
    with (
        reported_as_damage(file, _DAMAGED),
        tarfile.open(fileobj=stream, mode="r|", bufsize=_BLOCK, tarinfo=_Header) as archive,
    ):
        while member := archive.next():
            # tarfile keeps every header that it has read, and gzip packs millions of them into little.
            archive.members.clear()  # type: ignore[attr-defined]
            content = archive.extractfile(member) if member.isfile() and member.size > 0 else None
            if content and not PurePosixPath(member.name).name.startswith("."):
                yield member, content
        # tarfile stops without a word where an archive is cut between two files; a whole one ends in zeros.
        if stream.read(_BLOCK) != bytes(_BLOCK):
            raise tarfile.ReadError("it does not end as an archive should")


class _Header(tarfile.TarInfo):
    """Refuses an extended header of absurd size, which tarfile would read into memory whole."""

    def _proc_member(self, archive: tarfile.TarFile) -> tarfile.TarInfo:
        # This is the method that tarfile's source names for subclasses to override.
        if self.size < 0 or (self.type in _EXTENDED_HEADERS and self.size > _LONGEST_HEADER):
            raise tarfile.ReadError(f"a header says that it has {self.size:,} bytes")
        member: tarfile.TarInfo = super()._proc_member(archive)  # type: ignore[misc]
        return member
