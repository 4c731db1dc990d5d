"""ARKs: one for each expedition, each entity of an expedition, and each uploaded dataset."""

import re
import string
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from typing import Literal
from urllib.parse import unquote

from stook.documents import compress, decompress
from stook.errors import NotFoundError, UsageError
from stook.ledger.connection import Ledger, now
from stook.limits import MIB
from stook.read import Input

Kind = Literal["expedition", "entity", "dataset"]

_LETTERS = string.ascii_uppercase.replace("O", "") + string.ascii_lowercase
_TEST_NAAN, _TEST_SHOULDER = "99999", "fk4"
_ARK = re.compile(r"(?i:ark):/?(?P<naan>[^/]+)/+(?P<root>(?:f-*k-*4)?[^0-9]*[0-9])(?P<suffix>.*)", re.S)
_HYPHENS = re.compile("[-\u2010-\u2015]")
_SELECT = "SELECT id, name, kind, expedition, entity, who, created, web_address, doi FROM arks"


@dataclass(frozen=True)
class Ark:
    id: int
    name: str
    kind: Kind
    expedition: int
    entity: str = ""
    who: str = ""
    created: str = ""
    web_address: str = ""
    doi: str = ""


def checked_naan(naan: str) -> str:
    if not re.fullmatch(r"[0-9bcdfghjkmnpqrstvwxz]{1,16}", naan):
        raise UsageError(f"STOOK_NAAN must be a name assigning authority number such as 12345, not {naan!r}")
    return naan


def roots(ledger: Ledger, naan: str, expedition: int, aliases: Sequence[str]) -> dict[str, Ark]:
    """The expedition's own ARK under "", and each entity's root: as held, or as `mint_roots` would make them now."""
    found = {ark.entity: ark for ark in of_expedition(ledger, expedition) if ark.kind != "dataset"}
    lacking = [alias for alias in ("", *aliases) if alias not in found]
    for number, alias in enumerate(lacking, _next_number(ledger)):
        found[alias] = Ark(
            number, _name(naan, number), "entity" if alias else "expedition", expedition, alias, "", now()
        )
    return found


def mint_roots(ledger: Ledger, naan: str, expedition: int, aliases: Sequence[str]) -> None:
    rows = map(astuple, roots(ledger, naan, expedition, aliases).values())
    ledger.executemany("INSERT OR IGNORE INTO arks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", list(rows))


def mint_dataset(ledger: Ledger, naan: str, expedition: int, who: str, doi: str, files: Sequence[Input]) -> None:
    number = _next_number(ledger)
    ark = Ark(number, _name(naan, number), "dataset", expedition, "", who, now(), "", doi)
    ledger.execute("INSERT INTO arks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(ark))
    for file in files:
        with file.path.open("rb") as stream:
            while piece := stream.read(8 * MIB):
                name = file.name.encode(errors="replace").decode()
                ledger.execute("INSERT INTO ark_files VALUES (?, ?, ?)", (number, name, compress(piece)))


def of_expedition(ledger: Ledger, expedition: int) -> list[Ark]:
    return [Ark(*row) for row in ledger.execute(f"{_SELECT} WHERE expedition = ? ORDER BY id", (expedition,))]


def all_arks(ledger: Ledger) -> list[Ark]:
    return [Ark(*row) for row in ledger.execute(f"{_SELECT} ORDER BY id")]


def split(ledger: Ledger, text: str) -> tuple[Ark, list[str]]:
    """The minted ARK that a text starts with, and the readings of what follows it, the exact one first."""
    match = _ARK.fullmatch(text)
    name = match and _HYPHENS.sub("", f"ark:/{match['naan'].lower()}/{match['root']}")
    row = ledger.execute(f"{_SELECT} WHERE name = ?", (name,)).fetchone()
    if not (match and row):
        raise unknown()
    suffix = match["suffix"]
    plain = re.sub(r"([./])[./]+", r"\1", _HYPHENS.sub("", unquote(suffix))).strip("./")
    return Ark(*row), list(dict.fromkeys([suffix, plain])) if suffix.strip("./-") else []


def unknown() -> NotFoundError:
    return NotFoundError("this hub knows no such ARK")


def set_web_address(ledger: Ledger, ark: Ark, address: str) -> None:
    if address and not re.fullmatch(r"https?://[!-~]{1,2000}", address):
        raise UsageError(f"{address!r} is not a web address")
    ledger.execute("UPDATE arks SET web_address = ? WHERE id = ?", (address, ark.id))


def file_names(ledger: Ledger, ark: Ark) -> list[str]:
    query = "SELECT name FROM ark_files WHERE ark = ? GROUP BY name ORDER BY min(rowid)"
    return [row[0] for row in ledger.execute(query, (ark.id,))]


def file_content(ledger: Ledger, ark: Ark, name: str) -> Iterator[bytes]:
    rows = ledger.execute("SELECT piece FROM ark_files WHERE ark = ? AND name = ? ORDER BY rowid", (ark.id, name))
    return (decompress(row[0]) for row in rows)


def _next_number(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT coalesce(max(id), 0) + 1 FROM arks").fetchone()[0])


def _name(naan: str, number: int) -> str:
    """The digit ends the root, so a local identifier can follow with no separator."""
    letters = ""
    while number:
        number, place = divmod(number - 1, len(_LETTERS))
        letters = _LETTERS[place] + letters
    return f"ark:/{checked_naan(naan)}/{_TEST_SHOULDER * (naan == _TEST_NAAN)}{letters}2"
