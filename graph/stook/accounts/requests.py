"""A provider's request for a source, which an administrator approves or declines. Until then nothing is fetched."""

from dataclasses import dataclass

from stook.accounts import accounts
from stook.accounts.accounts import Account
from stook.accounts.database import Database, accounts_database
from stook.harvest.registration import add_source, planned_feed
from stook.model.addresses import checked_source_name
from stook.model.errors import NotFoundError, UsageError
from stook.pipeline.publish import publishing
from stook.pipeline.submit.sources import describe_source
from stook.profile import Profile, bundled_profile
from stook.profile.normalise.text import tidied
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import sources
from stook.storage.ledger.feeds import Feed

_HARVEST_INTERVAL = "7d"
_LONGEST_TEXT = 2000
_MOST_PENDING = 20


@dataclass(frozen=True)
class SourceRequest:
    id: int
    account: str
    source: str
    profile: str
    url: str
    """Empty for a source whose files will be uploaded."""
    title: str
    provider: str
    state: str
    """pending, approved or declined."""
    comment: str


def all_requests(database: Database, account: Account) -> list[SourceRequest]:
    """Those that an account may see, the newest first."""
    rows = database.execute(
        "SELECT r.id, a.name, source, profile, url, title, provider, state, comment"
        " FROM requests r JOIN accounts a ON a.id = r.account WHERE ? OR a.id = ? ORDER BY r.id DESC",
        (account.is_admin, account.id),
    )
    return [SourceRequest(*row) for row in rows]


def ask(
    folder: DataFolder, account: Account, *, source: str, profile: str, url: str, title: str, provider: str
) -> SourceRequest:
    loaded = bundled_profile(profile)
    url = _feed(source, loaded, url).url if url.strip() else ""
    _refuse_if_taken(folder, checked_source_name(source))
    with accounts_database(folder, write=True) as database:
        own = [each for each in _pending(database, account) if each.account == account.name]
        if len(own) >= _MOST_PENDING:
            raise UsageError(f"an account can have {_MOST_PENDING} requests waiting")
        row = account.id, source, profile, *map(checked_text, (url, title, provider or account.details.institution))
        database.execute("INSERT INTO requests VALUES (NULL, ?, ?, ?, ?, ?, ?, 'pending', '')", row)
        return all_requests(database, account)[0]


def waiting(folder: DataFolder, admin: Account, number: int) -> SourceRequest:
    with accounts_database(folder) as database:
        request = next((each for each in _pending(database, admin) if each.id == number), None)
    if request is None:
        raise NotFoundError(f"no request {number} is waiting")
    return request


def grant(folder: DataFolder, request: SourceRequest) -> None:
    """Makes the source, with whoever asked for it as its provider."""
    _refuse_if_taken(folder, request.source)
    _add(folder, request)
    with accounts_database(folder, write=True) as database:
        provider = accounts.named(database, request.account)
        accounts.set_sources(database, provider, {*provider.sources, request.source})


def close(folder: DataFolder, request: SourceRequest, approved: bool, comment: str) -> None:
    with accounts_database(folder, write=True) as database:
        state = "approved" if approved else "declined"
        database.execute("UPDATE requests SET state = ?, comment = ? WHERE id = ?", (state, comment, request.id))


def _pending(database: Database, account: Account) -> list[SourceRequest]:
    return [each for each in all_requests(database, account) if each.state == "pending"]


def _feed(source: str, profile: Profile, url: str) -> Feed:
    return planned_feed(source, profile, url, kind=None, every=_HARVEST_INTERVAL, options={})


def _add(folder: DataFolder, request: SourceRequest) -> None:
    profile = bundled_profile(request.profile)
    about = {"title": request.title or None, "provider": request.provider or None}
    if request.url:
        add_source(folder, _feed(request.source, profile, request.url), profile, about)
        return
    with folder.writing() as ledger, publishing(folder, ledger):
        describe_source(ledger, request.source, profile, about, changed=False)


def _refuse_if_taken(folder: DataFolder, source: str) -> None:
    with folder.reading() as ledger:
        if sources.find(ledger, source):
            raise UsageError(f"there is already a source named {source}")


def checked_text(text: str) -> str:
    if len(text) > _LONGEST_TEXT:
        raise UsageError(f"a text here has at most {_LONGEST_TEXT:,} characters")
    return tidied(text)
