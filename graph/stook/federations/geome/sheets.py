"""An expedition's records on the sheets that they are uploaded on."""

from collections.abc import Callable, Iterable, Iterator

from stook.federations.geome.configuration.model import ENTITY, KEY, PARENT_KEY, Entity, parse
from stook.model.values import RecordValues
from stook.output.tables.sheets import Sheet, sheet_of
from stook.profile import Profile
from stook.storage.ledger import records
from stook.storage.ledger.records import Held
from stook.storage.ledger.views import View


def expedition_sheets(view: View, profile: Profile, held: Callable[[], Iterable[Held]]) -> list[Sheet]:
    """`held` is called once for each entity. A key that is a hash has no column, as it is made again."""
    sheets = []
    for name, entities in parse(profile.files.configuration, profile.name).sheets().items():
        hashed = {entity.unique_key for entity in entities if entity.hashed}
        columns = dict.fromkeys(column for entity in entities for column in entity.columns if column not in hashed)
        sheets.append(sheet_of(profile, _rows(view, entities, held), name, columns=list(columns)))
    return sheets


def _rows(view: View, entities: list[Entity], held: Callable[[], Iterable[Held]]) -> Iterator[RecordValues]:
    """A row for each record, except for one that is in the row of a descendant."""
    aliases = {entity.concept_alias for entity in entities}
    written: set[tuple[str, str]] = set()
    for entity in reversed(entities):
        for _, source, key, document in held():
            if not (document and key.startswith(f"{entity.concept_alias}:")) or (source, key) in written:
                continue
            row = document.values
            for ancestor in _ancestors(view, source, row, aliases):
                written.add((source, ancestor[KEY]))
                row = ancestor | row
            yield row


def _ancestors(view: View, source: str, values: RecordValues, aliases: set[str]) -> Iterator[RecordValues]:
    while len(aliases) > 1 and (parent := records.find(view, source, values.get(PARENT_KEY, ""))) and parent.document:
        values = parent.document.values
        if values[ENTITY] not in aliases:
            return
        yield values
