"""The expeditions that a file's rows name, and what may be done with a row that names another than its own."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from stook.accounts.accounts import Account
from stook.federations.geome import projects
from stook.federations.geome.configuration.model import EXPEDITION_CODE, Configuration
from stook.federations.geome.projects import ProjectContext
from stook.federations.geome.reading import whole_layout
from stook.federations.geome.zipped_sheets import unzipped
from stook.model.errors import FatalError
from stook.profile.normalise.text import tidied
from stook.read import Input, Layout, all_tables
from stook.read.formats import identified
from stook.read.records import folded
from stook.read.rows import HEADER_SEARCH_ROWS, Table
from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class OtherExpeditions:
    """What an upload must know of its project's expeditions."""

    codes: frozenset[str] = frozenset()
    """Those of the removed ones too."""
    some_are_hidden: bool = False

    def may_have(self, code: str, besides: str) -> bool:
        """Where some are hidden from the uploader, any code may be theirs, so that the answer gives none away."""
        return self.some_are_hidden or any(plain(other) == plain(code) for other in self.codes - {besides})


def other_expeditions(ledger: Ledger, project: ProjectContext, account: Account | None) -> OtherExpeditions:
    """A removed expedition is hidden from all but the administrators."""
    held = projects.all_expeditions(ledger, project.project.id)
    removed = projects.removed_expeditions(ledger, project)
    hides_removed = bool(removed) and not project.is_written_by(account)
    return OtherExpeditions(
        codes=frozenset(each.expedition.code for each in (*held, *removed)),
        some_are_hidden=hides_removed or not all(each.is_seen_by(account) for each in held),
    )


def plain(code: str) -> str:
    """A code as it is compared with those that it may be meant for. A source's name stands for the code at its end."""
    return tidied(code).casefold().rstrip(".").rpartition(".")[2]


def named_in(files: Sequence[Input], configuration: Configuration) -> set[str]:
    """The plain codes on every sheet, also on those that are not read, and however the column's name is spelled."""
    layout, codes = whole_layout(configuration), set[str]()
    for file in files:
        with suppress(FatalError), unzipped(file) as members:
            for member in members:
                codes.update(_named_in_file(member, layout))
    return codes - {""}


def _named_in_file(file: Input, layout: Layout) -> Iterator[str]:
    with suppress(FatalError), all_tables(file, identified(file, layout)[0], layout) as tables:
        for table in tables:
            yield from _named_on(table)


def _named_on(table: Table) -> Iterator[str]:
    name = folded(EXPEDITION_CODE)
    top = islice(table.rows(), HEADER_SEARCH_ROWS)
    headers = [(row.line, index) for row in top for index, cell in enumerate(row.cells) if folded(cell) == name]
    if not headers:
        return
    for row in table.rows():
        cells = (row.cells[index] for line, index in headers if line < row.line and index < len(row.cells))
        yield from (plain(cell) for cell in cells if folded(cell) != name)
