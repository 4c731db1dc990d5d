"""An anonymous FTP folder, or one file in it."""

import ftplib
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import httpx

from stook.harvest.folder import Remote, Stamp, gather, is_data, is_unchanged
from stook.harvest.job import Fetched, Job
from stook.harvest.web import HarvestError, PassingError


def harvest_ftp_folder(job: Job) -> Fetched:
    job.spool.clear()
    path = httpx.URL(job.feed.url).path
    folder, _, name = path.rpartition("/")
    if not is_data(name):
        folder, name = path, ""

    def listing() -> list[str]:
        with _connected(job, folder) as ftp:
            return [entry.rpartition("/")[2] for entry in ftp.nlst()]

    names = [name] if name else job.web.patiently(listing)
    job.passed_over([each for each in names if not is_data(each)])
    return gather(job, [Remote(each, partial(_fetch, job, folder, each)) for each in names if is_data(each)])


def _fetch(job: Job, folder: str, name: str, known: Stamp, to: Path) -> Stamp:
    def attempt() -> Stamp:
        with _connected(job, folder) as ftp:
            stamp = _stamp(ftp, name)
            if is_unchanged(known, stamp):
                return known
            started = time.monotonic()
            with to.open("wb") as file:
                ftp.retrbinary(f"RETR {name}", lambda piece: job.web.save(piece, file, started, "max_file_bytes", name))
            if str(to.stat().st_size) != stamp.get("size", str(to.stat().st_size)):
                raise PassingError(f"{name} was cut off, or changed while it was fetched.")
            return stamp

    return job.web.patiently(attempt)


def _stamp(ftp: ftplib.FTP, name: str) -> Stamp:
    stamp = {}
    ftp.voidcmd("TYPE I")
    for key, command in (("size", "SIZE"), ("modified", "MDTM")):
        with suppress(ftplib.error_perm):
            stamp[key] = ftp.sendcmd(f"{command} {name}")[4:].strip()
    return stamp


@contextmanager
def _connected(job: Job, folder: str) -> Iterator[ftplib.FTP]:
    url = httpx.URL(job.feed.url)
    ftp = ftplib.FTP(timeout=job.web.limits.harvest_timeout_seconds)
    try:
        ftp.connect(url.host, url.port or 21)
        ftp.login()
        ftp.cwd(folder or "/")
        yield ftp
    except (ftplib.error_perm, ValueError) as error:
        raise HarvestError(f"{url} was refused: {error}") from None
    except (ftplib.Error, OSError, EOFError) as error:
        raise PassingError(f"{url} failed: {error or 'the connection was closed'}.") from None
    finally:
        ftp.close()
