"""What an account sees of the ledger beyond what is public."""

from contextlib import AbstractContextManager

from stook.desk.accounts import Account
from stook.folder import Folder
from stook.geome import projects
from stook.ledger.connection import Ledger
from stook.ledger.views import Audience


def ledger_for(folder: Folder, account: Account | None) -> AbstractContextManager[Ledger]:
    """The ledger with only what the account may see; without one, with what is public."""
    if account is None:
        return folder.viewing()
    if account.is_admin:
        return folder.reading()
    with folder.reading() as ledger:
        own = [
            each.expedition
            for each in projects.all_expeditions(ledger)
            if each.expedition and each.has_insider(account)
        ]
    sources = account.sources | {expedition.source for expedition in own}
    return folder.viewing(Audience(sources, frozenset({*account.projects, *(each.project for each in own)})))
