"""The files of a list, whether they lie in a folder, a zip or a tar archive."""

import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path, PurePosixPath

from stook.model.limits import MIB
from stook.read import Input
from stook.read.archives import is_tar, members
from stook.read.content import check_expansion
from stook.read.damage import reported_as_damage
from stook.read.zip_members import open_member

_ZIP = b"PK\x03\x04"
_DAMAGED = "The zip archive is damaged or cut off"


@dataclass(frozen=True)
class Package:
    name: str
    files: dict[str, Callable[[], Input]]
    """By `plain_name`. A file of a zip archive is unpacked when it is called for."""
    chosen: str | None = None
    """The file that was named, if the others merely lie beside it."""


def plain_name(path: str) -> str:
    """A file's name without its folder or `.gz`, in lower case."""
    return PurePosixPath(path).name.lower().removesuffix(".gz")


def open_package(given: Input, scratch: Path) -> Package:
    if given.path.is_dir():
        return Package(given.name, _by_name(_in_folder(given, given.path.rglob("*"))))
    if _is_zip(given):
        return Package(given.name, _by_name(_in_zip(given, scratch)))
    if is_tar(given):
        return Package(given.name, _by_name(_in_tar(given, scratch)))
    beside = _by_name(_in_folder(given, given.path.parent.glob("*")))
    chosen = plain_name(given.path.name)
    return Package(given.name, beside | {chosen: lambda: given}, chosen)


_Found = Iterator[tuple[str, Callable[[], Input]]]


def _by_name(found: _Found) -> dict[str, Callable[[], Input]]:
    """Of two files with one name, the one nearer the top counts: those below describe the list's sources."""
    files: dict[str, Callable[[], Input]] = {}
    for path, file in sorted(found, key=lambda pair: (pair[0].count("/"), pair[0])):
        if not plain_name(path).startswith("."):
            files.setdefault(plain_name(path), file)
    return files


def _is_zip(given: Input) -> bool:
    try:
        with given.path.open("rb") as stream:
            return stream.read(len(_ZIP)) == _ZIP
    except OSError:
        return False  # Reading it says why.


def _in_folder(given: Input, paths: Iterable[Path]) -> _Found:
    for path in paths:
        if path.is_file():
            yield path.as_posix(), partial(replace, given, path=path, name=path.name)


def _in_tar(given: Input, scratch: Path) -> _Found:
    for number, member in enumerate(members(given)):
        copy = shutil.copyfile(member.path, scratch / str(number))
        yield member.name, partial(replace, member, path=copy)


def _in_zip(given: Input, scratch: Path) -> _Found:
    with reported_as_damage(given, _DAMAGED), zipfile.ZipFile(given.path) as archive:
        listed = archive.infolist()
    for member in listed:
        if not member.is_dir():
            yield member.filename, cache(partial(_unzipped, given, member, scratch))


def _unzipped(given: Input, member: zipfile.ZipInfo, scratch: Path) -> Input:
    size = checksum = 0
    with (
        tempfile.NamedTemporaryFile(dir=scratch, delete=False) as copy,
        reported_as_damage(given, _DAMAGED),
        zipfile.ZipFile(given.path) as archive,
        open_member(archive, member) as stream,
    ):
        while piece := stream.read(MIB):
            size, checksum = size + len(piece), zlib.crc32(piece, checksum)
            check_expansion(given, given.path.stat().st_size, size)
            copy.write(piece)
        if checksum != member.CRC:
            raise zipfile.BadZipFile(f"the checksum of {member.filename} is wrong")
    return replace(given, path=Path(copy.name), name=f"{given.name}/{member.filename}")
