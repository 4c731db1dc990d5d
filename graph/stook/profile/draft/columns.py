"""A file's columns, and how to read them."""

from dataclasses import dataclass, field

from stook.profile.draft.contents import Contents


@dataclass(eq=False)
class Column:
    header: str
    """As the file has it. Keys within a JSON object are joined by dots."""
    contents: Contents = field(default_factory=Contents)
    parts: dict[tuple[str, ...], Contents] = field(default_factory=dict)
    """If it holds an array of objects: what these hold, by the keys that lead there."""
    is_opaque: bool = False
    """Whether it holds objects whose keys are too many or too irregular to name."""
    is_ordered: bool = False
    """Whether it holds arrays whose order is their meaning."""
    is_unnamed: bool = False

    @property
    def is_nested(self) -> bool:
        return self.is_opaque or bool(self.parts)


@dataclass(frozen=True)
class Outline:
    format: str
    columns: list[Column]
    exact: bool
    """Whether some names differ only in case, spaces or the like."""
    sheet: str | None = None
    """The one to read, if there are several."""
    envelope: str | None = None
