"""Notes the columns that a dataset's files still hold after their project's configuration has dropped them."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from stook.federations.geome import arks, datasets, projects
from stook.federations.geome.arks import Ark
from stook.federations.geome.projects import ProjectContext
from stook.federations.geome.reading import whole_layout
from stook.model.errors import FatalError
from stook.read import Input, Layout, all_tables
from stook.read.formats import identified
from stook.read.rows import HEADER_SEARCH_ROWS
from stook.storage.ledger.connection import Ledger


@contextmanager
def noted(ledger: Ledger, may_change: bool = True) -> Iterator[None]:
    """Compares the projects' configurations before and after the block."""
    before = {each.project.id: _columns(each) for each in projects.all_projects(ledger)} if may_change else {}
    yield
    if not before:
        return
    for project in projects.all_projects(ledger):
        new = _columns(project)
        old = before.get(project.project.id, new)
        if old != new:
            _note(ledger, project, {column for _, column in old - new}, {column for _, column in new - old})


def _columns(project: ProjectContext) -> set[tuple[str, str]]:
    """Each after the name of its sheet."""
    sheets = project.configuration.sheets()
    return {(sheet, column) for sheet, entities in sheets.items() for entity in entities for column in entity.columns}


def _note(ledger: Ledger, project: ProjectContext, dropped: set[str], added: set[str]) -> None:
    layout = whole_layout(project.configuration)
    for context in projects.all_expeditions(ledger, project.project.id) + projects.removed_expeditions(ledger, project):
        for ark in arks.of_expedition(ledger, context.expedition.id):
            if ark.kind == "dataset":
                held = _in_files(ledger, ark, layout, dropped) if dropped else set()
                datasets.note_dropped(ledger, ark, held, chosen_again=added)


def _in_files(ledger: Ledger, ark: Ark, layout: Layout, columns: set[str]) -> set[str]:
    """Those of the columns that the files have. One that cannot be read again may have any."""
    found: set[str] = set()
    with tempfile.TemporaryDirectory() as scratch:
        for name in datasets.file_names(ledger, ark):
            file = Input(Path(scratch, "file"), name)
            with file.path.open("wb") as stream:
                stream.writelines(datasets.file_content(ledger, ark, name))
            try:
                found |= columns.intersection(_top_cells(file, layout))
            except FatalError:
                return columns
    return found


def _top_cells(file: Input, layout: Layout) -> Iterator[str]:
    with all_tables(file, identified(file, layout)[0], layout) as tables:
        for table in tables:
            for row in islice(table.rows(), HEADER_SEARCH_ROWS):
                yield from (cell.strip() for cell in row.cells)
