"""Invented expeditions and configurations."""

import csv
import json

import stook
from support.samples import ROOT

HASHED = {
    "entities": [
        {"conceptAlias": "Event", "worksheet": "Samples", "hashed": True},
        {"conceptAlias": "Sample"},
        {"conceptAlias": "Tissue", "worksheet": "Samples", "generateID": True},
        {"conceptAlias": "fastaSequence"},
        {"conceptAlias": "fastqMetadata"},
    ]
}
"""A project with one sheet for events, samples and tissues."""
PLACE = {"locality": "Reef", "country": "Indonesia", "yearCollected": "2008"}


def network():
    return json.loads((ROOT / "mappings/geome/network.json").read_text())


def written(folder, document, name="config.json"):
    (folder / name).write_text(json.dumps(document))
    return folder / name


def sheets(folder, **rows):
    """A CSV file for each sheet."""
    for name, each in rows.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(column for row in each for column in row)))
            writer.writeheader()
            writer.writerows(each)
    return [folder / f"{name}.csv" for name in rows]


def check(files, **options):
    return stook.Hub(ROOT / "no-such-hub").geome.validate(files, **options)


def locals_of(hub, entity, query="*"):
    """Each record's local identifier, which follows the digit that ends its root."""
    return [
        row["bcid"].removeprefix("ark:/99999/fk4").partition("2")[2]
        for row in hub.geome.records(entity, query).get(entity, [])
    ]
