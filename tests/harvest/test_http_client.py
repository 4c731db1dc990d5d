import os
import sys

import pytest

from stook.model.http_client import NetworkSettingError, http_client
from support.hosts import hosting


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setitem(sys.modules, "socksio", None)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("ALL_PROXY", "socks5://user:secret@127.0.0.1:1080", r"httpx\[socks\]"),
        ("all_proxy", "socks://user:secret@127.0.0.1:1080", "must start with"),
        ("HTTPS_PROXY", "http://user:secret@127.0.0.1:port", "not a URL"),
        ("HTTP_PROXY", "http://", "no host"),
        ("http_proxy", "127.0.0.1:99999", "port"),
        ("NO_PROXY", "[::1", "list hosts"),
        ("SSL_CERT_FILE", "missing.pem", "certificates"),
    ],
)
def test_a_setting_that_cannot_be_used_is_named_without_its_password(name, value, cause, monkeypatch):
    monkeypatch.setenv(name, value)
    with pytest.raises(NetworkSettingError, match=cause) as refusal:
        http_client()
    assert name in str(refusal.value)
    assert "secret" not in str(refusal.value)


def test_a_proxy_is_used(host, monkeypatch):
    host.answer = lambda asked: "proxied"
    monkeypatch.setenv("HTTP_PROXY", host.url)
    with hosting(lambda asked: "direct") as provider, http_client() as client:
        assert client.get(provider.url).text == "proxied"
