"""Recognises a full disk behind whichever error it has caused."""

import errno
import os
import sqlite3

FULL_DISK = "The server's disk is full."

_NUMBERS = (errno.ENOSPC, errno.EDQUOT)


def is_full_disk(error: BaseException | None) -> bool:
    while error is not None:
        if _says_full(error):
            return True
        error = error.__cause__ or error.__context__
    return False


def _says_full(error: BaseException) -> bool:
    if isinstance(error, sqlite3.Error):
        return getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
    if isinstance(error, OSError) and error.errno is not None:
        return error.errno in _NUMBERS
    # Oxigraph and Tantivy pass on only the system's words.
    return isinstance(error, OSError | RuntimeError | ValueError) and any(
        os.strerror(number) in str(error) for number in _NUMBERS
    )
