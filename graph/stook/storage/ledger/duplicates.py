"""Which records describe the same work."""

from stook.model.documents import SAME_IDENTIFIER, SAME_WORK
from stook.storage.ledger.connection import Ledger


def unsettled(ledger: Ledger) -> set[int]:
    """The records whose links the open transaction may have altered."""
    rows = ledger.execute(
        "SELECT record FROM duplicates WHERE representative IN"
        "  (SELECT representative FROM swaps CROSS JOIN duplicates USING (record))"
        " UNION SELECT m.record FROM touched_marks t CROSS JOIN marks m ON m.mark = t.mark"
        "  WHERE (t.mark GLOB :identifier OR t.mark GLOB :work)"
        "  AND EXISTS (SELECT 1 FROM marks other WHERE other.mark = m.mark AND other.record <> m.record)",
        {"identifier": SAME_IDENTIFIER + "*", "work": SAME_WORK + "*"},
    )
    return {row[0] for row in rows}


def unsettle_all(ledger: Ledger) -> None:
    ledger.execute("INSERT OR IGNORE INTO touched_marks SELECT mark FROM marks GROUP BY mark HAVING count(*) > 1")


def marked(ledger: Ledger, mark: str) -> list[int]:
    return [row[0] for row in ledger.execute("SELECT record FROM marks WHERE mark = ?", (mark,))]


def representative_of(ledger: Ledger, record: int) -> int | None:
    row = ledger.execute("SELECT representative FROM duplicates WHERE record = ?", (record,)).fetchone()
    return row[0] if row else None


def link(ledger: Ledger, record: int, representative: int | None) -> None:
    ledger.execute("DELETE FROM duplicates WHERE record = ?", (record,))
    if representative is not None:
        ledger.execute("INSERT INTO duplicates VALUES (?, ?)", (record, representative))


def exist(ledger: Ledger) -> bool:
    return ledger.execute("SELECT 1 FROM duplicates LIMIT 1").fetchone() is not None


def represented_by(ledger: Ledger, record: int) -> list[int]:
    rows = ledger.execute("SELECT record FROM duplicates WHERE representative = ?1 AND record <> ?1", (record,))
    return [row[0] for row in rows]
