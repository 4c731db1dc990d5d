"""The members of projects."""

from stook.accounts import accounts
from stook.accounts.accounts import Account
from stook.accounts.database import Database


def of_project(database: Database, project: int) -> list[Account]:
    """A project's members, its administrator first."""
    rows = database.execute("SELECT account FROM members WHERE project = ? ORDER BY is_admin DESC, account", (project,))
    return [accounts.by_id(database, number) for (number,) in rows.fetchall()]


def add(database: Database, project: int, account: Account, as_admin: bool = False) -> None:
    """A former administrator stays a member."""
    database.execute("INSERT OR IGNORE INTO members VALUES (?, ?, 0)", (account.id, project))
    if as_admin:
        database.execute("UPDATE members SET is_admin = 0 WHERE project = ?", (project,))
        database.execute("UPDATE members SET is_admin = 1 WHERE project = ? AND account = ?", (project, account.id))


def remove(database: Database, project: int, account: Account, sources: list[str]) -> None:
    """Also takes away the account's right to the given sources, which are the project's."""
    database.execute("DELETE FROM members WHERE project = ? AND account = ?", (project, account.id))
    accounts.set_sources(database, account, account.sources - set(sources))
