"""ARKs: one for each expedition, each entity of an expedition, and each uploaded dataset."""

import re
import string
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal
from urllib.parse import unquote

from stook.model.errors import NotFoundError, UsageError
from stook.model.settings import Settings
from stook.model.system_user import public_name
from stook.storage.ledger.connection import Ledger, now, set_setting, setting

Kind = Literal["expedition", "entity", "dataset"]

_LETTERS = string.ascii_uppercase.replace("O", "") + string.ascii_lowercase
_TEST_NAAN, _TEST_SHOULDER = "99999", "fk4"
_ARK = re.compile(r"(?i:ark):/?(?P<naan>[^/]+)/+(?P<name>.*)", re.S)
_LONGEST_ROOT = 100
_RESTORE_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)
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


def prefix_of(settings: Settings) -> str:
    """What the hub's new ARKs start with: the authority's number, and any shoulder."""
    naan, _, shoulder = settings.naan.partition("/")
    shoulder = settings.shoulder or shoulder or (_TEST_SHOULDER if naan == _TEST_NAAN else "")
    if not re.fullmatch(r"[0-9bcdfghjkmnpqrstvwxz]{1,16}", naan):
        raise UsageError(f"STOOK_NAAN must be a name assigning authority number such as 12345, not {settings.naan!r}")
    # The digit keeps a name under one shoulder from being the same as a name under another.
    if not re.fullmatch(r"([A-Za-z0-9]{0,15}[0-9])?", shoulder):
        raise UsageError(f"STOOK_SHOULDER must be letters and digits that end in a digit, such as x7, not {shoulder!r}")
    return f"ark:/{naan}/{shoulder}"


def roots(ledger: Ledger, prefix: str, expedition: int, aliases: Sequence[str]) -> dict[str, Ark]:
    """The expedition's own ARK under "", and each entity's root: as held, or as `mint_roots` would make them now."""
    found = {ark.entity: ark for ark in of_expedition(ledger, expedition) if ark.kind != "dataset"}
    lacking = [alias for alias in ("", *aliases) if alias not in found]
    for number, alias in enumerate(lacking, _next_number(ledger)):
        kind: Kind = "entity" if alias else "expedition"
        found[alias] = Ark(number, _name(prefix, number), kind, expedition, entity=alias, created=now())
    return found


def mint_roots(ledger: Ledger, prefix: str, expedition: int, aliases: Sequence[str]) -> None:
    rows = map(astuple, roots(ledger, prefix, expedition, aliases).values())
    ledger.executemany("INSERT OR IGNORE INTO arks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", list(rows))


def mint_dataset(ledger: Ledger, prefix: str, expedition: int, who: str, doi: str) -> Ark:
    number = _next_number(ledger)
    ark = Ark(number, _name(prefix, number), "dataset", expedition, who=public_name(who), created=now(), doi=doi)
    ledger.execute("INSERT INTO arks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(ark))
    return ark


def skip_lost_numbers(ledger: Ledger) -> None:
    """Keeps a restored ledger from minting again the ARKs that came after its backup.

    It goes on from the milliseconds since a fixed day. No hub mints that fast, so no earlier copy has come so far.
    """
    elapsed = (datetime.now(UTC) - _RESTORE_EPOCH) // timedelta(milliseconds=1)
    set_setting(ledger, "next_ark", max(elapsed, _next_number(ledger)))


def of_expedition(ledger: Ledger, expedition: int) -> list[Ark]:
    return [Ark(*row) for row in ledger.execute(f"{_SELECT} WHERE expedition = ? ORDER BY id", (expedition,))]


def all_arks(ledger: Ledger) -> list[Ark]:
    return [Ark(*row) for row in ledger.execute(f"{_SELECT} ORDER BY id")]


def split(ledger: Ledger, text: str) -> tuple[Ark, list[str]]:
    """The minted ARK that a text starts with, and the readings of what follows it, the exact one first."""
    match = _ARK.fullmatch(text)
    if match is None:
        raise unknown()
    # A root ends in a digit, and so may its shoulder.
    ends = [digit.end() for digit in re.finditer("[0-9]", match["name"][:_LONGEST_ROOT])]
    for end in reversed(ends):
        root, suffix = match["name"][:end], match["name"][end:]
        name = _HYPHENS.sub("", f"ark:/{match['naan'].lower()}/{root}").encode(errors="replace").decode()
        if row := ledger.execute(f"{_SELECT} WHERE name = ?", (name,)).fetchone():
            return Ark(*row), _readings(suffix)
    raise unknown()


def unknown() -> NotFoundError:
    return NotFoundError("this hub knows no such ARK")


def set_web_address(ledger: Ledger, ark: Ark, address: str) -> None:
    if address and not re.fullmatch(r"https?://[!-~]{1,2000}", address):
        raise UsageError(f"{address!r} is not a web address")
    ledger.execute("UPDATE arks SET web_address = ? WHERE id = ?", (address, ark.id))


def _readings(suffix: str) -> list[str]:
    """The suffix as it is, and without the hyphens, dots and slashes that mean nothing in an ARK."""
    if not suffix.strip("./-"):
        return []
    plain = re.sub(r"([./])[./]+", r"\1", _HYPHENS.sub("", unquote(suffix))).strip("./")
    return list(dict.fromkeys([suffix, plain]))


def _next_number(ledger: Ledger) -> int:
    (following,) = ledger.execute("SELECT coalesce(max(id), 0) + 1 FROM arks").fetchone()
    return max(int(following), int(setting(ledger, "next_ark") or 0))


def _name(prefix: str, number: int) -> str:
    """The digit ends the root, so a local identifier can follow with no separator."""
    letters = ""
    while number:
        number, index = divmod(number - 1, len(_LETTERS))
        letters = _LETTERS[index] + letters
    return f"{prefix}{letters}2"
