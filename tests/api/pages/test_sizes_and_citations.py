"""Records that are very large, or whose text is full of signs: their pages and their citations."""

import json
import re
from itertools import product

import pytest

import stook
from support.processes import serving
from support.samples import accession, brief, json_file, resource, tsv_file
from support.shown import Shown

pytestmark = pytest.mark.slow

ORCID = "0000-0000-0000-001X"
SIGNS = "50% of {x} } \\input{a} & $5 #1 a_b ^~\nER  - \r\nTY  - BOOK"
ABSTRACT = " ".join(f"«{number}» & 'más'" for number in range(30_000))
FAMILIES = ["Mac" + "".join(letters) for letters in product("abcdefghiklmnop", repeat=3)][:3000]
ARTICLE = "/documents/works/article"


def work(key, **changes):
    usual = {"publicationDate": "2021-03-15", "authors": [{"fullName": "Example Group"}]}
    return {"id": key, "mainTitle": f"Invented {key}"} | usual | changes


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    jane = {"fullName": "Döe, Jane", "pid": {"id": {"scheme": "orcid", "value": ORCID}}}
    works = [
        work(
            "article",
            authors=[jane, {"fullName": "Institute of Seeds and Soil"}],
            publisher="Example Press",
            instances=[{"type": "Article", "urls": ["https://doi.org/10.0000/a_b"]}],
        ),
        work("chapter", instances=[{"type": "Part of book or chapter of book"}]),
        work("data", authors=[jane], instances=[{"type": "Dataset", "urls": ["https://data.example.org/1"]}]),
        work("signs", mainTitle=SIGNS, publisher=SIGNS),
        work("crowd", authors=[{"fullName": f"{family}, Ann"} for family in FAMILIES]),
        work("long", mainTitle="長" * 100_000, descriptions=[ABSTRACT]),
    ]
    long_keys = [resource(identifier=f"{number}{'種' * 990}", name=f"{number}{'&' * 900}") for number in range(40)]
    held = [accession(ACCENAME="26", DONORCODE="NLD999")]
    with stook.Hub(folder / "hub") as hub:
        report = hub.ingest(json_file(folder, works), profile="openaire", source="works")
        assert brief(report, "error") == []
        hub.ingest(json_file(folder, long_keys), profile="rare", source="crb", description="&" * 200_000)
        hub.ingest(tsv_file(folder, held), profile="mcpd", source="bank")
        hub.ingest(tsv_file(folder, held), profile="eurisco", title="The inventory")
    with serving(folder / "hub") as served:
        yield served


def test_a_work_of_3000_authors_has_a_small_page_that_leads_to_them_all(server):
    page = Shown(server, "/documents/works/crowd")
    embedded = json.loads(page.tree.xpath("//script/text()")[0])
    names = [
        name
        for each in page.follow("and 2,970 more").with_next_pages()
        for name in re.findall("Ann (Mac[a-z]{3})", each.text)
    ]

    assert names == FAMILIES
    assert (embedded["name"], "author" in embedded) == ("Invented crowd", False)
    assert "Macaag, Ann et al. (2021). Invented crowd." in page.text
    assert server.get(page.path, format="ris").text.count("\nAU  - ") == 3000


def test_a_long_text_is_cut_short_and_can_be_read_whole(server):
    pages = Shown(server, "/documents/works/long").follow("Read all of it").with_next_pages()
    assert "".join(cell.text_content() for page in pages for cell in page.tree.xpath("//td[2]")) == ABSTRACT


def test_lists_of_long_keys_and_names_stay_small_and_miss_no_record(server):
    for path in ("/", "/taxa/Zea_mays", "/sources/works"):
        Shown(server, path)
    pages = Shown(server, "/sources/crb").follow("List them all").with_next_pages()
    links = [link for page in pages for link in page.tree.xpath("//main//li/a/@href")]

    assert len(set(links)) == len(links) == 40
    Shown(server, links[0]).follow("All statements")


@pytest.mark.parametrize(("query", "status"), [("page=0", 400), ("page=x", 400), ("page=99", 404), ("property=a", 404)])
def test_a_page_of_statements_that_is_not_there_is_refused(query, status, server):
    assert server.get(f"{ARTICLE}?view=statements&{query}", "text/html").status_code == status


def test_an_accession_leads_to_the_same_material_elsewhere(server):
    page = Shown(server, "/sources/bank").follow("1 · 26 · Zea")

    assert page.rows["The same material elsewhere"] == "1 · 26 · Zea The inventory"
    assert page.follow("1 · 26 · Zea").path.startswith("/documents/NLD/")
    assert server.get(page.path, format="ris").text.startswith(
        "TY  - DBASE\r\nTI  - 1 · 26 · Zea\r\nPB  - NLD999\r\nUR"
    )


def test_an_author_leads_to_the_persons_works(server):
    person = Shown(server, ARTICLE).follow("Jane Döe")

    assert person.heading == ("Person", "Jane Döe")
    assert person.href(f"https://orcid.org/{ORCID}")
    assert person.follow("Invented data").heading[0] == "Dataset"


def test_a_citation_as_ris_and_as_bibtex(server):
    ris, bibtex = server.get(ARTICLE, format="ris"), server.get(ARTICLE, "application/x-bibtex")

    assert ris.text.split("\r\n") == [
        "TY  - JOUR",
        "AU  - Döe, Jane",
        "AU  - Institute of Seeds and Soil",
        "TI  - Invented article",
        "PY  - 2021",
        "DA  - 2021/03/15",
        "PB  - Example Press",
        "DO  - 10.0000/a_b",
        "UR  - https://doi.org/10.0000/a_b",
        "ER  - ",
        "",
    ]
    assert bibtex.text.splitlines() == [
        "@article{doe2021inventedarticle,",
        "  author = {Döe, Jane and {Institute of Seeds and Soil}},",
        "  title = {{Invented article}},",
        "  year = {2021},",
        "  publisher = {Example Press},",
        "  doi = {10.0000/a_b},",
        "  url = {https://doi.org/10.0000/a_b},",
        "}",
    ]
    assert bibtex.headers["content-disposition"] == 'attachment; filename="doe2021inventedarticle.bib"'
    types = [server.get(f"/documents/works/{key}", format="ris").text[6:10] for key in ("chapter", "data")]
    assert types == ["CHAP", "DATA"]
    assert server.get("/taxa/Zea", format="ris").status_code == 406


def test_no_text_ends_a_field_of_a_citation_or_becomes_a_command(server):
    ris, bibtex = (server.get("/documents/works/signs", format=name).text for name in ("ris", "bibtex"))

    assert [line[:2] for line in ris.splitlines()] == ["TY", "AU", "TI", "PY", "DA", "PB", "UR", "ER"]
    assert bibtex.splitlines()[2] == (
        r"  title = {{50\% of \textbraceleft{}x\textbraceright{} \textbraceright{} \textbackslash{}input"
        r"\textbraceleft{}a\textbraceright{} \& \$5 \#1 a\_b \textasciicircum{}\textasciitilde{} ER - TY - BOOK}},"
    )
