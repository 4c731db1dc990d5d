"""Selective queries in GEOME's language, on a large expedition and on one a tenth of its size."""

import statistics
import timeit
from collections.abc import Iterator

import stook
from benchmarks.generate import write_expedition
from benchmarks.running import Comparison, Sizes

_QUERIES = (
    "materialSampleID = s7",
    "genus = Linckia and phylum = Chordata",
    "_projects_:1 and yearCollected < 1700 _select_:Event",
    "atlantis and not genus = Zea",
    "locality:atlan* or genus = Linckia",
)


def selective_queries(sizes: Sizes) -> Iterator[Comparison]:
    seconds, answers = [], []
    for samples in (sizes.records, sizes.records // 10):
        with stook.Hub(sizes.work / f"geome-{samples}") as hub:
            hub.geome.ingest(write_expedition(sizes.work, samples), project="bench", expedition="bench")

            def ask(hub: stook.Hub = hub) -> list[int]:
                return [len(hub.geome.records("Sample", query, limit=100)["Sample"]) for query in _QUERIES]

            answers.append(ask())
            seconds.append(1000 * statistics.median(timeit.repeat(ask, number=1, repeat=21)))
    assert answers[0] == answers[1]
    yield Comparison("five selective GEOME queries / on a tenth of the samples", *seconds, "ms")
