"""A Catalogue of Life Data Package: one table NameUsage, or the three tables Name, Taxon and Synonym."""

import re
from collections.abc import Iterator

from stook.model.errors import FatalError
from stook.model.findings import Finding
from stook.pipeline.submit.taxon_lists.packages import Package
from stook.pipeline.submit.taxon_lists.tables import Cells, ListTable, with_header
from stook.pipeline.submit.taxon_lists.usages import Classification, common_names, missing, status_of
from stook.storage.ledger.listed_taxa import Status
from stook.storage.ledger.new_taxa import NameRow, Row, Usage

_FILE_NAME = re.compile(r"(nameusage|name|taxon|synonym|vernacularname)s?\.(?:csv|tsv|tab|txt)")
_TRUE = ("true", "t", "yes", "y", "1")


def entity_of(file_name: str) -> str | None:
    match = _FILE_NAME.fullmatch(file_name.replace("-", "").replace("_", ""))
    return match[1] if match else None


def rows(package: Package) -> Iterator[Row | Finding]:
    tables = {entity: with_header(file()) for name, file in package.files.items() if (entity := entity_of(name))}
    classification = Classification()
    if "nameusage" in tables:
        yield from _name_usages(tables["nameusage"], classification)
    elif "name" in tables and "taxon" in tables:
        # A column of the classification may name a taxon that has a row, so the higher names are kept at hand.
        higher: dict[str, NameRow] = {}
        yield from _names(tables["name"], higher if tables["taxon"].has("family") else None)
        yield from _taxa(tables["taxon"], classification, higher)
        if "synonym" in tables:
            yield from _synonyms(tables["synonym"])
    else:
        message = "A ColDP needs the table NameUsage, or the tables Name and Taxon together."
        raise FatalError("wrong-format", message, package.name)
    yield from classification.implied()
    if "vernacularname" in tables:
        yield from common_names(tables["vernacularname"], "taxonID", "name")


def _whole_rows(table: ListTable, *required: str) -> Iterator[tuple[int, Cells] | Finding]:
    table.require(*required)
    for row in table.rows():
        if isinstance(row, Finding):
            yield row
        elif lacking := [column for column in required if column.lower() not in row[1]]:
            yield missing(lacking[0], table, row[0])
        else:
            yield row


def _name_usages(table: ListTable, classification: Classification) -> Iterator[Usage | Finding]:
    for row in _whole_rows(table, "ID", "scientificName"):
        if isinstance(row, Finding):
            yield row
            continue
        line, cells = row
        status = status_of(cells.get("status", ""))
        if status is not None:
            name, rank, parent = cells["scientificname"], cells.get("rank", "").lower(), cells.get("parentid", "")
            usage = Usage(cells["id"], parent, status, name, rank, name_id="", file=table.file.name, line=line)
            yield usage if status is Status.SYNONYM else classification.placed(usage, cells)


def _names(table: ListTable, higher: dict[str, NameRow] | None) -> Iterator[NameRow | Finding]:
    for row in _whole_rows(table, "ID", "scientificName"):
        if isinstance(row, Finding):
            yield row
            continue
        line, cells = row
        name = NameRow(cells["id"], cells["scientificname"], cells.get("rank", "").lower(), table.file.name, line)
        if higher is not None and " " not in name.name:
            higher[name.id] = name
        yield name


def _taxa(table: ListTable, classification: Classification, higher: dict[str, NameRow]) -> Iterator[Usage | Finding]:
    for row in _whole_rows(table, "ID", "nameID"):
        if isinstance(row, Finding):
            yield row
            continue
        line, cells = row
        status = Status.DOUBTFUL if cells.get("provisional", "").lower() in _TRUE else Status.ACCEPTED
        known = higher.get(cells["nameid"])
        name, rank = (known.name, known.rank) if known else ("", "")
        parent, name_id = cells.get("parentid", ""), cells["nameid"]
        usage = Usage(cells["id"], parent, status, name, rank, name_id=name_id, file=table.file.name, line=line)
        yield classification.placed(usage, cells)


def _synonyms(table: ListTable) -> Iterator[Usage | Finding]:
    for row in _whole_rows(table, "taxonID", "nameID"):
        if isinstance(row, Finding):
            yield row
            continue
        line, cells = row
        if status_of(cells.get("status", "")) is not None:
            taxon, name_id = cells["taxonid"], cells["nameid"]
            yield Usage("", taxon, Status.SYNONYM, name="", rank="", name_id=name_id, file=table.file.name, line=line)
