"""Each target takes any bytes. It may refuse them with one of Stook's errors, and must raise nothing else."""

import re
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from fuzz import seeds
from stook import Hub, StookError
from stook.federations.geome.configuration import ConfigurationText
from stook.federations.geome.profiles import configured_files
from stook.federations.geome.query import syntax
from stook.model.limits import Limits
from stook.output.reports.text import as_text
from stook.profile import Profile, bundled_profile, compile_profile
from stook.profile.lift.mapping import Mapping
from stook.profile.lift.templates import EXTERNALS
from stook.profile.lift.yarrrml import compile_yarrrml
from stook.query.search import queries
from stook.query.search import syntax as search_syntax
from stook.query.sparql.screening import screen
from stook.read import Input, read_all


class Target(NamedTuple):
    run: Callable[[bytes], None]
    seeds: Callable[[], Iterable[bytes]]


@cache
def _profile(name: str) -> Profile:
    return bundled_profile(name)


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
    """Compiles a mapping, and lifts a record that has every field which the seeds refer to."""
    values = dict.fromkeys(_mapped_fields(), "a")
    scope = dict.fromkeys(EXTERNALS, "https://example.org/a")
    with suppress(StookError):
        mapping = Mapping(tuple(compile_yarrrml(data.decode(errors="replace"), "fuzzed", list(values))))
        mapping.lift(values, scope)
        list(mapping.trace(values, scope))


@cache
def _mapped_fields() -> list[str]:
    return sorted({word.decode() for seed in seeds.mappings() for word in re.findall(rb"\w+", seed)})


def _configuration(data: bytes) -> None:
    with suppress(StookError):
        compile_profile(configured_files(ConfigurationText("fuzzed", data.decode(errors="replace"))))


def _readers(data: bytes) -> None:
    """Reads without judging, which is many times quicker, and so gets further into the formats."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        for name in ("rare", "mcpd", "gotriple"):
            list(read_all([Input(Path(file.name), "fuzzed")], _profile(name).layout, "fuzzed"))


def _values(data: bytes) -> None:
    """Puts one text into every field of a record, and so through the normalisers and derivers."""
    text = data.decode(errors="replace")
    for name in ("rare", "eurisco", "faidare", "gotriple"):
        rules = _profile(name).rules
        rules.normalise(dict.fromkeys(rules.fields, text), Limits().max_cell_characters)


def _whole(profile: str, *others: str) -> Target:
    """Checks a file from end to end. It starts from the profile's own examples and from those of the others."""
    return Target(partial(_file, profile), partial(seeds.of_profiles, profile, *others))


TARGETS = {
    "values": Target(_values, seeds.cells),
    "readers": Target(_readers, seeds.packed),
    "mapping": Target(_mapping, seeds.mappings),
    "configuration": Target(_configuration, partial(seeds.files, "mappings/*/network.json")),
    "queries": Target(_queries, seeds.queries),
    "brapi": _whole("brapi"),
    "gotriple": _whole("gotriple"),
    "openaire": _whole("openaire", "gotriple"),
    "faidare": _whole("faidare"),
    "geome": _whole("geome"),
    "rare": _whole("rare"),
    "eurisco": _whole("eurisco", "mcpd"),
}
