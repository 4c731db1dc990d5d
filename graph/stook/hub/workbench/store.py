"""Runs shapes against the store, in a process that is killed when it passes a limit on queries."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from stook.hub.workbench.contents import HubContents
from stook.hub.workbench.store_order import Checked, StoreOrder
from stook.model import processes
from stook.model.errors import QueryError, StookError
from stook.model.limits import Limits
from stook.model.progress import Progress
from stook.profile.shacl.results import Result
from stook.storage import loading
from stook.storage.generations import Generation
from stook.storage.ledger.connection import setting

_WATCH_SECONDS = 0.05
# The limit on a query's time does not count the loading of the process's code and of the shapes.
_SECONDS_TO_START = 120


@contextmanager
def store_of(contents: HubContents, generation: Generation) -> Iterator[Path]:
    """The generation's store. If that lacks some of the contents, a store is made for this run and then deleted."""
    if not (contents.private or setting(contents.ledger, "store")):
        yield generation.graph
        return
    with tempfile.TemporaryDirectory(prefix="stook-shacl-") as folder:
        blocks = (triples.replace(" .\n", " <urn:stook:contents> .\n") for triples in contents.everything())
        loading.write(Path(folder), blocks)
        yield Path(folder)


def store_results(order: StoreOrder, progress: Progress) -> Iterator[list[Result]]:
    ours, theirs = Pipe()
    with theirs:
        process = processes.start(run_shapes, theirs.fileno(), descriptors=[theirs.fileno()])
    watched, shape, done = psutil.Process(process.pid), None, 0
    try:
        ours.send(order)
        while step := _next_step(ours, watched, shape, order.limits):
            shape, done = step.shape, done + step.nodes
            if step.nodes:
                progress("Checking against the store", done, None)
                yield step.results
    except (EOFError, ConnectionError):
        raise QueryError(
            "worker-died", f"{_name(shape)} ended its worker. It may be ill-formed, or too complex."
        ) from None
    finally:
        process.kill()
        process.wait()
        ours.close()


def run_shapes(descriptor: str) -> None:
    # Imported late, so that only this process loads pySHACL.
    from stook.hub.workbench.store_worker import serve

    serve(Connection(int(descriptor)))


def _next_step(connection: Connection, worker: psutil.Process, shape: str | None, limits: Limits) -> Checked | None:
    deadline = time.monotonic() + limits.max_query_seconds + (0 if shape else _SECONDS_TO_START)
    while True:
        if _memory(worker) > limits.max_query_memory_bytes:
            limit = limits.stated("max_query_memory_bytes")
            raise QueryError("out-of-memory", f"{_name(shape)} was stopped: it took more memory than {limit}.")
        if connection.poll(_WATCH_SECONDS):
            break
        if time.monotonic() > deadline:
            limit = limits.stated("max_query_seconds")
            raise QueryError("timeout", f"{_name(shape)} was stopped: it ran for more seconds than {limit}.")
    step: Checked | StookError | None = connection.recv()
    if isinstance(step, StookError):
        raise step
    return step


def _memory(worker: psutil.Process) -> int:
    with suppress(psutil.Error):
        return worker.memory_info().rss
    return 0


def _name(shape: str | None) -> str:
    return f"The shape {shape}" if shape else "A shape"
