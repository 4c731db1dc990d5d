"""What a kind of harvest is given, and what it gives back."""

import json
import re
import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stook.harvest.bearer import without_token
from stook.harvest.web import Web
from stook.model.findings import Finding, Level
from stook.model.progress import Progress
from stook.model.values import JsonObject
from stook.read import Input
from stook.storage.ledger.feeds import Feed

_NAMES_SHOWN = 5


@dataclass(frozen=True)
class Spool:
    """The folder in which a harvest gathers its files. It outlives an interruption, so that the harvest can go on."""

    path: Path

    @property
    def kept(self) -> Path:
        """Where files stay from one harvest to the next."""
        return self.path.with_suffix(".kept")

    def saved(self) -> JsonObject:
        try:
            return dict(json.loads((self.path / "state.json").read_text()))
        except (OSError, ValueError):
            return {}

    def save(self, state: JsonObject) -> None:
        (self.path / "state.new").write_text(json.dumps(state))
        (self.path / "state.new").replace(self.path / "state.json")

    def clear(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
        self.path.mkdir(parents=True)


@dataclass(frozen=True)
class Gap:
    """A way in which a source's answer is not whole."""

    code: str
    cause: str
    record: str | None = None
    """The key of the record that it leaves incomplete, if that is known."""


@dataclass(frozen=True)
class HarvestRun:
    feed: Feed
    usual_files: Sequence[str]
    """The names to try in a folder that has no index."""
    full: bool
    web: Web
    spool: Spool
    progress: Progress
    holds_records: bool
    earlier_files: Mapping[str, str]
    """The hash of each file of the last harvest in the history. It stands in where the position was reset."""
    share_lacking: Callable[[Input], float | None]
    """The share of a file's records that lack something mandatory, if it has any records."""
    remarks: list[Finding] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    @property
    def answered_before(self) -> Collection[str]:
        """The parts of the source that its held records came from."""
        known: list[str] | None = self.feed.position.get("answered")
        return set(map(part_of, self.earlier_files)) if known is None else known

    def gap(self, code: str, cause: str, record: str | None = None) -> None:
        self.gaps.append(Gap(code, cause, record))

    def without_token(self, text: str) -> str:
        return without_token(text, self.feed)

    def remark(self, code: str, message: str, level: Level = Level.MESSAGE) -> None:
        self.remarks.append(Finding(level, code, message))

    def passed_over(self, names: Sequence[str]) -> None:
        if not names:
            return
        shown = ", ".join(names[:_NAMES_SHOWN])
        if len(names) > _NAMES_SHOWN:
            shown += f" and {len(names) - _NAMES_SHOWN:,} more"
        self.remark("file-skipped", f"These are not data files in the folder itself, and were not fetched: {shown}.")

    def input(self, path: Path, name: str) -> Input:
        study_type = self.feed.options.get("study_type")
        return Input(path, name, self.web.limits, defaults={"studyType": study_type} if study_type else {})


@dataclass(frozen=True)
class Fetched:
    files: list[Input]
    position: JsonObject
    """Where the next harvest starts, if this one has no gaps."""
    changes_only: bool = False
    """The files hold only what has changed: nothing, if there are none."""
    answered: Collection[str] = ()
    """The parts of the source, such as calls or sets, that brought records."""
    latest_counts: bool = True
    """Whether a repeated key is an update, as in a list that changes while it is read, and not a fault."""
    told_in_parts: bool = False
    """A record is put together from several files, so a gap may cost it values or links."""
    indivisible: bool = False
    """The files are of use only all together."""
    advice_on_missing_values: str | None = None
    """What to tell the steward if records are rejected for lacking something mandatory."""
    has_headers: bool = False
    """Each record is named by a header of OAI-PMH."""
    oddities: Mapping[str, int] = field(default_factory=dict)
    """How often the answer had each thing that may stand in for records, and yet may be the source's habit."""


def part_of(file: str) -> str:
    """The part of the source that a file came from: its name without the number of its page."""
    return re.sub(r"(^| )page \d+$", "", file)
