"""From the doubts about a record's triples back to its cells."""

from collections.abc import Iterable, Sequence

from stook.model.findings import Level
from stook.pipeline.judge.faults import Fault
from stook.profile.lift.mapping import Cell
from stook.profile.plausibility import Doubt
from stook.profile.shacl.wording import Wording


def doubted_cells(doubts: Sequence[Doubt], cells: Iterable[Cell]) -> list[Fault]:
    """A doubt that leads to no cell is about a constant or a dropped value, which its provider cannot mend."""
    by_triple = {(cell.subject, cell.predicate, cell.term): cell for cell in cells if cell.path}
    return [
        Fault(Level.WARNING, cell.field, Wording(doubt.code, doubt.phrase), cell.value, cell.path)
        for doubt in doubts
        if (cell := by_triple.get((doubt.triple.subject, doubt.triple.predicate, doubt.triple.object)))
    ]
