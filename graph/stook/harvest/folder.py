"""Harvests a web or FTP folder. Its files are kept, so that one that has not changed is not fetched again."""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from stook.harvest.job import Fetched, Job
from stook.harvest.web import HarvestError

_DATA = re.compile(
    r"(?!readme|licen[cs]e|changelog|md5|sha\d|checksum|\.).+\.(tsv|csv|txt|tab|jsonl?|ndjson|xml|xlsx?|ods|gz|zip|tar|tgz)",
    re.IGNORECASE,
)

Stamp = dict[str, str]
"""What a server says of a file's version: any of `etag`, `modified` and `size`."""


class Remote(NamedTuple):
    name: str
    fetch: Callable[[Stamp, Path], Stamp | None]
    """Saves the file unless it still has the stamp. Returns its stamp, or None if it turns out not to exist."""


def is_data(name: str) -> bool:
    return bool(_DATA.fullmatch(name))


def is_unchanged(known: Stamp, told: Stamp) -> bool:
    """An equal size alone proves nothing; such a file is fetched, and compared by its hash."""
    if known.get("size") and told.get("size") and known["size"] != told["size"]:
        return False
    witness = next((key for key in ("etag", "modified") if known.get(key) and told.get(key)), None)
    return witness is not None and known[witness] == told[witness]


def gather(job: Job, remotes: list[Remote]) -> Fetched:
    if len(remotes) > job.web.limits.max_folder_files:
        raise HarvestError(f"The folder has more files than {job.web.limits.stated('max_folder_files')}.")
    kept, download = job.spool.kept, job.spool.path / "download"
    kept.mkdir(exist_ok=True)
    before: dict[str, Stamp] = job.feed.position.get("files", {})
    for path in set(kept.iterdir()) - {kept / stamp["hash"] for stamp in before.values()}:
        path.unlink()
    after = {}
    for done, remote in enumerate(sorted(remotes, key=lambda each: each.name)):
        job.progress("Fetching files", done + 1, len(remotes))
        known = before.get(remote.name, {})
        known = known if known and not job.full and (kept / known["hash"]).exists() else {}
        download.unlink(missing_ok=True)
        stamp = remote.fetch(known, download)
        if stamp is not None:
            after[remote.name] = _kept(download, kept) | stamp if download.exists() else known
    if not after:
        raise HarvestError(f"{job.feed.url} has no data files.")
    if not job.full and _hashes(before) == _hashes(after):
        job.remark("nothing-new", "No file has changed since the last harvest.")
        return Fetched([], {"files": after}, partial=True)
    files = [job.input(kept / stamp["hash"], name) for name, stamp in after.items()]
    return Fetched(files, {"files": after}, latest_counts=False)


def _kept(download: Path, kept: Path) -> Stamp:
    with download.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    download.replace(kept / digest)
    return {"hash": digest}


def _hashes(stamps: dict[str, Stamp]) -> dict[str, str]:
    return {name: stamp["hash"] for name, stamp in stamps.items()}
