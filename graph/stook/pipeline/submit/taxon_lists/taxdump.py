"""NCBI's taxdump: `nodes.dmp` has the tree, and `names.dmp` the names."""

from collections.abc import Iterator

from stook.model.errors import FatalError
from stook.pipeline.submit.taxon_lists.packages import Package
from stook.pipeline.submit.taxon_lists.tables import lines
from stook.read import Input
from stook.storage.ledger.listed_taxa import Status
from stook.storage.ledger.new_taxa import CommonName, NameRow, Row, Usage

_SEPARATOR, _END = "\t|\t", "\t|"
_NODE_FIELDS, _NAME_FIELDS = 3, 4
# The other classes, such as "includes", "misspelling" and "type material", are no names of the taxon itself.
_SYNONYMS = ("synonym", "genbank synonym", "equivalent name", "anamorph", "genbank anamorph", "teleomorph")
_COMMON_NAMES = ("common name", "genbank common name")


def rows(package: Package) -> Iterator[Row]:
    for needed in ("nodes.dmp", "names.dmp"):
        if needed not in package.files:
            message = f"A taxdump needs nodes.dmp and names.dmp together, and {needed} is missing."
            raise FatalError("wrong-format", message, package.name)
    nodes, names = package.files["nodes.dmp"](), package.files["names.dmp"]()
    accepted, synonym = Status.ACCEPTED.value, Status.SYNONYM.value
    for line, (taxon, parent, rank) in _fields(nodes, _NODE_FIELDS):
        yield Usage(taxon, parent, accepted, name="", rank=rank, name_id=taxon, file=nodes.name, line=line)
    for line, (taxon, name, _, kind) in _fields(names, _NAME_FIELDS):
        if kind == "scientific name":
            yield NameRow(taxon, name, rank="", file=names.name, line=line)
        elif kind in _SYNONYMS:
            yield Usage("", taxon, synonym, name, rank="", name_id="", file=names.name, line=line)
        elif kind in _COMMON_NAMES:
            yield CommonName(taxon, name, "en")


def _fields(file: Input, count: int) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines(file), 1):
        if text := line.rstrip():
            fields = text.removesuffix(_END).split(_SEPARATOR, count)[:count]
            if not text.endswith(_END) or len(fields) < count or not fields[0].isdigit():
                message = f'The line is cut off, or is not a number and {count - 1} more fields that each end in "|".'
                raise FatalError("unreadable-file", message, file.name, number)
            yield number, fields
