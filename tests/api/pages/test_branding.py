import re

import pytest

import stook
from stook.hub.service import Service
from stook_api.app import create_app
from stook_api.pages.branding import branding_of
from support.processes import serving
from support.shown import Shown

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" onload="window.ran = 1"><circle r="9"/></svg>'


def test_a_hub_has_its_own_logo_colour_and_front_text(empty_hub, tmp_path):
    (tmp_path / "logo").write_text(LOGO)
    text = "Seeds of <b>our</b> valley.\nSee https://example.org/about."
    with serving(empty_hub, STOOK_LOGO=str(tmp_path / "logo"), STOOK_COLOUR="#FD0", STOOK_FRONT_TEXT=text) as server:
        home, styles = Shown(server, "/"), server.get("/static/site.css").text
        logo = server.get(home.tree.xpath("//header//img/@src")[0])

    assert "Seeds of <b>our</b> valley. See https://example.org/about." in home.text
    assert home.href("https://example.org/about") == "https://example.org/about"
    assert (logo.text, logo.headers["content-type"]) == (LOGO, "image/svg+xml")
    assert logo.headers["content-security-policy"].startswith("sandbox; default-src 'none';")
    assert "solid #ffdd00" in styles
    assert re.findall("--accent: (#[0-9a-f]+)", styles)[-1] == "#776700"


@pytest.mark.parametrize(("given", "readable"), [("1d4f91", "#1d4f91"), ("000", "#000000"), ("#ffffff", "#656565")])
def test_a_colour_is_darkened_only_as_far_as_text_needs(given, readable, data, monkeypatch):
    monkeypatch.setenv("STOOK_COLOUR", given)
    assert branding_of(Service(data)).colours.readable == readable


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [
        ("STOOK_COLOUR", "red; } body { display: none", "is no colour"),
        ("STOOK_LOGO", "missing.png", "cannot be read"),
        ("STOOK_LOGO", "page.svg", "not a PNG, JPEG, WebP or SVG"),
        ("STOOK_LOGO", "large.png", "larger than 300,000 bytes"),
        ("STOOK_FRONT_TEXT", "word " * 1001, "longer than 5,000"),
    ],
    ids=range(5),
)
def test_a_setting_that_cannot_be_used_is_named(variable, value, cause, empty_hub, tmp_path, monkeypatch):
    (tmp_path / "page.svg").write_text("<html><p>No picture</p></html>")
    (tmp_path / "large.png").write_bytes(b"\x89PNG\r\n".ljust(300_001))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(variable, value)
    with pytest.raises(stook.UsageError, match=f"{variable}.*{cause}"):
        create_app(Service(empty_hub))
