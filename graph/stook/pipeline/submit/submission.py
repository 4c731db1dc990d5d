"""What is handed in."""

import codecs
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from stook.model.errors import UsageError
from stook.model.findings import Finding
from stook.model.limits import Limits
from stook.model.progress import Progress, silent
from stook.pipeline.judge import Verdict
from stook.profile import Profile
from stook.profile.shacl.engines import Engine, available
from stook.read import Input, Item, Record, read_all
from stook.storage.ledger.stage import Stage

File = str | os.PathLike[str]

UNNAMED = "_"
"""Stands for the source until the file has named it, and in a check that is for none. No source can have this name."""


class Scope(NamedTuple):
    """The value by which a file names its source, and the record that first gave it."""

    field: str
    value: str
    record: Record


class RecordRules(Protocol):
    def items(self) -> Iterator[Item]: ...

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        """Stages the record if it is acceptable. Returns whether it was, and what these rules found."""

    def finish(self) -> list[Finding]:
        """Withdraws what must go now that all records are known, and returns what is to be said of that."""


RulesMaker = Callable[["Submission", Stage], RecordRules]


@dataclass(frozen=True)
class Submission:
    files: Sequence[Input]
    profile: Profile
    source: str
    limits: Limits
    engine: Engine = field(default_factory=lambda: available(None))
    allow_shrink: bool = False
    about: Mapping[str, str | bool] = field(default_factory=dict)
    """New values for the source's title, description, provider, licence or `keep_last_good`."""
    progress: Progress = silent
    action: str = "ingest"
    who: str = ""
    harvested: bool = False
    """A feed may change while it is read, so of two records with one key the later counts."""
    partial: bool = False
    """It holds only what has changed, and leaves the source's other records alone."""
    remarks: Sequence[Finding] = ()
    """What was found in fetching the files."""
    scope: Scope | None = None
    refusal: Finding | None = None
    """A fatal finding that was made before the records were judged."""
    scheduler: str = ""
    """The address of a Dask scheduler."""
    all_or_nothing: bool = False
    verdicts_file: Path | None = None
    """Where a check saves its verdicts, and where the upload that confirms it finds them."""
    shares_files: bool = False
    """Its files also hold the records of other sources, which may be private."""
    rules: RulesMaker | None = None
    """In place of the usual way of reading the files and comparing their records."""

    @property
    def is_incremental_harvest(self) -> bool:
        """A harvest of what has changed, which may well find nothing."""
        return self.harvested and self.partial

    def items(self) -> Iterator[Item]:
        for item in read_all(self.files, self.profile.layout, self.source):
            if not (self.harvested and isinstance(item, Finding) and item.code == "list-continues"):
                yield item


def inputs(files: File | Iterable[File], limits: Limits, encoding: str | None) -> list[Input]:
    """Findings name a file by its own name, or by its path where two have the same."""
    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    if not paths:
        raise UsageError("give at least one file")
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path} does not exist")
        if path.is_dir():
            raise UsageError(f"{path} is a folder; name the files in it")
        if not path.is_file():
            raise UsageError(f"{path} is not a file")
    try:
        if encoding:
            "".encode(codecs.lookup(encoding).name)
    except LookupError:
        raise UsageError(f"{encoding!r} is not a known text encoding") from None
    names = Counter(path.name for path in paths)
    return [Input(path, path.name if names[path.name] == 1 else str(path), limits, encoding) for path in paths]
