"""Harvests a web or FTP folder. Its files are kept, so that one that has not changed is not fetched again."""

import hashlib
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from stook.harvest.errors import HarvestError
from stook.harvest.folder_cuts import FileOutline, ends_badly, is_cut_off, may_be_cut_off, outline_of
from stook.harvest.run import Fetched, HarvestRun

_DATA = re.compile(
    r"(?!readme|licen[cs]e|changelog|md5|sha\d|checksum|\.).+\.(tsv|csv|txt|tab|jsonl?|ndjson|xml|xlsx?|ods|gz|zip|tar|tgz)",
    re.IGNORECASE,
)

Stamp = dict[str, str]
"""What a server says of a file's version: any of `etag`, `modified` and `size`.

A file that was fetched also has its `hash`, and its `outline` as JSON.
"""


class Download(NamedTuple):
    stamp: Stamp
    has_stated_end: bool = True
    """Whether the server stated where the file ends."""


class MissingError(HarvestError):
    """The server says that it has no such file."""


class Remote(NamedTuple):
    name: str
    fetch: Callable[[Stamp, Path], Download]
    """Saves the file unless it still has the stamp."""
    is_guessed: bool = False
    """No listing names it, so it need not exist."""


def is_data(name: str) -> bool:
    return bool(_DATA.fullmatch(name))


def is_unchanged(known: Stamp, told: Stamp) -> bool:
    """An equal size alone proves nothing; such a file is fetched, and compared by its hash."""
    if known.get("size") and told.get("size") and known["size"] != told["size"]:
        return False
    witness = next((key for key in ("etag", "modified") if known.get(key) and told.get(key)), None)
    return witness is not None and known[witness] == told[witness]


def gather(run: HarvestRun, remotes: list[Remote], is_gone: Callable[[str], bool]) -> Fetched:
    """`is_gone` confirms that a file of the last harvest, which is not among the remotes, has left the folder."""
    if len(remotes) > run.web.limits.max_folder_files:
        raise HarvestError(f"The folder has more files than {run.web.limits.stated('max_folder_files')}.")
    kept = run.spool.kept
    kept.mkdir(exist_ok=True)
    before: dict[str, Stamp] = run.feed.position.get("files") or {
        name: {"hash": digest} for name, digest in run.earlier_files.items()
    }
    for path in set(kept.iterdir()) - {kept / stamp["hash"] for stamp in before.values()}:
        path.unlink()
    for name in sorted(before.keys() - {remote.name for remote in remotes}):
        if not is_gone(name):
            run.gap("list-incomplete", f"The folder's listing lacks {name}, and may not be whole.")
    after = {}
    for done, remote in enumerate(sorted(remotes, key=lambda each: each.name)):
        run.progress("Fetching files", done + 1, len(remotes))
        try:
            after[remote.name] = _fetched(run, remote, before.get(remote.name, {}))
        except MissingError as error:
            if remote.name in before or not remote.is_guessed:
                run.gap("file-missing", str(error))
    if not after:
        raise HarvestError(run.gaps[0].cause if run.gaps else f"{run.feed.url} has no data files.")
    if not run.full and _hashes(before) == _hashes(after):
        run.remark("nothing-new", "No file has changed since the last harvest.")
        return Fetched([], {"files": after}, changes_only=True, indivisible=True)
    files = [run.input(kept / stamp["hash"], name) for name, stamp in after.items()]
    return Fetched(files, {"files": after}, latest_counts=False, indivisible=True)


def _fetched(run: HarvestRun, remote: Remote, known: Stamp) -> Stamp:
    kept, path = run.spool.kept, run.spool.path / "download"
    has_copy = bool(known) and (kept / known["hash"]).is_file()
    path.unlink(missing_ok=True)
    download = remote.fetch(known if has_copy and not run.full else {}, path)
    if not path.exists():
        return known
    stamp = _kept(path, kept) | download.stamp
    new = outline_of(run.input(kept / stamp["hash"], remote.name))
    if stamp["hash"] != known.get("hash"):
        _report_cut(run, remote.name, new, kept / stamp["hash"], known=known, has_stated_end=download.has_stated_end)
    return stamp | {"outline": json.dumps(new)}


def _report_cut(
    run: HarvestRun, name: str, new: FileOutline, path: Path, *, known: Stamp, has_stated_end: bool
) -> None:
    copy = run.spool.kept / known["hash"] if known else None
    if copy is None:
        is_cut, has_bad_end = False, new.ends_in_an_error
    elif copy.is_file():
        old = outline_of(run.input(copy, name))
        is_cut, has_bad_end = is_cut_off(new, path, old, copy, has_stated_end), ends_badly(new, old)
    else:
        remembered = FileOutline(*json.loads(known["outline"])) if "outline" in known else None
        is_cut, has_bad_end = may_be_cut_off(new, remembered, has_stated_end), ends_badly(new, remembered)
    if is_cut:
        run.gap("file-cut-off", f"{name} has changed, and seems to be cut off.")
    elif has_bad_end:
        run.gap("file-cut-off", f"{name} ends in something that is no row, such as an error message.")


def _kept(download: Path, kept: Path) -> Stamp:
    with download.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    download.replace(kept / digest)
    return {"hash": digest}


def _hashes(stamps: dict[str, Stamp]) -> dict[str, str]:
    return {name: stamp["hash"] for name, stamp in stamps.items()}
