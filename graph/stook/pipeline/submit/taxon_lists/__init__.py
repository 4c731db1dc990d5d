"""Loads a list of taxa, which replaces the one before it. See docs/taxa.md."""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from stook.model.addresses import SHARED_GRAPH
from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, counted, quoted
from stook.pipeline.publish import publishing
from stook.pipeline.report import Counts, FindingLog, Report
from stook.pipeline.submit.taxon_lists.formats import FoundList, found_list
from stook.pipeline.submit.taxon_lists.packages import open_package
from stook.profile.normalise.taxa.keys import name_key, with_rank_word
from stook.read import Input
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import new_taxa, taxon_claims
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.new_taxa import ListFault, Row, Sizes

TAXA = "taxa"
_FAULTS = {
    "repeated": ("duplicate-key", "The identifier {} is repeated."),
    "nameless": ("link-missing", "The list has no scientific name with the identifier {}."),
    "unknown": ("link-missing", "The synonym's taxon {} is not an accepted taxon of the list."),
    "orphan": ("unknown-parent", "The parent {} is not an accepted taxon of the list; the taxon has no ancestors."),
    "circle": ("bad-format", "The taxon {} is its own ancestor."),
}


@dataclass
class _Log:
    findings: FindingLog = field(default_factory=FindingLog)

    def rows_among(self, items: Iterable[Row | Finding]) -> Iterator[Row]:
        for item in items:
            if isinstance(item, Finding):
                self.findings.append(item)
            else:
                yield item

    def note(self, level: Level, faults: Iterable[ListFault]) -> None:
        for fault in faults:
            code, message = _worded(fault)
            self.findings.append(Finding(level, code, message, fault.file, fault.line, value=fault.value))


def load_taxa(folder: DataFolder, given: Input) -> Report:
    """The taxa that are in use are described anew in the same transaction."""
    log = _Log()
    with (
        folder.writing() as ledger,
        tempfile.TemporaryDirectory(dir=folder.work) as scratch,
        new_taxa.attached(ledger, folder.work / "taxa.sqlite"),
    ):
        try:
            found = found_list(open_package(given, Path(scratch)))
            with publishing(folder, ledger):
                counts = _replace(ledger, found, given.name, log)
        except FatalError as error:
            log.findings.append(error.finding)
            return Report("aborted", Counts(), log.findings, TAXA)
    return Report("published", counts, log.findings, profile=TAXA, source=TAXA)


def _replace(ledger: Ledger, found: FoundList, file: str, log: _Log) -> Counts:
    new_taxa.put(ledger, log.rows_among(found.rows))
    _refuse(new_taxa.repeated_name(ledger))
    log.note(Level.ERROR, new_taxa.replace_taxa(ledger))
    log.note(Level.WARNING, new_taxa.orphans(ledger))
    _refuse(new_taxa.own_ancestor(ledger))
    change = new_taxa.replace_names(ledger, _key, found.authority.name if found.authority else "")
    sizes = new_taxa.sizes(ledger)
    if not sizes.taxa:
        raise FatalError("no-records", "The list holds no taxon.", file)
    taxon_claims.touch_all_taxa(ledger, SHARED_GRAPH)
    log.findings.append(Finding(Level.MESSAGE, "list-loaded", _summary(found, sizes), file))
    accepted, rejected = sizes.taxa + sizes.synonyms, log.findings.levels[Level.ERROR.value]
    added = accepted - change.changed - change.unchanged
    return Counts(read=accepted + rejected, accepted=accepted, rejected=rejected, added=added, **change._asdict())


def _key(name: str, rank: str) -> str:
    return name_key(with_rank_word(name, rank))


def _worded(fault: ListFault) -> tuple[str, str]:
    code, message = _FAULTS[fault.cause]
    return code, message.format(quoted(fault.value))


def _refuse(fault: ListFault | None) -> None:
    if fault:
        raise FatalError(*_worded(fault), fault.file, fault.line, value=fault.value)


def _summary(found: FoundList, sizes: Sizes) -> str:
    contents = (
        f"It is {found.kind} with {counted(sizes.taxa, 'accepted name')}, {counted(sizes.synonyms, 'synonym')} "
        f"and {counted(sizes.common_names, 'common name')}."
    )
    if found.authority:
        return f"{contents} Taxa are linked to {found.authority.name}."
    return f"{contents} Its authority is not known, so only identifiers that are IRIs are linked."
