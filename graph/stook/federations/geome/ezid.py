"""Registers ARKs with EZID, and withdraws them. The queue is whatever differs from what EZID was last sent.

A description is noted as a failure before it is sent, and cleared when EZID confirms it. So after a crash or a lost
reply the ARK is sent again, as whatever it has become by then.
"""

import fcntl
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus

import httpx

from stook.accounts.database import accounts_database
from stook.federations.geome import arks
from stook.federations.geome.resolver import resolve
from stook.model.errors import NotFoundError, UsageError
from stook.model.findings import printable
from stook.model.http_client import http_client
from stook.model.settings import Settings
from stook.storage.data_folder import DataFolder
from stook.storage.ledger.connection import setting, title
from stook.storage.ledger.views import View

_FIRST_WAIT_SECONDS = 60
_LONGEST_WAIT_SECONDS = 6 * 3600
_MOST_DOUBLINGS = 20
_REPLY_SECONDS = 20
_QUOTED_CHARACTERS = 200
_HEADERS = {"Content-Type": "text/plain; charset=UTF-8", "Accept": "text/plain"}
_NO_SUCH_IDENTIFIER = "error: bad request - no such identifier"
_ABOUT_ONE_ARK = (HTTPStatus.BAD_REQUEST, HTTPStatus.FORBIDDEN, HTTPStatus.INTERNAL_SERVER_ERROR)
# EZID deletes an element whose value is empty.
_WITHDRAWAL = "_status: unavailable\ndc.creator: \ndc.title: \ndc.publisher: \ndc.date: \ndc.type: \n"


@dataclass(frozen=True)
class _Registration:
    """The description that was last sent, and how many times in a row EZID has not confirmed it."""

    sent: str = ""
    failures: int = 0
    next_try: float = 0

    def is_due(self, description: str, now_due: bool) -> bool:
        if description != self.sent:
            return True
        return self.failures > 0 and (now_due or self.next_try <= time.time())


def register(folder: DataFolder, settings: Settings, now_due: bool = False) -> Iterator[tuple[str, str | None]]:
    """Yields each ARK that was sent, with the cause if that failed. A failure is tried again later, ever less often."""
    if not settings.ezid_url:
        raise UsageError("set STOOK_EZID_URL, STOOK_EZID_USER and STOOK_EZID_PASSWORD first")
    account = settings.ezid_user, settings.ezid_password
    with (
        http_client(base_url=settings.ezid_url, auth=account, timeout=_REPLY_SECONDS) as client,
        _turn(folder, settings),
    ):
        for ark in _queue(folder, now_due):
            # An expedition may have turned private while the ARKs ahead of this one were sent.
            with folder.viewing() as view:
                description = _description(view, ark)
            _note_attempt(folder, ark, description)
            try:
                reply = _send(client, ark, description)
            except httpx.HTTPError as error:
                yield ark, f"EZID could not be reached: {error}"
                return
            if reply.is_success and reply.text.startswith("success:"):
                _note_success(folder, ark)
                yield ark, None
            elif description == _WITHDRAWAL and reply.text.startswith(_NO_SUCH_IDENTIFIER):
                _note_success(folder, ark)
            else:
                yield ark, _cause(reply)
                if reply.status_code not in _ABOUT_ONE_ARK:
                    return


def withdrawn(folder: DataFolder) -> set[str]:
    """The ARKs for which the last thing sent was a withdrawal."""
    with accounts_database(folder) as database:
        return {row[0] for row in database.execute("SELECT ark FROM registrations WHERE sent = ?", (_WITHDRAWAL,))}


@contextmanager
def _turn(folder: DataFolder, settings: Settings) -> Iterator[None]:
    """Lets one process send at a time, and starts afresh if what EZID holds may differ from what the hub has noted.

    The lock file, which no backup holds, names the EZID account and the hub's last restore as of the last turn.
    """
    with folder.reading() as ledger:
        # Every restore, and nothing else, moves this number on.
        restore = setting(ledger, "next_ark")
    state = f"{settings.ezid_user} {settings.ezid_url.rstrip('/')} {restore}\n".encode(errors="replace")
    with (folder.path / "ezid.lock").open("a+b") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        lock.seek(0)
        if lock.read() != state:
            _queue_everything(folder, was_restored=bool(restore))
            lock.truncate(0)
            lock.write(state)
            lock.flush()
        yield


def _queue_everything(folder: DataFolder, was_restored: bool) -> None:
    """Any ARK may be public at EZID, unless the hub is sure that it has never sent one."""
    with folder.reading() as ledger:
        names = {ark.name for ark in arks.all_arks(ledger)}
    with accounts_database(folder, write=True) as database:
        known = {row[0] for row in database.execute("SELECT ark FROM registrations")}
        if known or was_restored:
            database.executemany("REPLACE INTO registrations VALUES (?, '', 0, 0)", [(ark,) for ark in names | known])


def _queue(folder: DataFolder, now_due: bool) -> list[str]:
    """Withdrawals come first, and ARKs that keep failing last. A private ARK that was never sent is left out."""
    with accounts_database(folder) as database:
        rows = database.execute("SELECT ark, sent, failures, next_try FROM registrations")
        known = {row[0]: _Registration(*row[1:]) for row in rows}
    order = {}
    with folder.viewing() as view:
        for ark in dict.fromkeys([*(each.name for each in arks.all_arks(view)), *known]):
            description, last = _description(view, ark), known.get(ark, _Registration())
            is_public = description != _WITHDRAWAL
            if (is_public or ark in known) and last.is_due(description, now_due):
                order[ark] = is_public, last.failures
    return sorted(order, key=lambda ark: order[ark])


def _description(view: View, ark: str) -> str:
    """What an outsider may know of an ARK, as EZID takes it; a withdrawal if that is nothing."""
    try:
        about = resolve(view, ark, None).metadata()
    except NotFoundError:
        return _WITHDRAWAL
    elements = {
        "_target": setting(view, "base_url") + ark,
        "_profile": "dc",
        "_status": "public",
        "dc.creator": about["creator"],
        "dc.title": about["title"],
        "dc.publisher": title(view),
        "dc.date": about["created"].partition("T")[0],
        "dc.type": about["resourceType"],
    }
    return _anvl(elements)


def _note_attempt(folder: DataFolder, ark: str, description: str) -> None:
    with accounts_database(folder, write=True) as database:
        query = "SELECT failures FROM registrations WHERE ark = ? AND sent = ?"
        (failures,) = database.execute(query, (ark, description)).fetchone() or (0,)
        wait = min(_FIRST_WAIT_SECONDS * 2 ** min(failures, _MOST_DOUBLINGS), _LONGEST_WAIT_SECONDS)
        row = ark, description, failures + 1, time.time() + wait
        database.execute("REPLACE INTO registrations VALUES (?, ?, ?, ?)", row)


def _note_success(folder: DataFolder, ark: str) -> None:
    with accounts_database(folder, write=True) as database:
        database.execute("UPDATE registrations SET failures = 0, next_try = 0 WHERE ark = ?", (ark,))


def _send(client: httpx.Client, ark: str, description: str) -> httpx.Response:
    """EZID judges a PUT as a new identifier first, which may not be unavailable and must be on the account's shoulder.

    A POST changes an identifier that exists, and needs only its owner.
    """
    path, body = f"/id/{ark}", description.encode()
    if description == _WITHDRAWAL:
        return client.post(path, content=body, headers=_HEADERS)
    created = client.put(path, params={"update_if_exists": "yes"}, content=body, headers=_HEADERS)
    if created.status_code != HTTPStatus.FORBIDDEN:
        return created
    updated = client.post(path, content=body, headers=_HEADERS)
    return created if updated.text.startswith(_NO_SUCH_IDENTIFIER) else updated


def _cause(reply: httpx.Response) -> str:
    cause = f"EZID answered {reply.status_code}: {printable(reply.text[:_QUOTED_CHARACTERS])}"
    if reply.status_code == HTTPStatus.UNAUTHORIZED:
        return f"{cause}. Check STOOK_EZID_USER and STOOK_EZID_PASSWORD."
    if reply.status_code == HTTPStatus.FORBIDDEN:
        return f"{cause}. The ARK is another account's, or STOOK_NAAN and STOOK_SHOULDER name no shoulder of this one."
    return cause


def _anvl(elements: Mapping[str, str]) -> str:
    escaped = {
        name: re.sub("[%\r\n]", lambda found: f"%{ord(found[0]):02X}", value) for name, value in elements.items()
    }
    return "".join(f"{name}: {value}\n" for name, value in escaped.items())
