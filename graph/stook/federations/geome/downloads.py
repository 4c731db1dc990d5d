"""Query results as the zip files that GEOME's clients unpack."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator

from stook.federations.geome.configuration.model import BCID, ENTITY, EXPEDITION_CODE, Configuration, Entity
from stook.federations.geome.query import Found
from stook.federations.geome.records import Flat, Flattener, parent_of
from stook.model.findings import printable
from stook.output.reports.tables import csv_lines
from stook.profile.normalise.values import texts
from stook.storage.ledger.connection import Ledger

_IN_HEADER = ("marker", "tissueID", "genus", "specificEpithet")


def archive(ledger: Ledger, found: Found, query: str, resolver: str) -> bytes:
    """A CSV file for each sheet, and a FASTA file for each marker, whose parents are then added."""
    configuration, flattener = found.configuration, Flattener(ledger)
    chosen = {alias: dict.fromkeys(numbers) for alias, numbers in found.records.items()}
    files: dict[str, list[str]] = defaultdict(list)

    def with_ancestors(number: int | None) -> Iterator[tuple[int, Flat]]:
        while number:
            yield number, flattener.cells(number)
            number = parent_of(ledger, number, configuration)

    for alias in [alias for alias in chosen if configuration.by_alias[alias].type == "Fasta"]:
        for line in map(list, map(with_ancestors, chosen.pop(alias))):
            for number, flat in line[1:]:
                chosen.setdefault(flat[ENTITY], {})[number] = None
            merged = {name: value for _, flat in line[::-1] for name, value in flat.items()}
            tags = "".join(f" [{name} = {printable(merged.get(name, ''))}]" for name in _IN_HEADER)
            name = re.sub(r"[^\w-]", "_", merged.get("marker", "sequences"))
            files[f"{name}.fasta"].append(f">{resolver}{merged[BCID]}{tags}\n{merged['sequence']}\n")
    for sheet, entities in _sheets(configuration, chosen).items():
        aliases = {entity.concept_alias for entity in entities}
        rows, covered = list[Flat](), set[int]()
        for entity in reversed(entities):
            for number in (number for number in chosen[entity.concept_alias] if number not in covered):
                line = [pair for pair in with_ancestors(number) if pair[1][ENTITY] in aliases]
                covered.update(each for each, _ in line)
                rows.append({name: value for _, flat in line[::-1] for name, value in flat.items()})
        columns = [
            *dict.fromkeys(column for entity in entities for column in entity.columns),
            EXPEDITION_CODE,
            "projectId",
            BCID,
        ]
        # GEOME ends every line with a comma, and its clients drop the last column.
        cells = ([*(" ".join(texts(row.get(column))) for column in columns), ""] for row in rows)
        files[f"{sheet}_output.csv"] += csv_lines([*columns, ""], cells)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, pieces in (files | {"meta.txt": [f"Query: {printable(query)}\n"]}).items():
            zipped.writestr(name, "".join(pieces))
    return output.getvalue()


def _sheets(configuration: Configuration, chosen: dict[str, dict[int, None]]) -> dict[str, list[Entity]]:
    sheets = defaultdict(list)
    for entity in configuration.parents_first:
        if chosen.get(entity.concept_alias):
            sheets[entity.worksheet or entity.concept_alias].append(entity)
    return sheets
