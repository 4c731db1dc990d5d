"""Where batches are judged: in a pool of local processes, or on a Dask cluster."""

import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager
from typing import NamedTuple

from stook.model.errors import HubError, UsageError
from stook.model.garbage import collect_seldom
from stook.model.processes import exit_with_parent

_MOST_LOCAL_WORKERS = 8


class Workers(NamedTuple):
    executor: Executor
    size: int


@contextmanager
def workers(scheduler: str) -> Iterator[Workers]:
    """Without a scheduler's address, local ones."""
    with _cluster(scheduler) if scheduler else _pool() as found:
        yield found


@contextmanager
def _pool() -> Iterator[Workers]:
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    import loky

    if not os.access(".", os.X_OK):
        raise UsageError("workers cannot start, as this user may not enter the current folder; change to another")
    size = min(int(loky.cpu_count()), _MOST_LOCAL_WORKERS)
    try:
        pool = loky.get_reusable_executor(size, timeout=2, initializer=_prepare_worker, initargs=(os.getpid(),))
        yield Workers(pool, size)
    except BrokenExecutor as error:
        raise HubError("a worker process died, perhaps for lack of memory; nothing was changed") from error


def _prepare_worker(parent: int) -> None:
    exit_with_parent(parent)
    collect_seldom()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    """Dask gives the batch of a worker that is lost to another."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise UsageError("a scheduler needs Stook's extra `dask`: pip install '.[dask]'") from None
    try:
        client = Client(address, timeout=15, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise HubError(f"the scheduler at {address} cannot be used: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
            yield Workers(client.get_executor(pure=False), sum(client.nthreads().values()))  # type: ignore[no-untyped-call]
        except (KilledWorker, CancelledError, TimeoutError) as error:
            raise HubError(f"the cluster at {address} could not finish: {error}; nothing was changed") from None
