"""Links the records of one work to a representative. The outcome depends on what is held, never on its order."""

from collections import defaultdict
from collections.abc import Iterable

from stook.model.addresses import document_iri, links_owner, source_iri
from stook.model.documents import SAME_IDENTIFIER, SAME_WORK
from stook.model.terms import named
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import duplicates, records, statements
from stook.storage.ledger.connection import Ledger

Marks = dict[int, list[str]]


def relink(ledger: Ledger) -> None:
    waiting = duplicates.unsettled(ledger)
    while waiting:
        marks = _connected(ledger, waiting.pop())
        waiting -= marks.keys()
        for group in works(marks):
            held = {record: records.address(ledger, record) for record in group}
            several_sources = len({source for source, _ in held.values()}) > 1
            first = min(group, key=lambda record: _precedence(ledger, *held[record])) if several_sources else None
            for record in group:
                _link(ledger, record, first)


def works(marks: Marks) -> list[set[int]]:
    """Records that share an identifier are one work. So are those that look alike, unless identifiers conflict."""
    work_of = {record: {record} for record in marks}

    def join(members: Iterable[int]) -> None:
        whole = set[int]().union(*{id(work_of[record]): work_of[record] for record in members}.values())
        work_of.update(dict.fromkeys(whole, whole))

    sharing = defaultdict(list)
    for record, own in marks.items():
        for mark in own:
            sharing[mark].append(record)
    identified = {record for mark, members in sharing.items() if mark.startswith(SAME_IDENTIFIER) for record in members}
    for mark in (mark for mark in sharing if mark.startswith(SAME_IDENTIFIER)):
        join(sharing[mark])
    for members in (members for mark, members in sharing.items() if mark.startswith(SAME_WORK)):
        conflict = len({id(work_of[record]) for record in members if record in identified}) > 1
        join(record for record in members if not (conflict and record in identified))
    return list({id(group): group for group in work_of.values()}.values())


def _connected(ledger: Ledger, start: int) -> Marks:
    found: Marks = {}
    followed: set[str] = set()
    waiting = {start}
    while waiting:
        record = waiting.pop()
        document = records.by_number(ledger, record).document
        marks = document.marks if document else []
        found[record] = [mark for mark in marks if mark.startswith((SAME_IDENTIFIER, SAME_WORK))]
        for mark in set(found[record]) - followed:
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
