"""Loads all of NCBI's taxonomy, and ingests with and without it: `python -m benchmarks.taxon_list FOLDER`.

The taxdump is written from the package `taxoniq`, which must be installed, and is kept in the folder.
"""

import argparse
import random
import resource
import shutil
from pathlib import Path

from benchmarks.generate import rare_rows, write_tsv
from benchmarks.running import STOOK, Comparison, Sizes, timed

_NAMES = 3_000_000
_SPECIES_IN_USE = 1000
_ONE_MISSPELLED_IN = 20
_PLANTS_DIVISION = 4


def write_taxdump(folder: Path) -> None:
    """The package has no synonyms, so invented ones make up the three million names."""
    import taxoniq

    folder.mkdir(parents=True)
    identifiers = sorted(map(int, taxoniq.Taxon(1)._get_db("taxa").keys()))
    plants = []
    with (folder / "nodes.dmp").open("w") as nodes, (folder / "names.dmp").open("w") as names:
        for number, identifier in enumerate(identifiers):
            taxon = taxoniq.Taxon(identifier)
            name, rank = taxon.scientific_name, taxon.rank.name.replace("_", " ")
            nodes.write(f"{identifier}\t|\t{taxon._parent}\t|\t{rank}\t|\n")
            names.write(f"{identifier}\t|\t{name}\t|\t\t|\tscientific name\t|\n")
            if number < _NAMES - len(identifiers):
                names.write(f"{identifier}\t|\tPseudo{name.lower()}\t|\t\t|\tsynonym\t|\n")
            if taxon.division_id == _PLANTS_DIVISION and rank == "species" and name.count(" ") == 1:
                plants.append(name)
    (folder / "plants.txt").write_text("\n".join(plants))


def write_records(path: Path, plants: list[str], count: int) -> Path:
    chance = random.Random(1)
    species = chance.sample(plants, _SPECIES_IN_USE)
    species = [name if number % _ONE_MISSPELLED_IN else name + "s" for number, name in enumerate(species)]
    return write_tsv(path, (row | {"taxon": chance.choice(species), "domain": "Plantae"} for row in rare_rows(count)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--records", type=int, default=100_000)
    options = parser.parse_args()
    taxdump, work = options.folder / "taxdump", options.folder / "work"
    if not taxdump.exists():
        write_taxdump(taxdump)
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    load = timed(*STOOK, "lookup", "load", "taxa", taxdump, f"--data={work / 'listed'}", "--json", output=work / "load")
    print(
        f"{load.report['counts']['accepted']:,} names in {load.seconds:.0f} s and {load.gigabytes:.2f} GB", flush=True
    )
    records = write_records(work / "rare.tsv", (taxdump / "plants.txt").read_text().split("\n"), options.records)
    sizes = Sizes(work, options.records)
    seconds = {}
    for hub in ("listed", "plain"):
        before = _processor_seconds()
        sizes.ingest(records, hub)
        seconds[hub] = _processor_seconds() - before
    print(Comparison("Processor time of an ingest, with the list and without", seconds["listed"], seconds["plain"]))


def _processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


if __name__ == "__main__":
    main()
