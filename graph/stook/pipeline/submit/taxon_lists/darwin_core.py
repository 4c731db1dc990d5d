"""A Darwin Core checklist: an archive that `meta.xml` describes, or a table of taxa with a header."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree import ElementTree

from stook.model.errors import FatalError
from stook.model.findings import Finding, quoted
from stook.pipeline.submit.taxon_lists.packages import Package, plain_name
from stook.pipeline.submit.taxon_lists.tables import Cells, ListTable, term, with_header
from stook.pipeline.submit.taxon_lists.usages import Classification, common_names, missing, status_of
from stook.profile.normalise.taxa.keys import without_authors
from stook.read import Input
from stook.read.content import head
from stook.storage.ledger.listed_taxa import Status
from stook.storage.ledger.new_taxa import Row, Usage

_COMMON_NAMES_FILE = re.compile(r"vernacular[_-]?(?:names?)?\.(?:csv|tsv|tab|txt)")
# The name of one of these starts with its genus's, which is all that would be left without authors.
_WITHIN_GENUS = ("subgenus", "section", "subsection", "series", "subseries", "infragenericname")
_KEPT_WHOLE = (*_WITHIN_GENUS, "cultivar", "strain", "unranked")


def described_rows(package: Package) -> Iterator[Row | Finding]:
    descriptor = package.files["meta.xml"]()
    archive = _parsed(descriptor)
    cores = [each for each in archive.findall("{*}core") if term(each.get("rowType", "")) == "taxon"]
    if not cores:
        raise FatalError("wrong-format", "The archive is no checklist: its core is not Taxon.", descriptor.name)
    others = [each for each in archive.findall("{*}extension") if term(each.get("rowType", "")) == "vernacularname"]
    taxa = _tables(cores[0], package, descriptor)
    return _rows(taxa, [table for each in others for table in _tables(each, package, descriptor)])


def headed_rows(package: Package, taxa: ListTable, with_common_names: bool) -> Iterator[Row | Finding]:
    beside = [file for name, file in package.files.items() if with_common_names and _COMMON_NAMES_FILE.fullmatch(name)]
    return _rows([taxa], [with_header(file()) for file in beside])


def _rows(taxa: list[ListTable], vernacular: list[ListTable]) -> Iterator[Row | Finding]:
    classification = Classification()
    # Extensions refer to the core's `id`, and the core's own columns to `taxonID`. They are nearly always the same.
    taxon_ids: dict[str, str] = {}
    for table in taxa:
        table.require("scientificName")
        for row in table.rows():
            if isinstance(row, Finding):
                yield row
                continue
            line, cells = row
            if cells.get("id") and cells.get("taxonid", cells["id"]) != cells["id"]:
                taxon_ids[cells["id"]] = cells["taxonid"]
            yield from _usage(table, line, cells, classification)
    yield from classification.implied()
    for table in vernacular:
        for name in common_names(table, "id" if table.has("id") else "taxonID", "vernacularName"):
            if isinstance(name, Finding) or not table.has("id"):
                yield name
            else:
                yield name._replace(taxon=taxon_ids.get(name.taxon, name.taxon))


def _usage(table: ListTable, line: int, cells: Cells, classification: Classification) -> Iterator[Usage | Finding]:
    if "scientificname" not in cells:
        yield missing("scientificName", table, line)
        return
    status = status_of(cells.get("taxonomicstatus", ""))
    if status is None:
        return
    identifier = cells.get("taxonid") or cells.get("id") or f">{line}"
    accepted = cells.get("acceptednameusageid", identifier)
    rank = cells.get("taxonrank", "").lower()
    parent = cells.get("parentnameusageid", "")
    usage = Usage(identifier, parent, status, _name(cells, rank), rank, name_id="", file=table.file.name, line=line)
    if accepted != identifier:
        yield usage._replace(status=Status.SYNONYM, parent=accepted)
    elif status is Status.SYNONYM or _names_another(cells):
        yield missing("acceptedNameUsageID", table, line)
    else:
        yield classification.placed(usage, cells)


def _names_another(cells: Cells) -> bool:
    accepted = cells.get("acceptednameusage")
    if not accepted or "acceptednameusageid" in cells:
        return False
    return without_authors(accepted) != without_authors(cells["scientificname"])


def _name(cells: Cells, rank: str) -> str:
    whole, authors = cells["scientificname"], cells.get("scientificnameauthorship")
    name = whole.removesuffix(f" {authors}") if authors else whole
    if term(rank) in _KEPT_WHOLE:
        return name
    bare = without_authors(name)
    # Otherwise the second word of "Zea Mays" would be taken for an author.
    return name if rank == "species" and " " not in bare else bare


def _parsed(descriptor: Input) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(head(descriptor, descriptor.limits.max_cell_characters))
    except ElementTree.ParseError as error:
        message = f"The file is not well-formed XML: {error}."
        raise FatalError("unreadable-file", message, descriptor.name, error.position[0]) from None


def _tables(element: ElementTree.Element, package: Package, descriptor: Input) -> list[ListTable]:
    """The defaults are those of the Darwin Core text guide."""
    fields = element.findall("{*}field")
    identifiers = [*element.findall("{*}id"), *element.findall("{*}coreid")]
    delimiter = element.get("fieldsTerminatedBy", ",").replace("\\t", "\t")
    quote = element.get("fieldsEnclosedBy", '"')
    try:
        columns = [(int(each.attrib["index"]), term(each.attrib["term"])) for each in fields if "index" in each.attrib]
        columns += [(int(each.attrib["index"]), "id") for each in identifiers]
        defaults = {term(each.attrib["term"]): each.attrib["default"] for each in fields if each.get("default")}
        header_lines = int(element.get("ignoreHeaderLines") or 0)
        encoding = descriptor.encoding or codecs.lookup(element.get("encoding") or "utf-8").name
        "".encode(encoding)
        if len(delimiter) != 1 or len(quote) > 1 or delimiter == quote or any(index < 0 for index, _ in columns):
            raise ValueError("its delimiter, its quote or an index")
    except (LookupError, ValueError) as error:
        message = f"The description of a table is incomplete or wrong: {error}."
        raise FatalError("unreadable-file", message, descriptor.name) from None
    tables = []
    for location in element.findall("{*}files/{*}location"):
        name = (location.text or "").strip()
        if plain_name(name) not in package.files:
            raise FatalError("unreadable-file", f"It names {quoted(name)}, which is not there.", descriptor.name)
        file = replace(package.files[plain_name(name)](), encoding=encoding)
        tables.append(ListTable(file, delimiter, quote, columns, header_lines, defaults=defaults))
    return tables
