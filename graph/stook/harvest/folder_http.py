"""A web folder: one file, or an index page that links to the files beside it."""

from contextlib import suppress
from functools import partial
from html.parser import HTMLParser
from pathlib import Path

import httpx

from stook.harvest.folder import Remote, Stamp, gather, is_data, is_unchanged
from stook.harvest.job import Fetched, Job
from stook.harvest.web import Reply

_STAMP_HEADERS = {"etag": "etag", "modified": "last-modified", "size": "content-length"}


def harvest_http_folder(job: Job) -> Fetched:
    job.spool.clear()
    url = httpx.URL(job.feed.url)
    name = url.path.rpartition("/")[2]
    if is_data(name):
        return gather(job, [Remote(name, partial(_fetch, job, str(url), False))])

    def is_no_page(headers: httpx.Headers) -> bool:
        return "html" not in headers.get("content-type", "html")

    index = job.web.fetch(str(url), job.spool.path / "index", lambda reply: reply, skip=is_no_page)
    if index.status == 200 and is_no_page(index.headers):
        return gather(job, [Remote(name or "download", partial(_fetch, job, str(url), False))])
    remotes = _linked(job, index) if index.status == 200 else []
    if not remotes and job.usual_files:
        base = httpx.URL(str(url).rstrip("/") + "/")
        remotes = [Remote(each, partial(_fetch, job, str(base.join(each)), True)) for each in job.usual_files]
    elif index.status != 200:
        raise index.refusal()
    return gather(job, remotes)


def _linked(job: Job, index: Reply) -> list[Remote]:
    parser = _Links()
    with suppress(AssertionError):
        parser.feed(index.path.read_text("utf-8", "replace"))
    is_page = "." in index.url.path.rpartition("/")[2]
    base = index.url if is_page or index.url.path.endswith("/") else index.url.copy_with(path=index.url.path + "/")
    folder = base.path.rpartition("/")[0]
    remotes, passed = {}, set()
    for link in parser.links:
        with suppress(httpx.InvalidURL, ValueError):
            target = base.join(link).copy_with(fragment=None)
            parent, _, name = target.path.rstrip("/").rpartition("/")
            beside = (target.scheme, target.netloc, parent) == (base.scheme, base.netloc, folder)
            if beside and is_data(name) and target.netloc:
                remotes[name] = Remote(name, partial(_fetch, job, str(target), False))
            elif (beside and target.path != base.path) or is_data(name):
                passed.add(link)
    job.passed_over(sorted(passed))
    return list(remotes.values())


def _fetch(job: Job, url: str, optional: bool, known: Stamp, to: Path) -> Stamp | None:
    conditions = {"If-None-Match": known.get("etag", ""), "If-Modified-Since": known.get("modified", "")}

    def read(reply: Reply) -> Stamp | None:
        if reply.status == 304 and known:
            to.unlink(missing_ok=True)
            return known
        if reply.status == 404 and optional:
            return None
        if reply.status != 200:
            raise reply.refusal()
        return _stamp(reply.headers)

    # A server that ignores the conditions still sends the headers, and the body is then not read.
    return job.web.fetch(
        url,
        to,
        read,
        headers={name: value for name, value in conditions.items() if value and value.isascii()},
        skip=lambda headers: is_unchanged(known, _stamp(headers)),
        limit="max_file_bytes",
    )


def _stamp(headers: httpx.Headers) -> Stamp:
    stamp = {key: headers[name] for key, name in _STAMP_HEADERS.items() if name in headers}
    # A file that was written in the second of the reply may be written again within that second.
    if stamp.get("modified") == headers.get("date"):
        stamp.pop("modified", None)
    return stamp


class _Links(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.links: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.links += [value for name, value in attrs if (tag, name) == ("a", "href") and value]
