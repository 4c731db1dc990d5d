"""Readers stay within their limits, and do not blame a file for what is not its fault."""

import errno
import gzip
import io
import json
import shutil
import sqlite3
import struct
import tarfile
import tracemalloc
import zipfile
import zlib

import openpyxl
import pytest

from stook.model.errors import FatalError, StookError
from stook.model.findings import Finding
from stook.model.limits import MIB, Limits
from stook.profile import bundled_profile
from stook.read import Input, Record, read

TABLE = b"INSTCODE\tACCENUMB\tGENUS\nNLD037\t1\tZea\n"
METHODS = [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
# Where the central directory's entry gives a member's checksum and unpacked size.
CHECKSUM, SIZE = 16, 24


@pytest.fixture
def items(tmp_path):
    def items(content, profile="mcpd", **limits):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read(Input(tmp_path / "file", "file", Limits(**limits)), bundled_profile(profile).layout))

    return items


def records(found):
    return [item for item in found if isinstance(item, Record)]


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def with_last_entry(archive, changes):
    changed = bytearray(archive)
    for offset, value in changes.items():
        struct.pack_into("<I", changed, archive.rindex(b"PK\x01\x02") + offset, value)
    return bytes(changed)


def in_tar(content, name="table.tsv"):
    buffer, member = io.BytesIO(), tarfile.TarInfo(name)
    member.size = len(content)
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def workbook():
    buffer, book = io.BytesIO(), openpyxl.Workbook()
    for line in TABLE.decode().splitlines():
        book.active.append(line.split("\t"))
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("method", METHODS)
def test_a_zip_archive_is_read_whatever_its_compression(items, method):
    assert [record.values["GENUS"] for record in records(items(zipped({"a": TABLE}, method)))] == ["Zea"]


@pytest.mark.parametrize("method", METHODS)
def test_a_zip_archive_with_a_wrong_checksum_is_damaged(items, method):
    with pytest.raises(FatalError, match="damaged"):
        items(with_last_entry(zipped({"a": TABLE}, method), {CHECKSUM: 1}))


@pytest.mark.parametrize("method", ["gzip", *METHODS])
def test_unpacking_stops_at_the_limit(items, method):
    content = b"a" * (24 * MIB)
    packed = gzip.compress(content) if method == "gzip" else zipped({"a": content}, method)
    items(TABLE)
    tracemalloc.start()
    try:
        with pytest.raises(FatalError, match="STOOK_MAX_FILE_BYTES"):
            items(packed, max_file_bytes=MIB)
        assert tracemalloc.get_traced_memory()[1] < 16 * MIB
    finally:
        tracemalloc.stop()


def test_a_part_of_a_spreadsheet_that_understates_its_size_is_refused(items):
    archive = zipped({"a": b"", "xl/workbook.xml": b" " * MIB})
    with pytest.raises(FatalError, match="larger than the archive says"):
        items(with_last_entry(archive, {SIZE: 10, CHECKSUM: zlib.crc32(b" " * 11)}))


def test_a_spreadsheet_over_its_limit_names_that_limit(items):
    with pytest.raises(FatalError, match="STOOK_MAX_WORKBOOK_BYTES"):
        items(workbook(), max_workbook_bytes=1000)


@pytest.mark.parametrize(
    "cell",
    [
        '<table:table-cell office:value-type="string"><text:p><text:s text:c="2000000000"/></text:p>',
        f'<table:table-cell table:number-columns-repeated="2000000" office:value-type="string">{"a" * 1000}',
    ],
    ids=["spaces", "cells"],
)
def test_the_repeated_text_of_an_ods_sheet_counts_against_the_limit(items, cell):
    content = f"<table:table><table:table-row>{cell}</table:table-cell></table:table-row></table:table>"
    with pytest.raises(FatalError, match="STOOK_MAX_WORKBOOK_BYTES"):
        items(zipped({"mimetype": "", "content.xml": content}))


def test_a_tar_header_of_absurd_size_is_not_read(items):
    assert len(records(items(in_tar(TABLE, "n" * 1000)))) == 1
    with pytest.raises(FatalError, match="a header says that it has"):
        items(in_tar(TABLE, "n" * MIB))


@pytest.mark.parametrize(
    "failure",
    [
        OSError(errno.ENOSPC, "No space left on device"),
        OSError(errno.EDQUOT, "Disk quota exceeded"),
        sqlite3.OperationalError("database or disk is full"),
        MemoryError(),
        StookError("The check took too long."),
    ],
    ids=repr,
)
@pytest.mark.parametrize(
    ("pack", "owner", "step"),
    [
        (workbook, openpyxl, "load_workbook"),
        (workbook, openpyxl.worksheet._reader.WorkSheetParser, "parse_row"),
        (lambda: gzip.compress(TABLE), gzip.GzipFile, "read"),
        (lambda: zipped({"a": TABLE}), zipfile.ZipFile, "infolist"),
        (lambda: in_tar(TABLE), shutil, "copyfileobj"),
    ],
    ids=["workbook", "row", "gzip", "zip", "tar"],
)
def test_a_failure_of_the_machine_is_not_called_damage(items, monkeypatch, failure, pack, owner, step):
    def fail(*_, **__):
        raise failure

    content = pack()
    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(type(failure)) as raised:
        items(content)
    assert raised.value is failure


def test_a_time_limit_that_a_library_has_wrapped_still_passes(items, monkeypatch):
    def fail(*_, **__):
        try:
            raise StookError("The check took too long.")
        except StookError as error:
            raise TypeError("expected a number") from error

    monkeypatch.setattr(openpyxl, "load_workbook", fail)
    with pytest.raises(StookError, match=r"^The check took too long"):
        items(workbook())


def test_lines_that_each_close_a_quote_and_open_another_are_rows_of_their_own(items):
    found = records(items("INSTCODE,ACCENUMB,GENUS\n" + 'a",1,"b\n' * 400))
    assert [record.values["GENUS"] for record in found] == ['"b'] * 400


def test_a_closing_quote_is_looked_for_no_further_than_a_record_may_be_long(items):
    content = 'INSTCODE,ACCENUMB,GENUS\na,1,"b\n' + "ccccccccc\n" * 20 + 'd"\n'
    assert len(records(items(content))) == 1
    assert records(items(content, max_record_characters=100))[0].findings[0].code == "stray-quote"


def test_a_cell_may_hold_very_many_carriage_returns(items):
    cell = "a\r" * 100_000 + "a"
    assert records(items(f"INSTCODE,ACCENUMB,GENUS\na,1,{cell}\n"))[0].values["GENUS"] == cell


def test_each_of_many_comments_in_a_record_is_skipped_once(items):
    found = items('[{"taxon": [\n' + '"a//b", // one of many\n' * 20_000 + '"z"]} // the last\n]', "rare")
    assert records(found)[0].values["taxon"] == ["a//b"] * 20_000 + ["z"]
    assert [item.line for item in found if isinstance(item, Finding)] == list(range(2, 20_003))


def test_many_objects_give_their_values_to_one_field(items):
    numbers = [str(number) for number in range(30_000)]
    [record] = records(items(json.dumps([{"locationOfOrigin": [{"lat": each} for each in numbers]}]), "rare"))
    assert record.values["originLatitude"] == numbers


def test_a_title_may_hold_very_much_markup(items):
    [record] = records(items(f"<dc><dc:title>{'<i>word</i> ' * 30_000}</dc:title></dc>", "gotriple"))
    assert record.values["dc:title"] == [("word " * 30_000).strip()]


def test_an_absurd_language_is_not_handed_down_to_every_element(items):
    found = items(f'<dc xml:lang="{"a" * 1000}"><title>A</title></dc>', "gotriple")
    assert (found[0].code, found[1].values["dc:title"]) == ("not-recognised", ["A"])


@pytest.mark.parametrize("encoding", ["undefined", "idna", "punycode", "unicode_escape"])
def test_a_declared_encoding_that_is_not_one_for_files_is_passed_over(items, encoding):
    content = f'<?xml version="1.0" encoding="{encoding}"?><dc><title>Été \\ud800</title></dc>'
    assert records(items(content, "gotriple"))[0].values["dc:title"] == ["Été \\ud800"]
