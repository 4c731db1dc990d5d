"""Gives the records of format version 1 what the hub now adds to each record. Call this while publishing afresh."""

from collections.abc import Iterator

from stook.model.addresses import document_iri
from stook.model.documents import Document
from stook.pipeline.publish.derived_tables import follow_swaps
from stook.profile.connect import connected
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap

_VERSIONS_AT_A_TIME = 1000
_VERSIONS = """
SELECT v.id, r.id, r.source, r.key, v.document, r.version = v.id, s.private
FROM versions v JOIN records r ON r.id = v.record LEFT JOIN sources s ON s.name = r.source
WHERE v.id > ? AND v.document NOTNULL ORDER BY v.id LIMIT ?
"""


def connect_stored_records(ledger: Ledger) -> None:
    follow_swaps(ledger, _rewritten(ledger))


def _rewritten(ledger: Ledger) -> Iterator[Swap]:
    """Earlier versions are rewritten too, so that a rollback loses nothing. Only the present ones are yielded."""
    last = 0
    while rows := ledger.execute(_VERSIONS, (last, _VERSIONS_AT_A_TIME)).fetchall():
        for version, record, source, key, packed, is_present, is_private in rows:
            old = Document.unpack(packed)
            new = connected(old, document_iri(source, key))
            digest, packed_anew = new.pack()
            ledger.execute("UPDATE versions SET hash = ?, document = ? WHERE id = ?", (digest, packed_anew, version))
            if is_present:
                ledger.execute("UPDATE records SET hash = ?, fingerprint = NULL WHERE id = ?", (digest, record))
                yield Swap(record, source, key, old, new, was_shown=not is_private, is_shown=not is_private)
        last = rows[-1][0]
