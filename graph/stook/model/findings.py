"""What Stook tells a provider about a submission."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from stook.model.values import JsonObject

SHOWN_CHARACTERS = 60


class Level(StrEnum):
    """How grave a finding is, gravest first."""

    FATAL = "fatal"
    ERROR = "error"
    WARNING = "warning"
    MESSAGE = "message"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {level: rank for rank, level in enumerate(Level)}


class Constraint(NamedTuple):
    """The SHACL result behind a finding. Terms are in N-Triples syntax."""

    focus: str
    shape: str
    component: str
    path: tuple[str, ...]
    term: str | None


@dataclass(frozen=True, slots=True)
class Finding:
    """One remark about one place in a provider's file.

    `line` counts from 1, header included, and `field` is the provider's own column or element.
    """

    level: Level
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    record: str | None = None
    field: str | None = None
    value: str | None = None
    sheet: str | None = None
    suggestion: str | None = None
    constraint: Constraint | None = None

    @property
    def place(self) -> str:
        sheet = f"[{self.sheet}]" if self.sheet else ""
        line = f":{self.line}" if self.line else ""
        return f"{self.file or ''}{sheet}{line}"

    def as_dict(self) -> JsonObject:
        return {key: getattr(self, key) for key in FINDING_KEYS}


FINDING_KEYS = ("level", "code", "message", "file", "line", "record", "field", "value", "sheet", "suggestion")


def quoted(value: str) -> str:
    """A provider's value as a message shows it: in quotes, on one line, and short."""
    shown = value if len(value) <= SHOWN_CHARACTERS else value[: SHOWN_CHARACTERS - 1] + "…"
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    """Text that cannot break a line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
