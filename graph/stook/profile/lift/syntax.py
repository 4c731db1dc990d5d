"""The YAML of a mapping: its keys in their long and short forms, and errors that name their line."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from stook.model.errors import ProfileError
from stook.model.values import Json, JsonObject

_SHORT_KEYS = {
    "mappings": ("mapping", "m"),
    "sources": ("source",),
    "subjects": ("subject", "s"),
    "predicateobjects": ("po",),
    "predicates": ("predicate", "p"),
    "objects": ("object", "o"),
    "value": ("v",),
    "conditions": ("condition", "c"),
    "function": ("fn", "f"),
    "parameters": ("pms",),
    "parameter": ("pm",),
}


@dataclass(frozen=True)
class Syntax:
    file: str
    on_mistake: Callable[[ProfileError], None]

    def keys(self, node: Json, *allowed: str, required: Collection[str] = ()) -> JsonObject:
        """The node's values, by the long forms of their keys."""
        spelled = {short: key for key in allowed for short in (key, *_SHORT_KEYS.get(key, ()))}
        table = self.table(node)
        for key in table:
            if key not in spelled:
                raise self.error(key, f"unknown key {key!r}; here Stook supports {', '.join(allowed)}")
        keys = {spelled[key]: value for key, value in table.items()}
        if len(keys) < len(table):
            raise self.error(node, "a key is given twice, in its long and its short form")
        for key in required:
            if key not in keys:
                raise self.error(node, f"the key {key!r} is missing")
        return keys

    def table(self, node: Json) -> JsonObject:
        if not isinstance(node, dict):
            raise self.error(node, "keys and values are expected here")
        return node

    def text(self, node: Json) -> str:
        if not isinstance(node, str):
            raise self.error(node, "text is expected here; functions are not supported")
        return node

    def error(self, node: Json, cause: str) -> ProfileError:
        return ProfileError(cause, self.file, getattr(node, "line", None))

    def mistake(self, node: Json, cause: str) -> None:
        self.on_mistake(self.error(node, cause))


def each(node: Json) -> list[Json]:
    return node if isinstance(node, list) else [node]
