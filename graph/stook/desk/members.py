"""The members of projects."""

from stook.desk import Desk, accounts
from stook.desk.accounts import Account


def of_project(desk: Desk, project: int) -> list[Account]:
    """The administrator first."""
    rows = desk.execute("SELECT account FROM members WHERE project = ? ORDER BY is_admin DESC, account", (project,))
    return [accounts.by_id(desk, number) for (number,) in rows.fetchall()]


def add(desk: Desk, project: int, account: Account, as_admin: bool = False) -> None:
    """A former administrator stays a member."""
    desk.execute("INSERT OR IGNORE INTO members VALUES (?, ?, 0)", (account.id, project))
    if as_admin:
        desk.execute("UPDATE members SET is_admin = 0 WHERE project = ?", (project,))
        desk.execute("UPDATE members SET is_admin = 1 WHERE project = ? AND account = ?", (project, account.id))


def remove(desk: Desk, project: int, account: Account, sources: list[str]) -> None:
    """With the membership goes the right to the project's sources."""
    desk.execute("DELETE FROM members WHERE project = ? AND account = ?", (project, account.id))
    accounts.set_sources(desk, account, account.sources - set(sources))
