"""What a kind of harvest is given, and what it gives back."""

import json
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stook.findings import Finding, Level
from stook.harvest.web import Web
from stook.ledger.feeds import Feed
from stook.progress import Progress
from stook.read import Input, Layout


@dataclass(frozen=True)
class Spool:
    """The folder in which a harvest gathers its files. It outlives an interruption, so that the harvest can go on."""

    path: Path

    def saved(self) -> dict[str, Any]:
        try:
            return dict(json.loads((self.path / "state.json").read_text()))
        except (OSError, ValueError):
            return {}

    def save(self, state: dict[str, Any]) -> None:
        (self.path / "state.new").write_text(json.dumps(state))
        (self.path / "state.new").replace(self.path / "state.json")

    def clear(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
        self.path.mkdir(parents=True)


@dataclass(frozen=True)
class Job:
    feed: Feed
    layout: Layout
    full: bool
    web: Web
    spool: Spool
    progress: Progress
    remarks: list[Finding] = field(default_factory=list)

    def remark(self, code: str, message: str, level: Level = Level.MESSAGE) -> None:
        self.remarks.append(Finding(level, code, message))

    def input(self, path: Path, name: str) -> Input:
        return Input(path, name, self.web.limits)


@dataclass(frozen=True)
class Fetched:
    files: list[Input]
    position: dict[str, Any]
    partial: bool = False
    """The files hold only what has changed: nothing, if there are none."""
    latest_counts: bool = True
    """Whether a repeated key is an update, as in a list that changes while it is read, and not a fault."""
