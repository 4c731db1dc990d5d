"""Queries as people write them, over HTTP, beside `oxigraph serve` and Virtuoso: python -m benchmarks.planner --help

`queries/` holds the nineteen that the planner was made for, and `queries/more/` twenty that were written after it.
"""

import argparse
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import httpx

import stook
from benchmarks.generate import eurisco_rows, rare_rows, write_dublin_core, write_tsv
from benchmarks.running import STOOK, timed
from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.namespaces import PREFIXES

_QUERIES = Path(__file__).with_name("queries")
_SETS = {"The nineteen": _QUERIES, "Twenty more": _QUERIES / "more"}
_PROLOGUE = f"BASE <{DEFAULT_BASE_URL}>\n" + "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items())
_PLANNED, _UNPLANNED, _OXIGRAPH, _FIRST, _SECOND = "Stook", "plan=off", "Oxigraph", "Virtuoso 1", "Virtuoso 2"
# A little over Stook's own limit. A peer that is slower counts with this time, which is in its favour.
_MOST_SECONDS = 32
# Added to each time in the geometric mean, so that the quickest queries do not decide it.
_FLOOR_SECONDS = 0.02
_VIRTUOSO = """
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = {dumps}
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
[SPARQL]
ResultSetMaxRows = 1000000
"""

Times = dict[str, dict[Path, float]]
"""For each way of running, the seconds of each query that was answered."""


class Reply(NamedTuple):
    seconds: float
    lines: list[str]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.planner")
    parser.add_argument("--data", type=Path, help="the hub; it is made if it does not exist")
    parser.add_argument("--records", type=int, default=60_000, help="of RARe and of EURISCO; half as many publications")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="stook-benchmarks-") as scratch:
        work = Path(scratch)
        hub = arguments.data or work / "hub"
        if not hub.exists():
            _make_hub(hub, work, arguments.records)
        dump = timed(*STOOK, "export", f"--data={hub}", output=work / "hub.nq").output
        oxigraph = Path(sys.executable).with_name("oxigraph")
        subprocess.run([oxigraph, "load", "-l", work / "peer", "-f", dump], check=True, capture_output=True)
        subprocess.run([oxigraph, "optimize", "-l", work / "peer"], check=True, capture_output=True)
        runs = [_one_run(hub, oxigraph, dump) for _ in range(arguments.runs)]
    for title, folder in _SETS.items():
        print(f"\n{title}, in seconds, medians of {len(runs)}:\n")
        _report(_medians(runs, folder))


def _make_hub(path: Path, work: Path, records: int) -> None:
    with stook.Hub(path) as hub:
        hub.ingest(write_tsv(work / "rare.tsv", rare_rows(records)), profile="rare", source="rare")
        hub.ingest(write_tsv(work / "eurisco.tsv", eurisco_rows(records)), profile="eurisco", source="eurisco")
        hub.ingest(write_dublin_core(work / "works.xml", records // 2), profile="gotriple", source="works")


def _one_run(hub: Path, oxigraph: Path, dump: Path) -> Times:
    """Each server is started anew, so that it has cached nothing."""
    replies, port = {}, _free_port()
    for way, parameters in ((_PLANNED, ""), (_UNPLANNED, "?plan=off")):
        command = [*STOOK, "serve", f"--data={hub}", f"--port={port}"]
        replies[way] = _ask_all(partial(_server, command, f"http://127.0.0.1:{port}/sparql{parameters}"))
    options = ["-l", dump.with_name("peer"), "--union-default-graph", f"--bind=127.0.0.1:{port}"]
    command = [oxigraph, "serve-read-only", *options]
    replies[_OXIGRAPH] = _ask_all(partial(_server, command, f"http://127.0.0.1:{port}/query"))
    if shutil.which("virtuoso-t"):
        with _virtuoso(dump) as url:
            for way in (_FIRST, _SECOND):
                replies[way] = _ask_all(partial(nullcontext, url))
    _compare(replies[_PLANNED], replies[_UNPLANNED])
    return {way: {query: reply.seconds for query, reply in each.items()} for way, each in replies.items()}


def _ask_all(started: Callable[[], AbstractContextManager[str]]) -> dict[Path, Reply]:
    """A query that is refused is left out, and one that is stopped counts with the time that it was given."""
    replies = {}
    waiting = deque(query for folder in _SETS.values() for query in sorted(folder.glob("*.rq")))
    accept = "text/tab-separated-values, application/n-triples, */*;q=0.1"
    while waiting:
        with (
            started() as url,
            httpx.Client(timeout=_MOST_SECONDS, trust_env=False, headers={"Accept": accept}) as client,
        ):
            while waiting:
                query = waiting.popleft()
                try:
                    if reply := _ask(client, url, query):
                        replies[query] = reply
                except httpx.ReadTimeout:
                    # The server would go on with this query beside the next ones, so it is started again.
                    replies[query] = Reply(_MOST_SECONDS, [])
                    break
    return replies


def _ask(client: httpx.Client, url: str, query: Path) -> Reply | None:
    # Stook starts a worker for its first query, and again after it has stopped one.
    client.post(url, data={"query": f"ASK {{}} # before {query.stem}"})
    start = time.perf_counter()
    reply = client.post(url, data={"query": _PROLOGUE + query.read_text()})
    seconds = time.perf_counter() - start
    if reply.is_success:
        return Reply(seconds, sorted(reply.text.splitlines()))
    return Reply(seconds, []) if reply.status_code == httpx.codes.GATEWAY_TIMEOUT else None


def _compare(planned: dict[Path, Reply], unplanned: dict[Path, Reply]) -> None:
    for query, (_, expected) in unplanned.items():
        found = planned[query].lines
        # Where rows are not ordered to the last, LIMIT may keep other ones.
        is_same = len(found) == len(expected) if "LIMIT" in query.read_text() else found == expected
        assert is_same or not expected, f"the answers to {query.stem} differ"


def _medians(runs: list[Times], folder: Path) -> Times:
    medians: Times = defaultdict(dict)
    for way, times in runs[0].items():
        for query in (query for query in times if query.parent == folder):
            medians[way][query] = statistics.median(run[way][query] for run in runs if query in run[way])
    return medians


def _report(times: Times) -> None:
    def row(name: str, cells: list[str]) -> None:
        print(f"| {name:<20} | " + " | ".join(f"{cell:>10}" for cell in cells) + " |")

    own, totals = times[_PLANNED], {way: sum(each.values()) for way, each in times.items()}
    row("Query", list(times))
    for query in own:
        row(query.stem, [f"{each[query]:.3f}" if query in each else "refused" for each in times.values()])
    row("Total", [f"{total:.3f}" for total in totals.values()])
    ratios = [(seconds + _FLOOR_SECONDS) / (own[query] + _FLOOR_SECONDS) for query, seconds in times[_OXIGRAPH].items()]
    print(f"\nTotal time, against oxigraph serve: {totals[_OXIGRAPH] / totals[_PLANNED]:.1f}x faster")
    print(f"Geometric mean, with 20 ms added to each time: {statistics.geometric_mean(ratios):.1f}x faster")
    for way in (way for way in (_FIRST, _SECOND) if way in totals):
        print(f"Total time, against {way}: {totals[_PLANNED] / totals[way]:.2f}x its time")
    slower = [query.stem for query, seconds in times[_UNPLANNED].items() if own[query] > 1.2 * seconds + 0.05]
    print(f"Over 1.2x plus 50 ms of unplanned: {', '.join(slower) or 'none'}")


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def _server(command: list[object], url: str, folder: Path | None = None) -> Iterator[str]:
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(list(map(str, command)), cwd=folder, **quiet) as process:
        try:
            while not _answers(url):
                if process.poll() is not None:
                    sys.exit(f"{command} failed")
                time.sleep(0.1)
            yield url
        finally:
            process.terminate()


def _answers(url: str) -> bool:
    with suppress(httpx.TransportError):
        return httpx.post(url, data={"query": "ASK {}"}, trust_env=False).is_success
    return False


@contextmanager
def _virtuoso(dump: Path) -> Iterator[str]:
    """A new database that has just loaded the dump."""
    sql, http = _free_port(), _free_port()
    url = f"http://127.0.0.1:{http}/sparql"
    with tempfile.TemporaryDirectory(dir=dump.parent) as folder:
        Path(folder, "virtuoso.ini").write_text(_VIRTUOSO.format(sql=sql, http=http, dumps=dump.parent))
        with _server(["virtuoso-t", "+foreground"], url, Path(folder)):
            load = f"ld_dir('{dump.parent}', '{dump.name}', 'urn:none'); rdf_loader_run(); checkpoint;"
            # A new database has this one account.
            subprocess.run(
                ["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={load}"], check=True, capture_output=True
            )
            yield url


if __name__ == "__main__":
    main()
