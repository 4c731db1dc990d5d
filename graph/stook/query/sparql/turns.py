"""Shares the query workers, and the queue for them, among clients."""

import threading
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import contextmanager

from stook.model.errors import QueryError
from stook.model.limits import Limits

ClientAddress = str | None
"""The address that a query came from. None is the program itself, which may use every worker and the whole queue."""


class Turns:
    """Clients take turns. No client gets all the workers, or more than half of the queue."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._workers = max(limits.query_workers, 1)
        self._lock = threading.Lock()
        self._running = Counter[ClientAddress]()
        self._waiting: dict[ClientAddress, deque[threading.Event]] = {}

    @contextmanager
    def taken(self, client: ClientAddress) -> Iterator[None]:
        turn = self._join(client)
        try:
            if not turn.wait(self._limits.max_query_seconds):
                raise _busy(f"The query waited for more seconds than {self._limits.stated('max_query_seconds')}.")
            yield
        finally:
            self._leave(client, turn)

    def _join(self, client: ClientAddress) -> threading.Event:
        turn = threading.Event()
        with self._lock:
            if self._may_run(client):
                self._running[client] += 1
                turn.set()
            else:
                self._refuse_if_full(client)
                self._waiting.setdefault(client, deque()).append(turn)
        return turn

    def _leave(self, client: ClientAddress, turn: threading.Event) -> None:
        with self._lock:
            own = self._waiting.pop(client, deque())
            if turn.is_set():
                self._running -= Counter([client])
            else:
                own.remove(turn)
            self._go_to_the_back(client, own)
            for other in list(self._waiting):
                if self._may_run(other):
                    queue = self._waiting.pop(other)
                    self._running[other] += 1
                    queue.popleft().set()
                    self._go_to_the_back(other, queue)

    def _go_to_the_back(self, client: ClientAddress, queue: deque[threading.Event]) -> None:
        if queue:
            self._waiting[client] = queue

    def _may_run(self, client: ClientAddress) -> bool:
        share = self._workers if client is None else max(self._workers - 1, 1)
        return self._running.total() < self._workers and self._running[client] < share

    def _refuse_if_full(self, client: ClientAddress) -> None:
        most, limit = self._limits.query_queue, self._limits.stated("query_queue")
        if sum(map(len, self._waiting.values())) >= most:
            raise _busy(f"The queries that are waiting have reached {limit}.")
        if client is not None and len(self._waiting.get(client, ())) >= most / 2:
            raise _busy(f"The queries that are waiting from this address have reached half of {limit}.")


def _busy(cause: str) -> QueryError:
    return QueryError("busy", f"{cause} Try again in a moment.")
