"""Damage to one record's XML is repaired, or costs that record alone. All records here are invented."""

import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stook.model.errors import FatalError
from stook.model.findings import Finding
from stook.model.limits import Limits
from stook.profile import load_profile
from stook.read import Input, Record, read, xml_text
from stook.read.encoding import decoded
from support.oai import NAMESPACES, page, record
from support.samples import tally, values

LAYOUT = load_profile("gotriple").layout
PHP = "<br />\n<b>Warning</b>:  Undefined index: a&b in <b>/srv/oai.php</b> on line <b>12</b><br />\n"
# Each record has four lines, and its title is on the second. The last record's CDATA may close one left open.
FIRST, LAST = record("a", title="Été"), record("c").replace("Work c", "<![CDATA[Work c]]><!-- note -->")
TITLE_LINE = 7

REPAIRED = {
    "R&D in Q&A; at http://x.example/?a=1&copy=2": "R&D in Q&A; at http://x.example/?a=1&copy=2",
    "Caf&eacute;&nbsp;&mdash; &amp; &#233;": "Café\xa0— & é",
    "p < 0.05, a<b and c>d, 49:8<693::AID>3": "p < 0.05, a<b and c>d, 49:8<693::AID>3",
    "Write to <me@x.example> on List<T>": "Write to <me@x.example> on List<T>",
    "On <i>Zea mays": "On Zea mays",
    "On Zea</i> mays": "On Zea mays",
    "<b><I>Zea</b></i> mays": "Zea mays",
    "One<br>two<p>three": "One two three",
    "A <a href=http://x.example/?a&b class='x' class='y'>link</a>": "A link",
    "<![CDATA[Left & open": "Left & open",
    "Left <!-- open": "Left <!-- open",
    "Left <? open": "Left <? open",
    "Ends ]]> here": "Ends ]]> here",
    "Smile &#55357;&#56832;&#xFFFFFF;": "Smile 😀",
    '\ufeff<?xml version="1.0"?>Title': "Title",
    "Tab\x0b&#11;stop": "Tab  stop",
    "Caf\udce9 \udc93noir\udc94": "Café “noir”",
    "The </record> tag": None,
    "Lim, Ch\udcc3ng": None,
    "\udccf\udcf8\udce5\udced\udce8\udcf6\udce0": None,
    "Half of é\udce2\udc80": None,
    "Open <dc:subject>": None,
    "Closed</dc:subject>": None,
    'Broken <dc:subject a="x>': None,
}


def items(folder, content, **limits):
    (folder / "page.xml").write_bytes(content.encode(errors="surrogateescape"))
    return list(read(Input(folder / "page.xml", "page.xml", Limits(**limits)), LAYOUT))


def titles(found):
    return [item.values.get("dc:title", [None])[0] for item in found if isinstance(item, Record)]


def findings(found):
    return {(item.level, item.line) for item in found if isinstance(item, Finding)}


def with_title(written):
    return record("b", title="@").replace("@", written)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(("written", "meant"), REPAIRED.items(), ids=map(ascii, REPAIRED))
def test_damage_is_repaired_or_rejects_its_record_and_has_its_line(written, meant, ending, tmp_path):
    found = items(tmp_path, page(FIRST, with_title(written), LAST).replace("\n", ending))

    assert titles(found) == ["Été", meant, "Work c"]
    assert findings(found) == {("message" if meant else "error", TITLE_LINE)}
    assert [item.line for item in found if isinstance(item, Record)] == [2, 6, 10]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<metadata>", '<metadata><?xml version="1.0" encoding="UTF-8"?>'),
        ("<metadata>", '<metadata>\ufeff<?xml version="1.0"?><!DOCTYPE dc SYSTEM "dc.dtd">'),
        ("<dc:title>", "<dc:title>" + PHP),
        ("<dc:title>", "<dc:title>" + PHP.replace("&", "")),
        ("<dc:title>", "<dc:title>\nNotice: Undefined offset in /srv/oai.php on line 3\n"),
        ("<dc:title>", "<dc:title>" + "<br>" * 100),
        ("<record>", PHP.replace("<br />", "<br>") + "<record>"),
        ("<record>", "<record>" + PHP),
        ("<record>", "<!-- <record>"),
        ("<request>", "<request a='x&y'>http://x.example/?a&b"),
        ("</OAI-PMH>", "</OAI-PMH>" + PHP),
        ("<?xml", PHP * 100 + "<?xml"),
    ],
)
def test_what_a_server_lets_slip_around_the_values_is_left_out(old, new, tmp_path):
    sound = page(FIRST, record("b"), LAST).replace("<ListRecords>", "<request></request><ListRecords>")
    found = items(tmp_path, sound.replace(old, new))
    assert titles(found) == ["Été", "Work b", "Work c"]
    assert {level for level, _ in findings(found)} == {"message"}


def test_a_declaration_in_a_record_is_not_taken_for_the_start_of_the_file(tmp_path):
    bare = page(FIRST, LAST).partition("\n")[2].replace("<metadata>", '<metadata><?xml version="1.0"?>')
    assert titles(items(tmp_path, bare)) == ["Été", "Work c"]


def test_bare_records_are_repaired_one_by_one(tmp_path):
    records = "".join(f"<dc><dc:title>{title}</dc:title></dc>" for title in ("A & B", "<dc:x>", "C"))
    assert titles(items(tmp_path, f"<all {NAMESPACES}>{records}</all>")) == ["A & B", None, "C"]
    assert titles(items(tmp_path, f"<dc {NAMESPACES}><dc:title>A & B</dc:title></dc>")) == ["A & B"]


def test_a_section_left_open_in_a_long_file_is_not_taken_for_a_long_record(tmp_path, monkeypatch):
    monkeypatch.setattr(xml_text, "_CHUNK", 100)
    content = page(with_title("<![CDATA[Open"), *map(record, map(str, range(50))))
    assert len(titles(items(tmp_path, content, max_record_characters=2000))) == 51


damage = st.sampled_from(
    [
        *(text for text in REPAIRED if "</record>" not in text),
        PHP,
        "<",
        "&",
        '"',
        "<!--",
        "-->",
        "<![CDATA[",
        "<record>",
        "</metadata>",
        "<x:y/>",
    ]
)


@pytest.mark.slow
@settings(max_examples=600)
@given(
    slips=st.lists(st.tuples(st.floats(0, 1), damage, st.integers(0, 30)), min_size=1, max_size=3),
    position=st.integers(0, 3),
    window=st.integers(60, 2000),
    share=st.floats(0.1, 0.999),
)
def test_one_damaged_record_costs_no_other(slips, position, window, share, tmp_path, monkeypatch):
    monkeypatch.setattr(xml_text, "_CHUNK", window)
    start, body = record("b").split("</header>")
    for where, inserted, deleted in slips:
        at = int(max(len(body) - len("</record>"), 0) * where)
        body = body[:at] + inserted + body[at + deleted :]
    others = [FIRST, record("d"), LAST]
    content = page(*others[:position], f"{start}</header>{body}", *others[position:], token="next")
    found = items(tmp_path, content)

    intact = [item for item in found if isinstance(item, Record) and item.values.get("header.identifier") != ["b"]]
    assert [title for title in titles(intact) if title] == ["Été", "Work d", "Work c"]
    text = decoded(Input(tmp_path / "page.xml", "page.xml"))
    outermost = xml_text.elements(text, lambda local, depth: local in ("record", "resumptionToken"))
    assert [each.text for each in outermost if not isinstance(each, Finding)][-1] == "next"
    with pytest.raises(FatalError):
        items(tmp_path, content[: int(len(content) * share)])


def test_the_other_records_are_published(hub, tmp_path):
    content = page(FIRST, with_title("Ch\udcc3\udcc3ng"), LAST.replace("<metadata>", "<metadata>\ufeff"))
    (tmp_path / "page.xml").write_bytes(content.encode(errors="surrogateescape"))
    report = hub.ingest(tmp_path / "page.xml", profile="gotriple", source="s")

    assert (tally(report), values(hub, "schema:name")) == (("published", 3, 2, 1), ["Work c", "Été"])
    assert [(f.line, f.record) for f in report.findings if f.code == "damaged-record"] == [(TITLE_LINE, "b")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "unit", ["<", "<a b='", "<!--", "<![CDATA[", "<i>", "</i>", "&#1", "\udce9a ", "<?", "<b>Notice: "]
)
def test_repairs_take_linear_time(unit, tmp_path):
    started = time.process_time()
    found = items(tmp_path, page(FIRST, with_title("& on line " + unit * 30_000), LAST))
    assert (len(titles(found)), time.process_time() - started < 3) == (3, True)
