"""Tells which kind of list a package is, and whose identifiers it has."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding
from stook.model.limits import KIB
from stook.pipeline.submit.taxon_lists import coldp, darwin_core, taxdump
from stook.pipeline.submit.taxon_lists.packages import Package
from stook.pipeline.submit.taxon_lists.tables import ListTable, with_header
from stook.profile.normalise.taxa.identifiers import CATALOGUE_OF_LIFE, GBIF, NCBI, Authority
from stook.read.content import head
from stook.storage.ledger.new_taxa import Row

_METADATA_BYTES = 256 * KIB
_TITLES = {
    "metadata.yaml": re.compile(r"^title: *[\"']?([^\"'\r\n]*)", re.MULTILINE),
    "eml.xml": re.compile(r"<title(?: [^<>]*)?>([^<]*)"),
}
# Both publish many other lists in the same formats, whose identifiers are their authors' own.
_AUTHORITIES = {
    CATALOGUE_OF_LIFE: re.compile(r"(?:the )?catalogue of life(?: checklist)?(?:[ ,-]+[0-9][0-9-]*)?(?: xr)?"),
    GBIF: re.compile(r"gbif backbone taxonomy"),
}
_TAXA_FILE = re.compile(r"(?:taxon|taxa|classification)\.(?:csv|tsv|tab|txt)")
_DARWIN_CORE = "a Darwin Core checklist"


class FoundList(NamedTuple):
    kind: str
    authority: Authority | None
    rows: Iterator[Row | Finding]


def found_list(package: Package) -> FoundList:
    """Where one file was named, those beside it count only if it is a part of the same list."""
    chosen = package.chosen
    named = [chosen] if chosen else list(package.files)
    if any(name.endswith(".dmp") for name in named):
        return FoundList("an NCBI taxdump", NCBI, taxdump.rows(package))
    if _is_described(package):
        return FoundList(_DARWIN_CORE, _authority(package, "eml.xml"), darwin_core.described_rows(package))
    for name in named:
        is_usual = bool(_TAXA_FILE.fullmatch(name))
        if (is_usual or len(named) == 1) and _is_checklist(table := with_header(package.files[name]()), name):
            authority = _authority(package, "eml.xml") if is_usual else None
            return FoundList(_DARWIN_CORE, authority, darwin_core.headed_rows(package, table, is_usual))
    if any(coldp.entity_of(name) or name == "metadata.yaml" for name in named):
        return FoundList("a ColDP", _authority(package, "metadata.yaml"), coldp.rows(package))
    message = "This is no NCBI taxdump, no ColDP, and no Darwin Core checklist with a column scientificName."
    raise FatalError("wrong-format", message, package.name)


def _is_described(package: Package) -> bool:
    if "meta.xml" not in package.files:
        return False
    return package.chosen in (None, "meta.xml", "eml.xml") or f">{package.chosen}<" in _start(package, "meta.xml")


def _is_checklist(table: ListTable, name: str) -> bool:
    return table.has("scientificname") and coldp.entity_of(name) not in ("name", "nameusage")


def _authority(package: Package, metadata: str) -> Authority | None:
    match = _TITLES[metadata].search(_start(package, metadata)) if metadata in package.files else None
    title = match[1].strip() if match else ""
    return next((authority for authority, pattern in _AUTHORITIES.items() if pattern.fullmatch(title)), None)


def _start(package: Package, name: str) -> str:
    return head(package.files[name](), _METADATA_BYTES).decode("utf-8-sig", errors="replace").lower()
