import json
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stook.read import Input, json_text, read
from support.reading import LAYOUT, failure, items, rows

text = st.text(min_size=1, max_size=8)
records = st.lists(st.fixed_dictionaries({"a": text, "b": st.lists(text, min_size=1, max_size=3)}), max_size=5)


@given(records=records, indent=st.sampled_from([None, 1]), window=st.integers(1, 40), wrapped=st.booleans())
def test_records_come_back_wherever_the_window_cuts(records, indent, window, wrapped, tmp_path, monkeypatch):
    monkeypatch.setattr(json_text, "_CHUNK", window)
    written = json.dumps({"n": 12345, "result": {"data": records}, "z": [1]} if wrapped else records, indent=indent)
    found = rows(tmp_path, written, layout={"envelopes": ("result.data",)})

    assert [values for _, values in found] == records
    assert all(written.split("\n")[line - 1].strip()[0] in "[{" for line, _ in found)


@given(records=records.filter(bool), data=st.data())
def test_a_file_cut_anywhere_is_never_taken_for_a_whole_one(records, data, tmp_path):
    written = json.dumps(records)
    assert failure(tmp_path, written[: data.draw(st.integers(2, len(written) - 1))]).code == "broken-json"


def test_json_lines_have_their_own_line_numbers(tmp_path):
    assert rows(tmp_path, '{"a": 1.10}\n\n{"a": 1e3, "deep": {"c": 7}}\n') == [
        (1, {"a": "1.10"}),
        (3, {"a": "1e3", "c": "7"}),
    ]


def test_broken_json_names_line_and_column(tmp_path):
    finding = failure(tmp_path, '[\n {"a": 1,\n  "b": 2\n  "c": 3}\n]')
    assert (finding.code, finding.line) == ("broken-json", 4)
    assert "line 4, column 3" in finding.message
    assert "end of line 3" in finding.message


@pytest.mark.parametrize(("content", "code"), [('[{"a": 1, "a": 2}]', "repeated-field"), ("[{}, 5]", "not-a-record")])
def test_an_entry_with_no_one_meaning_is_an_error(content, code, tmp_path):
    assert [(f.level, f.code) for f in items(tmp_path, content)[-1].findings] == [("error", code)]


@pytest.mark.slow
@pytest.mark.parametrize(("start", "line"), [("", '{"a": "%s"}\n'), ("a\tb\n", "1\t%s\n")])
def test_memory_does_not_grow_with_the_file(start, line, tmp_path):
    def peak(count):
        (tmp_path / "file").write_text(start + line % ("x" * 2000) * count)
        tracemalloc.start()
        assert sum(1 for _ in read(Input(tmp_path / "file", "file"), LAYOUT)) == count
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(12_000) < 1.5 * peak(2000)
