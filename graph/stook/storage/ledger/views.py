"""Connections to the ledger in which only what one audience may see exists. `view.sql` says what that is."""

from dataclasses import dataclass
from pathlib import Path

from stook.storage.ledger.connection import Ledger, connect, run_script


@dataclass(frozen=True)
class Audience:
    """What a reader sees beyond what is public."""

    sources: frozenset[str] = frozenset()
    """Those whose private records, history and withheld files it sees."""
    projects: frozenset[int] = frozenset()


OUTSIDERS = Audience()


class View(Ledger):
    """Code that answers outsiders asks for this type, so that it cannot be given the whole ledger."""

    audience = OUTSIDERS

    def show_to(self, audience: Audience) -> None:
        if audience == self.audience:
            return
        self.execute("DELETE FROM own_sources")
        self.execute("DELETE FROM own_projects")
        self.executemany("INSERT INTO own_sources VALUES (?)", [(name,) for name in audience.sources])
        self.executemany("INSERT INTO own_projects VALUES (?)", [(number,) for number in audience.projects])
        self.audience = audience


def open_view(path: Path) -> View:
    view = connect(path, View)
    assert isinstance(view, View)
    run_script(view, "view")
    return view
