"""Stand-ins for providers' servers, on loopback."""

import json
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Asked:
    method: str
    path: str
    query: dict
    headers: dict
    body: bytes


@dataclass
class Host:
    """`answer` takes an Asked and returns a body, or a status, a body and optionally headers.

    A header whose value is None is left out.
    """

    answer: object
    url: str = ""
    asked: list = field(default_factory=list)


def as_bytes(content):
    content = json.dumps(content) if isinstance(content, dict | list) else content
    return content.encode() if isinstance(content, str) else content


@contextmanager
def hosting(answer=None):
    host = Host(answer)

    class Handler(BaseHTTPRequestHandler):
        def respond(self):
            parts = urlsplit(self.path)
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            headers = {name.lower(): value for name, value in self.headers.items()}
            host.asked.append(asked := Asked(self.command, parts.path, dict(parse_qsl(parts.query)), headers, body))
            reply = host.answer(asked)
            status, content, *more = reply if isinstance(reply, tuple) else (200, reply)
            content = as_bytes(content)
            self.send_response(status)
            for name, value in ({"Content-Length": len(content)} | (more[0] if more else {})).items():
                if value is not None:
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = do_PUT = respond  # noqa: N815

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None
        host.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()
