"""The queue of jobs, in the accounts database. A job's files and its report lie in a folder of its own."""

import json
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path, PureWindowsPath
from typing import IO, Literal

from stook.accounts import tokens
from stook.accounts.accounts import Account
from stook.accounts.database import Database, accounts_database
from stook.hub.jobs.tasks import FilesTask, ShaclTask, Task, UploadTask, from_stored
from stook.model.errors import NotFoundError, TooOftenError, UsageError
from stook.model.findings import printable
from stook.model.limits import Limits
from stook.model.values import Json
from stook.storage.data_folder import DataFolder

OWNER_ALONE = 0o700

_IDENTIFIER_LENGTH = 24
_LONGEST_FILE_NAME = 200
_KEPT_SECONDS = 24 * 3600
_SECONDS_TO_SAVE_AN_UPLOAD = 3600
_UNFINISHED = "state IN ('queued', 'running')"


@dataclass(frozen=True)
class Job:
    id: str
    """Cannot be guessed: whoever has it may see a check that was made without an account."""
    kind: str
    source: str | None
    who: str | None
    task: Task
    files: list[str]
    """The names that the sender gave the job's files."""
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

    def is_asked_by(self, account: Account | None) -> bool:
        """An anonymous job is for whoever has its identifier."""
        return self.is_anonymous or (account is not None and account.name == self.who)

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed")


_COLUMNS = [*(field.name for field in fields(Job) if field.name not in ("task", "files")), "arguments"]
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM jobs"


def directory_of(folder: DataFolder, job: str) -> Path:
    return folder.path / "jobs" / job


def scratch_of(folder: DataFolder, job: str) -> Path:
    return directory_of(folder, job) / "scratch"


def lock_of(folder: DataFolder, job: str) -> Path:
    return directory_of(folder, job) / "lock"


def make_directory(folder: DataFolder, job: str) -> Path:
    directory = directory_of(folder, job)
    for each in (directory.parent, directory):
        each.mkdir(OWNER_ALONE, exist_ok=True)
        each.chmod(OWNER_ALONE)
    return directory


def size_of(folder: DataFolder, job: str) -> int:
    directory = directory_of(folder, job)
    return sum(path.stat().st_size for path in (directory, *directory.iterdir()))


def add(
    folder: DataFolder, task: Task, source: str | None, who: str | None, files: Iterable[tuple[str, IO[bytes]]] = ()
) -> str:
    """Queues a job, and returns its identifier."""
    job = tokens.new_secret(_IDENTIFIER_LENGTH)
    directory = make_directory(folder, job)
    try:
        names = _save_files(directory, files)
        with accounts_database(folder, write=True) as database:
            if isinstance(task, UploadTask) and task.confirms:
                names = get(database, task.confirms).files
            if isinstance(task, FilesTask | UploadTask | ShaclTask) and not names:
                raise UsageError("give at least one file")
            _refuse_if_too_many_wait(database, source, who)
            arguments = json.dumps(asdict(task) | {"files": names})
            database.execute(
                "INSERT INTO jobs (id, kind, source, who, arguments, created, bytes) VALUES (?, ?, ?, ?, ?, ?, ?)",
                (job, task.kind, source, who, arguments, time.time(), size_of(folder, job)),
            )
    except BaseException:
        shutil.rmtree(directory, ignore_errors=True)
        raise
    return job


def get(database: Database, job: str) -> Job:
    row = database.execute(f"{_SELECT} WHERE id = ?", (job,)).fetchone() if job.isalnum() else None
    if row is None:
        raise NotFoundError("there is no such job; jobs and their files are kept for a day")
    return _job(row)


def unfinished(database: Database) -> list[Job]:
    """The jobs that are queued or running, the oldest first."""
    return [_job(row) for row in database.execute(f"{_SELECT} WHERE {_UNFINISHED} ORDER BY rowid")]


def update(folder: DataFolder, job: str, **values: object) -> None:
    """Sets columns of a job, unless it is over."""
    changes = ", ".join(f"{name} = :{name}" for name in values)
    with accounts_database(folder, write=True) as database:
        database.execute(f"UPDATE jobs SET {changes} WHERE id = :id AND {_UNFINISHED}", values | {"id": job})


def cancel(folder: DataFolder, job: str) -> None:
    """Asks the runner to end the job, which may yet turn out to be done."""
    update(folder, job, is_cancelled=True)


def clear_old(folder: DataFolder) -> None:
    with accounts_database(folder, write=True) as database:
        database.execute(
            "DELETE FROM jobs WHERE state IN ('done', 'failed') AND created < ?", (time.time() - _KEPT_SECONDS,)
        )
        kept = {row[0] for row in database.execute("SELECT id FROM jobs")}
    for directory in (folder.path / "jobs").glob("*"):
        # A young folder with no row is an upload that is still being saved.
        with suppress(FileNotFoundError):
            if directory.name not in kept and directory.stat().st_mtime < time.time() - _SECONDS_TO_SAVE_AN_UPLOAD:
                shutil.rmtree(directory, ignore_errors=True)


def _save_files(directory: Path, files: Iterable[tuple[str, IO[bytes]]]) -> list[str]:
    """Saves the files under numbers, and closes them. Returns the sender's names for them, which are only shown."""
    names: list[str] = []
    for number, (name, content) in enumerate(files, 1):
        shown = printable(PureWindowsPath(name).name[-_LONGEST_FILE_NAME:]) or "file"
        names.append(f"{number}-{shown}" if shown in names else shown)
        with content, (directory / str(number)).open("wb") as saved:
            shutil.copyfileobj(content, saved)
    return names


def _refuse_if_too_many_wait(database: Database, source: str | None, who: str | None) -> None:
    """Each source has a queue of its own, and so have each account's checks. Anonymous checks share one."""
    limits = Limits.from_environment()
    (waiting,) = database.execute(
        f"SELECT count(*) FROM jobs WHERE {_UNFINISHED} AND source IS :source AND (source NOTNULL OR who IS :who)",
        {"source": source, "who": who},
    ).fetchone()
    if waiting >= limits.max_waiting_jobs:
        raise TooOftenError(f"The jobs that are waiting have reached {limits.stated('max_waiting_jobs')}. Try later.")


def _job(row: tuple[Json, ...]) -> Job:
    values = dict(zip(_COLUMNS, row, strict=True))
    stored = json.loads(values.pop("arguments"))
    values |= {"task": from_stored(values["kind"], stored), "files": stored["files"]}
    values["published"] = [tuple(pair) for pair in json.loads(values["published"])]
    values["is_cancelled"] = bool(values["is_cancelled"])
    return Job(**values)
