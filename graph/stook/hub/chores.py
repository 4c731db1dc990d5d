"""Work that a server repeats. Each chore has a thread of its own, and goes on after any error."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

_MOST_SECONDS_TO_A_RETRY = 10
_SECONDS_BETWEEN_REMINDERS = 60
# A chore that takes longer, such as a rebuild, ends with the process. It changes all or nothing.
_SECONDS_TO_FINISH = 5

_log = logging.getLogger("stook")


@dataclass
class Chore:
    name: str
    """Anyone can see it, at /health and /metrics."""
    do: Callable[[], None]
    every_seconds: float
    is_failing: bool = False
    _logged_error: type[BaseException] | None = None
    _logged_at: float = 0

    def take_turn(self) -> None:
        try:
            self.do()
        # A panic in a Rust library is no `Exception`, and signals do not come to this thread.
        except BaseException as error:
            self._log_failure(error)
            self.is_failing = True
        else:
            if self.is_failing:
                _log.warning("The chore %s works again.", self.name)
            self.is_failing, self._logged_error = False, None

    def repeat(self, stopping: threading.Event) -> None:
        while not stopping.is_set():
            self.take_turn()
            seconds = min(self.every_seconds, _MOST_SECONDS_TO_A_RETRY) if self.is_failing else self.every_seconds
            stopping.wait(seconds)

    def _log_failure(self, error: BaseException) -> None:
        if type(error) is not self._logged_error or time.monotonic() - self._logged_at > _SECONDS_BETWEEN_REMINDERS:
            self._logged_error, self._logged_at = type(error), time.monotonic()
            _log.error("The chore %s failed, and will be tried again: %s", self.name, error, exc_info=error)


@contextmanager
def repeating(chores: Sequence[Chore]) -> Iterator[None]:
    stopping = threading.Event()
    threads = [threading.Thread(target=chore.repeat, args=[stopping], name=chore.name, daemon=True) for chore in chores]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        deadline = time.monotonic() + _SECONDS_TO_FINISH
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
