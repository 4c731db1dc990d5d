import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.reading import failure, items, rows

cell = st.text('ab é",;\t\n', max_size=6).map(lambda text: f"x{text}x")


@given(
    table=st.lists(st.tuples(cell, cell, cell), min_size=1, max_size=5),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_is_read_back(table, separator, quoting, tmp_path):
    # A cell with a whole line's worth of separators and a line break is read as stray quotes; that is tested below.
    table = [[text.replace(separator, "") if "\n" in "".join(row) else text for text in row] for row in table]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting).writerows([["a", "b", "c"], *table])

    assert [list(values.values()) for _, values in rows(tmp_path, text.getvalue())] == table


@given(st.text('ab",;\t\n\r #', max_size=60))
def test_any_text_is_read_or_refused_in_order(tmp_path, text):
    lines = [item.line for item in items(tmp_path, "a\tb\tc\n" + text) if hasattr(item, "values")]
    assert lines == sorted(set(lines))


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ('1\t"Big" red\t5" pot', ["1", '"Big" red', '5" pot']),
        ('1\t"never closed\t3', ["1", '"never closed', "3"]),
        ('1\t"opens\tcloses"', ["1", '"opens', 'closes"']),
        ('1\t"a" and "b"\t3', ["1", '"a" and "b"', "3"]),
        ('="007"\t"said ""hi"""\t3', ["007", 'said "hi"', "3"]),
    ],
)
def test_stray_quotes_stay_text(line, cells, tmp_path):
    assert list(rows(tmp_path, f"a\tb\tc\n{line}\n4\t5\t6\n")[0][1].values()) == cells


@pytest.mark.parametrize("separator", ["\t", ","])
def test_two_stray_quotes_do_not_swallow_the_lines_between(separator, tmp_path):
    text = 'a b c\n1 "tall 3\n4 5 6\n7 8" 9\n'.replace(" ", separator)
    assert [values["b"] for _, values in rows(tmp_path, text)] == ['"tall', "5", '8"']


def test_lines_are_counted_through_blank_lines_and_long_cells(tmp_path):
    text = 'Title\n\na,b,c\n1,"two\nlines",3\n\n4,5,6'
    assert [line for line, _ in rows(tmp_path, text)] == [4, 7]


def test_a_gzipped_file_is_known_by_its_content(tmp_path):
    assert rows(tmp_path, gzip.compress(b"a\tb\n1\t2\n")) == [(2, {"a": "1", "b": "2"})]


def test_a_cut_off_gzip_file_is_fatal(tmp_path):
    assert failure(tmp_path, gzip.compress(b"a\tb\n" + b"1\t2\n" * 9999)[:-20]).code == "unreadable-file"


def test_two_columns_for_one_field_are_fatal(tmp_path):
    assert (failure(tmp_path, "a\tb\tA\n1\t2\t3\n").code, failure(tmp_path, "").code) == (
        "repeated-field",
        "empty-file",
    )
