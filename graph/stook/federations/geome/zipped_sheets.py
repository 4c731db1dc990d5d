"""A zip file of CSV files, which is how several sheets are downloaded, stands for those files."""

import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from stook.read import Input, Record
from stook.read.content import check_expansion, too_large, unpack_member


@contextmanager
def unzipped(file: Input) -> Iterator[list[Input]]:
    """Any other file stands for itself. Nothing is unpacked under the name that the archive gives it."""
    members = _csv_members(file)
    if len(members) <= 1:
        yield [file]
        return
    if len(members) > file.limits.max_folder_files:
        raise too_large(file, "max_folder_files", "The number of files in the archive")
    with tempfile.TemporaryDirectory() as folder:
        yield list(_unpacked(file, members, Path(folder)))


def is_from(row: Record, file: str) -> bool:
    """Whether the row is in the file of that name, or in a member of it."""
    return row.file == file or row.file.startswith(f"{file}/")


def _csv_members(file: Input) -> list[zipfile.ZipInfo]:
    """Empty if the file holds anything else, or is damaged. The reader of spreadsheets then says so."""
    try:
        with zipfile.ZipFile(file.path) as archive:
            listed = archive.infolist()
    except (OSError, zipfile.BadZipFile, NotImplementedError, ValueError):
        return []
    members = [each for each in listed if not (each.filename.endswith("/") or each.filename.startswith("__MACOSX/"))]
    return members if all(each.filename.lower().endswith(".csv") for each in members) else []


def _unpacked(file: Input, members: list[zipfile.ZipInfo], folder: Path) -> Iterator[Input]:
    size = 0
    with zipfile.ZipFile(file.path) as archive:
        for number, member in enumerate(members):
            path = folder / str(number)
            with path.open("wb") as copy:
                unpack_member(file, archive, member, copy)
            size += path.stat().st_size
            check_expansion(file, file.path.stat().st_size, size)
            yield replace(file, path=path, name=f"{file.name}/{member.filename}")
