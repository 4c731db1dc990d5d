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


def eurisco_rows(count: int, seed: int = 1) -> Iterator[Row]:
    inventor = Inventor(seed)
    draw = inventor.random
    faults = [("SAMPSTAT", "4121"), ("ACQDATE", "20010230"), ("LATITUDE", "516100N"), ("GENUS", "")]
    for number in range(count):
        (genus, species), located = inventor.species(), draw.random() < 0.4
        row = {
            "NICODE": "NLD",
            "INSTCODE": f"NLD{990 + number % 5}",
            "ACCENUMB": f"EXG{number}",
            "GENUS": genus,
            "SPECIES": species,
            "ACCENAME": inventor.text(2),
            "ACQDATE": f"{draw.randint(1950, 2020)}{draw.randint(1, 12):02}{draw.randint(1, 28):02}",
            "ORIGCTY": draw.choice(list(COUNTRIES)),
            "COLLSITE": inventor.text(8) if located else "",
            "LATITUDE": f"{draw.randrange(80):02}{draw.randrange(60):02}{draw.randrange(60):02}N" * located,
            "LONGITUDE": f"{draw.randrange(170):03}{draw.randrange(60):02}{draw.randrange(60):02}E" * located,
            "SAMPSTAT": draw.choice(["100", "300", "500"]),
            "STORAGE": draw.choice(["13", "12;13"]),
            "REMARKS": inventor.text(draw.randint(10, 60)),
        }
        yield inventor.spoil(row, faults)


def write_dublin_core(path: Path, count: int, seed: int = 1) -> Path:
    inventor = Inventor(seed)
    draw = inventor.random
    with path.open("w", encoding="utf-8") as file:
        file.write('<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/">')
        file.write("<ListRecords>\n")
        for number in range(count):
            single = {
                "title": inventor.text(draw.randint(5, 14)),
                "creator": f"{inventor.text(1)}, {inventor.text(1)}",
                "description": inventor.text(draw.randint(80, 200)) + ".",
                "date": f"{draw.randint(1990, 2025)}-{draw.randint(1, 12):02}-{draw.randint(1, 28):02}",
                "language": draw.choice(["en", "fr", "de"]),
                "publisher": "Example University Press",
                "type": "info:eu-repo/semantics/article",
                "identifier": f"https://press.example.org/{number}",
            }
            elements = [*inventor.spoil(single, [("title", ""), ("date", "soon")]).items()]
            elements += [
                ("identifier", f"10.5555/example.{number}"),
                *(("subject", inventor.text(2)) for _ in range(3)),
            ]
            elements += [
                ("rights", "https://creativecommons.org/licenses/by/4.0/"),
                ("rights", "info:eu-repo/semantics/openAccess"),
            ]
            body = "".join(f"<dc:{name}>{text}</dc:{name}>" for name, text in elements)
            file.write(f"<record><header><identifier>oai:example:{number}</identifier></header>")
            file.write(f"<metadata><dc>{body}</dc></metadata></record>\n")
        file.write("</ListRecords></OAI-PMH>\n")
    return path


def write_expedition(folder: Path, samples: int) -> list[Path]:
    """Ten samples to an event. The same few are rare, however many there are."""
    inventor = Inventor(1)
    events = (
        {
            "eventID": f"e{n}",
            "locality": inventor.text(4) + " Atlantis" * (n < 2),
            "country": "Peru",
            "yearCollected": str(1600 if n < 2 else 1950 + n % 70),
        }
        for n in range(samples // 10)
    )
    rows = (
        {
            "materialSampleID": f"s{n}",
            "eventID": f"e{n // 10}",
            "genus": "Linckia" if n < 20 else inventor.species()[0],
            "phylum": "Chordata",
        }
        for n in range(samples)
    )
    return [write_tsv(folder / "Events.tsv", events), write_tsv(folder / "Samples.tsv", rows)]
