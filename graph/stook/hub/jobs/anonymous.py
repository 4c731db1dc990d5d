"""Limits the disk space that all checks without an account take together."""

import shutil
import time

from stook.accounts.database import accounts_database
from stook.hub.jobs import job_queue
from stook.model.errors import TooOftenError
from stook.model.limits import Limits
from stook.storage.data_folder import DataFolder

# So that its sender can read a report before other people's checks push it out.
_SECONDS_KEPT_AT_LEAST = 3600


def make_room(folder: DataFolder, wanted: int, limits: Limits) -> None:
    """Removes the oldest finished checks until `wanted` more bytes fit. If they cannot, it refuses and removes none."""
    with accounts_database(folder) as database:
        (taken,) = database.execute("SELECT coalesce(sum(bytes), 0) FROM jobs WHERE who ISNULL").fetchone()
        lacking = taken + wanted - limits.max_anonymous_bytes
        if lacking <= 0:
            return
        old = database.execute(
            "SELECT id, bytes FROM jobs WHERE who ISNULL AND state IN ('done', 'failed') AND created < ?"
            " ORDER BY created",
            (time.time() - _SECONDS_KEPT_AT_LEAST,),
        ).fetchall()
    if sum(size for _, size in old) < lacking:
        limit = limits.stated("max_anonymous_bytes")
        raise TooOftenError(f"Checks without an account would take more bytes than {limit}. Log in, or try later.")
    for job, size in old:
        shutil.rmtree(job_queue.directory_of(folder, job), ignore_errors=True)
        with accounts_database(folder, write=True) as database:
            database.execute("DELETE FROM jobs WHERE id = ?", (job,))
        lacking -= size
        if lacking <= 0:
            return
