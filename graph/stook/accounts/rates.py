"""Limits on how often something may be tried. The count is in the database, so it holds across processes."""

import time

from stook.accounts import accounts, tokens
from stook.accounts.accounts import Account
from stook.accounts.database import Database, accounts_database
from stook.model.errors import TooOftenError
from stook.model.limits import RATE_WINDOW_SECONDS, Limits
from stook.storage.data_folder import DataFolder

# Higher than for one address, so that a stranger's guesses do not easily lock the owner out.
_TIMES_MORE_FOR_AN_ACCOUNT = 5


def attempt(folder: DataFolder, most: dict[str, int], what: str, stated_limit: str) -> list[int]:
    """Counts one attempt under each key, or refuses if a key has reached its limit. Returns the attempts' numbers."""
    now = time.time()
    with accounts_database(folder, write=True) as database:
        database.execute("DELETE FROM attempts WHERE at < ?", (now - RATE_WINDOW_SECONDS,))
        for key, limit in most.items():
            if _attempts_under(database, key) >= limit:
                wait = f"{RATE_WINDOW_SECONDS // 60} minutes"
                raise TooOftenError(f"There have been too many {what} for {stated_limit}. Try again in {wait}.")
        return [
            database.execute("INSERT INTO attempts VALUES (?, ?)", (tokens.hashed(key), now)).lastrowid or 0
            for key in most
        ]


def count_anonymous_check(folder: DataFolder, address: str, limits: Limits) -> None:
    most = {f"check from {address}": limits.max_anonymous_checks}
    attempt(folder, most, "checks", limits.stated("max_anonymous_checks"))


def signed_in(folder: DataFolder, name: str, password: str, address: str, limits: Limits) -> Account | None:
    """The account, if the password is right. Every attempt counts as a failure until it has succeeded."""
    most = limits.max_failed_logins
    keys = {f"login from {address}": most, f"login as {name.lower()}": most * _TIMES_MORE_FOR_AN_ACCOUNT}
    attempts = attempt(folder, keys, "failed logins", limits.stated("max_failed_logins"))
    with accounts_database(folder) as database:
        hashed = accounts.password_hash(database, name)
    if not accounts.is_password(password, hashed):
        return None
    with accounts_database(folder, write=True) as database:
        database.executemany("DELETE FROM attempts WHERE rowid = ?", [(number,) for number in attempts])
        return accounts.named(database, name)


def _attempts_under(database: Database, key: str) -> int:
    return int(database.execute("SELECT count(*) FROM attempts WHERE what = ?", (tokens.hashed(key),)).fetchone()[0])
