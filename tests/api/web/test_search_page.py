import re

import pytest
from playwright.sync_api import expect

from support.browsing import serious_faults

pytestmark = pytest.mark.slow


def test_a_researcher_goes_from_a_slip_to_a_table(page):
    page.goto("/search?q=wheet")
    page.get_by_role("link", name="wheat", exact=True).click()
    expect(page.locator(".hits .matched").first).to_have_text("Common name: Wheat")
    expect(page.locator(".places circle").first).to_be_visible()
    assert serious_faults(page) == []

    page.get_by_label("Where to look").select_option("taxon")
    page.get_by_role("button", name="Search").click()
    page.get_by_label("From the year").fill("1900")
    page.get_by_role("button", name="Apply").click()
    page.get_by_role("link", name="oldest").click()
    expect(page).to_have_url(re.compile(r"/search\?q=taxon%3Awheat&year=1900\.\.&sort=oldest$"))
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel").click()
    assert download.value.suggested_filename == "search.xlsx"

    page.goto("/search")
    page.get_by_role("link", name="All values of type").click()
    assert serious_faults(page) == []
    page.get_by_role("link", name=re.compile("^Human observation")).click()
    expect(page).to_have_url(re.compile("type=HumanObservation$"))
