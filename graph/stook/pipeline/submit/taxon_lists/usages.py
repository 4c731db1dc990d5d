"""What ColDP and Darwin Core have in common: statuses, languages, and a classification that is given in columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import pycountry

from stook.model.findings import Finding, Level
from stook.pipeline.submit.taxon_lists.tables import Cells, ListTable, term
from stook.storage.ledger.listed_taxa import Status
from stook.storage.ledger.new_taxa import CommonName, Usage

_RANK_COLUMNS = (
    *("kingdom", "phylum", "subphylum", "class", "subclass", "order", "suborder"),
    *("superfamily", "family", "subfamily", "tribe", "subtribe", "genus"),
)
_NO_USAGES = ("misapplied", "barename")
_LANGUAGE_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z0-9]{2,8})*")


def status_of(text: str) -> Status | None:
    """There is none for a name that does not stand for its taxon, such as a misapplied one."""
    status = term(text)
    if status.startswith(_NO_USAGES):
        return None
    if "synonym" in status:
        return Status.SYNONYM
    return Status.ACCEPTED if status in ("", "accepted", "acceptedname", "valid") else Status.DOUBTFUL


def missing(column: str, table: ListTable, line: int) -> Finding:
    return Finding(Level.ERROR, "missing-value", f"{column} is missing.", table.file.name, line, field=column)


def common_names(table: ListTable, taxon_column: str, name_column: str) -> Iterator[CommonName | Finding]:
    table.require(taxon_column, name_column)
    taxon, name = term(taxon_column), term(name_column)
    for row in table.rows():
        if isinstance(row, Finding):
            yield row
        elif taxon in row[1] and name in row[1]:
            yield CommonName(row[1][taxon], row[1][name], _language_tag(row[1].get("language", "").lower()))


@lru_cache(maxsize=8192)
def _language_tag(text: str) -> str:
    """The shortest tag, from a code of two or three letters or an English name."""
    code = match[1] if (match := _LANGUAGE_TAG.fullmatch(text)) else ""
    languages = pycountry.languages
    found = languages.get(alpha_2=code) or languages.get(alpha_3=code) or languages.get(bibliographic=code)
    found = found or languages.get(name=text)
    return str(getattr(found, "alpha_2", found.alpha_3)) if found and found.type != "S" else ""


@dataclass
class Classification:
    """Makes a tree of the columns `kingdom` to `genus`, for the taxa that name no parent.

    A taxon that only those columns tell of is identified by its path, such as `>Plantae>Rosales`.
    """

    _implied: dict[str, Usage] = field(default_factory=dict)
    _with_rows: dict[str, str] = field(default_factory=dict)
    """For the paths of taxa that have a row of their own, its identifier."""

    def placed(self, usage: Usage, cells: Cells) -> Usage:
        if usage.parent:
            return usage
        path = ""
        for rank in _RANK_COLUMNS:
            name = cells.get(rank)
            if rank == usage.rank or name == usage.name:
                break
            if name:
                parent, path = path, f"{path}>{name}"
                if path not in self._implied:
                    self._implied[path] = usage._replace(
                        id=path, parent=parent, status=Status.ACCEPTED, name=name, rank=rank, name_id=""
                    )
        if usage.name and " " not in usage.name:
            self._with_rows.setdefault(f"{path}>{usage.name}", usage.id)
        return usage._replace(parent=path)

    def implied(self) -> Iterator[Usage]:
        """Where the taxon has a row, its path is a nameless step to it."""
        for path, usage in self._implied.items():
            own = self._with_rows.get(path)
            yield usage._replace(parent=own, name="", rank="") if own else usage
