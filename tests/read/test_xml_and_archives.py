import gzip
import io
import json
import tarfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stook.read import xml_text
from support.oai import page, record, xml_file
from support.samples import brief, tally, validate, values

PAGE = page(record("a", title="Été & co"), record("b"))


def checked(tmp_path, content, profile="gotriple"):
    (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    return validate(tmp_path / "file", profile=profile)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "code", "line"),
    [
        (lambda text: "Warning: deprecated\n" + text, "text-before-declaration", 1),
        (lambda text: text.replace("Été &", "Été\x0b&"), "control-character", 3),
        (lambda text: text.replace("Été &", "Été&#x1A;&"), "control-character", 3),
        (lambda text: text.replace("xmlns:dc=", "xmlns:x="), "undeclared-prefix", 3),
        (lambda text: text.replace("Été &amp;", "&amp;#201;t&amp;eacute; &amp;amp;"), "double-escaped", 3),
    ],
)
def test_a_known_defect_is_repaired_with_a_message(damage, code, line, hub, tmp_path):
    (tmp_path / "page.xml").write_text(damage(PAGE))
    report = hub.ingest(tmp_path / "page.xml", profile="gotriple", source="s")

    assert [(f.level, f.code, f.line) for f in report.findings if f.code != "missing-recommended"] == [
        ("message", code, line)
    ]
    assert values(hub, "schema:headline") == ["Work b", "Été & co"]


@pytest.mark.slow
@given(cut=st.integers(1, len(PAGE) - 1), window=st.integers(60, 200))
def test_a_cut_off_page_is_never_taken_for_a_whole_one(cut, window, tmp_path, monkeypatch):
    monkeypatch.setattr(xml_text, "_CHUNK", window)
    assert tally(checked(tmp_path, PAGE)) == ("validated", 2, 2, 0)
    assert checked(tmp_path, PAGE[:cut]).status == "aborted"


@pytest.mark.parametrize("entity", ['"&#38;x;&#38;x;"', 'SYSTEM "secret.txt"'])
def test_entities_are_refused(entity, tmp_path):
    report = checked(
        tmp_path, PAGE.replace("<OAI-PMH", f"<!DOCTYPE a [<!ENTITY e {entity}>]><OAI-PMH").replace("Été", "&e;")
    )
    assert brief(report) == [("fatal", "broken-xml", 2, None)]


def test_a_declared_encoding_is_used(hub, tmp_path):
    (tmp_path / "page.xml").write_bytes(page(record("a", title="Łódź")).replace("UTF-8", "ISO-8859-2").encode("latin2"))
    hub.ingest(tmp_path / "page.xml", profile="gotriple", source="s")
    assert values(hub, "schema:name") == ["Łódź"]


def test_a_missing_mandatory_element_is_named_at_its_record(tmp_path):
    report = validate(xml_file(tmp_path, record("a"), record("b", creator=[], title=[])), profile="gotriple")
    assert brief(report, "error") == [
        ("error", "missing-value", 6, "dc:creator"),
        ("error", "missing-value", 6, "dc:title"),
    ]


def archive():
    with tarfile.open(fileobj=(output := io.BytesIO()), mode="w") as tar:
        for number in range(2):
            product = {"id": f"p{number}", "maintitle": "Invented", "author": [{"fullname": "Example Group"}] * number}
            content = gzip.compress(json.dumps(product).encode())
            member = tarfile.TarInfo(f"../part-{number}.json.gz")
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return output.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_tar_archive_is_read_file_by_file(pack, tmp_path):
    report = checked(tmp_path, pack(archive()), "openaire")
    assert tally(report) == ("validated", 2, 1, 1)
    assert report.findings[0].file == "file/../part-0.json.gz"


@pytest.mark.parametrize("size", [600, 1024, 2048])
def test_a_cut_off_tar_archive_is_fatal(size, tmp_path):
    assert brief(checked(tmp_path, archive()[:size], "openaire"), "fatal") == [("fatal", "unreadable-file", None, None)]
