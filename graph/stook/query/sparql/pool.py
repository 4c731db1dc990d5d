"""Hands queries to worker processes, and kills the worker of a query that passes a limit."""

import subprocess
import threading
import time
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Self

import psutil

from stook.model import processes
from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.query.sparql.screening import screen
from stook.query.sparql.turns import ClientAddress, Turns
from stook.query.sparql.worker import Answer, Published, Query, Trouble, answer_queries
from stook.storage.generations import Generation

_WATCH_SECONDS = 0.02


class QueryPool:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._lock = threading.Lock()
        self._turns = Turns(limits)
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()

    def run(self, query: Query, published: Published, client: ClientAddress = None) -> Answer:
        """Blocks until the answer is whole. The caller keeps the generation leased meanwhile."""
        screen(query.text, self._limits)
        with self._turns.taken(client):
            return self._run(query, published)

    def retire(self, current: Generation | None = None) -> None:
        """Ends the idle workers that hold another generation open, so that its disk space comes free."""
        kept = (current, None) if current else ()
        with self._lock:
            stale = [worker for worker in self._idle if worker.generation not in kept]
            self._idle = [worker for worker in self._idle if worker.generation in kept]
        for worker in stale:
            worker.end()

    def close(self) -> None:
        with self._lock:
            for worker in self._busy:
                worker.kill()
        self.retire()

    def _run(self, query: Query, published: Published) -> Answer:
        worker = self._take()
        reply = None
        try:
            reply = worker.ask(query, published, self._limits)
        finally:
            # Memory that one query took would count against the next.
            reusable = reply is not None and worker.memory() < self._limits.max_query_memory_bytes / 2
            with self._lock:
                self._busy.discard(worker)
                if reusable:
                    self._idle.append(worker)
            if not reusable:
                worker.end()
        if isinstance(reply, QueryError):
            raise reply
        return reply

    def _take(self) -> "_Worker":
        with self._lock:
            while self._idle and not self._idle[-1].is_alive():
                self._idle.pop().end()
            worker = self._idle.pop() if self._idle else _Worker.start()
            self._busy.add(worker)
            return worker


class _Worker:
    def __init__(self, process: subprocess.Popen[bytes], connection: Connection) -> None:
        self.generation: Generation | None = None
        """The one that the worker holds open."""
        self._process = process
        self._connection = connection
        self._watched = psutil.Process(process.pid)

    @classmethod
    def start(cls) -> Self:
        ours, theirs = Pipe()
        with theirs:
            return cls(processes.start(answer_queries, theirs.fileno(), descriptors=[theirs.fileno()]), ours)

    def ask(self, query: Query, published: Published, limits: Limits) -> Answer | QueryError:
        """An error that is returned leaves the worker fit for use; one that is raised does not."""
        is_new, self.generation = self.generation is None, published.generation
        try:
            if is_new:
                self._send_grammar()
            deadline = time.monotonic() + limits.max_query_seconds
            self._connection.send((published, query, limits))
            reply = self._reply(deadline, limits)
            if isinstance(reply, Trouble):
                reply = self._reply(deadline, limits, f" {reply.sentence}")
            assert not isinstance(reply, Trouble)
            return reply
        except (EOFError, OSError):
            message = "The query ended its worker. It may be too complex; simplify it, or try again."
            raise QueryError("worker-died", message) from None

    def _send_grammar(self) -> None:
        # Imported late, so that only a process that answers queries loads the parser.
        from stook.query.planner import grammar

        self._connection.send_bytes(grammar.tables())

    def _reply(self, deadline: float, limits: Limits, trouble: str = "") -> Answer | QueryError | Trouble:
        while not self._connection.poll(_WATCH_SECONDS):
            if time.monotonic() > deadline:
                limit = limits.stated("max_query_seconds")
                raise QueryError("timeout", f"The query was stopped: it ran for more seconds than {limit}.{trouble}")
            if self.memory() > limits.max_query_memory_bytes:
                limit = limits.stated("max_query_memory_bytes")
                raise QueryError("out-of-memory", f"The query was stopped: it took more memory than {limit}.{trouble}")
        reply: Answer | QueryError | Trouble = self._connection.recv()
        return reply

    def memory(self) -> int:
        with suppress(psutil.Error):
            return self._watched.memory_info().rss
        return 0

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        self._process.kill()

    def end(self) -> None:
        self.kill()
        self._process.wait()
        self._connection.close()
