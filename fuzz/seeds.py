"""The inputs that fuzzing starts from: the examples, the inputs of the test cases, and packed copies of them."""

import gzip
import io
import re
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl

_ROOT = Path(__file__).parents[1]
_GEOME_QUERIES = (
    b'_select_:[Event,Tissue] genus:Zea AND NOT (yearCollected:[1990 TO 2000} OR locality::"%reef%")',
    b'_projects_:[1,2] _expeditions_:[a] _exists_:[Sample.genus] Event.country = "France" depth >= 5',
    b'"bread wheat" -durum trit* OR maize',
)


def files(*patterns: str) -> list[bytes]:
    return [path.read_bytes() for pattern in patterns for path in sorted(_ROOT.glob(pattern))]


def of_profiles(*names: str) -> list[bytes]:
    return [seed for name in names for seed in files(f"examples/{name}/*", f"tests/cases/{name}/*/input*")]


def mappings() -> list[bytes]:
    return files("examples/*/*.yarrrml.yml", "mappings/*/*.yarrrml.yml")


def queries() -> list[bytes]:
    return [*files("queries/*.rq"), *_GEOME_QUERIES]


def cells() -> list[bytes]:
    """Every value of every example, roughly cut out of its table, JSON or XML."""
    return sorted({cell for seed in of_profiles("*") for cell in re.split(rb'[\t\n"<>]', seed) if cell.strip()})


def packed() -> Iterator[bytes]:
    """Every example as it is, and one table in each kind of wrapping."""
    yield from of_profiles("*")
    [table] = files("examples/eurisco/*")
    yield table.decode().encode("utf-16")
    yield gzip.compress(table, mtime=0)
    yield _zipped(table)
    yield _in_tar(table)
    yield _workbook(table)


def _zipped(table: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("table.tsv", table)
    return buffer.getvalue()


def _in_tar(table: bytes) -> bytes:
    buffer = io.BytesIO()
    member = tarfile.TarInfo("table.tsv")
    member.size = len(table)
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        archive.addfile(member, io.BytesIO(table))
    return buffer.getvalue()


def _workbook(table: bytes) -> bytes:
    buffer, book = io.BytesIO(), openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for line in table.decode().splitlines():
        sheet.append(line.split("\t"))
    book.save(buffer)
    return buffer.getvalue()
