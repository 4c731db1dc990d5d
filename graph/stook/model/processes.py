"""Starting child processes, which end with the process that started them, however that one dies."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module

_SECONDS_BETWEEN_LOOKS = 0.5


def start(
    function: Callable[..., None],
    *arguments: object,
    descriptors: Sequence[int] = (),
    environment: Mapping[str, str] | None = None,
) -> subprocess.Popen[bytes]:
    """Calls a module's function in a new interpreter. It gets its arguments as text, and inherits the descriptors."""
    target = f"{function.__module__}:{function.__name__}"
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid()), target, *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        pass_fds=descriptors,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), **(environment or {})},
    )


def exit_with_parent(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        os._exit(1)

    # Ctrl-C reaches the whole process group; it is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _run_child(parent: str, target: str, *arguments: str) -> None:
    exit_with_parent(int(parent))
    module, _, function = target.partition(":")
    getattr(import_module(module), function)(*arguments)


if __name__ == "__main__":
    _run_child(*sys.argv[1:])
