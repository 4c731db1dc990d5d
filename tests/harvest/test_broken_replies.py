"""One reply of a sound harvest is broken, and nothing that was published is lost."""

import gzip
import json
import re
import shutil

import pytest
import zstandard
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oai
from support.brapi import Brapi, linked_entities
from support.hosts import as_bytes
from support.samples import ROOT, accession, exported, resource

HTML = "<!DOCTYPE html><html><body>Down for maintenance</body></html>"
ERROR_STATUS = {"status": [{"messageType": "ERROR", "message": "The database is locked"}]}


def start_of(body, share):
    return body[: max(int(len(body) * share), 1)]


ANY_REPLY = {
    **{
        f"HTTP {status}": lambda body, share, status=status: (status, "No") for status in (204, 400, 403, 404, 410, 500)
    },
    "web page": lambda body, share: (200, HTML, {"Content-Type": "text/html"}),
    "empty": lambda body, share: "",
    "error object": lambda body, share: {"error": "Try again later"},
    "error status": lambda body, share: {"metadata": ERROR_STATUS, "result": None},
    "cut off": lambda body, share: (200, start_of(body, share), {"Content-Length": len(body)}),
    "hung up": lambda body, share: (200, start_of(body, share), {"Content-Length": None}),
    "cut gzip": lambda body, share: (200, start_of(gzip.compress(body), share), {"Content-Encoding": "gzip"}),
    "cut zstd": lambda body, share: (200, start_of(zstandard.compress(body), share), {"Content-Encoding": "zstd"}),
}


def shortened(body, share):
    reply = json.loads(body)
    entries = reply["result"].get("data") or reply["result"].get("calls") or []
    del entries[int(len(entries) * share) :]
    return reply


def hollowed(body, entry):
    reply = json.loads(body)
    for key in {"data", "calls"} & reply["result"].keys():
        reply["result"][key] = [entry for _ in reply["result"][key]]
    return reply


BRAPI_REPLY = {
    "nulls": lambda body, share: hollowed(body, None),
    "empty objects": lambda body, share: hollowed(body, {}),
    "short": shortened,
    "empty list": lambda body, share: {"metadata": {"pagination": {"totalCount": 0}}, "result": {"data": []}},
    "no result": lambda body, share: {"metadata": {}, "result": None},
    "error status and no records": lambda body, share: {"metadata": ERROR_STATUS, "result": {"data": []}},
    "error status and some records": lambda body, share: shortened(body, share) | {"metadata": ERROR_STATUS},
}
PHP_WARNING = b"<br />\n<b>Warning</b>: No database in <b>/oai.php</b> on line <b>3</b><br />"
PHP_FAILURE = b"<b>Fatal error</b>: Out of memory in <b>/oai.php</b> on line <b>3</b>"


def replacing(pattern, instead):
    return lambda body, share: re.sub(pattern, instead, body, count=1, flags=re.DOTALL)


OAI_REPLY = {
    "empty metadata": replacing(rb"<metadata>.*?</metadata>", b"<metadata/>"),
    "no metadata": replacing(rb"<metadata>.*?</metadata>", b""),
    "a warning for metadata": replacing(rb"(?<=<metadata>).*?(?=</metadata>)", PHP_WARNING),
    "no element in the metadata": replacing(rb"<dc:title>.*?(?=</dc>)", b""),
    "bare record": replacing(rb"<record>.*?</record>", b"<record/>"),
    "empty identifier": replacing(rb"<identifier>.*?</identifier>", b"<identifier/>"),
    "no header": replacing(rb"<header>.*?</header>", b""),
    "an error for the token": replacing(rb"<resumptionToken.*</resumptionToken>", PHP_FAILURE),
    "an error for a record": replacing(rb"<record>.*?</record>", PHP_FAILURE),
    "only the token": replacing(rb"<record>.*</record>", b""),
    "the first records with the token": replacing(rb"<record>.*</record>", "".join(map(oai.record, "ab")).encode()),
    "noRecordsMatch": lambda body, share: oai.error("noRecordsMatch"),
    "badResumptionToken": lambda body, share: oai.error("badResumptionToken"),
    "empty page": lambda body, share: oai.page(),
    "first page again": lambda body, share: body if b">a<" in body else oai.page(*map(oai.record, "ab"), token=""),
    "record beyond repair": lambda body, share: body.replace(b"</dc:title>", b"", 1),
    "identifier beyond repair": lambda body, share: body.replace(b"</identifier>", b"\x81</identifier>", 1),
}
PHP_ERROR = b"\nFatal error: Allowed memory size of 1 bytes exhausted in /srv/export.php on line 9\n"
TABLE_REPLY = {
    "PHP's error for the rest": lambda body, share: start_of(body, share) + PHP_ERROR,
    "a database's error for the rest": lambda body, share: start_of(body, share * 0.7) + b"\nORA-01555: too old\n",
}
COUNTED_OAI_REPLY = {
    "short": lambda body, share: re.sub(rb"<record>.*?</record>", b"", body, count=1, flags=re.DOTALL),
    "no token": lambda body, share: re.sub(rb">\d</resumptionToken>", b"/>", body),
}


def repository(size):
    a, b, c, d, e, f = map(oai.record, "abcdef")
    pages = {"": oai.page(a, b, token="2", size=size), "2": oai.page(c, d, token="3", size=size)}
    return oai.repository(pages | {"3": oai.page(e, f, token="", size=size)})


def static_files():
    files = {f"/{path.name}": path.read_text() for path in (ROOT / "examples/brapi").iterdir()}
    return lambda asked: files.get(asked.path, (404, ""))


def indexed_files():
    lines = {name: [json.dumps(resource(f"{name}{number}")) for number in range(3)] for name in "abc"}
    files = {f"/{name}.jsonl": "\n".join(each) for name, each in lines.items()}
    files["/"] = "<html><body>" + "".join(f'<a href="{name}">x</a>' for name in files) + "</body></html>"
    return lambda asked: files.get(asked.path, (404, ""))


def table():
    rows = [accession(0).keys(), *(accession(number).values() for number in range(6))]
    return lambda asked: "".join("\t".join(row) + "\n" for row in rows)


SOURCES = {
    "table": ("eurisco", "folder", "/inventory.tsv", table, TABLE_REPLY),
    "BrAPI 1": ("brapi", "brapi", "/v1/", lambda: Brapi(linked_entities(), page_size=2), BRAPI_REPLY),
    "BrAPI 2": ("brapi", "brapi", "/v2/", lambda: Brapi(linked_entities(), version=2, page_size=2), BRAPI_REPLY),
    "OAI-PMH": ("gotriple", "oai", "/", lambda: repository(6), OAI_REPLY | COUNTED_OAI_REPLY),
    "OAI-PMH with no size": ("gotriple", "oai", "/", lambda: repository(None), OAI_REPLY),
    "static files": ("brapi", "folder", "/", static_files, {}),
    "indexed folder": ("rare", "folder", "/", indexed_files, {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SOURCES)
def test_one_broken_reply_loses_no_record_value_or_link(name, hub, host, data):
    profile, kind, path, server, own_ways = SOURCES[name]
    host.answer = sound = server()
    hub.add_source("s", profile=profile, kind=kind, url=host.url + path)
    assert hub.harvest("s").counts.added >= 6
    published = exported(hub, "s")
    answered = [asked for asked in host.asked if not isinstance(sound(asked), tuple)]

    # The hub is not made anew, so each harvest also follows on the gaps of those before it.
    @settings(max_examples=4)
    @given(target=st.sampled_from(answered), share=st.floats(0, 0.95), has_copies=st.booleans())
    def check(way, target, share, has_copies):
        if kind == "folder":
            host.answer = sound
            hub.harvest("s")
        if not has_copies:
            shutil.rmtree(data / "harvests" / "s.kept", ignore_errors=True)
        broken = way(as_bytes(sound(target)), share)
        host.answer = lambda asked: broken if (asked.path, asked.query) == (target.path, target.query) else sound(asked)
        hub.harvest("s", full=True, allow_shrink=True)
        assert exported(hub, "s") == published

    for way in (ANY_REPLY | own_ways).values():
        check(way)

    host.answer = sound
    report = hub.harvest("s")
    assert (report.status, exported(hub, "s")) == ("published", published)
    assert not any("accept the loss" in finding.message for finding in report.findings)
