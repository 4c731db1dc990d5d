"""A trial of a profile, as text for a terminal and as JSON."""

import json
from collections.abc import Iterator

import pyoxigraph as ox

from stook.model.findings import printable
from stook.model.namespaces import PREFIXES
from stook.model.values import RecordValues
from stook.pipeline.submit.trial import Trial


def as_json(trial: Trial) -> Iterator[str]:
    yield json.dumps(vars(trial) | {"findings": [finding.as_dict() for finding in trial.findings]}) + "\n"


def as_text(trial: Trial) -> Iterator[str]:
    lines = [
        f"Read from {trial.file}:{trial.line}",
        *_values(trial.read),
        "",
        "Repaired, with the derived fields",
        *_values(trial.normalised),
        "",
        "As triples",
        *(f"  {line.expandtabs(2)}" for line in _turtle(trial.triples)),
        "",
        *(f"{finding.place}  {finding.level}  {finding.message}" for finding in trial.findings),
        "The record is acceptable." if trial.accepted else "The record would be rejected.",
    ]
    return (printable(line) + "\n" for line in lines)


def _values(values: RecordValues) -> Iterator[str]:
    width = max(map(len, values), default=0)
    return (f"  {name.ljust(width)}  {json.dumps(value, ensure_ascii=False)}" for name, value in values.items())


def _turtle(triples: str) -> list[str]:
    """Without the declarations of the prefixes, which are the predefined ones."""
    parsed = sorted((quad.triple for quad in ox.parse(triples, ox.RdfFormat.N_TRIPLES)), key=_subject)
    text = ox.serialize(parsed, format=ox.RdfFormat.TURTLE, prefixes=PREFIXES) or b""
    return [line for line in text.decode().split("\n") if line and not line.startswith("@prefix")]


def _subject(triple: ox.Triple) -> tuple[bool, str]:
    return "/documents/" not in str(triple.subject), str(triple.subject).removesuffix(">")
