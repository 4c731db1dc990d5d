import io
import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from stook_api.pages import STATIC
from support.browsing import serious_faults
from support.people import PASSWORD
from support.reference import shapes_file
from support.samples import ROOT, json_file, resource, resources, tsv_file

HOSTILE = '</script><script>window.ran = 1</script><img src=x onerror="window.ran = 1">\r\nX-Planted: 1 <!--'

pytestmark = pytest.mark.slow


def log_in(page, name):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()


def test_search_facet_record(page):
    page.goto("/")
    page.get_by_role("searchbox").fill("triticum")
    page.keyboard.press("Enter")
    page.get_by_label("Facets").get_by_role("link", name=re.compile("^EURISCO")).click()
    expect(page.locator(".hits > li").filter(has_not_text="EURISCO")).to_have_count(0)
    name = page.locator(".hits h2").first.inner_text()
    page.locator(".hits h2 a").first.click()
    expect(page.locator("h1")).to_have_text(name)
    assert name.split(" · ")[1] in page.locator("script[type='application/ld+json']").text_content()


def test_run_shapes_over_a_source(page, tmp_path):
    text = ":short sh:targetClass stook:GeneticResource ; sh:property [ sh:path schema:name ; sh:maxLength 9 ] ."
    page.goto("/shacl")
    log_in(page, "owner")
    page.locator("input[type=file]").set_input_files(shapes_file(tmp_path, text))
    page.get_by_label("Sources").select_option(["example-crb", "NLD"])
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("resources.tsv:2").first).to_be_visible()
    page.get_by_text("Which way each shape went").click()
    expect(page.get_by_text("short in batches")).to_be_visible()


def test_check_a_faulty_file(page):
    page.goto("/validate")
    page.get_by_label("Profile").select_option("eurisco")
    page.locator("input[type=file]").set_input_files(ROOT / "examples/eurisco/inventory.tsv")
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_text("Did you mean").first).to_be_attached()
    with page.expect_download() as download:
        page.get_by_role("link", name="csv").click()
    assert "SAMPSTAT" in download.value.path().read_text()


def test_the_curator_checks_fixes_previews_publishes_and_rolls_back(page, site, tmp_path):
    def arrives_at(heading):
        expect(page.get_by_role("heading", name=heading)).to_be_visible()
        assert serious_faults(page) == []

    def dump():
        return sorted(site.server.get("/sources/example-crb/dump").text.splitlines())

    before = dump()
    page.goto("/validate")
    arrives_at("Check my file")
    page.locator("input[type=file]").set_input_files(tsv_file(tmp_path, [*resources(3, domain="Plants"), resource(3)]))
    page.get_by_role("button", name="Check").click()
    arrives_at("3 of 4 records would be rejected")
    expect(page.locator(".verdict.bad")).to_contain_text("Recognised as RARe")
    expect(page.locator(".values li").first).to_contain_text(re.compile(r"Plants, in\s+3 rows.*mean Plantae", re.S))
    assert page.locator(".values li").first.bounding_box()["width"] > page.viewport_size["width"] / 2
    page.get_by_role("link", name="3 rows").first.click()
    expect(page.locator("tbody tr")).to_have_count(3)

    with page.expect_download() as download:
        page.get_by_role("link", name="Download the marked workbook").click()
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    for cell in (cell for row in book.worksheets[0] for cell in row if cell.comment and cell.value == "Plants"):
        cell.value = "Plantae"
    book.save(tmp_path / "fixed.xlsx")

    page.goto("/sources/example-crb/submissions")
    log_in(page, "owner")
    arrives_at("Submit files")
    page.locator("input[type=file]").set_input_files(tmp_path / "fixed.xlsx")
    page.get_by_role("button", name="Preview").click()
    arrives_at("All 4 records are acceptable")
    expect(page.locator(".keys")).to_contain_text("EX 101 is not among the accepted records")
    assert dump() == before
    page.get_by_role("button", name="Publish").click()
    arrives_at("Published: all 4 records were accepted")

    page.get_by_role("link", name="Back to the desk").click()
    page.get_by_role("link", name=re.compile("^4 added")).click()
    arrives_at("Changes in submission")
    expect(page.get_by_text("EX 1", exact=True).first).to_be_visible()
    page.go_back()
    page.get_by_role("link", name="Roll back to 1").click()
    arrives_at("These 4 records would go")
    assert dump() != before
    page.get_by_role("button", name="Roll back").click()
    arrives_at("The source was rolled back")
    assert dump() == before

    page.get_by_role("link", name="Back to the desk").click()
    page.get_by_role("link", name="Edit the description").click()
    arrives_at("Describe example-crb")
    page.get_by_label("Title").fill("Seeds of the plateau")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1")).to_have_text("Seeds of the plateau")


def test_run_a_query_in_the_plain_form(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{site.server.url}/sparql")
        page.get_by_label("Query", exact=True).fill(
            "SELECT (6 * 7 AS ?n) { FILTER NOT EXISTS { ?s a <https://schema.org/Thing> } }"
        )
        page.get_by_role("button", name="Run").click()
        expect(page.get_by_role("cell")).to_have_text("42")


@pytest.mark.skipif(not (STATIC / "vendor/yasgui.min.js").exists(), reason="`make assets` has not fetched YASGUI")
def test_run_a_query_in_the_editor(page):
    page.goto("/sparql")
    page.locator(".yasqe_queryButton").click()
    expect(page.locator(".yasr_results")).to_contain_text("Witte Polder")
    page.get_by_role("button", name="Explain").click()
    expect(page.locator("main")).to_contain_text("rows")


def test_hostile_text_stays_inert(page, site, tmp_path):
    record = resource(identifier=HOSTILE, name=HOSTILE, description=f"planted {HOSTILE}", taxon=HOSTILE)
    records = [record, resource(2, dataURL="javascript:window.ran=1", description="planted")]
    files = {"files": (f"{HOSTILE}.json", json_file(tmp_path, records).read_bytes())}
    report = site.client.post("/sources/hostile/submissions?profile=rare", files=files, headers=site.admin).json()
    assert report["counts"]["accepted"] >= 1
    page.goto("/login")
    log_in(page, "admin")
    page.goto("/search?q=planted")
    records = [link.get_attribute("href") for link in page.locator(".hits h2 a").all()]
    desk = [f"/sources/hostile/{path}" for path in ("submissions", "diff", f"submissions/{report['submission']}")]
    for path in ["/search?q=planted", f"/search?q={HOSTILE}&taxon={HOSTILE}", *desk, *records]:
        response = page.goto(path)
        assert (response.status, response.headers.get("x-planted"), page.evaluate("window.ran")) == (200, None, None)
        assert page.locator("main img, main script:not([type]), a[href^='javascript' i]").count() == 0
    page.goto(next(path for path in records if "script" in path))
    assert json.loads(page.locator("script[type='application/ld+json']").text_content())["name"].startswith("</script>")
