"""What a job is to do. A task is kept with its job as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Literal

from stook.model.values import Json

FileKind = Literal["check", "preview", "ingest"]


@dataclass(frozen=True)
class FilesTask:
    """Checks files, shows what they would change in a source, or replaces the source with them."""

    kind: FileKind
    profile: str | None = None
    """By default, that of the source. A check tells it from its files."""
    allow_shrink: bool = False
    previewed_state: str | None = None
    """The files are published only if the source is still as their preview found it."""


@dataclass(frozen=True)
class UploadTask:
    """Checks or publishes the files of GEOME expeditions."""

    kind: FileKind
    project: int | None
    expedition: str | None
    reload: list[bool]
    """For each file, whether its sheets replace what is stored."""
    metadata: list[dict[str, str]] = field(default_factory=list)
    """For each file, what its sender says of it."""
    doi: str = ""
    allow_shrink: bool = False
    is_outsider: bool = False
    all_or_nothing: bool = False
    to_confirm: bool = False
    """The check is the first step of an upload."""
    confirms: str | None = None
    """The job of that check, whose files and verdicts this one uses."""


@dataclass(frozen=True)
class HarvestTask:
    full: bool = False
    allow_shrink: bool = False
    accept_loss: bool = False
    kind: Literal["harvest"] = "harvest"


@dataclass(frozen=True)
class RollbackTask:
    to: int | None
    kind: Literal["rollback"] = "rollback"


@dataclass(frozen=True)
class RecheckTask:
    kind: Literal["recheck"] = "recheck"


@dataclass(frozen=True)
class ShaclTask:
    """Runs the job's files, which are shapes, over the hub. It keeps what its account was allowed when it asked."""

    sources: list[str]
    """Those to check; by default, all that is public."""
    seen: list[str]
    """The sources whose records the report may show."""
    traced: list[str]
    """Those whose files it may name."""
    kind: Literal["shacl"] = "shacl"


Task = FilesTask | UploadTask | HarvestTask | RollbackTask | RecheckTask | ShaclTask

_BY_KIND: dict[str, type[Task]] = {
    "harvest": HarvestTask,
    "rollback": RollbackTask,
    "recheck": RecheckTask,
    "shacl": ShaclTask,
}


def from_stored(kind: str, stored: Mapping[str, Json]) -> Task:
    values = {**stored, "kind": kind}
    if isinstance(stored.get("expedition"), dict):
        # Format version 1 kept a part of an upload's task in an object of its own.
        values |= {**stored["expedition"], "to_confirm": stored["upload"]}
    task = UploadTask if "project" in values else _BY_KIND.get(kind, FilesTask)
    return task(**{each.name: values[each.name] for each in fields(task) if each.name in values})
