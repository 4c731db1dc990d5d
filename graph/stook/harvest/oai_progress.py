"""What the pages of one OAI-PMH list have brought so far, which tells a list that repeats itself."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from stook.harvest.oai_client import OaiReply


@dataclass
class Seen:
    _identifiers: sqlite3.Connection
    _page_hashes: set[int] = field(default_factory=set)
    tokens: set[str] = field(default_factory=set)
    records: int = 0
    """Each counted once."""
    idle_pages: int = 0
    """How many of the latest pages brought no record that was new."""
    is_repeating: bool = False
    """Whether the latest page that had records had only ones that came before."""

    def add(self, page: OaiReply) -> bool:
        """Returns whether the page is worth keeping, as it does not repeat an earlier one."""
        rows = [(identifier,) for identifier in page.identifiers if identifier]
        new = self._identifiers.executemany("INSERT OR IGNORE INTO seen VALUES (?)", rows).rowcount if rows else 0
        if page.identifiers_hash not in self._page_hashes:
            new += page.identifiers.count("")
        self.records += new
        self.idle_pages = 0 if new else self.idle_pages + 1
        if page.identifiers:
            self.is_repeating = not new
        is_repeat = page.identifiers_hash in self._page_hashes and all(page.identifiers)
        self._page_hashes.add(page.identifiers_hash)
        return not is_repeat


@contextmanager
def nothing_seen() -> Iterator[Seen]:
    # The identifiers of a long list would not fit into memory.
    with closing(sqlite3.connect("")) as identifiers:
        identifiers.execute("CREATE TABLE seen (identifier TEXT PRIMARY KEY) WITHOUT ROWID")
        yield Seen(identifiers)
