"""Times a first ingest beside a bare bulk load of the same triples: python -m benchmarks [RECORDS]"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.generate import rare_rows, write_tsv

_BULK_LOAD = "import sys, pyoxigraph as ox; s = ox.Store(sys.argv[1]); s.bulk_load(path=sys.argv[2]); s.flush()"


def seconds(*arguments: object, output: Path) -> float:
    start = time.perf_counter()
    with output.open("wb") as file:
        status = subprocess.run([sys.executable, *map(str, arguments)], stdout=file, check=False).returncode
    if status > 1:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start


def main(records: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        table, quads, log = write_tsv(work / "rare.tsv", rare_rows(records)), work / "all.nq", work / "log"
        hub = "--data", work / "hub"
        ingest = seconds("-m", "stook_api", "ingest", table, "--profile=rare", "--source=bench", *hub, output=log)
        seconds("-m", "stook_api", "export", *hub, output=quads)
        load = seconds("-c", _BULK_LOAD, work / "bare", quads, output=log)
        triples = sum(1 for _ in quads.open("rb"))
    print(
        f"{records:,} records, {triples:,} triples: ingest {ingest:.1f} s, bulk_load {load:.1f} s, {ingest / load:.2f}x"
    )


main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
