"""Python's collector of cycles, which by default goes through the same batch of records again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# More than a batch has at a time, so that most of its objects are gone before a collection comes.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def collect_seldom() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """The setting is the whole process's, so it is left alone where another thread or the program has raised it."""
    usual = gc.get_threshold()[0]
    if not 0 < usual < _OBJECTS_BETWEEN_COLLECTIONS:
        yield
        return
    collect_seldom()
    try:
        yield
    finally:
        gc.set_threshold(usual)
