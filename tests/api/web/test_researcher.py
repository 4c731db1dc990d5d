"""A researcher's way from the home page to a citation and a table."""

import re

import pytest
from playwright.sync_api import expect

from support.browsing import serious_faults

pytestmark = pytest.mark.slow

PHONE = {"width": 390, "height": 800}


def check(page):
    assert serious_faults(page) == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).click()
    return download.value.path().read_text()


def test_search_narrow_down_read_cite_and_download(page):
    page.set_viewport_size(PHONE)
    page.goto("/")
    check(page)

    page.get_by_role("searchbox").fill("wheat")
    page.keyboard.press("Enter")
    page.get_by_label("Facets").get_by_role("link", name=re.compile("^Italy")).click()
    expect(page.locator(".hits")).not_to_contain_text("Witte Polder")
    check(page)

    page.get_by_role("link", name="Grano del Colle").click()
    expect(page.locator("h1")).to_have_text("EXG 0002 · Grano del Colle · Triticum turgidum subsp. durum")
    expect(page.get_by_role("img", name="Map of its place")).to_be_visible()
    check(page)
    assert "TI  - EXG 0002 · Grano del Colle" in downloaded(page, re.compile("^RIS$"))
    assert downloaded(page, "BibTeX").startswith("@misc{exg0002")

    page.get_by_role("link", name="Triticum turgidum subsp. durum").click()
    page.get_by_role("link", name="Triticum", exact=True).click()
    expect(page.get_by_role("img", name="Map of the records")).to_be_visible()
    check(page)

    page.get_by_role("link", name="NLD999").first.click()
    table = downloaded(page, "CSV")
    assert [name in table for name in ("Witte Polder", "Grano del Colle", "Vroege Duin")] == [True, True, False]

    page.get_by_role("link", name="Witte Polder").click()
    page.get_by_role("link", name="Example national inventory").click()
    check(page)
    assert "Vroege Duin" in downloaded(page, "CSV")
