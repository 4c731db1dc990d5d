"""Links the records of one work to a representative. The outcome depends on what is held, never on its order."""

from stook.model.addresses import document_iri, links_owner, source_iri
from stook.model.documents import NO_DOCUMENT
from stook.model.terms import named
from stook.pipeline.publish.duplicates.evidence import Evidence, evidence_of
from stook.pipeline.publish.duplicates.grouping import works
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import duplicates, records, statements
from stook.storage.ledger.connection import Ledger


def relink(ledger: Ledger) -> None:
    waiting = duplicates.unsettled(ledger)
    while waiting:
        connected = _connected(ledger, waiting.pop())
        waiting -= connected.keys()
        for work in works(connected):
            held = {record: records.address(ledger, record) for record in work}
            several_sources = len({source for source, _ in held.values()}) > 1
            first = min(work, key=lambda record: _precedence(ledger, *held[record])) if several_sources else None
            for record in work:
                _link(ledger, record, first)


def _connected(ledger: Ledger, start: int) -> dict[int, Evidence]:
    """All records that can be reached from one by way of shared marks."""
    found = {}
    followed: set[str] = set()
    waiting = {start}
    while waiting:
        record, source, key, document = records.by_number(ledger, waiting.pop())
        found[record] = evidence = evidence_of(document or NO_DOCUMENT, document_iri(source, key))
        for mark in (evidence.identifiers | evidence.likenesses) - followed:
            followed.add(mark)
            waiting.update(other for other in duplicates.marked(ledger, mark) if other not in found)
    return found


def _precedence(ledger: Ledger, source: str, key: str) -> tuple[int, str, str]:
    rule = profile_of(ledger, source).spec.duplicates
    return rule.rank if rule else 0, source, key


def _link(ledger: Ledger, record: int, representative: int | None) -> None:
    before = duplicates.representative_of(ledger, record)
    if before == representative:
        return
    duplicates.link(ledger, record, representative)
    records.outdate(ledger, (record, before, representative))
    source, key = records.address(ledger, record)
    for target, step in ((before, -1), (representative, 1)):
        if target is not None and target != record:
            ends = document_iri(source, key), document_iri(*records.address(ledger, target))
            triple = f"<{ends[0]}> {named('triple:isDuplicateOf')} <{ends[1]}> .\n"
            statements.adjust(ledger, links_owner(source), source_iri(source), {triple: step})
