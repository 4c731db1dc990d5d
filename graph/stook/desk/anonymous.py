"""The bound on the disk that checks without an account take together."""

import shutil
import time

from stook.desk import desk_of, jobs
from stook.errors import TooOftenError
from stook.folder import Folder
from stook.limits import Limits

# So that its sender can read a report before other people's checks push it out.
_SECONDS_KEPT_AT_LEAST = 3600


def make_room(folder: Folder, wanted: int, limits: Limits) -> None:
    """Removes the oldest finished checks until so many more bytes fit, or refuses and removes none."""
    with desk_of(folder) as desk:
        (taken,) = desk.execute("SELECT coalesce(sum(bytes), 0) FROM jobs WHERE who ISNULL").fetchone()
        lacking = taken + wanted - limits.max_anonymous_bytes
        if lacking <= 0:
            return
        old = desk.execute(
            "SELECT id, bytes FROM jobs WHERE who ISNULL AND state IN ('done', 'failed') AND created < ?"
            " ORDER BY created",
            (time.time() - _SECONDS_KEPT_AT_LEAST,),
        ).fetchall()
    if sum(size for _, size in old) < lacking:
        limit = limits.stated("max_anonymous_bytes")
        raise TooOftenError(f"Checks without an account would take more bytes than {limit}. Log in, or try later.")
    for job, size in old:
        shutil.rmtree(jobs.place_of(folder, job), ignore_errors=True)
        with desk_of(folder, write=True) as desk:
            desk.execute("DELETE FROM jobs WHERE id = ?", (job,))
        lacking -= size
        if lacking <= 0:
            return
