"""How the nodes of a shapes graph hang together: lists, paths, and shapes within shapes."""

from collections.abc import Iterator
from dataclasses import dataclass

from stook.model.namespaces import RDF, SH, local_name
from stook.model.property_paths import Graph
from stook.model.terms import TermText, iri_of

FIRST, REST, NIL = (f"<{RDF}{name}>" for name in ("first", "rest", "nil"))
PATH_OPERATORS = ("inversePath", "alternativePath", "zeroOrMorePath", "oneOrMorePath", "zeroOrOnePath")
_REPEATS = {"zeroOrMorePath": "*", "oneOrMorePath": "+", "zeroOrOnePath": "?"}

_TAKE_A_SHAPE = ("property", "node", "not", "qualifiedValueShape")
_TAKE_SHAPES = ("and", "or", "xone")


def sh(name: str) -> TermText:
    return f"<{SH}{name}>"


@dataclass(frozen=True)
class ShapesGraph:
    nodes: Graph

    def about(self, node: TermText) -> dict[TermText, list[TermText]]:
        return self.nodes.get(node, {})

    def values(self, node: TermText, name: str) -> list[TermText]:
        """The values of a property of SHACL, by its local name."""
        return self.about(node).get(sh(name), [])

    def is_on(self, node: TermText, name: str) -> bool:
        return any(value.startswith(('"true"', '"1"')) for value in self.values(node, name))

    def members(self, head: TermText) -> Iterator[TermText]:
        while FIRST in self.about(head):
            yield self.nodes[head][FIRST][0]
            head = self.nodes[head][REST][0]

    def nested(self, shape: TermText) -> list[TermText]:
        """The shapes that a shape refers to."""
        single = [value for name in _TAKE_A_SHAPE for value in self.values(shape, name)]
        lists = [head for name in _TAKE_SHAPES for head in self.values(shape, name)]
        return single + [member for head in lists for member in self.members(head)]

    def path_as_turtle(self, path: TermText) -> str:
        if FIRST in self.about(path):
            return f"({' '.join(map(self.path_as_turtle, self.members(path)))})"
        for name in PATH_OPERATORS:
            if inner := self.values(path, name):
                return f"[ {sh(name)} {self.path_as_turtle(inner[0])} ]"
        return path

    def path_as_name(self, path: TermText, is_part: bool = False) -> str:
        """The path as SPARQL writes it, with local names: `^parent/name`."""
        if path.startswith("<"):
            return local_name(iri_of(path))
        if inner := self.values(path, "inversePath"):
            return "^" + self.path_as_name(inner[0], is_part=True)
        for name, sign in _REPEATS.items():
            if inner := self.values(path, name):
                return self.path_as_name(inner[0], is_part=True) + sign
        choices = self.values(path, "alternativePath")
        parts = [self.path_as_name(each, is_part=True) for each in self.members(choices[0] if choices else path)]
        text = ("|" if choices else "/").join(parts)
        return f"({text})" if is_part else text
