"""Accounts: administrators, and providers of named sources."""

import re
import sqlite3
import threading
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass
from functools import cache

import argon2

from stook.accounts.database import Database
from stook.model.addresses import checked_source_name
from stook.model.errors import NotFoundError, UsageError

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._@-]{0,63}")
_PASSWORD_LENGTHS = range(10, 1025)
_LONGEST_PASSWORD_HASHED = 2000
_LONGEST_DETAIL = 200
_HASHER = argon2.PasswordHasher()
# Each hash takes 64 MiB, by design, so only a few are made at a time.
_HASHING = threading.Semaphore(4)


@dataclass(frozen=True)
class Details:
    first_name: str = ""
    last_name: str = ""
    email: str = ""
    institution: str = ""


@dataclass(frozen=True)
class Account:
    id: int
    name: str
    is_admin: bool
    details: Details
    sources: frozenset[str]
    projects: Mapping[int, bool]
    """The projects that it belongs to, and whether it administers each."""

    def provides(self, source: str) -> bool:
        return self.is_admin or source in self.sources


OPERATOR = Account(id=0, name="", is_admin=True, details=Details(), sources=frozenset(), projects={})
"""Whoever can open the data folder."""

_SELECT = "SELECT id, name, is_admin, first_name, last_name, email, institution FROM accounts"


def add(database: Database, name: str, password: str, is_admin: bool, details: Details) -> Account:
    if not _NAME.fullmatch(name):
        raise UsageError("an account's name is up to 64 letters, digits, '.', '_', '@' or '-'")
    if not all(len(text) <= _LONGEST_DETAIL and text.isprintable() for text in astuple(details)):
        raise UsageError(f"an account's details are single lines of up to {_LONGEST_DETAIL} characters")
    try:
        row = name, _hashed(password), is_admin, *astuple(details)
        database.execute("INSERT INTO accounts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)
    except sqlite3.IntegrityError:
        raise UsageError(f"there is already an account named {name}") from None
    return named(database, name)


def named(database: Database, name: str) -> Account:
    row = database.execute(f"{_SELECT} WHERE name = ?", (name,)).fetchone() if _NAME.fullmatch(name) else None
    if row is None:
        raise NotFoundError(f"there is no account named {name!r}")
    return _account(database, row)


def by_id(database: Database, number: int) -> Account:
    return _account(database, database.execute(f"{_SELECT} WHERE id = ?", (number,)).fetchone())


def all_accounts(database: Database) -> list[Account]:
    return [_account(database, row) for row in database.execute(f"{_SELECT} ORDER BY name").fetchall()]


def password_hash(database: Database, name: str) -> str | None:
    if not _NAME.fullmatch(name):
        return None
    row = database.execute("SELECT password_hash FROM accounts WHERE name = ?", (name,)).fetchone()
    return row[0] if row else None


def is_password(password: str, hashed: str | None) -> bool:
    """Without a hash it takes just as long, so that the time does not tell whether an account exists."""
    given = password[:_LONGEST_PASSWORD_HASHED].encode(errors="replace")
    try:
        with _HASHING:
            return _HASHER.verify(hashed or _dummy_hash(), given) and bool(hashed)
    except argon2.exceptions.VerificationError:
        return False


def set_password(database: Database, account: Account, password: str) -> None:
    """Also ends the account's sessions and OAuth2 tokens. Its API tokens stay."""
    database.execute("UPDATE accounts SET password_hash = ? WHERE id = ?", (_hashed(password), account.id))
    database.execute("DELETE FROM tokens WHERE account = ? AND kind <> 'api'", (account.id,))


def set_sources(database: Database, account: Account, sources: Iterable[str]) -> None:
    rows = [(account.id, checked_source_name(source)) for source in set(sources)]
    database.execute("DELETE FROM grants WHERE account = ?", (account.id,))
    database.executemany("INSERT INTO grants VALUES (?, ?)", rows)


def providers_of(database: Database, source: str) -> list[int]:
    return [row[0] for row in database.execute("SELECT account FROM grants WHERE source = ?", (source,))]


def set_providers(database: Database, source: str, accounts: Iterable[int]) -> None:
    """Accounts that no longer exist are passed over."""
    database.execute("DELETE FROM grants WHERE source = ?", (source,))
    grant = "INSERT INTO grants SELECT id, ? FROM accounts WHERE id = ?"
    database.executemany(grant, [(source, number) for number in accounts])


def remove(database: Database, account: Account) -> None:
    database.execute("DELETE FROM accounts WHERE id = ?", (account.id,))


def _hashed(password: str) -> str:
    if len(password) not in _PASSWORD_LENGTHS:
        raise UsageError(f"a password has from {_PASSWORD_LENGTHS[0]} to {_PASSWORD_LENGTHS[-1]:,} characters")
    with _HASHING:
        return _HASHER.hash(password.encode(errors="replace"))


@cache
def _dummy_hash() -> str:
    return _HASHER.hash("")


def _account(database: Database, row: tuple[int, str, int, str, str, str, str]) -> Account:
    number, name, is_admin = row[:3]
    grants = database.execute("SELECT source FROM grants WHERE account = ?", (number,))
    memberships = database.execute("SELECT project, is_admin FROM members WHERE account = ?", (number,))
    return Account(
        id=number,
        name=name,
        is_admin=bool(is_admin),
        details=Details(*row[3:]),
        sources=frozenset(source for (source,) in grants),
        projects={project: bool(administers) for project, administers in memberships},
    )
