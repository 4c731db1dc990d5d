"""Which records describe the same material."""

from stook.model.documents import SAME_MATERIAL
from stook.storage.ledger.connection import Ledger

Link = tuple[str, str]
"""A source, and a triple about one of its records."""


def unsettled_marks(ledger: Ledger) -> list[str]:
    """The marks whose links the open transaction may have altered."""
    rows = ledger.execute(
        "SELECT mark FROM touched_marks t WHERE mark GLOB ?"
        " AND (EXISTS (SELECT 1 FROM marks WHERE mark = t.mark LIMIT 1 OFFSET 1)"
        "  OR EXISTS (SELECT 1 FROM material_links WHERE mark = t.mark))",
        (SAME_MATERIAL + "*",),
    )
    return [row[0] for row in rows]


def public_records(ledger: Ledger, mark: str, most: int) -> list[tuple[str, str]]:
    """The source and key of those that have the mark."""
    query = (
        "SELECT r.source, r.key FROM marks m CROSS JOIN records r ON r.id = m.record"
        " CROSS JOIN sources s ON s.name = r.source WHERE m.mark = ? AND NOT s.private LIMIT ?"
    )
    return ledger.execute(query, (mark, most)).fetchall()


def links(ledger: Ledger, mark: str) -> set[Link]:
    return set(ledger.execute("SELECT source, triple FROM material_links WHERE mark = ?", (mark,)))


def set_links(ledger: Ledger, mark: str, wanted: set[Link]) -> None:
    ledger.execute("DELETE FROM material_links WHERE mark = ?", (mark,))
    ledger.executemany("INSERT INTO material_links VALUES (?, ?, ?)", ((mark, *link) for link in wanted))
