"""How time and memory grow when a hostile input becomes ten times as long. Linear work gives about 10x."""

import csv
import inspect
import json
import time
import tracemalloc
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from benchmarks.hostile import FAMILIES, TEXTS, Family
from benchmarks.running import Comparison, Sizes
from stook import Hub
from stook.profile import bundled_names, bundled_profile
from stook.profile.normalise import registry, text
from stook.storage.index.analysis import terms_of

Work = Callable[[Any], object]

_VALUE_LENGTH, _FIELD_LENGTH, _WARMING_LENGTH = 5000, 500, 50
# Added to every measurement, so that the ratio of two trifles is near 1.
_LEAST = {"ms": 1.0, "MB": 0.05}
# A value for each option that a deriver requires, by the option's name, and for those that choose other code.
_REQUIRED = {"key": "a", "parts": ["{1}"], "pattern": "^a", "then": "a", "scheme": "licences", "otherwise": "a"}
_VARIANTS = {"typed": [{"type": kind} for kind in ("INTEGER", "FLOAT", "DATETIME")] + [{"separator": ";"}]}
# `work_key` takes what other derivers give.
_SHAPED = {"work_key": lambda value: ([{"text": str(value)}], {"year": "2000"}, [{"name": str(value)}])}
_FILE_NAMES = {"brapi": "germplasm.json", "geome": "Events.csv"}


def of_functions(_: Sizes) -> Iterator[Comparison]:
    """Every normaliser and deriver of the registry, and the functions that every value passes through."""
    others = {"tidy": text.tidy, "listed": text.listed({"a": "a"}, advised=False), "search terms": terms_of}
    for name, normaliser in (registry.NORMALISERS | others).items():
        yield from _steepest(name, normaliser, TEXTS, _VALUE_LENGTH)
    for name in registry.DERIVERS:
        yield from _steepest(name, partial(_derive, name), FAMILIES, _VALUE_LENGTH)


def of_records(sizes: Sizes) -> Iterator[Comparison]:
    """A check of a file of one record, with the input in all its fields, through each bundled profile."""
    with Hub(sizes.work / "none") as hub:
        for name in bundled_names():
            check = partial(_check, hub, name, sizes.work)
            yield from _steepest(f"a record of {name}", check, FAMILIES, _FIELD_LENGTH)


def _steepest(name: str, work: Work, families: Mapping[str, Family], length: int) -> Iterator[Comparison]:
    """For time and for memory, the family in which it grows most."""

    def compared(label: str, unit: str, measure: Callable[[Work, Any], float]) -> Comparison:
        short, long = (measure(work, families[label](each)) + _LEAST[unit] for each in (length, 10 * length))
        return Comparison(f"{name}, {unit}", long, short, unit, label)

    for family in families.values():
        work(family(_WARMING_LENGTH))
    times = [compared(label, "ms", _milliseconds) for label in families]
    steepest = max(times, key=_ratio)
    yield steepest
    # Tracing memory is slow, and filling memory takes time, so the other families cannot hide much of it.
    suspects = {steepest.remark, max(times, key=lambda each: each.own).remark}
    yield max((compared(label, "MB", _megabytes) for label in suspects), key=_ratio)


def _ratio(comparison: Comparison) -> float:
    return comparison.own / comparison.other


def _milliseconds(work: Work, value: Any) -> float:
    start = time.process_time()
    work(value)
    return 1000 * (time.process_time() - start)


def _megabytes(work: Work, value: Any) -> float:
    tracemalloc.start()
    try:
        work(value)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _derive(name: str, value: Any) -> None:
    deriver = registry.DERIVERS[name]
    parameters = inspect.signature(deriver).parameters.values()
    inputs = [value for each in parameters if each.kind is not each.KEYWORD_ONLY]
    required = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY and each.default is each.empty]
    for options in _VARIANTS.get(name, [{option: _REQUIRED[option] for option in required}]):
        deriver(*(_SHAPED[name](value) if name in _SHAPED else inputs), **options)


def _check(hub: Hub, profile: str, folder: Path, value: str | list[str]) -> None:
    loaded = bundled_profile(profile)
    layout = loaded.layout
    file = folder / _FILE_NAMES.get(profile, "record")
    if "xml" in layout.formats:
        values = value if isinstance(value, list) else [value]
        names = [name for name in dict.fromkeys(layout.fields.values()) if name.startswith("dc:")]
        file.write_text(f"<dc>{''.join(f'<{name}>{escape(each)}</{name}>' for name in names for each in values)}</dc>")
    elif profile == "geome":
        _write_table(file, loaded.spec.sheets["Events"], value)
    elif "json" not in layout.formats:
        _write_table(file, list(dict.fromkeys(layout.fields.values())), value)
    else:
        # A field that names the source must be sound, or the file is refused whole.
        source = {loaded.spec.source: "NLD"} if loaded.spec.source else {}
        file.write_text(json.dumps([dict.fromkeys(layout.fields.values(), value) | source], indent=1))
    report = hub.validate(file, profile=profile)
    assert report.counts.read, f"no record of {profile} was read: {report.findings[0]}"


def _write_table(file: Path, columns: Sequence[str], value: str | list[str]) -> None:
    cell = ";".join(value) if isinstance(value, list) else value
    with file.open("w", newline="") as stream:
        csv.writer(stream).writerows([columns, [cell] * len(columns)])
