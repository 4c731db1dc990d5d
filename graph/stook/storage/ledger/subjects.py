"""The things that statements describe, found by how their IRIs start."""

from stook.storage.ledger.connection import Ledger


def starting_with(ledger: Ledger, prefix: str, most: int) -> list[str]:
    # An IRI is stored in ASCII, in which DEL comes last.
    rows = ledger.execute(
        "SELECT DISTINCT substr(triple, 2, instr(triple, '>') - 2) FROM statements"
        " WHERE triple BETWEEN :start AND :start || char(127) ORDER BY triple LIMIT :most",
        {"start": f"<{prefix}", "most": most},
    )
    return [row[0] for row in rows]
