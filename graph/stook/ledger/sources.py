"""Sources, and the profiles that they were submitted under."""

from dataclasses import asdict, dataclass, fields

from stook.errors import NotFoundError
from stook.ledger.connection import Ledger


@dataclass(frozen=True)
class Source:
    """One provider's set of records. Times are ISO 8601 in UTC."""

    name: str
    profile: str
    profile_version: str
    created: str
    modified: str
    title: str | None = None
    description: str | None = None
    provider: str | None = None
    licence: str | None = None
    records: int = 0
    triples: int = 0
    scope: str | None = None
    """The value by which its files name it, under a profile where they do."""


_COLUMNS = [field.name for field in fields(Source)]
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM sources"


def all_sources(ledger: Ledger) -> list[Source]:
    return [Source(*row) for row in ledger.execute(f"{_SELECT} ORDER BY name")]


def find(ledger: Ledger, name: str) -> Source | None:
    row = ledger.execute(f"{_SELECT} WHERE name = ?", (name,)).fetchone()
    return Source(*row) if row else None


def get(ledger: Ledger, name: str) -> Source:
    source = find(ledger, name)
    if source is None:
        raise NotFoundError(f"there is no source named {name!r}")
    return source


def save(ledger: Ledger, source: Source) -> None:
    marks = ", ".join(f":{column}" for column in _COLUMNS)
    ledger.execute(f"INSERT OR REPLACE INTO sources ({', '.join(_COLUMNS)}) VALUES ({marks})", asdict(source))


def grow(ledger: Ledger, name: str, records: int, triples: int) -> None:
    ledger.execute(
        "UPDATE sources SET records = records + ?, triples = triples + ? WHERE name = ?", (records, triples, name)
    )


def keep_profile(ledger: Ledger, version: str, files: str) -> None:
    ledger.execute("INSERT OR IGNORE INTO profiles VALUES (?, ?)", (version, files))


def profile_files(ledger: Ledger, version: str) -> str:
    return str(ledger.execute("SELECT files FROM profiles WHERE version = ?", (version,)).fetchone()[0])
