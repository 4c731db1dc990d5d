"""An anonymous FTP folder, or one file in it."""

import ftplib
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import httpx

from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.remote_folder import Download, MissingError, Remote, Stamp, gather, is_data, is_unchanged
from stook.harvest.run import Fetched, HarvestRun
from stook.model.full_disk import is_full_disk


def harvest_ftp_folder(run: HarvestRun) -> Fetched:
    run.spool.clear()
    path = httpx.URL(run.feed.url).path
    folder, _, name = path.rpartition("/")
    if not is_data(name):
        folder, name = path, ""

    def listing() -> list[str]:
        with _connected(run, folder) as ftp:
            return [entry.rpartition("/")[2] for entry in ftp.nlst()]

    def is_gone(name: str) -> bool:
        # A listing may be cut off unnoticed, so the file is asked for by its name.
        with _connected(run, folder) as ftp:
            return not _stamp(ftp, name)

    names = [name] if name else run.web.patiently(listing)
    run.passed_over([each for each in names if not is_data(each)])
    remotes = [Remote(each, partial(_fetch, run, folder, each)) for each in names if is_data(each)]
    return gather(run, remotes, lambda each: run.web.patiently(partial(is_gone, each)))


def _fetch(run: HarvestRun, folder: str, name: str, known: Stamp, to: Path) -> Download:
    def attempt() -> Download:
        with _connected(run, folder) as ftp:
            stamp = _stamp(ftp, name)
            if is_unchanged(known, stamp):
                return Download(known)
            with to.open("wb") as file:
                save = partial(run.web.save, file=file, started=time.monotonic(), limit="max_file_bytes", what=name)
                try:
                    ftp.retrbinary(f"RETR {name}", save)
                except ftplib.error_perm as error:
                    raise MissingError(f"{name} was refused: {error}") from None
            if "size" in stamp and stamp["size"] != str(to.stat().st_size):
                raise PassingError(f"{name} was cut off, or changed while it was fetched.")
            return Download(stamp, has_stated_end="size" in stamp)

    return run.web.patiently(attempt)


def _stamp(ftp: ftplib.FTP, name: str) -> Stamp:
    stamp = {}
    ftp.voidcmd("TYPE I")
    for key, command in (("size", "SIZE"), ("modified", "MDTM")):
        with suppress(ftplib.error_perm):
            _status, _, value = ftp.sendcmd(f"{command} {name}").partition(" ")
            stamp[key] = value.strip()
    return stamp


@contextmanager
def _connected(run: HarvestRun, folder: str) -> Iterator[ftplib.FTP]:
    url = httpx.URL(run.feed.url)
    ftp = ftplib.FTP(timeout=run.web.limits.harvest_timeout_seconds)
    try:
        ftp.connect(url.host, url.port or ftplib.FTP_PORT)
        ftp.login()
        ftp.cwd(folder or "/")
        yield ftp
    except (ftplib.error_perm, ValueError) as error:
        raise HarvestError(f"{url} was refused: {error}") from None
    except TimeoutError:
        raise run.web.timed_out(url) from None
    except (ftplib.Error, OSError, EOFError) as error:
        if is_full_disk(error):
            raise
        raise PassingError(f"{url} failed: {str(error) or 'the connection was closed'}.") from None
    finally:
        ftp.close()
