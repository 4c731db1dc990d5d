"""Real SPARQL stores on loopback."""

import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import pytest

from support.processes import eventually

_VIRTUOSO = """
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
CaseMode = 2
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 10
[SPARQL]
ResultSetMaxRows = 5000
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def _running(command, folder, probe):
    def answers():
        with suppress(httpx.TransportError):
            return httpx.get(probe, params={"query": "ASK {}"}, trust_env=False).is_success

    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(answers, 120)
            yield process
        finally:
            process.kill()


@contextmanager
def oxigraph(folder, port=None):
    """Yields its URL and the environment that Stook needs for it."""
    address = f"127.0.0.1:{port or free_port()}"
    command = [Path(sys.executable).with_name("oxigraph"), "serve", "--location=oxigraph", f"--bind={address}"]
    with _running(command, folder, f"http://{address}/query"):
        yield f"http://{address}/query", {}


@contextmanager
def virtuoso(folder):
    if not shutil.which("virtuoso-t"):
        pytest.skip("Virtuoso is not installed")
    http = free_port()
    (folder / "virtuoso.ini").write_text(_VIRTUOSO.format(sql=free_port(), http=http))
    with _running(["virtuoso-t", "+foreground"], folder, f"http://127.0.0.1:{http}/sparql"):
        # A new database has this one account.
        yield f"http://127.0.0.1:{http}/sparql-auth", {"STOOK_STORE_USER": "dba", "STOOK_STORE_PASSWORD": "dba"}
