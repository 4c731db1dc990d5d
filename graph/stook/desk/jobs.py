"""Long work that was asked for over HTTP. A job's files and its report lie in a folder of its own."""

import json
import shutil
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import IO, Any, Literal

from stook.desk import Desk, desk_of, tokens
from stook.errors import NotFoundError, TooOftenError, UsageError
from stook.findings import printable
from stook.folder import Folder

Kind = Literal["check", "ingest", "preview", "harvest", "recheck", "rollback"]

_KEPT_SECONDS = 24 * 3600
_MOST_WAITING = 100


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

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed")


_SELECT = "SELECT id, kind, source, who, arguments, state, starts, step, done, total, failure FROM jobs"


def place_of(folder: Folder, job: str) -> Path:
    return folder.path / "jobs" / job


def add(
    folder: Folder,
    kind: Kind,
    source: str | None,
    who: str | None,
    arguments: dict[str, Any],
    files: Iterable[tuple[str, IO[bytes]]] = (),
) -> str:
    """The files are saved under numbers; the names that their sender gave them are only ever shown."""
    job, names = tokens.new_secret(24), list[str]()
    place = place_of(folder, job)
    place.mkdir(parents=True)
    try:
        for name, content in files:
            shown = printable(PureWindowsPath(name).name[-200:]) or "file"
            names.append(f"{len(names) + 1}-{shown}" if shown in names else shown)
            with (place / str(len(names))).open("wb") as saved:
                shutil.copyfileobj(content, saved)
        if kind in ("check", "ingest", "preview") and not names:
            raise UsageError("give at least one file")
        with desk_of(folder, write=True) as desk:
            if sum(each.source == source for each in unfinished(desk)) >= _MOST_WAITING:
                raise TooOftenError("Too much work is waiting. Try again later.")
            row = job, kind, source, who, json.dumps(arguments | {"files": names}), time.time()
            desk.execute("INSERT INTO jobs (id, kind, source, who, arguments, created) VALUES (?, ?, ?, ?, ?, ?)", row)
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
    return [_job(row) for row in desk.execute(f"{_SELECT} WHERE state IN ('queued', 'running') ORDER BY rowid")]


def update(folder: Folder, job: str, **values: object) -> None:
    with desk_of(folder, write=True) as desk:
        desk.execute(
            f"UPDATE jobs SET {', '.join(f'{name} = :{name}' for name in values)} WHERE id = :id", values | {"id": job}
        )


def clear_old(folder: Folder) -> None:
    with desk_of(folder, write=True) as desk:
        desk.execute(
            "DELETE FROM jobs WHERE state IN ('done', 'failed') AND created < ?", (time.time() - _KEPT_SECONDS,)
        )
        kept = {row[0] for row in desk.execute("SELECT id FROM jobs")}
    for place in (folder.path / "jobs").glob("*"):
        # A young folder with no row is an upload that is still arriving.
        if place.name not in kept and place.stat().st_mtime < time.time() - 3600:
            shutil.rmtree(place, ignore_errors=True)


def _job(row: Any) -> Job:
    return Job(row[0], row[1], row[2], row[3], json.loads(row[4]), *row[5:])
