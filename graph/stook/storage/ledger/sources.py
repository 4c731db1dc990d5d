"""Sources, and the profiles that they were submitted under."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields

from stook.model.errors import NotFoundError
from stook.model.values import Json
from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class SourceEntry:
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
    private: bool = False
    keep_last_good: bool = False
    """Whether a record that is now rejected stays as it was last accepted."""
    awaiting_submission: int = 0
    """How many of its records were stored without their fields as read."""
    lacking: dict[str, int] = field(default_factory=dict)
    """For each recommended property, how many records do not have it."""
    contact: str | None = None
    keywords: str | None = None
    """The steward's, one to a line."""
    homepage: str | None = None

    @property
    def keyword_list(self) -> list[str]:
        return self.keywords.split("\n") if self.keywords else []

    @property
    def completeness(self) -> dict[str, float]:
        """For each recommended property, the share of records that have it."""
        return completeness(self.lacking, self.records)


_COLUMNS = [each.name for each in fields(SourceEntry)]
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM sources"


def all_sources(ledger: Ledger) -> list[SourceEntry]:
    return [_source(row) for row in ledger.execute(f"{_SELECT} ORDER BY name")]


def public_sources(ledger: Ledger) -> list[SourceEntry]:
    """Those that a generation is made of."""
    return [source for source in all_sources(ledger) if not source.private]


def is_private(ledger: Ledger, name: str) -> bool:
    return bool(ledger.execute("SELECT 1 FROM sources WHERE name = ? AND private", (name,)).fetchone())


def find(ledger: Ledger, name: str) -> SourceEntry | None:
    row = ledger.execute(f"{_SELECT} WHERE name = ?", (name,)).fetchone()
    return _source(row) if row else None


def get(ledger: Ledger, name: str) -> SourceEntry:
    source = find(ledger, name)
    if source is None:
        raise NotFoundError(f"there is no source named {name!r}")
    return source


def save(ledger: Ledger, source: SourceEntry) -> None:
    parameters = ", ".join(f":{column}" for column in _COLUMNS)
    values = asdict(source) | {"lacking": json.dumps(source.lacking)}
    ledger.execute(f"INSERT OR REPLACE INTO sources ({', '.join(_COLUMNS)}) VALUES ({parameters})", values)


def remove(ledger: Ledger, name: str) -> None:
    ledger.execute("DELETE FROM sources WHERE name = ?", (name,))


def record_hashes(ledger: Ledger, name: str) -> Iterator[bytes]:
    query = "SELECT hash FROM records WHERE source = ? AND hash NOTNULL ORDER BY key"
    return (row[0] for row in ledger.execute(query, (name,)))


def keep_profile(ledger: Ledger, version: str, files: str) -> None:
    ledger.execute("INSERT OR IGNORE INTO profiles VALUES (?, ?)", (version, files))


def profile_files(ledger: Ledger, version: str) -> str:
    return str(ledger.execute("SELECT files FROM profiles WHERE version = ?", (version,)).fetchone()[0])


def completeness(lacking: dict[str, int], records: int) -> dict[str, float]:
    return {name: round(1 - count / records, 4) for name, count in lacking.items()} if records else {}


def _source(row: Sequence[Json]) -> SourceEntry:
    values = dict(zip(_COLUMNS, row, strict=True))
    values.update(
        lacking=json.loads(values["lacking"]),
        private=bool(values["private"]),
        keep_last_good=bool(values["keep_last_good"]),
    )
    return SourceEntry(**values)
