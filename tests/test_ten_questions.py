"""On real files, the questions of docs/sparql.md get the answers that a plain script computes."""

import re
from collections import Counter
from dataclasses import replace
from urllib.parse import unquote

import pytest

import stook
from stook.model.namespaces import PREFIXES
from support import plain_answers as plain
from support.samples import BASE, ROOT

PAGE = (ROOT / "docs/sparql.md").read_text()
QUERIES = re.findall(r"```sparql\n(.*?)```", PAGE.partition("## Traps")[0], re.S)
SOURCES = {
    "oats": ("mcpd", "eurisco/avena_landraces.txt"),
    "rice": ("mcpd", "eurisco/genesys_irri_rice.csv"),
    "rice-workbook": ("mcpd", "eurisco/genesys_irri_rice.xlsx"),
    "urgi": ("brapi", "brapi/harvested/INRAE-URGI/germplasmMcpd.json.gz"),
    "czech": ("openaire", "openaire/new-cz-datasets.jsonl"),
    "hal": ("gotriple", "oai/hal-listrecords.xml"),
    "zenodo": ("gotriple", "oai/zenodo2026-list_records-0.xml"),
}
ORCID_ON_THE_PAGE = "0000-0002-1825-0097"
MADRID = (-3.70, 40.42)


def read_plainly(corpus):
    files = {source: corpus / file for source, (_, file) in SOURCES.items()}
    rice = plain.passports("rice", files["rice"])
    # The text file was saved from the workbook.
    workbook = [replace(each, source="rice-workbook") for each in rice]
    material = [*plain.passports("oats", files["oats"]), *rice, *workbook, *plain.germplasm("urgi", files["urgi"])]
    works = plain.openaire("czech", files["czech"])
    for source in ("hal", "zenodo"):
        works += plain.dublin_core(source, files[source])
    return material, works


def address(record):
    return f"{BASE}documents/{record.source}/{record.key}"


def expected(records, *columns):
    rows = sorted((address(record), *(getattr(record, column) for column in columns)) for record in records)
    assert rows, "the files have no answer to this question"
    return rows


def test_the_ten_questions_get_the_answers_of_a_plain_script(corpus, tmp_path):
    wheat, oats, before, since, by_orcid, same, held, french, licensed, near = QUERIES
    material, works = read_plainly(corpus)

    with stook.Hub(tmp_path / "hub") as hub:
        for source, (profile, file) in SOURCES.items():
            hub.ingest(corpus / file, profile=profile, source=source)

        def answer(query, *columns):
            return sorted(tuple(unquote(row[name]) for name in ("record", *columns)) for row in hub.select(query))

        assert answer(wheat) == expected(m for m in material if (m.genus, m.species) == ("Triticum", "aestivum"))
        assert answer(oats) == expected(m for m in material if m.genus == "Avena")
        assert answer(before, "date") == expected(
            (m for m in material if m.collected and m.collected < "1980"), "collected"
        )
        assert answer(since, "date") == expected((w for w in works if w.published >= "2015"), "published")

        # The page's ORCID is that of a fictitious person.
        for orcid, _ in Counter(orcid for work in works for orcid in work.orcids).most_common(5):
            assert answer(by_orcid.replace(ORCID_ON_THE_PAGE, orcid)) == expected(w for w in works if orcid in w.orcids)

        holdings = {}
        for each in material:
            if each.institute:
                holdings.setdefault((each.institute, each.number, each.genus), []).append(each)
        pairs = [
            (address(a), address(b)) for all_ in holdings.values() for a in all_ for b in all_ if a.source != b.source
        ]
        assert answer(same, "other") == sorted(pairs) != []

        taxa = Counter(f"{m.genus} {m.species} {m.subtaxon}" for m in material if m.institute == "FRA040")
        assert {row["taxon"]: int(row["records"]) for row in hub.select(held)} == taxa != {}

        assert answer(french) == expected(m for m in material if m.country == "FRA")
        assert answer(licensed) == expected(w for w in works if any("/licenses/by/4.0" in each for each in w.licences))

        distances = {address(m): plain.metres_between(m.point, MADRID) for m in material if m.point}
        nearby = {record: metres for record, metres in distances.items() if metres < 100_000}
        assert nearby
        assert {record: float(metres) for record, metres in answer(near, "metres")} == pytest.approx(nearby, abs=1)


def test_the_page_lists_the_prefixes():
    listed = PAGE.partition("These prefixes are predefined:")[2].partition(".")[0]
    assert re.findall(r"`(\w+)`", listed) == list(PREFIXES)
