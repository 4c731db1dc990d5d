"""Invented records that look like real ones: long descriptions, many taxa, and one in a hundred faulty."""

import random
from collections.abc import Iterable, Iterator
from pathlib import Path

GENERA = ["Triticum", "Hordeum", "Zea", "Vitis", "Populus", "Oryza", "Avena", "Solanum", "Pisum", "Quercus"]
COUNTRIES = {"FRA": "France", "ITA": "Italy", "PER": "Peru", "MAR": "Morocco", "IND": "India", "MEX": "Mexico"}
_SYLLABLES = [consonant + vowel for consonant in "bcdfglmnprstv" for vowel in "aeiou"]

Row = dict[str, str]


class Inventor:
    """The same seed gives the same records. Words are drawn by Zipf's law, as in real text."""

    def __init__(self, seed: int, faulty: float = 0.01) -> None:
        self.random, self._faulty = random.Random(seed), faulty
        self.words = ["".join(self.random.choices(_SYLLABLES, k=2 + index % 3)) for index in range(20_000)]
        self._drawn = self.random.choices(self.words, [1 / rank for rank in range(1, 20_001)], k=200_000)

    def text(self, words: int) -> str:
        start = self.random.randrange(len(self._drawn) - words)
        return " ".join(self._drawn[start : start + words]).capitalize()

    def species(self) -> tuple[str, str]:
        return self.random.choice(GENERA), self.random.choice(self.words[:50])

    def spoil(self, row: Row, faults: list[tuple[str, str]]) -> Row:
        return row | dict([self.random.choice(faults)]) if self.random.random() < self._faulty else row


_RARE_FAULTS = [
    ("biotopeType", "Wod"),
    ("domain", "Plants"),
    ("dataURL", "see the web site"),
    ("description", ""),
    ("collectLatitude", "91.5"),
    ("collectLongitude", "east"),
    ("databaseSource", "Seed Shed"),
]


def rare_rows(count: int, seed: int = 1, faulty: float = 0.01, prefix: str = "EX") -> Iterator[Row]:
    inventor = Inventor(seed, faulty)
    draw = inventor.random
    for number in range(count):
        country, located = draw.choice(list(COUNTRIES.values())), draw.random() < 0.5
        row = {
            "pillarName": "Pilier Plante",
            "databaseSource": "Florilege",
            "portalURL": "https://crb.example.org/",
            "identifier": f"{prefix} {number}",
            "name": f"{inventor.text(2)} {prefix}{number}",
            "description": inventor.text(draw.randint(40, 120)) + ".",
            "dataURL": f"https://crb.example.org/resource/{prefix}{number}",
            "domain": "Plantae",
            "taxon": " ".join(inventor.species()),
            "materialType": draw.choice(["Seed", "DNA", "Pollen", "Specimen"]),
            "biotopeType": draw.choice(["Plant", "Soil", "Fruit", ""]),
            "countryOfOrigin": country,
            "countryOfCollect": country if located else "",
            "collectLatitude": f"{draw.uniform(-60, 70):.5f}" if located else "",
            "collectLongitude": f"{draw.uniform(-170, 170):.5f}" if located else "",
        }
        yield inventor.spoil(row, _RARE_FAULTS)


def write_tsv(path: Path, rows: Iterable[Row]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        for index, row in enumerate(rows):
            file.write("\t".join(row) + "\n" if index == 0 else "")
            file.write("\t".join(row.values()) + "\n")
    return path
