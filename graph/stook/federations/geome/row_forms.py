"""Records that were picked from expeditions, each as a row on the sheet of its entity."""

from collections.abc import Iterator

from stook.federations.geome.configuration.model import PARENT_KEY, Entity, parse
from stook.model.documents import Document
from stook.model.values import RecordValues
from stook.output.tables.selections import RowForm
from stook.output.tables.sheets import cell_writer
from stook.profile import Profile
from stook.storage.ledger import records
from stook.storage.ledger.views import View


def entity_forms(view: View, profile: Profile) -> dict[str, RowForm]:
    """By the entities' names. A row also has the columns of its ancestors, so a sample has its event's place."""
    configuration = parse(profile.files.configuration, profile.name)
    return {name: _form(view, profile, configuration.lineage(each)) for name, each in configuration.by_alias.items()}


def entity_of(key: str) -> str:
    return key.partition(":")[0]


def _form(view: View, profile: Profile, lineage: list[Entity]) -> RowForm:
    cell = cell_writer(profile)
    # Where entities have a column of the same name, it is that of the nearest.
    level_of: dict[str, int] = {}
    for level, entity in enumerate(lineage):
        for column in entity.columns:
            level_of.setdefault(column, level)

    def cells(source: str, document: Document) -> dict[str, str]:
        return {
            column: cell(column, value)
            for level, values in enumerate(_with_ancestors(view, source, document.values))
            for column, value in values.items()
            if level_of.get(column) == level
        }

    return RowForm(f"{profile.name} {lineage[0].concept_alias}", profile.name, list(level_of), cells)


def _with_ancestors(view: View, source: str, values: RecordValues) -> Iterator[RecordValues]:
    yield values
    while PARENT_KEY in values and (parent := records.find(view, source, values[PARENT_KEY])) and parent.document:
        values = parent.document.values
        yield values
