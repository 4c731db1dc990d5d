"""The saved queries beside `oxigraph serve`, and documents and searches beside /health. The load comes from wrk."""

import html
import re
import socket
import subprocess
import time
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from urllib.parse import quote

import httpx

from benchmarks.generate import Inventor
from benchmarks.peers import installed
from benchmarks.running import STOOK, Comparison, Sizes
from stook.model.namespaces import PREFIXES
from stook.query.sparql.saved import saved_queries

_PROLOGUE = "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items())
_MOST_KILOBYTES = 300
_PAGES_OF_A_KIND = 3
_AT_RANDOM = """
paths = {}
for line in io.lines([[%s]]) do paths[#paths + 1] = line end
request = function() return wrk.format("GET", paths[math.random(#paths)]) end
"""


def over_http(sizes: Sizes) -> Iterator[Comparison]:
    oxigraph, peer = installed("oxigraph") / "oxigraph", sizes.work / "peer"
    rejected = {each["record"] for each in sizes.first.report["findings"] if each["level"] == "error"}
    subprocess.run([oxigraph, "load", "-l", peer, "-f", sizes.export("rare")], check=True, capture_output=True)
    subprocess.run([oxigraph, "optimize", "-l", peer], check=True, capture_output=True)
    with _server(oxigraph, "serve-read-only", "-l", peer, "--union-default-graph", "--bind=127.0.0.1:{}") as url:
        other, expected = _saved_queries(f"{url}/query")
    with _server(*STOOK, "serve", f"--data={sizes.work / 'rare'}", "--port={}") as url:
        for work in ("saved queries, cold", "saved queries, repeated"):
            own, rows = _saved_queries(f"{url}/sparql")
            assert rows == expected, "the answers differ"
            yield Comparison(f"{work} / oxigraph serve", own, other)
        keys = (f"EX {number}" for number in range(sizes.records))
        loads = {
            "/health": ["/health"],
            "a document": [f"/documents/bench/{quote(key)}" for key in keys if key not in rejected],
            "a search with facets": [f"/search?q={word}" for word in Inventor(1).words],
        }
        rates = {work: _rate(sizes, url, paths) for work, paths in loads.items()}
        size, path = _largest_page(url)
    for work in list(loads)[1:]:
        yield Comparison(f"{work}, 16 clients / health", rates[work], rates["/health"], "req/s")
    yield Comparison("the largest page / its limit", size / 1e3, _MOST_KILOBYTES, "kB", path)


def _largest_page(url: str) -> tuple[int, str]:
    """Among those that links lead to from the home page. A few of each kind are opened."""
    sizes, waiting, opened = {}, deque(["/", "/search?size=1000"]), Counter[str]()
    with httpx.Client(base_url=url, timeout=300, trust_env=False, headers={"Accept": "text/html"}) as client:
        while waiting:
            path = waiting.popleft()
            kind = re.sub(r"=[^&]*|(?<=[a-z]/)[^?]*", "", path)
            if path in sizes or opened[kind] == _PAGES_OF_A_KIND or "format=" in path or path.count("&") > 2:
                continue
            opened[kind] += 1
            with client.stream("GET", path) as reply:
                if reply.headers.get("content-type", "").startswith("text/html"):
                    sizes[path] = len(reply.read())
                    waiting += map(html.unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', reply.text))
    return max((size, path) for path, size in sizes.items())


def _saved_queries(endpoint: str) -> tuple[float, list[int]]:
    """The time for all, and the number of lines in each answer."""
    with httpx.Client(timeout=300, trust_env=False, headers={"Accept": "text/csv"}) as client:
        start = time.perf_counter()
        answers = [client.post(endpoint, data={"query": _PROLOGUE + each.text}) for each in saved_queries().values()]
        return time.perf_counter() - start, [answer.raise_for_status().text.count("\n") for answer in answers]


def _rate(sizes: Sizes, url: str, paths: list[str]) -> float:
    (sizes.work / "paths").write_text("\n".join(paths))
    (sizes.work / "random.lua").write_text(_AT_RANDOM % (sizes.work / "paths"))
    command = ["wrk", "-t1", "-c16", "-d5s", "-s", sizes.work / "random.lua", url]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in printed, printed
    return float(re.findall(r"Requests/sec:\s*([0-9.]+)", printed)[0])


@contextmanager
def _server(*command: object) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([str(part).format(port) for part in command], stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with suppress(httpx.TransportError):
                    httpx.get(f"http://127.0.0.1:{port}/health", trust_env=False)
                    break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
