"""The manual is run, and must mention all that there is. `support/manual.py` says how a page is followed."""

import re
import shutil
import zipfile
from contextlib import ExitStack
from dataclasses import fields

import pytest

import stook
from stook.model.limits import Limits, variable
from stook.model.settings import Settings
from support import oai
from support.deployment import nginx_of, service_of, unit_faults
from support.face import commands
from support.hosts import hosting
from support.manual import DOCS, FENCED, PAGES, Reader, blocks, is_as_shown
from support.samples import ROOT

TUTORIALS = sorted((DOCS / "tutorials").glob("*.md"))
WITH_COMMANDS = [
    page for page in PAGES if page not in TUTORIALS and any(blocks(page, kind) for kind in ("sh", "console", "python"))
]
WITH_A_TEST_OF_THEIR_OWN = ("first-file", "new-federation", "own-hub")
INSIDERS_WORDS = {"ledger": r"\bledgers?\b", "generation": r"\bgenerations?\b", "lift": r"\blift(?:s|ed|ing)?\b"}
MORE_THAN_NGINX_TAKES = b"x" * 1_100_000
DESCRIPTOR = '{"schema:identifier": "VIB", "schema:name": "Invented", "brapi:endpointUrl": "%s/brapi/v1/", "@context": {"schema": "http://schema.org/", "brapi": "https://brapi.org/"}, "@type": "schema:DataCatalog"}'  # noqa: E501


def text(*names):
    return "".join((DOCS / f"{name}.md").read_text() for name in names)


def unmentioned(names, page):
    return sorted(name for name in names if not re.search(rf"`{re.escape(name)}[` ]", page))


def links(markdown):
    return re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", FENCED.sub("", markdown))


@pytest.fixture
def reader(tmp_path):
    """In an empty folder, with no hub."""
    (tmp_path / "folder").mkdir()
    with ExitStack() as servers:
        yield Reader(tmp_path / "folder", tmp_path / "machine", servers)


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.stem)
def test_the_examples_run(page, reader, demo_data, demo_server):
    """In a folder with the examples and a hub that holds them. Hosts in the text are replaced by stand-ins."""
    shutil.copytree(ROOT / "examples", reader.path("examples"))
    if page.stem != "README":
        shutil.copytree(demo_data, reader.path("stook-data"))
    with zipfile.ZipFile(reader.path("export_c.zip"), "w") as archive:
        archive.writestr("export.csv", "INSTCODE,FULL_NAME\nNLD999,Example Genebank\n")
    sets = oai.reply("<ListSets><set><setSpec>books</setSpec></set></ListSets>")
    with hosting(oai.repository({"": oai.page(oai.record("one"))}, ListSets=sets)) as host:
        reader.path("VIB.json").write_text(DESCRIPTOR % host.url)
        reader.hosts = {f"https://{name}.example.org": host.url for name in ("press", "breeding", "lab")}
        reader.server = demo_server
        reader.follow(page)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in TUTORIALS if page.stem not in WITH_A_TEST_OF_THEIR_OWN], ids=lambda page: page.stem
)
def test_a_tutorial_can_be_followed_from_an_empty_folder(page, reader):
    reader.follow(page)


@pytest.mark.slow
def test_a_curator_corrects_a_first_file_and_gets_the_same_from_the_page(reader):
    reader.follow(DOCS / "tutorials/first-file.md")

    sent = {"files": reader.path("inventory.xlsx").read_bytes()}
    report = reader.server.client.post("/validate", files=sent).json()
    assert (report["profile"], {finding["level"] for finding in report["findings"]}) == ("eurisco", {"message"})


@pytest.mark.slow
def test_a_new_federation_gets_its_rules_and_its_page(reader):
    reader.follow(DOCS / "tutorials/new-federation.md")

    page = reader.server.get("/documents/trees/T005", accept="text/html").text
    assert [shown for shown in ("Fruit tree", "T005 · Invented Perry", "Height in metres") if shown not in page] == []
    labels = re.findall(r"<dt>(.*?)</dt>", page)
    assert labels[2:] == ["Event date", "Condition", "Uses", "Location", "Country", "Coordinates", "Source"]


@pytest.mark.slow
def test_a_stewards_hub_runs_as_its_service_and_answers_through_its_proxy(reader):
    reader.path("/var/lib/stook").mkdir(parents=True)
    reader.follow(DOCS / "tutorials/own-hub.md")
    reader.servers.close()

    *_, user, nightly = reader.path("/etc/cron.d/stook").read_text().strip().split(maxsplit=6)
    reader.path("/var/lib/stook/hub.tar").unlink()
    reader.type(f"sudo -u {user} {nightly}")
    assert reader.path("/var/lib/stook/hub.tar").is_file()

    assert unit_faults(reader) == ""
    with service_of(reader) as server:
        assert server.get("/documents/crb/EX%20101").json()["@id"] == "https://data.example.org/documents/crb/EX%20101"
        assert "steward@example.org" in server.get("/oai", verb="Identify").text
        with nginx_of(reader, server) as client:
            front = client.get("/", headers={"Accept": "text/html"}).text
            assert "Our hub" in front and "The crop collections of the Example Valley." in front
            # The token has come along in the backup.
            headers = {"Authorization": f"Bearer {reader.variables['TOKEN']}", "Prefer": "respond-async"}
            sent = client.post("/sources/crb/submissions", files={"files": MORE_THAN_NGINX_TAKES}, headers=headers)
            assert sent.status_code == 202
            assert client.get("/sparql", params={"query": "ASK {}" + " " * 20_000}).json()["boolean"] is True


def test_output_must_be_as_it_is_shown():
    assert is_as_shown("one\ntwo  \nthree\n", "...\ntwo\n...")
    assert is_as_shown("one\n", "...\none")
    assert not is_as_shown("one\ntwo\n", "one")
    assert not is_as_shown("11 records\n", "...\n1 records")


def test_a_tutorial_names_only_links_and_buttons_that_the_pages_have():
    templates = "".join(path.read_text() for path in (ROOT / "api").rglob("*.html"))
    for page in TUTORIALS:
        named = re.findall(r"(?:[Cc]hoose|[Pp]ress)\s+\*\*(.+?)\*\*", page.read_text(), re.S)
        assert [name for name in named if " ".join(name.split()) not in templates] == [], page.name


@pytest.mark.slow
def test_the_queries_run(demo_hub):
    queries = [query for page in PAGES for query in blocks(page, "sparql")]
    assert len([query for query in queries if demo_hub.select(query)]) > len(queries) / 2


def test_links_lead_somewhere():
    broken = []
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        for path, anchor in links(page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_contents_list_every_page():
    listed = {(DOCS / path).resolve() for path, _ in links(text("README"))}
    assert [page.name for page in PAGES if page not in listed and page.stem != "README"] == []
    assert ("docs/README.md", "") in links(PAGES[0].read_text())


@pytest.mark.parametrize("word", INSIDERS_WORDS)
def test_a_users_page_links_to_the_glossary_where_it_first_uses_an_insiders_word(word):
    for_developers = {(DOCS / path).resolve() for path, _ in links(text("README").partition("## For developers")[2])}
    unexplained = []
    for page in set(PAGES) - for_developers - {DOCS / "glossary.md"}:
        paragraphs = re.sub(r"`[^`]*`", "", FENCED.sub("", page.read_text())).split("\n\n")
        first = next((each for each in paragraphs if re.search(INSIDERS_WORDS[word], each, re.I)), None)
        if first and "glossary.md" not in first:
            unexplained.append(page.name)
    assert sorted(unexplained) == []


def test_every_command_is_documented():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in commands() if not re.search(rf"{name}\b", manual)] == []
    assert [name for name in commands() if " ".join(name.split()[:2]) not in text("commands")] == []


def test_every_setting_is_documented_with_its_default():
    page = text("settings")
    assert unmentioned([variable(each.name) for kind in (Limits, Settings) for each in fields(kind)], page) == []
    for each in fields(Limits):
        number, unit = re.search(rf"`{variable(each.name)}` \| ([\d,]+) ?([MG]?)", page).groups()
        assert int(number.replace(",", "")) << {"": 0, "M": 20, "G": 30}[unit] == each.default, each.name


def test_every_refusal_of_a_query_is_documented():
    paths = [*(ROOT / "graph/stook").rglob("*.py"), *(ROOT / "api").rglob("*.py")]
    found = {code for path in paths for code in re.findall(r'QueryError\(\s*"([a-z-]+)"', path.read_text())}
    assert {"bad-query", "timeout"} <= found
    assert unmentioned(found, text("sparql")) == []


def test_the_python_face_is_documented():
    methods = [name for kind in (stook.Hub, stook.Geome) for name in vars(kind) if name[0] != "_"]
    assert unmentioned(set(methods) - {"close"}, text("python")) == []
    assert unmentioned(stook.__all__, text("compatibility")) == []
