"""Generation folders: made once, read by many, and collected when the last reader has gone.

A reader holds a shared lock on the generation's lease file. The system drops the lock when the reader
dies, so nothing stays held after a crash.
"""

import fcntl
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stook.model.partitions import GraphCounts

_MANIFEST = "manifest.json"
_LEASE = "lease"
_COUNTS = "counts.json"
# RocksDB never writes to a table file again, nor Tantivy to a segment, so generations can share these.
_IMMUTABLE = (".sst", ".idx", ".pos", ".term", ".store", ".fast", ".fieldnorm")


class Wear(NamedTuple):
    """How far a store is from one that was just loaded from nothing and compacted."""

    churn: int = 0
    """The triples removed since the last build from nothing. Oxigraph keeps their strings until then."""
    uncompacted: int = 0
    """The triples added since the last compaction."""


@dataclass(frozen=True)
class Generation:
    path: Path

    @property
    def graph(self) -> Path:
        return self.path / "graph"

    @property
    def index(self) -> Path:
        return self.path / "index"

    @property
    def wear(self) -> Wear:
        manifest = json.loads((self.path / _MANIFEST).read_text())
        return Wear(manifest["churn"], manifest.get("uncompacted", 0))

    @property
    def triples(self) -> int:
        return sum(sum(graph["properties"].values()) for graph in self.counts.values())

    @property
    def counts(self) -> dict[str, GraphCounts]:
        """For each named graph, the exact number of its triples by property and by class."""
        counts: dict[str, GraphCounts] = json.loads((self.path / _COUNTS).read_text())
        return counts

    def keep_counts(self, counts: dict[str, GraphCounts]) -> None:
        (self.path / _COUNTS).write_text(json.dumps(counts))

    def start(self, base: "Generation | None") -> None:
        """Makes the folder, as a copy of `base` where one is given."""
        shutil.rmtree(self.path, ignore_errors=True)
        if base is None:
            self.path.mkdir(parents=True)
        else:
            left_out = shutil.ignore_patterns(_MANIFEST, _LEASE, "LOG*")
            shutil.copytree(base.path, self.path, ignore=left_out, copy_function=_link_or_copy)

    def finish(self, wear: Wear) -> None:
        """Lists the files and gets them onto the disk: the ledger may name the generation after this."""
        files = [path for path in self.path.rglob("*") if path.is_file() and not path.name.startswith(("LO", "."))]
        sizes = {str(path.relative_to(self.path)): path.stat().st_size for path in files}
        (self.path / _LEASE).touch()
        (self.path / _MANIFEST).write_text(json.dumps({**wear._asdict(), "files": sizes}))
        for path in (*self.path.rglob("*"), self.path, self.path.parent):
            descriptor = os.open(path, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)

    def damage(self) -> str | None:
        """What a quick look finds wrong with the folder."""
        try:
            sizes = json.loads((self.path / _MANIFEST).read_text())["files"] | {_LEASE: 0}
            for name, size in sizes.items():
                if (self.path / name).stat().st_size != size:
                    return f"{self.path / name} has changed in size"
        except OSError as error:
            return f"{error.filename} cannot be read: {error.strerror}"
        except (ValueError, KeyError, TypeError):
            return f"{self.path / _MANIFEST} is damaged"
        return None

    @contextmanager
    def leased(self) -> Iterator[bool]:
        """Keeps the generation from being collected. Yields False if it already has been."""
        try:
            lease = (self.path / _LEASE).open("rb")
        except FileNotFoundError:
            yield False
            return
        with lease:
            fcntl.flock(lease, fcntl.LOCK_SH)
            yield os.fstat(lease.fileno()).st_nlink > 0

    def collect(self) -> None:
        """Removes the folder, unless a reader holds it."""
        with suppress(BlockingIOError):
            with suppress(FileNotFoundError), (self.path / _LEASE).open("rb") as lease:
                fcntl.flock(lease, fcntl.LOCK_EX | fcntl.LOCK_NB)
                (self.path / _LEASE).unlink()
            shutil.rmtree(self.path, ignore_errors=True)


def _link_or_copy(source: str, target: str) -> None:
    if source.endswith(_IMMUTABLE):
        with suppress(OSError):
            return os.link(source, target)
    shutil.copyfile(source, target)
    return None
