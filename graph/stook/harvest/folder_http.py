"""A web folder: one file, or an index page that links to the files beside it."""

import json
import re
from contextlib import suppress
from functools import partial
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import quote

import httpx

from stook.harvest.error_replies import reported_error
from stook.harvest.remote_folder import Download, MissingError, Remote, Stamp, gather, is_data, is_unchanged
from stook.harvest.run import Fetched, HarvestRun
from stook.harvest.web import Reply
from stook.model.limits import KIB

_STAMP_HEADERS = {"etag": "etag", "modified": "last-modified", "size": "content-length"}
_MISSING = (404, 410)
_LONGEST_ERROR_MESSAGE = 64 * KIB
_ERROR_KEYS = {"error", "errors", "message", "detail"}
_KEYS_BESIDE_AN_ERROR = {"code", "status", "timestamp", "path"}
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)


def harvest_http_folder(run: HarvestRun) -> Fetched:
    run.spool.clear()
    url = httpx.URL(run.feed.url)
    name = url.path.rpartition("/")[2]
    if is_data(name):
        return _one_file(run, name)

    def is_no_page(headers: httpx.Headers) -> bool:
        return "html" not in headers.get("content-type", "html")

    index = run.web.fetch(str(url), run.spool.path / "index", lambda reply: reply, skip=is_no_page)
    if index.status == 200 and is_no_page(index.headers):
        return _one_file(run, name or "download")
    page = _LinkParser()
    if index.status == 200:
        with suppress(AssertionError):
            page.feed(index.path.read_text("utf-8", "replace"))
    is_page = "." in index.url.path.rpartition("/")[2]
    base = index.url if is_page or index.url.path.endswith("/") else index.url.copy_with(path=index.url.path + "/")
    if remotes := _linked(run, base, page.links):
        # A page that does not close may have been cut off, so the file is then asked for by its name.
        return gather(run, remotes, lambda name: page.is_closed or _is_missing(run, base.join(f"./{quote(name)}")))
    if index.status != 200 and not run.usual_files:
        raise index.refusal()
    base = httpx.URL(str(url).rstrip("/") + "/")
    guessed = [Remote(each, partial(_fetch, run, str(base.join(each))), is_guessed=True) for each in run.usual_files]
    return gather(run, guessed, lambda name: False)


def _one_file(run: HarvestRun, name: str) -> Fetched:
    return gather(run, [Remote(name, partial(_fetch, run, run.feed.url))], lambda other: False)


def _linked(run: HarvestRun, base: httpx.URL, links: list[str]) -> list[Remote]:
    folder = base.path.rpartition("/")[0]
    remotes, passed = {}, set()
    for link in links:
        with suppress(httpx.InvalidURL, ValueError):
            target = base.join(link).copy_with(fragment=None)
            parent, _, name = target.path.rstrip("/").rpartition("/")
            beside = (target.scheme, target.netloc, parent) == (base.scheme, base.netloc, folder)
            if beside and is_data(name) and target.netloc:
                remotes[name] = Remote(name, partial(_fetch, run, str(target)))
            elif (beside and target.path != base.path) or is_data(name):
                passed.add(link)
    run.passed_over(sorted(passed))
    return list(remotes.values())


def _is_missing(run: HarvestRun, url: httpx.URL) -> bool:
    to = run.spool.path / "probe"
    return run.web.fetch(str(url), to, lambda reply: reply.status in _MISSING, skip=lambda headers: True)


def _fetch(run: HarvestRun, url: str, known: Stamp, to: Path) -> Download:
    conditions = {"If-None-Match": known.get("etag", ""), "If-Modified-Since": known.get("modified", "")}

    def read(reply: Reply) -> Download:
        if known and (reply.status == 304 or (reply.status == 200 and is_unchanged(known, _stamp(reply.headers)))):
            to.unlink(missing_ok=True)
            return Download(known)
        if reply.status in _MISSING:
            raise MissingError(str(reply.refusal()))
        if reply.status != 200:
            raise reply.refusal()
        if _is_error_page(to):
            raise MissingError(f"{reply.url} answered with a web page or an error message, and not with data.")
        return Download(_stamp(reply.headers), reply.has_stated_end)

    # A server that ignores the conditions still sends the headers, and the body is then not read.
    return run.web.fetch(
        url,
        to,
        read,
        headers={name: value for name, value in conditions.items() if value and value.isascii()},
        skip=lambda headers: is_unchanged(known, _stamp(headers)),
        limit="max_file_bytes",
    )


def _is_error_page(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(_LONGEST_ERROR_MESSAGE)
    try:
        body = json.loads(start)
    except (ValueError, RecursionError):
        return bool(_WEB_PAGE.match(start))
    if not isinstance(body, dict):
        return False
    keys = body.keys() - _KEYS_BESIDE_AN_ERROR
    return bool(reported_error(body)) or bool(keys and keys <= _ERROR_KEYS)


def _stamp(headers: httpx.Headers) -> Stamp:
    stamp = {key: headers[name] for key, name in _STAMP_HEADERS.items() if name in headers}
    # A file that was written in the second of the reply may be written again within that second.
    if stamp.get("modified") == headers.get("date"):
        stamp.pop("modified", None)
    return stamp


class _LinkParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.links: list[str] = []
        self.is_closed = False

    def handle_endtag(self, tag: str) -> None:
        self.is_closed = self.is_closed or tag in ("body", "html")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.links += [value for name, value in attrs if (tag, name) == ("a", "href") and value]
