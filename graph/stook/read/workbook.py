"""Spreadsheets. openpyxl streams xlsx and sees formats and errors; calamine reads xls and ods."""

import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING

from stook.model.errors import FatalError
from stook.model.limits import MIB
from stook.read.cells import cell_text
from stook.read.content import check_expansion, open_bytes, too_large
from stook.read.damage import reported_as_damage
from stook.read.long_texts import with_whole_texts
from stook.read.ods_extent import check_extent
from stook.read.records import Input
from stook.read.rows import Row, Table
from stook.read.zip_members import check_stated_size

if TYPE_CHECKING:
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

_LAST_ROW = 1_048_576


@contextmanager
def sheets(file: Input) -> Iterator[list[Table]]:
    with ExitStack() as stack:
        path = stack.enter_context(_unzipped(file))
        with _named_failures(file):
            parts = _checked_parts(file, path) if zipfile.is_zipfile(path) else []
            stream = stack.enter_context(path.open("rb"))
            tables = _xlsx(file, stream) if "xl/workbook.xml" in parts else _xls_or_ods(file, stream)
        yield with_whole_texts(file, tables)


@contextmanager
def _unzipped(file: Input) -> Iterator[Path]:
    """A copy that can be read at any offset, as the spreadsheet itself may have been compressed again."""
    with tempfile.NamedTemporaryFile() as copy, open_bytes(file) as stream:
        while piece := stream.read(MIB):
            if copy.tell() + len(piece) > file.limits.max_workbook_bytes:
                raise too_large(file, "max_workbook_bytes", "The size of the spreadsheet in bytes")
            copy.write(piece)
        copy.flush()
        yield Path(copy.name)


@contextmanager
def _named_failures(file: Input) -> Iterator[None]:
    damaged = "The spreadsheet is damaged, cut off or protected by a password"
    with reported_as_damage(file, damaged), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def _checked_parts(file: Input, path: Path) -> list[str]:
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > file.limits.max_workbook_bytes:
            raise too_large(file, "max_workbook_bytes", "The unpacked size of the spreadsheet in bytes")
        check_expansion(file, path.stat().st_size, unpacked)
        names = archive.namelist()
        if "content.xml" not in names and "xl/workbook.xml" not in names:
            message = "The file is a zip archive, but no xlsx or ods spreadsheet. Send the files that it holds."
            raise FatalError("wrong-format", message, file.name)
        for part in archive.infolist():
            check_stated_size(archive, part)
        if "content.xml" in names:
            with archive.open("content.xml") as content:
                check_extent(file, content)
        return names


def _xlsx(file: Input, stream: IO[bytes]) -> list[Table]:
    import openpyxl

    book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    return [Table(partial(_xlsx_rows, file, sheet), sheet.title) for sheet in book.worksheets]


def _xlsx_rows(file: Input, sheet: "ReadOnlyWorksheet") -> Iterator[Row]:
    # Some programs write wrong dimensions, which would cut the table short.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()  # type: ignore[misc]  # openpyxl borrows this method from another class.
    for number in range(1, _LAST_ROW + 2):
        with _named_failures(file):
            cells = next(rows, None)
            if cells is None:
                return
            texts = [
                "" if cell.value is None else cell_text(cell.value, cell.number_format, cell.data_type == "e")
                for cell in cells
            ]
        yield from _trimmed(number, texts)
    raise FatalError("unreadable-file", "The sheet has more rows than a spreadsheet can hold.", file.name)


def _xls_or_ods(file: Input, stream: IO[bytes]) -> list[Table]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(stream)

    def rows(name: str) -> Iterator[Row]:
        with _named_failures(file):
            grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for number, cells in enumerate(grid, 1):
            yield from _trimmed(number, [cell_text(cell) for cell in cells])

    return [Table(partial(rows, name), name) for name in book.sheet_names]


def _trimmed(number: int, cells: list[str]) -> Iterator[Row]:
    while cells and not cells[-1].strip():
        cells.pop()
    if cells:
        yield Row(number, cells)
