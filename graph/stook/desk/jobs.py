"""Long work that was asked for over HTTP. A job's files and its report lie in a folder of its own."""

import json
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path, PureWindowsPath
from typing import IO, Any, Literal

from stook.desk import Desk, desk_of, tokens
from stook.errors import NotFoundError, TooOftenError, UsageError
from stook.findings import printable
from stook.folder import Folder
from stook.limits import Limits

Kind = Literal["check", "ingest", "preview", "harvest", "recheck", "rollback"]

OWNER_ALONE = 0o700

_KEPT_SECONDS = 24 * 3600
_SECONDS_TO_SAVE_AN_UPLOAD = 3600
_UNFINISHED = "state IN ('queued', 'running')"


@dataclass(frozen=True)
class Job:
    id: str
    """Cannot be guessed: whoever has it may see a check that was made without an account."""
    kind: Kind
    source: str | None
    who: str | None
    arguments: dict[str, Any]
    state: Literal["queued", "running", "done", "failed"]
    starts: int
    step: str
    done: int
    total: int | None
    failure: str | None
    is_cancelled: bool
    began_after: int | None
    """The ledger's latest submission when the running job began."""
    published: list[tuple[str, int]]
    """The source and number of each submission, for a job that published and then ended without a report."""
    bytes: int

    @property
    def is_anonymous(self) -> bool:
        return self.who is None

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed")


_COLUMNS = [field.name for field in fields(Job)]
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM jobs"


def place_of(folder: Folder, job: str) -> Path:
    return folder.path / "jobs" / job


def scratch_of(folder: Folder, job: str) -> Path:
    return place_of(folder, job) / "scratch"


def lock_of(folder: Folder, job: str) -> Path:
    return place_of(folder, job) / "lock"


def make_place(folder: Folder, job: str) -> Path:
    place = place_of(folder, job)
    for each in (place.parent, place):
        each.mkdir(OWNER_ALONE, exist_ok=True)
        each.chmod(OWNER_ALONE)
    return place


def size_of(folder: Folder, job: str) -> int:
    place = place_of(folder, job)
    return sum(path.stat().st_size for path in (place, *place.iterdir()))


def add(
    folder: Folder,
    kind: Kind,
    source: str | None,
    who: str | None,
    arguments: dict[str, Any],
    files: Iterable[tuple[str, IO[bytes]]] = (),
) -> str:
    """The files are saved under numbers, and closed. The names that their sender gave them are only ever shown."""
    job, names = tokens.new_secret(24), list[str]()
    place = make_place(folder, job)
    try:
        for name, content in files:
            shown = printable(PureWindowsPath(name).name[-200:]) or "file"
            names.append(f"{len(names) + 1}-{shown}" if shown in names else shown)
            with content, (place / str(len(names))).open("wb") as saved:
                shutil.copyfileobj(content, saved)
        if kind in ("check", "ingest", "preview") and not names:
            raise UsageError("give at least one file")
        with desk_of(folder, write=True) as desk:
            _refuse_if_too_many_wait(desk, source, who)
            desk.execute(
                "INSERT INTO jobs (id, kind, source, who, arguments, created, bytes) VALUES (?, ?, ?, ?, ?, ?, ?)",
                (job, kind, source, who, json.dumps(arguments | {"files": names}), time.time(), size_of(folder, job)),
            )
    except BaseException:
        shutil.rmtree(place, ignore_errors=True)
        raise
    return job


def get(desk: Desk, job: str) -> Job:
    row = desk.execute(f"{_SELECT} WHERE id = ?", (job,)).fetchone() if job.isalnum() else None
    if row is None:
        raise NotFoundError("there is no such job; jobs and their files are kept for a day")
    return _job(row)


def unfinished(desk: Desk) -> list[Job]:
    """The oldest first."""
    return [_job(row) for row in desk.execute(f"{_SELECT} WHERE {_UNFINISHED} ORDER BY rowid")]


def update(folder: Folder, job: str, **values: object) -> None:
    """A job that is over stays as it is."""
    changes = ", ".join(f"{name} = :{name}" for name in values)
    with desk_of(folder, write=True) as desk:
        desk.execute(f"UPDATE jobs SET {changes} WHERE id = :id AND {_UNFINISHED}", values | {"id": job})


def cancel(folder: Folder, job: str) -> None:
    """Asks the runner to end the job, which may yet turn out to be done."""
    update(folder, job, is_cancelled=True)


def clear_old(folder: Folder) -> None:
    with desk_of(folder, write=True) as desk:
        desk.execute(
            "DELETE FROM jobs WHERE state IN ('done', 'failed') AND created < ?", (time.time() - _KEPT_SECONDS,)
        )
        kept = {row[0] for row in desk.execute("SELECT id FROM jobs")}
    for place in (folder.path / "jobs").glob("*"):
        # A young folder with no row is an upload that is still being saved.
        with suppress(FileNotFoundError):
            if place.name not in kept and place.stat().st_mtime < time.time() - _SECONDS_TO_SAVE_AN_UPLOAD:
                shutil.rmtree(place, ignore_errors=True)


def _refuse_if_too_many_wait(desk: Desk, source: str | None, who: str | None) -> None:
    """Each source has a queue of its own, and so have each account's checks. Anonymous checks share one."""
    limits = Limits.from_environment()
    (waiting,) = desk.execute(
        f"SELECT count(*) FROM jobs WHERE {_UNFINISHED} AND source IS :source AND (source NOTNULL OR who IS :who)",
        {"source": source, "who": who},
    ).fetchone()
    if waiting >= limits.max_waiting_jobs:
        raise TooOftenError(f"The jobs that are waiting have reached {limits.stated('max_waiting_jobs')}. Try later.")


def _job(row: tuple[Any, ...]) -> Job:
    values = dict(zip(_COLUMNS, row, strict=True))
    values["arguments"] = json.loads(values["arguments"])
    values["published"] = [tuple(pair) for pair in json.loads(values["published"])]
    values["is_cancelled"] = bool(values["is_cancelled"])
    return Job(**values)
