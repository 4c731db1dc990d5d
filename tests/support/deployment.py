"""The files that a reader of the tutorial on a hub has saved, put to the programs that they are for."""

import shlex
import shutil
import socket
import ssl
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from support.processes import STOOK, eventually, serving_process

UNIT = "/etc/systemd/system/stook.service"
INSTALLED = "/opt/stook/bin/stook"
HOST = "data.example.org"
NGINX_MAIN = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    include site.conf;
}
"""


def unit_faults(reader):
    """What systemd has against the unit, where there is a systemd to ask."""
    if not shutil.which("systemd-analyze"):
        return ""
    copy = reader.path("stook.service")
    copy.write_text(reader.path(UNIT).read_text().replace(INSTALLED, sys.executable))
    done = subprocess.run(["systemd-analyze", "verify", copy], capture_output=True, text=True)
    return "".join(line for line in done.stderr.splitlines(keepends=True) if "stook" in line)


@contextmanager
def service_of(reader):
    """The unit's command with its environment, on a free port."""
    entries = [line.partition("=")[::2] for line in reader.path(UNIT).read_text().splitlines()]
    settings = [each for key, value in entries if key == "Environment" for each in shlex.split(value)]
    environment = dict(reader.on_this_machine(each).split("=", 1) for each in settings)
    program, *arguments = shlex.split(dict(entries)["ExecStart"])
    assert program == INSTALLED
    with serving_process(environment["STOOK_DATA"], command=(*STOOK, *arguments), **environment) as server:
        yield server


@contextmanager
def nginx_of(reader, server):
    """A client of nginx, which has the tutorial's configuration, but on loopback and with a new certificate."""
    if not (shutil.which("nginx") and shutil.which("openssl")):
        pytest.skip("nginx or openssl is not installed")
    folder, port = reader.path("/etc/nginx"), _free_port()
    site = reader.on_this_machine(reader.path("/etc/nginx/conf.d/stook.conf").read_text())
    assert site.count("listen ") == site.count("listen 443 ") == 1
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace("http://127.0.0.1:8000", server.url)
    (folder / "site.conf").write_text(site)
    (folder / "nginx.conf").write_text(NGINX_MAIN)
    trusting = ssl.create_default_context(cafile=_certificate(reader.path("/etc/ssl/stook")))
    process = subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
    try:
        eventually(lambda: (folder / "nginx.pid").exists() or process.poll() is not None)
        assert process.poll() is None, "nginx refuses the configuration"
        with httpx.Client(base_url=f"https://127.0.0.1:{port}", verify=trusting, trust_env=False, timeout=60) as client:
            client.headers["Host"] = HOST
            yield client
    finally:
        process.terminate()
        process.wait(30)


def _certificate(folder):
    folder.mkdir(parents=True)
    request = f"req -x509 -newkey ed25519 -nodes -subj /CN={HOST} -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", folder / "privkey.pem", "-out", folder / "fullchain.pem"]
    subprocess.run(["openssl", *request.split(), *files], check=True, capture_output=True)
    return folder / "fullchain.pem"


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
