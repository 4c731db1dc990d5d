"""The files of a Darwin Core Archive, whether it is a zip, a tar or was unpacked by its provider."""

import posixpath
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from stook.read import archives
from stook.read.content import check_expansion, too_large, unpack_member
from stook.read.damage import reported_as_damage
from stook.read.records import Input

META, EML = "meta.xml", "eml.xml"
# An ods file is a zip with a meta.xml too.
_OF_OPEN_DOCUMENT = frozenset({"content.xml", "META-INF/manifest.xml"})


@dataclass(frozen=True)
class Members:
    names: Sequence[str]
    """Their paths within the archive."""
    get: Callable[[str], Input]

    @property
    def meta(self) -> str | None:
        return _meta_among(self.names)

    @property
    def lone_table(self) -> str | None:
        """An archive needs no meta.xml if it has one table, with a header, beside its EML."""
        others = [name for name in self.names if _base_name(name) != EML]
        return others[0] if len(others) == 1 and len(self.names) == 2 else None

    def located(self, location: str) -> str | None:
        """The member at a path that starts from meta.xml."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.meta or ""), location))
        return path if path in self.names else None


def loose_members(files: Sequence[Input]) -> Members | None:
    """Files that are handed in together are one archive if one of them is meta.xml."""
    by_name = {posixpath.basename(file.name): file for file in files}
    return Members(list(by_name), by_name.__getitem__) if META in by_name and len(by_name) == len(files) else None


@contextmanager
def packed_members(file: Input) -> Iterator[Members | None]:
    """None for a file that is no such archive. Nothing is unpacked under the name that the archive gives it."""
    with tempfile.TemporaryDirectory() as folder:
        if archive := _as_zip(file):
            with archive:
                members = _zip_members(file, archive, Path(folder))
                is_spreadsheet = _OF_OPEN_DOCUMENT.issubset(members.names)
                yield members if (members.meta or members.lone_table) and not is_spreadsheet else None
        elif archives.is_tar(file) and any(_base_name(name) == META for name in archives.member_names(file)):
            yield _tar_members(file, Path(folder))
        else:
            yield None


def _as_zip(file: Input) -> zipfile.ZipFile | None:
    """Damage is left for the reader of spreadsheets to report, since it hides what the file was meant to be."""
    try:
        with file.path.open("rb") as raw:
            return zipfile.ZipFile(file.path) if raw.read(2) == b"PK" else None
    except (OSError, zipfile.BadZipFile, NotImplementedError, ValueError):
        return None


def _zip_members(file: Input, archive: zipfile.ZipFile, folder: Path) -> Members:
    parts = {part.filename.replace("\\", "/").removeprefix("./"): part for part in archive.infolist()}
    sizes: list[int] = []

    @cache
    def get(name: str) -> Input:
        path = folder / str(len(sizes))
        with path.open("wb") as copy:
            unpack_member(file, archive, parts[name], copy)
            sizes.append(copy.tell())
        check_expansion(file, file.path.stat().st_size, sum(sizes))
        return replace(file, path=path, name=f"{file.name}/{name}")

    names = [name for name in parts if _base_name(name)[:1] not in ("", ".") and not name.startswith("__MACOSX/")]
    return Members(names, get)


def _tar_members(file: Input, folder: Path) -> Members:
    found: dict[str, Input] = {}
    for number, member in enumerate(archives.members(file)):
        if number >= file.limits.max_folder_files:
            raise too_large(file, "max_folder_files", "The number of files in the archive")
        with reported_as_damage(file, "The archive cannot be unpacked"):
            path = shutil.copyfile(member.path, folder / str(number))
        found[member.name.removeprefix(f"{file.name}/")] = replace(member, path=path)
    return Members(list(found), found.__getitem__)


def _meta_among(names: Iterable[str]) -> str | None:
    return min((name for name in names if _base_name(name) == META), key=len, default=None)


def _base_name(name: str) -> str:
    return posixpath.basename(name).lower()
