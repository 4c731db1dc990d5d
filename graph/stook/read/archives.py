"""The files in a tar archive, one at a time. Nothing is unpacked under the name that the archive gives it."""

import shutil
import tarfile
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from stook.errors import FatalError
from stook.read.content import check_expansion, head, open_bytes
from stook.read.records import Input

_BLOCK = 512


def is_tar(file: Input) -> bool:
    return head(file, 262)[257:] == b"ustar"


def members(file: Input) -> Iterator[Input]:
    unpacked = 0
    try:
        with open_bytes(file) as stream, tarfile.open(fileobj=stream, mode="r|", bufsize=_BLOCK) as archive:
            for member in archive:
                content = archive.extractfile(member) if member.isfile() and member.size else None
                if content is None or PurePosixPath(member.name).name.startswith("."):
                    continue
                check_expansion(file, file.path.stat().st_size, unpacked := unpacked + member.size)
                with tempfile.NamedTemporaryFile() as copy:
                    shutil.copyfileobj(content, copy)
                    copy.flush()
                    yield replace(file, path=Path(copy.name), name=f"{file.name}/{member.name.removeprefix('./')}")
            # tarfile stops without a word where an archive is cut between two files; a whole one ends in zeros.
            if stream.read(_BLOCK) != bytes(_BLOCK):
                raise tarfile.ReadError("it does not end as an archive should")
    except tarfile.TarError as error:
        raise FatalError("unreadable-file", f"The tar archive is damaged or cut off: {error}.", file.name) from None
