"""Each target takes any bytes. It may refuse them with one of Stook's errors, and must raise nothing else."""

import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path

from stook import Hub, StookError, bundled
from stook.geome.query import syntax
from stook.lift.yarrrml import compile_yarrrml
from stook.limits import Limits
from stook.network import Written
from stook.profile import compile_profile
from stook.profile.files import configured_files
from stook.report.text import as_text
from stook.search import queries
from stook.search import syntax as search_syntax
from stook.store.screening import screen


def _file(profile: str, data: bytes) -> None:
    """A fault in a file is a finding, so here not even a refusal is let pass."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "CO1").write_bytes(data)
        report = Hub(Path(folder, "none")).validate(Path(folder, "CO1"), profile=profile)
    assert report.counts.read == report.counts.accepted + report.counts.rejected
    assert "".join(as_text(report))


def _queries(data: bytes) -> None:
    text = data.decode(errors="replace")
    queries.query_for(text, search_syntax.parse(text), ["en"])
    for parse in (syntax.parse, screen):
        with suppress(StookError):
            parse(text, Limits())


def _mapping(data: bytes) -> None:
    with suppress(StookError):
        compile_yarrrml(data.decode(errors="replace"), "fuzzed", ["barcode", "species", "condition", "collectors"])


def _configuration(data: bytes) -> None:
    with suppress(StookError):
        compile_profile(configured_files(Written("fuzzed", data.decode(errors="replace"))))


_EXAMPLES = {"rare": "rare/*", "eurisco": "eurisco/*", "faidare": "faidare/*", "brapi": "brapi/*", "geome": "geome/*"}
_EXAMPLES |= {"gotriple": "gotriple/*.xml", "openaire": "gotriple/*.jsonl"}

TARGETS = {name: (partial(_file, name), bundled.EXAMPLES.glob(pattern)) for name, pattern in _EXAMPLES.items()} | {
    "queries": (_queries, bundled.QUERIES.glob("*.rq")),
    "mapping": (_mapping, bundled.EXAMPLES.glob("*/*.yarrrml.yml")),
    "configuration": (_configuration, bundled.MAPPINGS.glob("*/network.json")),
}
"""Each with the files to start from."""
