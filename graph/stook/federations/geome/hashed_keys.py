"""Keys that are a hash of their record's cells."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from stook.federations.geome.configuration.model import Entity
from stook.federations.geome.stored import Stored
from stook.model.values import FieldValue

_HASH = re.compile("[0-9a-f]{32}")


def hashed_key(entity: Entity, cells: Mapping[str, FieldValue]) -> str:
    pairs = sorted((entity.columns[column].uri, value) for column, value in cells.items())
    joined = "".join(f"{uri}{value}" for uri, value in pairs)
    return hashlib.md5(joined.encode(errors="replace"), usedforsecurity=False).hexdigest()


@dataclass(frozen=True)
class HashedKeys:
    """A key is hashed from the cells as they were sent, but they are stored, and downloaded, as they were tidied.

    So a downloaded row may have another hash than its record's key. It must get that key all the same.
    """

    stored: Stored
    _tidied: dict[str, dict[str, list[str]]] = field(default_factory=dict)

    def key_for(self, entity: Entity, cells: Mapping[str, FieldValue], children: Collection[tuple[str, str]]) -> str:
        """`children` are those in the same row, by entity and key. Among equal records, each keeps its own parent."""
        key = hashed_key(entity, cells)
        equal = self._tidied_records(entity).get(key)
        if not equal:
            return key
        for alias, local in children:
            if (parent := self.stored.parent_of(alias, local)) in equal:
                return parent
        return key if self.stored.has(entity.concept_alias, key) else equal[0]

    def _tidied_records(self, entity: Entity) -> dict[str, list[str]]:
        """The stored keys that are not the hash of their stored cells, by that hash."""
        alias = entity.concept_alias
        if alias not in self._tidied:
            found = self._tidied[alias] = defaultdict(list)
            columns = entity.columns.keys() - {entity.unique_key}
            for local, held in self.stored.with_cells(alias):
                key = hashed_key(entity, {column: held[column] for column in held.keys() & columns})
                if key != local and _HASH.fullmatch(local):
                    found[key].append(local)
        return self._tidied[alias]
