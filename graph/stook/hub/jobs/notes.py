"""What a job has learnt besides its report. It is kept in the job's folder, and goes with it."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from uuid import uuid4

from stook.hub.jobs import job_queue
from stook.storage.data_folder import DataFolder


@dataclass(frozen=True)
class JobNotes:
    has_tables: bool = False
    """Whether the report as a workbook shows the job's own files, marked."""
    source_state: str | None = None
    """The state of the source that the files were compared with."""
    published_by: str | None = None
    """The job that was asked to publish this preview."""


def notes_of(folder: DataFolder, job: str) -> JobNotes:
    path = _path(folder, job)
    return JobNotes(**json.loads(path.read_text())) if path.exists() else JobNotes()


def add_notes(folder: DataFolder, job: str, notes: JobNotes) -> None:
    """What the new notes leave out stays as it was. A reader never sees half a file."""
    given = {name: value for name, value in asdict(notes).items() if value}
    unfinished = _path(folder, job).with_suffix(f".{uuid4().hex}")
    unfinished.write_text(json.dumps(asdict(replace(notes_of(folder, job), **given))))
    unfinished.replace(_path(folder, job))


def _path(folder: DataFolder, job: str) -> Path:
    return job_queue.directory_of(folder, job) / "notes"
