"""The real command and the real server, as processes."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

STOOK = [sys.executable, "-m", "stook_api"]


def run(*arguments, stdin=None, cwd=None, **environment):
    command = [*STOOK, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, input=stdin, cwd=cwd, env=os.environ | environment)


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return result


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    client: httpx.Client
    log: Path

    def get(self, path, accept=None, **parameters):
        return self.client.get(path, params=parameters or None, headers={"Accept": accept} if accept else None)

    def select(self, query):
        response = self.client.post("/sparql", data={"query": query})
        assert response.status_code == 200, response.text
        return [{name: term["value"] for name, term in row.items()} for row in response.json()["results"]["bindings"]]


@contextmanager
def serving(data, *arguments, command=(*STOOK, "serve"), cwd=None, **environment):
    with tempfile.NamedTemporaryFile() as log:
        whole = [*map(str, command), "--port=0", f"--data={data}", *map(str, arguments)]
        process = subprocess.Popen(whole, stdout=log, stderr=log, cwd=cwd, env=os.environ | environment)
        try:
            path = Path(log.name)
            eventually(lambda: "Serving at" in path.read_text() or process.poll() is not None, 90)
            assert process.poll() is None, path.read_text()
            url = path.read_text().partition("Serving at ")[2].split()[0].rstrip("/")
            with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
                yield Server(url, process, client, path)
        finally:
            process.terminate()
            process.wait(30)
