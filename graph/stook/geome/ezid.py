"""Registers ARKs with EZID. The queue is whatever differs from what EZID was last told."""

import re
import time
from collections.abc import Iterator, Mapping

import httpx

from stook.desk import desk_of
from stook.errors import UsageError
from stook.findings import printable
from stook.geome import arks, projects
from stook.geome.resolver import Resolved
from stook.ledger.connection import title
from stook.service import Service

_ELEMENTS = ("dc.creator", "dc.title", "dc.publisher", "dc.date", "dc.type")
_FIRST_WAIT, _LONGEST_WAIT = 60, 6 * 3600


def register(service: Service, now_due: bool = False) -> Iterator[tuple[str, str | None]]:
    """Yields each ARK that was sent, with the cause if that failed. A failure is tried again later, ever less often."""
    settings, folder = service.settings, service.folder
    if not settings.ezid_url:
        raise UsageError("set STOOK_EZID_URL, STOOK_EZID_USER and STOOK_EZID_PASSWORD first")
    with desk_of(folder) as desk:
        told = {row[0]: row[1:] for row in desk.execute("SELECT ark, sent, failures, next_try FROM registrations")}
    with httpx.Client(
        base_url=settings.ezid_url, auth=(settings.ezid_user, settings.ezid_password), timeout=20
    ) as client:
        for ark, body in _descriptions(service, set(told)):
            sent, failures, next_try = told.get(ark, ("", 0, 0))
            if body == sent or (next_try > time.time() and not now_due):
                continue
            cause, is_down = _send(client, ark, body)
            wait = min(_FIRST_WAIT * 2 ** min(failures, 20), _LONGEST_WAIT)
            row = (ark, sent, failures + 1, time.time() + wait) if cause else (ark, body, 0, 0)
            with desk_of(folder, write=True) as desk:
                desk.execute("INSERT OR REPLACE INTO registrations VALUES (?, ?, ?, ?)", row)
            yield ark, cause
            if is_down:
                return


def _descriptions(service: Service, known: set[str]) -> list[tuple[str, str]]:
    """EZID never hears of a private expedition, and is told to forget one that has become so."""
    base, described = service.base_url, []
    with service.folder.reading() as ledger:
        public = {
            each.expedition.id: each
            for each in projects.all_expeditions(ledger)
            if each.expedition and not each.is_private
        }
        for ark in arks.all_arks(ledger):
            common = {"_target": base + ark.name, "_profile": "dc"}
            if (context := public.get(ark.expedition)) and context.expedition:
                about = Resolved(ark, context, context.expedition).metadata()
                values = about["creator"], about["title"], title(ledger), ark.created[:10], about["resourceType"]
                described.append(
                    (ark.name, _anvl(common | {"_status": "public"} | dict(zip(_ELEMENTS, values, strict=True))))
                )
            elif ark.name in known:
                described.append((ark.name, _anvl(common | {"_status": "unavailable"} | dict.fromkeys(_ELEMENTS, ""))))
    return described


def _send(client: httpx.Client, ark: str, body: str) -> tuple[str | None, bool]:
    """The cause of a failure, and whether the next ARK would fail too."""
    headers = {"Content-Type": "text/plain; charset=UTF-8", "Accept": "text/plain"}
    try:
        reply = client.put(f"/id/{ark}", params={"update_if_exists": "yes"}, content=body.encode(), headers=headers)
    except httpx.HTTPError as error:
        return f"EZID could not be reached: {error}", True
    if reply.is_success and reply.text.startswith("success:"):
        return None, False
    return f"EZID answered {reply.status_code}: {printable(reply.text[:200])}", reply.status_code != 400


def _anvl(elements: Mapping[str, str]) -> str:
    escaped = {
        name: re.sub("[%\r\n]", lambda found: f"%{ord(found[0]):02X}", value) for name, value in elements.items()
    }
    return "".join(f"{name}: {value}\n" for name, value in escaped.items())
