"""A GEOME project in the browser, from its first page to its publication. All data are invented."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

from support.browsing import serious_faults
from support.people import PASSWORD

pytestmark = pytest.mark.slow

ROW = {
    "materialSampleID": "F1",
    "genus": "Rana",
    "specificEpithet": "exempli",
    "tissueType": "toe",
    "locality": "An invented stream",
    "country": "Peru",
    "yearCollected": "2020",
    "decimalLatitude": "-12.5",
    "decimalLongitude": "-71.25",
    "sex": "both",
}


def log_in(page, name):
    page.context.clear_cookies()
    page.goto("/projects")
    page.locator("main").get_by_role("link", name="Log in").click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Log in")


def press(page, name):
    page.get_by_role("button", name=name).click()


def follow(page, name):
    page.locator("main").get_by_role("link", name=name, exact=True).click()


def downloaded(page, name):
    with page.expect_download() as download:
        follow(page, name)
    return download.value.path()


def sees(page, text):
    expect(page.locator("main")).to_contain_text(text, timeout=90_000)
    assert serious_faults(page) == []


def filled(template, folder, *rows):
    with template.open("rb") as file:
        book = openpyxl.load_workbook(file)
    header = [cell.value for cell in book["Samples"][1]]
    for row in rows:
        book["Samples"].append([row.get(column) for column in header])
    book.save(folder / "frogs.xlsx")
    return folder / "frogs.xlsx"


def test_a_project_from_start_to_end(page, site, tmp_path):
    log_in(page, "admin")
    sees(page, "A new project")
    page.get_by_label("Code").fill("frogs")
    page.get_by_label("Title").fill("Invented frogs")
    page.locator("select[name=layout]").select_option(label="One sheet, with a row for each sample")
    press(page, "Make the project")
    follow(page, "Members and settings")
    for name in ("owner", "other"):
        page.get_by_label("Account name").fill(name)
        press(page, "Add the member")
    sees(page, "other")

    log_in(page, "owner")
    follow(page, "Invented frogs")
    template = downloaded(page, "Get the template")
    page.get_by_label("Code").fill("andes")
    press(page, "Make the expedition")
    follow(page, "Upload files")
    sees(page, "nothing is stored until you confirm")
    page.locator("input[type=file]").set_input_files(filled(template, tmp_path, ROW, ROW | {"materialSampleID": "F 2"}))
    press(page, "Check the files")
    sees(page, "cannot be uploaded yet")
    with downloaded(page, "Get the marked workbook").open("rb") as file:
        assert '"F 2"' in list(openpyxl.load_workbook(file)["Samples"].values)[2][-1]

    follow(page, "Check the corrected files")
    workbook = filled(template, tmp_path, ROW, ROW | {"materialSampleID": "F2", "genus": "Bufo", "sex": "male"})
    (tmp_path / "reads.fasta").write_text(">F1.1\nACGT\n")
    page.locator("input[type=file]").set_input_files([workbook, tmp_path / "reads.fasta"])
    page.get_by_text("For a FASTA file").click()
    page.get_by_label("Marker").fill("CO1")
    press(page, "Check the files")
    sees(page, "no errors, but 1 warning")
    page.get_by_label("I have read the warnings").check()
    press(page, "Upload the files")
    expect(page.locator("main")).to_contain_text("6 added", timeout=90_000)

    follow(page, "Query")
    page.get_by_label("Genus").fill("rana")
    page.get_by_text("More conditions").click()
    page.get_by_label("Sequences", exact=True).check()
    press(page, "Search")
    sees(page, "1 sample")
    expect(page.locator("svg.map circle")).to_have_count(1)
    assert downloaded(page, "FASTA").read_text().endswith("[specificEpithet = exempli]\nACGT\n")
    assert "<name>F1</name>" in downloaded(page, "KML").read_text()
    assert "Bufo" not in downloaded(page, "CSV").read_text()
    follow(page, "F1")
    sees(page, "An invented stream")
    record = page.url
    assert site.client.get(record).status_code == 404

    follow(page, "andes")
    file = page.get_by_role("link", name="frogs.xlsx").get_attribute("href")
    press(page, "Withhold")
    page.get_by_label("Anyone").check()
    press(page, "Save who sees it")
    sees(page, "In the catalogue")
    assert [site.client.get(address).status_code for address in (record, file)] == [200, 404]
    press(page, "Release")
    expect(page.get_by_role("button", name="Withhold")).to_be_visible()
    assert site.client.get(file).content == workbook.read_bytes()
    page.get_by_label("The project's members").check()
    press(page, "Save who sees it")
    expect(page.locator("h1")).to_contain_text("private")

    assert [site.client.get(record, headers=who).status_code for who in ({}, site.other)] == [404, 200]
    log_in(page, "admin")
    follow(page, "Invented frogs")
    sees(page, re.compile("2 samples"))
    follow(page, "Members and settings")
    press(page, "Remove other")
    expect(page.get_by_role("cell", name="other", exact=True)).to_have_count(0)
    assert site.client.get(record, headers=site.other).status_code == 404
