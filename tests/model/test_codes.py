"""The catalogue of finding codes is held against the code, the shapes and the manual."""

import re

from stook.model import codes
from support.samples import ROOT

QUOTED = re.compile(r'"([a-z]+(?:-[a-z]+)*)"')
MAKES_FINDINGS = re.compile(r"Finding\b|FatalError|Wording|Repaired|Unread|\.gap\(|\.remark\(|findingCode|Gap\(|Doubt")
HTTP_HEADER = re.compile("content-|x-|last-modified|retry-after|www-|transfer-")
NOT_CODES = {"beside-a-year", "stook-beyond-repair", "creative-commons", "dos-or-unix", "the-point", "the-site"}


def quoted_words():
    """The short texts in quotes, in every file that makes findings."""
    paths = [*(ROOT / "graph/stook").rglob("*.py"), *(ROOT / "shapes").glob("*.ttl")]
    texts = [path.read_text() for path in paths if path.name != "codes.py"]
    return {word for text in texts if MAKES_FINDINGS.search(text) for word in QUOTED.findall(text)}


def test_every_code_that_is_used_is_in_the_catalogue():
    hyphenated = {word for word in quoted_words() if "-" in word and not HTTP_HEADER.match(word)}
    refusals = set(re.findall(r"`([a-z-]+)`", (ROOT / "docs/sparql.md").read_text()))
    assert sorted(hyphenated - NOT_CODES - refusals - codes.MEANINGS.keys()) == []


def test_every_code_in_the_catalogue_is_used():
    assert sorted(codes.MEANINGS.keys() - quoted_words()) == []


def test_the_manual_has_the_catalogue():
    assert (ROOT / "docs/reports.md").read_text().endswith(codes.as_markdown())
