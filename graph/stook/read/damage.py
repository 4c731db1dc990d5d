"""Tells a damaged file from a failure that is not the file's fault."""

import errno
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from stook.model.errors import FatalError, StookError
from stook.read.records import Input


@contextmanager
def reported_as_damage(file: Input, what: str) -> Iterator[None]:
    """Turns whatever a library raises on a damaged file, a Rust panic included, into a fatal finding.

    A full disk, a lack of memory, a time limit and Stook's own errors pass, even if the library has wrapped them.
    """
    outer = sys.exception()
    try:
        yield
    except BaseException as error:
        cause: BaseException | None = error
        while cause is not None and cause is not outer:
            if not _may_be_damage(cause):
                raise cause from None
            cause = cause.__context__
        raise FatalError("unreadable-file", f"{what}: {error}.", file.name) from None


def _may_be_damage(error: BaseException) -> bool:
    if isinstance(error, StookError | MemoryError | TimeoutError | sqlite3.Error):
        return False
    if isinstance(error, OSError):
        # Decompressors raise it without a number, and a wrong offset in an archive makes an invalid seek.
        return error.errno in (None, errno.EINVAL)
    return isinstance(error, Exception) or type(error).__name__ == "PanicException"
