"""What a job notes, and holds to, while it compares files with their source."""

import json
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stook.hub.jobs import job_queue
from stook.hub.jobs.tasks import FilesTask
from stook.model.errors import ConflictError
from stook.model.findings import Finding
from stook.pipeline.judge import Verdict
from stook.pipeline.submit.submission import RecordRules, RulesMaker, Submission
from stook.read import Item, Record
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import sources, submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.stage import Stage


class Loss(NamedTuple):
    """A published record that the files would take from their source."""

    key: str
    is_rejected: bool
    """Otherwise no record of the files has its key."""


class Losses(NamedTuple):
    total: int
    shown: list[Loss]


def state_of(ledger: Ledger, source: str) -> str:
    """It differs after any change to the source that could make the same files come out otherwise."""
    held = sources.find(ledger, source)
    if held is None:
        return "absent"
    changes = (each.number for each in submissions.history(ledger, source) if submissions.changes_records(each))
    return json.dumps([next(changes, 0), held.profile, held.keep_last_good, held.private])


def require_state(ledger: Ledger, source: str, previewed: str | None) -> None:
    if previewed is not None and state_of(ledger, source) != previewed:
        raise ConflictError(f"The source {source} has changed since the preview, so nothing was published.")


def compared(folder: DataFolder, job: str, task: FilesTask, usual: RulesMaker) -> RulesMaker:
    """The usual rules. A preview also notes what would go, and its publication holds to the state that it saw."""
    if task.previewed_state:
        return partial(_rules_in_state, task.previewed_state, usual)
    if task.kind == "preview":
        return partial(_LossNotingRules, losses_path(folder, job), usual)
    return usual


def _rules_in_state(previewed: str, usual: RulesMaker, submission: Submission, stage: Stage) -> RecordRules:
    """Rules are made under the writer's lock, so no other change can come between this test and the publication."""
    require_state(stage.ledger, submission.source, previewed)
    return usual(submission, stage)


class _LossNotingRules:
    """The usual rules, which also write down the records that would go."""

    def __init__(self, path: Path, usual: RulesMaker, submission: Submission, stage: Stage) -> None:
        self._path = path
        self._submission = submission
        self._stage = stage
        self._usual = usual(submission, stage)
        self._rejected: set[str | None] = set()

    def items(self) -> Iterator[Item]:
        return self._usual.items()

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        is_accepted, findings = self._usual.admit(record, verdict)
        if not is_accepted:
            self._rejected.add(verdict.key)
        return is_accepted, findings

    def finish(self) -> list[Finding]:
        findings = self._usual.finish()
        losses = [Loss(key, key in self._rejected) for key in self._stage.going(self._submission.partial)]
        rejected_first = sorted(losses, key=lambda loss: not loss.is_rejected)
        with self._path.open("w") as file:
            file.writelines(json.dumps(loss) + "\n" for loss in rejected_first)
        return findings


def losses_path(folder: DataFolder, job: str) -> Path:
    return job_queue.directory_of(folder, job) / "losses"


def noted_losses(folder: DataFolder, job: str, wanted: range) -> Losses | None:
    """None for a job that has not written them down."""
    path = losses_path(folder, job)
    if not path.exists():
        return None
    with path.open() as file:
        total = sum(1 for _ in file)
        file.seek(0)
        return Losses(total, [Loss(*json.loads(line)) for line in islice(file, wanted.start, wanted.stop)])
