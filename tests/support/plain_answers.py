"""Reads providers' files with the standard library alone, so that answers can be had without any of Stook's code."""

import csv
import gzip
import json
import math
import re
from dataclasses import dataclass
from xml.etree import ElementTree

OAI = "{http://www.openarchives.org/OAI/2.0/}"
DC = "{http://purl.org/dc/elements/1.1/}"
EARTH_RADIUS_METRES = 6_371_009
COUNTRY_CODES = {"France": "FRA"}


@dataclass(frozen=True)
class Material:
    source: str
    key: str
    institute: str | None
    number: str
    genus: str
    species: str
    subtaxon: str
    country: str | None
    collected: str | None = None
    point: tuple[float, float] | None = None


@dataclass(frozen=True)
class Work:
    source: str
    key: str
    published: str
    licences: list[str]
    orcids: list[str]


def passports(source, file):
    """A row counts if it has an FAO code and repeats no earlier row."""
    found = {}
    with file.open(encoding="latin-1", newline="") as lines:
        for row in csv.DictReader(lines, delimiter="\t"):
            key = f"{row['INSTCODE']}:{row['ACCENUMB']}:{row['GENUS']}"
            if re.fullmatch(r"[A-Z]{3}\d{3,4}", row["INSTCODE"]) and key not in found:
                found[key] = Material(
                    source=source,
                    key=key,
                    institute=row["INSTCODE"],
                    number=row["ACCENUMB"],
                    genus=row["GENUS"],
                    species=row["SPECIES"].split()[0].lower(),
                    subtaxon=row["SUBTAXA"],
                    country=row["ORIGCTY"],
                    collected=first_day(row["COLLDATE"]),
                    point=point_of(row),
                )
    return list(found.values())


def germplasm(source, file):
    return [
        Material(
            source=source,
            key=f"germplasm:{entry['germplasmDbId']}",
            institute=entry.get("instituteCode"),
            number=entry["accessionNumber"],
            genus=entry["genus"],
            species=entry["species"],
            subtaxon=entry.get("subtaxon", ""),
            country=COUNTRY_CODES.get(entry.get("countryOfOriginCode")),
        )
        for entry in json.loads(gzip.decompress(file.read_bytes()))
    ]


def dublin_core(source, file):
    """A record counts if it has a creator."""
    return [
        Work(
            source=source,
            key=record.findtext(f"{OAI}header/{OAI}identifier"),
            published=first_day(record.findtext(f".//{DC}date")),
            licences=[rights.text for rights in record.iter(f"{DC}rights")],
            orcids=[],
        )
        for record in ElementTree.parse(file).iter(f"{OAI}record")
        if record.findtext(f".//{DC}creator")
    ]


def openaire(source, file):
    return [
        Work(
            source=source,
            key=product["id"],
            published=first_day(product["publicationDate"]),
            licences=[instance.get("license") or "" for instance in product["instances"]],
            orcids=[author["pid"]["id"]["value"].upper() for author in product["authors"] if author.get("pid")],
        )
        for product in map(json.loads, file.read_bytes().splitlines())
    ]


def first_day(text):
    match = re.match(r"(\d{4})-?(\d\d)?-?(\d\d)?", text)
    return "-".join(match.groups("01")) if match else None


def point_of(row):
    """Longitude and latitude."""
    cells = row.get("LONDEC") or row.get("DECLONGITUDE"), row.get("LATDEC") or row.get("DECLATITUDE")
    return tuple(float(cell.replace(",", ".")) for cell in cells) if all(cells) else None


def metres_between(one, other):
    longitude, latitude, other_longitude, other_latitude = map(math.radians, (*one, *other))
    north = math.sin((other_latitude - latitude) / 2) ** 2
    east = math.cos(latitude) * math.cos(other_latitude) * math.sin((other_longitude - longitude) / 2) ** 2
    return 2 * EARTH_RADIUS_METRES * math.asin(math.sqrt(north + east))
