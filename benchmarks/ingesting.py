"""Ingests, beside a bare bulk load and beside one another."""

import shutil
from collections.abc import Iterator

import stook
from benchmarks.generate import eurisco_rows, rare_rows, write_dublin_core, write_tsv
from benchmarks.running import Comparison, Run, Sizes


def first_ingests(sizes: Sizes) -> Iterator[Comparison]:
    def compared(hub: str, run: Run) -> Comparison:
        quads = sizes.export(hub)
        bare = sizes.bulk_load(quads)
        with quads.open("rb") as lines:
            print(f"{hub}: {sum(1 for _ in lines):,} triples, {run.gigabytes:.2f} GB of memory")
        return Comparison(f"first ingest of {hub} / bare bulk_load", run.seconds, bare.seconds)

    yield compared("rare", sizes.first)
    table = write_tsv(sizes.work / "eurisco.tsv", eurisco_rows(sizes.records))
    yield compared("eurisco", sizes.ingest(table, "eurisco", "eurisco"))
    page = write_dublin_core(sizes.work / "works.xml", sizes.records)
    yield compared("gotriple", sizes.ingest(page, "gotriple", "gotriple"))


def resubmissions(sizes: Sizes) -> Iterator[Comparison]:
    first = sizes.first.seconds
    for every, work in ((100, "1% changed"), (1, "all changed")):
        shutil.rmtree(sizes.work / "again", ignore_errors=True)
        shutil.copytree(sizes.work / "rare", sizes.work / "again")
        run = sizes.ingest(write_tsv(sizes.work / "again.tsv", _revised(sizes.records, every, "Revised")), "again")
        assert run.report["counts"]["changed"] > 0.9 * sizes.records / every
        yield Comparison(f"resubmission, {work} / first ingest", run.seconds, first)


def new_source(sizes: Sizes) -> Iterator[Comparison]:
    held, new = sizes.records * 6 // 5, sizes.records // 5
    sizes.ingest(write_tsv(sizes.work / "held.tsv", rare_rows(held)), "filled")
    table = write_tsv(sizes.work / "new.tsv", rare_rows(new, seed=2, prefix="NW"))
    into = [sizes.ingest(table, hub, source="new").seconds for hub in ("filled", "unfilled")]
    yield Comparison(f"a new source of {new:,} into a hub of {held:,} / an empty one", *into)


def large_hub(sizes: Sizes) -> Iterator[Comparison]:
    first, small = sizes.first, write_tsv(sizes.work / "small.tsv", rare_rows(100, seed=2, prefix="SM"))
    large = sizes.ingest(write_tsv(sizes.work / "large.tsv", rare_rows(10 * sizes.records)), "large")
    yield Comparison("first ingest of ten times the records / first ingest", large.seconds, first.seconds)
    yield Comparison("its memory, all processes / that of the first ingest", large.gigabytes, first.gigabytes, "GB")
    yield Comparison(
        "its data folder / that of the first ingest", *(_size(sizes, hub) / 1e3 for hub in ("large", "rare")), "GB"
    )
    into = [sizes.ingest(small, hub, source="small").seconds for hub in ("large", "empty")]
    yield Comparison("100 records into the large hub / into an empty one", *into)


def disk_use(sizes: Sizes) -> Iterator[Comparison]:
    """The bound on history is reached after 20 submissions, so the folder should grow no further."""
    seen = []
    with stook.Hub(sizes.work / "churned") as hub:
        for number in range(100):
            rows = _revised(sizes.records // 100, 5, f"Revision {number}")
            hub.ingest(write_tsv(sizes.work / "churned.tsv", rows), profile="rare", source="bench")
            seen.append(_size(sizes, "churned"))
    yield Comparison("most disk used in resubmissions 51 to 100 / in 1 to 50", max(seen[50:]), max(seen[:50]), "MB")


def _revised(records: int, every: int, word: str) -> Iterator[dict[str, str]]:
    for index, row in enumerate(rare_rows(records)):
        yield (
            row if index % every else row | {key: f"{word}: {row[key]}" for key in ("name", "description") if row[key]}
        )


def _size(sizes: Sizes, hub: str) -> float:
    return sum(path.stat().st_size for path in (sizes.work / hub).rglob("*")) / 1e6
