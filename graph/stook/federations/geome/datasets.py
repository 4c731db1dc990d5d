"""An upload's files as they were sent, and whether outsiders may have them. `ledger/view.sql` enforces that."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from stook.federations.geome import arks
from stook.federations.geome.arks import Ark
from stook.federations.geome.configuration.model import EXPEDITION_CODE
from stook.model.documents import compress, decompress
from stook.model.findings import Finding
from stook.model.limits import MIB
from stook.read import Input, Record
from stook.storage.ledger.connection import Ledger

IGNORING_CODES = ("unknown-field", "sheet-skipped")
"""The findings that say that a part of a file was not read."""

_PIECE_BYTES = 8 * MIB
# A dataset's list of what is ignored has a name for what was never read, and {"dropped": name} for what no longer is.
_DROPPED = "dropped"


@dataclass(frozen=True)
class Dataset:
    """The files of one upload."""

    ark: str
    files: list[str]
    withheld: bool
    """Whether this expedition keeps the files from outsiders."""
    public: bool
    """Whether outsiders can download them. Files that hold another expedition's rows depend on that one too."""
    ignored: list[str]
    """The columns and sheets in them that Stook did not read, and the columns that the configuration has dropped."""
    doi: str
    created: str


@dataclass
class DatasetContents:
    """What reading an upload's files has shown them to hold."""

    first_rows: dict[str, Record] = field(default_factory=dict)
    """For each expedition's code that the rows give, the first such row. Rows with no code stand under ""."""
    ignored: dict[str, None] = field(default_factory=dict)

    def note_row(self, row: Record) -> None:
        self.first_rows.setdefault(row.values.get(EXPEDITION_CODE, "").strip(), row)

    def note_finding(self, finding: Finding) -> None:
        if finding.code == "unknown-field":
            self.ignored[finding.field or "a column with no name"] = None
        elif finding.code == "sheet-skipped":
            self.ignored[f"the sheet {finding.sheet}"] = None


def store_files(ledger: Ledger, ark: Ark, files: Sequence[Input]) -> None:
    names: list[str] = []
    for file in files:
        # A file is named by its path where two have one name, and a path may name the system user.
        name = PurePath(file.name).name.encode(errors="replace").decode()
        names.append(f"{len(names) + 1}-{name}" if name in names else name)
        with file.path.open("rb") as stream:
            while piece := stream.read(_PIECE_BYTES):
                ledger.execute("INSERT INTO ark_files VALUES (?, ?, ?)", (ark.id, names[-1], compress(piece)))


def describe(ledger: Ledger, made: Sequence[Ark], ignored: Collection[str], withheld_by: dict[int, bool]) -> None:
    """For the datasets of one upload. `withheld_by` has each expedition with rows in it, and whether it withholds."""
    for ark in made:
        ledger.execute("INSERT INTO datasets VALUES (?, ?, ?)", (ark.id, made[0].id, json.dumps(list(ignored))))
        rows = [(ark.id, expedition, withheld) for expedition, withheld in withheld_by.items()]
        ledger.executemany("INSERT INTO dataset_expeditions VALUES (?, ?, ?)", rows)


def note_dropped(ledger: Ledger, ark: Ark, dropped: set[str], chosen_again: set[str]) -> None:
    never_read, earlier = _ignored(ledger, ark)
    still_dropped = sorted((set(earlier) - chosen_again) | dropped)
    entries = [*never_read, *({_DROPPED: column} for column in still_dropped if column not in never_read)]
    ledger.execute("UPDATE datasets SET ignored = ? WHERE ark = ?", (json.dumps(entries), ark.id))


def _ignored(ledger: Ledger, ark: Ark) -> tuple[list[str], list[str]]:
    """What was never read, and the columns that were dropped since."""
    row = ledger.execute("SELECT ignored FROM datasets WHERE ark = ?", (ark.id,)).fetchone()
    entries = json.loads(row[0]) if row else []
    never_read = [entry for entry in entries if isinstance(entry, str)]
    return never_read, [entry[_DROPPED] for entry in entries if isinstance(entry, dict)]


def withhold_all(ledger: Ledger, expedition: int) -> None:
    ledger.execute("UPDATE dataset_expeditions SET withheld = 1 WHERE expedition = ?", (expedition,))


def set_withheld(ledger: Ledger, ark: Ark, withheld: bool) -> None:
    """Speaks for the dataset's own expedition, also in the datasets that other expeditions have of the same upload."""
    ledger.execute(
        "UPDATE dataset_expeditions SET withheld = ? WHERE expedition = ?"
        " AND ark IN (SELECT ark FROM datasets WHERE upload = (SELECT upload FROM datasets WHERE ark = ?))",
        (withheld, ark.expedition, ark.id),
    )


def erase_files(ledger: Ledger, expedition: int) -> None:
    """All that hold the expedition's rows, be they another expedition's dataset."""
    holding = "SELECT ark FROM dataset_expeditions WHERE expedition = ?"
    for table in ("ark_files", "datasets", "dataset_expeditions"):
        ledger.execute(f"DELETE FROM {table} WHERE ark IN ({holding})", (expedition,))


def of_expedition(ledger: Ledger, expedition: int) -> list[Dataset]:
    return [of_ark(ledger, ark) for ark in arks.of_expedition(ledger, expedition) if ark.kind == "dataset"]


def of_ark(ledger: Ledger, ark: Ark) -> Dataset:
    """Where the ledger is a view that lacks the files, the dataset counts as withheld."""
    never_read, dropped = _ignored(ledger, ark)
    holders = ledger.execute(
        "SELECT expedition, withheld, NOT withheld AND s.private IS 0 FROM dataset_expeditions"
        " LEFT JOIN expeditions x ON x.id = expedition LEFT JOIN sources s ON s.name = x.source WHERE ark = ?",
        (ark.id,),
    ).fetchall()
    return Dataset(
        ark=ark.name,
        files=file_names(ledger, ark),
        withheld=all(withheld for expedition, withheld, _ in holders if expedition == ark.expedition),
        public=bool(holders) and all(is_open for _, _, is_open in holders),
        ignored=never_read + dropped,
        doi=ark.doi,
        created=ark.created,
    )


def file_names(ledger: Ledger, ark: Ark) -> list[str]:
    query = "SELECT name FROM ark_files WHERE ark = ? GROUP BY name ORDER BY min(rowid)"
    return [row[0] for row in ledger.execute(query, (ark.id,))]


def file_content(ledger: Ledger, ark: Ark, name: str) -> Iterator[bytes]:
    rows = ledger.execute("SELECT piece FROM ark_files WHERE ark = ? AND name = ? ORDER BY rowid", (ark.id, name))
    return (decompress(row[0]) for row in rows)
