"""Secrets that stand for an account. Only their hashes are kept, so each is shown once."""

import hashlib
import json
import secrets
import string
import time
from dataclasses import dataclass, field
from typing import Literal

from stook.accounts.database import Database
from stook.model.errors import NotFoundError
from stook.model.findings import printable
from stook.model.values import JsonObject

Kind = Literal["session", "api", "code", "access", "refresh", "download"]

_MINUTE = 60
_HOUR = 60 * _MINUTE
_LONGEST_LABEL = 100

LIFETIMES: dict[Kind, int | None] = {
    "session": 12 * _HOUR,
    "api": None,
    "code": 10 * _MINUTE,
    "download": 10 * _MINUTE,
    "access": _HOUR,
    "refresh": 24 * _HOUR,
}
"""In seconds. An API token lasts until it is revoked."""


@dataclass(frozen=True)
class Token:
    kind: Kind
    account: int
    label: str = ""
    client: str | None = None
    family: str | None = None
    """Shared by the OAuth2 tokens that came of one grant, which are revoked together."""
    details: JsonObject = field(default_factory=dict)
    id: int = 0
    created: float = 0


_SELECT = "SELECT kind, account, label, client, family, details, id, created FROM tokens WHERE ifnull(expires > ?, 1)"


def new_secret(length: int = 40) -> str:
    return "".join(secrets.choice(string.ascii_letters + string.digits) for _ in range(length))


def hashed(secret: str) -> str:
    # A secret is long and random, so a fast hash is as safe as a slow one.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(database: Database, token: Token, secret: str | None = None) -> str:
    """Stores a token, and returns its secret: a new one, unless one is given."""
    secret = secret or new_secret()
    now, lifetime = time.time(), LIFETIMES[token.kind]
    expires = now + lifetime if lifetime else None
    label, details = printable(token.label[:_LONGEST_LABEL]), json.dumps(token.details)
    database.execute("DELETE FROM tokens WHERE expires < ?", (now,))
    database.execute(
        "INSERT INTO tokens VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (hashed(secret), token.kind, token.account, token.client, label, now, expires, token.family, details),
    )
    return secret


def find(database: Database, secret: str, *kinds: Kind) -> Token | None:
    row = database.execute(f"{_SELECT} AND hash = ?", (time.time(), hashed(secret))).fetchone()
    return _token(row) if row and row[0] in kinds else None


def revocable(database: Database, account: int) -> list[Token]:
    """An account's API tokens, and the applications that act for it."""
    rows = database.execute(
        f"{_SELECT} AND account = ? AND kind IN ('api', 'refresh') ORDER BY id", (time.time(), account)
    )
    return [_token(row) for row in rows]


def numbered(database: Database, account: int, number: int) -> Token:
    token = next((each for each in revocable(database, account) if each.id == number), None)
    if token is None:
        raise NotFoundError(f"the account has no token {number}")
    return token


def revoke(database: Database, token: Token) -> None:
    database.execute("DELETE FROM tokens WHERE id = ? OR family = ?", (token.id, token.family))


def revoke_family(database: Database, family: str) -> None:
    database.execute("DELETE FROM tokens WHERE family = ?", (family,))


def _token(row: tuple[Kind, int, str, str | None, str | None, str, int, float]) -> Token:
    kind, account, label, client, family, details, number, created = row
    return Token(
        kind, account, label, client=client, family=family, details=json.loads(details), id=number, created=created
    )
