"""Runs Stook and its peers in turn, and prints medians and ratios: python -m benchmarks --help"""

import argparse
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks import expeditions, growth, ingesting, peers, serving
from benchmarks.running import Comparison, Sizes

PARTS = {
    "first": ingesting.first_ingests,
    "again": ingesting.resubmissions,
    "new-source": ingesting.new_source,
    "peers": peers.against_peers,
    "serving": serving.over_http,
    "expeditions": expeditions.selective_queries,
    "disk": ingesting.disk_use,
    "long-values": growth.of_functions,
    "long-records": growth.of_records,
    "large": ingesting.large_hub,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--records", type=int, default=100_000, help="peers get a fifth, the large hub ten times")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()}")
    found: dict[str, list[Comparison]] = defaultdict(list)
    for _ in range(arguments.runs):
        with tempfile.TemporaryDirectory(prefix="stook-benchmarks-") as scratch:
            sizes = Sizes(Path(scratch), arguments.records)
            for each in (each for part in arguments.parts or PARTS for each in PARTS[part](sizes)):
                found[each.work].append(each)
                print(each, flush=True)
    print(f"\nMedians of {arguments.runs}:")
    for runs in found.values():
        medians = (statistics.median(getattr(run, side) for run in runs) for side in ("own", "other"))
        print(Comparison(runs[0].work, *medians, runs[0].unit))


main()
