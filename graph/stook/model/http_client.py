"""Makes HTTP clients, and names the environment's setting that keeps one from being made."""

import os
from importlib.util import find_spec
from typing import Any
from urllib.request import getproxies

import httpx

from stook.model.errors import HubError

_HIGHEST_PORT = 65535


class NetworkSettingError(HubError):
    """A proxy or certificate setting of the environment cannot be used."""


def http_client(**options: Any) -> httpx.Client:
    """Takes the options of `httpx.Client`. No error repeats a setting's value, as a proxy's may hold a password."""
    _check_proxies()
    try:
        return httpx.Client(**options)
    except (httpx.InvalidURL, ValueError):
        if "no" not in getproxies():
            raise
        raise NetworkSettingError("the setting NO_PROXY cannot be used: it must list hosts, with commas") from None
    except OSError as error:
        name = "SSL_CERT_FILE" if os.environ.get("SSL_CERT_FILE") else "SSL_CERT_DIR"
        raise NetworkSettingError(f"the certificates cannot be read; see the setting {name}: {error}") from None


def _check_proxies() -> None:
    proxies = getproxies()
    if "*" in map(str.strip, proxies.get("no", "").split(",")):
        return
    for scheme in ("http", "https", "all"):
        if scheme in proxies and (fault := _fault_of(proxies[scheme])):
            name = f"{scheme}_proxy" if os.environ.get(f"{scheme}_proxy") else f"{scheme.upper()}_PROXY"
            raise NetworkSettingError(f"the setting {name} cannot be used: {fault}")


def _fault_of(proxy: str) -> str | None:
    try:
        url = httpx.URL(proxy if "://" in proxy else f"http://{proxy}")
        if not url.host or not 0 <= (url.port or 0) <= _HIGHEST_PORT:
            return "it has no host, or a port that does not exist"
    except (httpx.InvalidURL, ValueError):
        return "it is not a URL"
    if url.scheme not in ("http", "https", "socks5", "socks5h"):
        return "a proxy's URL must start with http, https, socks5 or socks5h"
    if url.scheme.startswith("socks") and find_spec("socksio") is None:
        return "a SOCKS proxy needs another package; run `pip install 'httpx[socks]'`, or unset it"
    return None
