"""The real command and the real server: in the test's own process, which is quick, or as processes of their own."""

import io
import logging
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest
import uvicorn
from fastapi import FastAPI

from stook.hub.service import Service
from stook_api.app import create_app
from stook_api.cli import main

STOOK = [sys.executable, "-m", "stook_api"]


def run(*arguments, stdin=None, cwd=None, **environment):
    """The command, in this process. An error that it does not handle is raised."""
    command = ["stook", *map(str, arguments)]
    stdout, stderr = _stream(), _stream(errors="backslashreplace")
    with _environment(environment) as patch, chdir(cwd or "."), _warnings_logged_to(stderr):
        patch.setattr(sys, "argv", command)
        patch.setattr(sys, "stdin", _stream(stdin or ""))
        patch.setattr(sys, "stdout", stdout)
        patch.setattr(sys, "stderr", stderr)
        with pytest.raises(SystemExit) as ended:
            main()
    stdout.seek(0)
    stderr.seek(0)
    return subprocess.CompletedProcess(command, ended.value.code, stdout.read(), stderr.read())


def run_process(*arguments, stdin=None, cwd=None, **environment):
    """The command, as a process of its own."""
    command = [*STOOK, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, input=stdin, cwd=cwd, env=os.environ | environment)


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return result


def client_of(url):
    # The server speaks plain HTTP, and loading the certificate authorities takes longer than most tests.
    return httpx.Client(base_url=url, timeout=60, trust_env=False, verify=False)


@dataclass
class Server:
    url: str
    client: httpx.Client

    def get(self, path, accept=None, **parameters):
        return self.client.get(path, params=parameters or None, headers={"Accept": accept} if accept else None)

    def select(self, query):
        response = self.client.post("/sparql", data={"query": query})
        assert response.status_code == 200, response.text
        return [{name: term["value"] for name, term in row.items()} for row in response.json()["results"]["bindings"]]


@dataclass
class ServerThread(Server):
    app: FastAPI


@dataclass
class ServerProcess(Server):
    process: subprocess.Popen
    log: Path


@contextmanager
def serving(data, **environment):
    """The server, in a thread. The environment is that of the whole process meanwhile, as its jobs inherit it."""
    with _environment(environment), socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        app = create_app(Service(Path(data)))
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=5))
        thread = threading.Thread(target=server.run, args=[[listener.dup()]], daemon=True)
        thread.start()
        try:
            eventually(lambda: server.started or not thread.is_alive())
            assert server.started
            with client_of(url) as client:
                yield ServerThread(url, client, app)
        finally:
            server.should_exit = True
            thread.join(30)
        assert not thread.is_alive(), "the server did not stop"


@contextmanager
def serving_process(data, *arguments, command=(*STOOK, "serve"), cwd=None, **environment):
    """The server, as a process of its own: for tests of its log, its children, signals and kills."""
    with tempfile.NamedTemporaryFile() as log:
        whole = [*map(str, command), "--port=0", f"--data={data}", *map(str, arguments)]
        process = subprocess.Popen(whole, stdout=log, stderr=log, cwd=cwd, env=os.environ | environment)
        try:
            path = Path(log.name)
            eventually(lambda: "Serving at" in path.read_text() or process.poll() is not None, 90)
            assert process.poll() is None, path.read_text()
            url = path.read_text().partition("Serving at ")[2].split()[0].rstrip("/")
            with client_of(url) as client:
                yield ServerProcess(url, client, process, path)
        finally:
            process.terminate()
            process.wait(30)


def _stream(text="", errors="strict"):
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", errors, write_through=True)


@contextmanager
def _environment(variables):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in variables.items():
            patch.setenv(name, value)
        yield patch


@contextmanager
def _warnings_logged_to(stream):
    """Python does this in a process that has no handler of its own, but pytest has added some."""
    handler, thread = logging.StreamHandler(stream), threading.get_ident()
    handler.setLevel(logging.WARNING)
    handler.addFilter(lambda record: record.thread == thread)
    logging.getLogger().addHandler(handler)
    try:
        yield
    finally:
        logging.getLogger().removeHandler(handler)
