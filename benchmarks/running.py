"""Timing whole processes."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.generate import rare_rows, write_tsv

STOOK = (sys.executable, "-m", "stook_api")
_BULK_LOAD = "import sys, pyoxigraph as ox; s = ox.Store(sys.argv[1]); s.bulk_load(path=sys.argv[2]); s.flush()"


class Comparison(NamedTuple):
    work: str
    own: float
    other: float
    unit: str = "s"
    remark: str = ""

    def __str__(self) -> str:
        figures = f"{self.own:>10.3f} {self.other:>10.3f} {self.unit:<5} {self.own / self.other:7.3f}x"
        return f"{self.work:<62} {figures} {self.remark}".rstrip()


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    """The peak of the resident memory of all its processes together."""
    output: Path

    @property
    def report(self) -> dict:
        return json.loads(self.output.read_text())


def timed(*command: object, output: Path) -> Run:
    start, peak = time.perf_counter(), 0
    with output.open("wb") as file:
        process = subprocess.Popen(list(map(str, command)), stdout=file)
        watched = psutil.Process(process.pid)
        while process.returncode is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (watched, *watched.children(recursive=True))))
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
    if process.returncode not in (0, 1):
        sys.exit(f"{command} failed")
    return Run(time.perf_counter() - start, peak / 1e9, output)


@dataclass(frozen=True)
class Sizes:
    """One run's scratch folder, and what its parts share."""

    work: Path
    records: int

    def ingest(self, file: Path, hub: str, profile: str = "rare", source: str = "bench") -> Run:
        options = f"--profile={profile}", f"--source={source}", f"--data={self.work / hub}", "--json"
        return timed(*STOOK, "ingest", file, *options, output=self.work / f"{hub}.json")

    def bulk_load(self, file: Path) -> Run:
        return timed(sys.executable, "-c", _BULK_LOAD, file.with_suffix(".bare"), file, output=self.work / "log")

    def export(self, hub: str) -> Path:
        return timed(*STOOK, "export", f"--data={self.work / hub}", output=self.work / f"{hub}.nq").output

    @cached_property
    def first(self) -> Run:
        """The first ingest of the RARe records, into the hub `rare`."""
        return self.ingest(write_tsv(self.work / "rare.tsv", rare_rows(self.records)), "rare")
