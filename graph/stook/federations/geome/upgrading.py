"""Works out, for the datasets that format version 1 stored, which of them outsiders may have."""

import hashlib
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from stook.federations.geome import arks, datasets, projects, reading
from stook.federations.geome.arks import Ark
from stook.federations.geome.datasets import Contents
from stook.federations.geome.projects import ProjectContext
from stook.model.limits import Limits
from stook.model.system_user import OPERATOR_NAME
from stook.read import Input
from stook.storage.ledger import submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.submissions import PastSubmission


class _OldDataset(NamedTuple):
    ark: Ark
    digests: frozenset[str]
    contents: Contents


def upgrade(ledger: Ledger, accounts: frozenset[str], limits: Limits) -> None:
    for table, column in (("arks", "who"), ("expeditions", "owner")):
        for (name,) in ledger.execute(f"SELECT DISTINCT {column} FROM {table}").fetchall():
            if name and name not in accounts:
                ledger.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", (OPERATOR_NAME, name))
    for project in projects.all_projects(ledger):
        _describe_datasets(ledger, project, limits)


def _describe_datasets(ledger: Ledger, project: ProjectContext, limits: Limits) -> None:
    """Version 1 gave each expedition of an upload the whole file, and noted nowhere that they shared it."""
    contexts = projects.all_expeditions(ledger, project.project.id)
    by_code = {each.expedition.code: each.expedition for each in contexts}
    stored = [
        _read(ledger, ark, project, limits)
        for expedition in by_code.values()
        for ark in arks.of_expedition(ledger, expedition.id)
        if ark.kind == "dataset"
    ]
    uploads: dict[object, list[_OldDataset]] = defaultdict(list)
    for each in stored:
        is_mixed = len(each.contents.first_rows) > 1
        uploads[each.digests if is_mixed else each.ark.id].append(each)
    shared = []
    for alike in uploads.values():
        codes, own = alike[0].contents.first_rows.keys(), {each.ark.expedition for each in alike}
        holders = [each for each in by_code.values() if each.id in own or each.code in codes]
        # Rows for an expedition that is no longer there may have been private.
        has_strangers = len(codes) > 1 and bool(codes - by_code.keys() - {""})
        withheld_by = {each.id: has_strangers or _was_replaced(ledger, each.source, alike[-1]) for each in holders}
        datasets.describe(ledger, [each.ark for each in alike], alike[0].contents.ignored, withheld_by)
        if holders[1:] or has_strangers:
            shared += [(each.source, alike[0].digests) for each in holders]
        _drop_folders_from_names(ledger, [each.ark for each in alike])
    # Last, since until now a submission that hides its files was one that was made in private.
    for source, digests in shared:
        _hide_file_names(ledger, source, digests)


def _read(ledger: Ledger, ark: Ark, project: ProjectContext, limits: Limits) -> _OldDataset:
    with tempfile.TemporaryDirectory() as scratch:
        files, digests = [], set()
        for number, name in enumerate(datasets.file_names(ledger, ark)):
            files.append(Input(Path(scratch, str(number)), name, limits))
            with files[-1].path.open("w+b") as file:
                file.writelines(datasets.file_content(ledger, ark, name))
                file.seek(0)
                digests.add(hashlib.file_digest(file, "sha256").hexdigest())
        return _OldDataset(ark, frozenset(digests), reading.contents_of(files, project.configuration))


def _was_replaced(ledger: Ledger, source: str, dataset: _OldDataset) -> bool:
    """Whether the dataset may have been replaced while its expedition was private."""
    query = "SELECT id, at FROM submissions WHERE source = ? AND NOT shows_files AND status = 'published' ORDER BY id"
    private = ledger.execute(query, (source,)).fetchall()
    if not private or dataset.ark.created > private[-1][1]:
        return False
    last_private = private[-1][0]
    for submission in submissions.history(ledger, source):
        if (
            submission.status == "published"
            and submission.number >= last_private
            and _holds(submission, dataset.digests)
        ):
            return submission.number == last_private and submission.counts["rejected"] > 0
    return True


def _holds(submission: PastSubmission, digests: frozenset[str]) -> bool:
    return bool(digests) and digests <= {digest for _, digest in submission.files}


def _hide_file_names(ledger: Ledger, source: str, digests: frozenset[str]) -> None:
    for submission in submissions.history(ledger, source):
        if _holds(submission, digests):
            ledger.execute("UPDATE submissions SET shows_files = 0 WHERE id = ?", (submission.number,))


def _drop_folders_from_names(ledger: Ledger, made: list[Ark]) -> None:
    """A path may name the system user."""
    for ark in made:
        for number, name in enumerate(datasets.file_names(ledger, ark), 1):
            if name != Path(name).name:
                update = "UPDATE ark_files SET name = ? WHERE ark = ? AND name = ?"
                ledger.execute(update, (f"{number}-{Path(name).name}", ark.id, name))
