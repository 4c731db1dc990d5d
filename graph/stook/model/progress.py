"""How long work tells its caller where it stands."""

from collections.abc import Callable

Progress = Callable[[str, int, int | None], None]
"""Called with the step's name, the records done, and their total where it is known."""


def silent(step: str, done: int, total: int | None) -> None:
    """The progress of a caller who does not care."""
