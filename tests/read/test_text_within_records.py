"""Text that Windows, a web page or an Asian code page has left its traces on. All of it is invented."""

import json

import pytest

from stook.model.findings import Finding
from stook.profile import load_profile
from stook.read import Input, Record, read
from support import oai
from support.samples import resource, validate


@pytest.mark.parametrize(
    ("written", "meant", "codes"),
    [
        ("<!DOCTYPE html><html><body>Text</body></html>", "Text", {"damaged-record"}),
        ("<html><head><style>p {}</style></head><body><script>a</script><div>Text</div></body></html>", "Text", set()),
        ("<ul><li>One</li><li>two</li></ul><p>th<i>ree</i></p>four<br/>five", "One two three four five", set()),
        ("It&#146;s 1&#x96;2 \x93so\x94&#129;far&#160;&#127;.", "It’s 1–2 “so” far\xa0\x7f.", {"control-character"}),
    ],
)
def test_a_description_keeps_its_text(written, meant, codes, tmp_path):
    file = oai.xml_file(tmp_path, oai.record("a", description="@").replace("@", written))
    found = list(read(Input(file, file.name), load_profile("gotriple").layout))
    (record,) = (item for item in found if isinstance(item, Record))
    assert record.values["dc:description"] == [meant]
    assert {item.code for item in found if isinstance(item, Finding)} == codes


@pytest.mark.parametrize("name", ["表", "ソ", "能 1", "十 A", "ソバ", "大能"])
def test_json_in_which_half_a_character_is_a_backslash_is_told_its_encoding(name, tmp_path):
    file = tmp_path / "records.json"
    file.write_bytes(json.dumps([resource(name=name)], ensure_ascii=False).encode("cp932", "ignore"))
    assert [each.code for each in validate(file, profile="rare").findings if each.level == "fatal"] == ["bad-encoding"]
