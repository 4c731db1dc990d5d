"""Small invented inputs, and ways to look at what came of them."""

import json
from pathlib import Path

import pyoxigraph as ox

import stook
from stook.model.addresses import DEFAULT_BASE_URL

BASE = DEFAULT_BASE_URL
ROOT = Path(__file__).parents[2]


def resource(number=1, **changes):
    return {
        "pillarName": "Pilier Plante",
        "databaseSource": "Florilege",
        "portalURL": "https://crb.example.org/",
        "identifier": f"EX {number}",
        "name": f"Resource {number}",
        "description": "An invented resource.",
        "dataURL": f"https://crb.example.org/{number}",
        "domain": "Plantae",
        "taxon": "Zea mays",
    } | changes


def accession(number=1, **changes):
    return {"NICODE": "NLD", "INSTCODE": "NLD999", "ACCENUMB": str(number), "GENUS": "Zea"} | changes


def resources(count, **changes):
    return [resource(number, **changes) for number in range(count)]


def json_file(folder, records, name="records.json"):
    (folder / name).write_text(json.dumps(records, indent=1))
    return folder / name


def tsv_file(folder, records, name="records.tsv"):
    columns = list(dict.fromkeys(column for record in records for column in record))
    rows = [columns, *([str(record.get(column, "")) for column in columns] for record in records)]
    (folder / name).write_text("".join("\t".join(row) + "\n" for row in rows))
    return folder / name


def validate(files, **options):
    """Checks files with no hub to compare them with."""
    return stook.Hub(ROOT / "no-such-hub").validate(files, **options)


def brief(report, *levels):
    return [(f.level, f.code, f.line, f.field) for f in report.findings if not levels or f.level in levels]


def tally(report):
    return report.status, report.counts.read, report.counts.accepted, report.counts.rejected


def triples(text, format=ox.RdfFormat.N_TRIPLES):
    return {str(quad.triple) for quad in ox.parse(text, format, base_iri=BASE)}


def exported(hub, source=None):
    return triples(b"".join(hub.export(source, format="ntriples")))


def values(hub, path, subject="?record"):
    """The values at a property path, sorted."""
    pattern = f"?record schema:isPartOf ?source . {subject} {path} ?value"
    return sorted(row["value"] for row in hub.select(f"SELECT ?value {{ {pattern} }}"))
