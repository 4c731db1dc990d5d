"""Works out, for the datasets that format version 1 stored, which of them outsiders may have."""

import hashlib
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from stook.federations.geome import arks, datasets, expedition_codes, projects, reading
from stook.federations.geome.arks import Ark
from stook.federations.geome.profiles import PROFILE_NAME, is_geome
from stook.federations.geome.projects import Expedition, ProjectContext
from stook.model.limits import Limits
from stook.model.system_user import OPERATOR_NAME
from stook.pipeline.publish.privacy import set_private
from stook.read import Input
from stook.storage.kept_profiles import current_profile
from stook.storage.ledger import sources, submissions
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.submissions import PastSubmission


class _OldDataset(NamedTuple):
    ark: Ark
    digests: frozenset[str]
    codes: frozenset[str]
    """The plain codes of the expeditions that its rows name; "" for rows that name none."""
    ignored: list[str]


def upgrade(ledger: Ledger, accounts: frozenset[str], limits: Limits) -> None:
    for table, column in (("arks", "who"), ("expeditions", "owner")):
        for (name,) in ledger.execute(f"SELECT DISTINCT {column} FROM {table}").fetchall():
            if name and name not in accounts:
                ledger.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", (OPERATOR_NAME, name))
    for project in projects.all_projects(ledger):
        _describe_datasets(ledger, project, limits)
    _hide_sources_without_expedition(ledger)


def _hide_sources_without_expedition(ledger: Ledger) -> None:
    """Version 1 granted a request for the profile geome with a source that can never take a file."""
    for source in sources.all_sources(ledger):
        is_empty = source.profile == PROFILE_NAME and not source.records
        if is_empty and is_geome(current_profile(ledger, source.name)) and not projects.of_source(ledger, source.name):
            set_private(ledger, source.name, True)


def _describe_datasets(ledger: Ledger, project: ProjectContext, limits: Limits) -> None:
    """Version 1 gave each expedition of an upload the whole file, and noted nowhere that they shared it."""
    expeditions = [each.expedition for each in projects.all_expeditions(ledger, project.project.id)]
    uploads: dict[object, list[_OldDataset]] = defaultdict(list)
    for expedition in expeditions:
        for ark in arks.of_expedition(ledger, expedition.id):
            if ark.kind == "dataset":
                dataset = _read(ledger, ark, project, limits)
                is_mixed = len(dataset.codes) > 1
                uploads[dataset.digests if is_mixed else ark.id].append(dataset)
    shared = []
    for alike in uploads.values():
        made = [each.ark for each in alike]
        own, named = {ark.expedition for ark in made}, _named(ledger, expeditions, alike)
        holders = [each for each in expeditions if each.id in own or each in named]
        # Rows for an expedition that is no longer there may have been private.
        codes, found = alike[0].codes, {expedition_codes.plain(each.code) for each in named}
        has_strangers = len(codes) > 1 and bool(codes - found - {""})
        withheld_by = {
            each.id: has_strangers or _may_be_a_draft(ledger, each.source, alike[-1], was_taken=each.id in own)
            for each in holders
        }
        datasets.describe(ledger, made, alike[0].ignored, withheld_by)
        if len(holders) > 1 or has_strangers:
            shared += [(each.source, alike[0].digests) for each in holders]
        _drop_folders_from_names(ledger, made)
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
        contents = reading.contents_of(files, project.configuration)
        codes = {
            *map(expedition_codes.plain, contents.first_rows),
            *expedition_codes.named_in(files, project.configuration),
        }
        return _OldDataset(ark, frozenset(digests), frozenset(codes), list(contents.ignored))


def _named(ledger: Ledger, expeditions: list[Expedition], alike: list[_OldDataset]) -> list[Expedition]:
    """Those that the rows name. One that was made after the upload only has the code of the one that was meant."""
    uploaded = min(each.ark.id for each in alike)
    with_code = (each for each in expeditions if expedition_codes.plain(each.code) in alike[0].codes)
    return [each for each in with_code if any(ark.id < uploaded for ark in arks.of_expedition(ledger, each.id))]


def _may_be_a_draft(ledger: Ledger, source: str, dataset: _OldDataset, was_taken: bool) -> bool:
    """An expedition that did not take its rows never published them, so they count as private if it ever was."""
    if was_taken:
        return _was_replaced(ledger, source, dataset)
    query = "SELECT 1 FROM submissions WHERE source = ? AND (action = 'show' OR NOT shows_files)"
    return sources.is_private(ledger, source) or ledger.execute(query, (source,)).fetchone() is not None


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
