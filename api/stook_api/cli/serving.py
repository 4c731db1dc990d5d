"""The commands that start the server."""

import os
import socket
import tempfile
from pathlib import Path
from typing import Annotated

import typer

import stook
from stook_api.cli import options
from stook_api.cli.console import remark, write

app = typer.Typer()

_SECONDS_TO_FINISH = 5


@app.command()
def serve(
    host: options.Host = "127.0.0.1",
    port: options.Port = 8000,
    data: options.Data = options.DEFAULT_DATA,
    base_url: options.BaseUrl = None,
    store: options.Store = None,
) -> None:
    """Serve the hub's pages, its SPARQL endpoint and its API."""
    with _listening(host, port) as listener:
        _serve(listener, data, base_url, store)


@app.command()
def demo(
    host: options.Host = "127.0.0.1",
    port: options.Port = 8000,
    data: Annotated[
        Path | None,
        typer.Option(envvar="STOOK_DATA", metavar="DIR", help="Keep the hub here, not in a temporary folder."),
    ] = None,
    serve: Annotated[bool, typer.Option(help="Serve the hub after the reports.")] = True,
) -> None:
    """Fill a hub with invented examples, and serve it."""
    with tempfile.TemporaryDirectory(prefix="stook-demo-") as scratch:
        folder = data or Path(scratch)
        if not serve:
            return _ingest_examples(folder, None)
        with _listening(host, port) as listener:
            is_new = not (folder / "ledger.sqlite").exists()
            _ingest_examples(folder, _address(listener) if is_new else None)
            return _serve(listener, folder, None)


def _ingest_examples(folder: Path, base_url: str | None) -> None:
    from stook.hub.demo import ingest_examples
    from stook.output.reports import as_text

    with stook.Hub(folder, base_url=base_url) as hub:
        for title, report in ingest_examples(hub):
            write([f"== {title}\n\n", *as_text(report), "\n"])


def _listening(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error
        raise stook.UsageError(f"cannot listen on {host}:{port}: {cause}; try another --host or --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    if host in ("0.0.0.0", "::"):
        host = "127.0.0.1"
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _serve(listener: socket.socket, data: Path, base_url: str | None, store: str | None = None) -> None:
    import uvicorn

    from stook.hub.service import Service
    from stook.model.addresses import DEFAULT_BASE_URL
    from stook_api.app import create_app
    from stook_api.long_urls import protocol_for
    from stook_api.observing import log_as_json

    service, address = Service(data, base_url, store), _address(listener)
    log_as_json(service.settings.log_level)
    if service.base_url == DEFAULT_BASE_URL and address != DEFAULT_BASE_URL:
        remark(f"This hub's IRIs start with {DEFAULT_BASE_URL}; `stook rebuild --base-url {address}` moves them.")
    remark(f"Serving at {address}")
    config = uvicorn.Config(
        create_app(service),
        http=protocol_for(service.limits),
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    uvicorn.Server(config).run([listener])
