"""Loading a list of taxa, and the message for a name that is not in it."""

import shutil
import tarfile
from pathlib import Path

import pytest

import stook
from support import taxon_lists as lists
from support.taxon_lists import values, within

NCBI = "http://purl.obolibrary.org/obo/NCBITaxon_"


def packed(folder, kind):
    return shutil.make_archive(str(folder), kind, folder.parent, folder.name)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("write", "given", "iris", "languages"),
    [
        (lists.write_taxdump, lambda folder: packed(folder, "gztar"), [NCBI + "4565"], ["en"]),
        (lists.write_coldp, lambda folder: folder / "taxon.tsv", [], ["en", "fr"]),
        (lists.write_name_usages, str, ["https://www.catalogueoflife.org/data/taxon/4565"], ["en", "fr"]),
        (
            lists.write_checklist,
            lambda folder: packed(folder, "zip"),
            ["https://www.gbif.org/species/4565"],
            ["en", "fr"],
        ),
    ],
)
def test_each_format_describes_a_stored_synonym(hub, tmp_path, write, given, iris, languages):
    hub.ingest(lists.write_resources(tmp_path / "r.json", ("Triticum vulgare", "Plantae")), profile="rare", source="r")
    report = hub.load_lookup("taxa", given(write(tmp_path / "list")))
    assert [finding.code for finding in report.findings] == ["list-loaded"]
    assert (report.counts.read, report.counts.added) == (28, 28)
    assert values(hub, "Triticum_vulgare", "schema:sameAs") == iris
    assert values(hub, "Triticum_vulgare", "dwc:acceptedNameUsage") == ["Triticum aestivum"]
    lineage = ["Poaceae", "Triticum", "Triticum aestivum", "Triticum vulgare", "Viridiplantae"]
    assert within(hub, "Triticum_vulgare") == lineage
    assert (
        sorted(row["name"] for row in hub.select("SELECT ?name { ?t a schema:Taxon ; schema:name ?name }")) == lineage
    )
    tags = hub.select("SELECT DISTINCT (lang(?name) AS ?tag) { ?t dwc:vernacularName ?name } ORDER BY ?tag")
    assert [row["tag"] for row in tags] == languages


def test_a_flat_checklist_gets_its_ancestors_from_its_columns(hub, tmp_path):
    file = tmp_path / "flora.csv"
    file.write_text(
        "taxonID,scientificName,taxonRank,kingdom,family,genus\n"
        '1,"Brassica oleracea var. capitata L., 1753",variety,Plantae,Brassicaceae,Brassica\n'
        "https://example.org/t/2,Brassica L.,genus,Plantae,Brassicaceae,Brassica\n"
    )
    assert hub.load_lookup("taxa", file).status == "published"
    records = lists.write_resources(tmp_path / "r.json", ("Brassica oleracea capitata", "Plantae"))
    assert "not-in-lookup" not in [each.code for each in hub.ingest(records, profile="rare", source="r").findings]
    assert within(hub, "Brassica_oleracea_var._capitata")[-2:] == ["Brassicaceae", "Plantae"]
    assert values(hub, "Brassica_oleracea_var._capitata", "schema:sameAs") == []
    assert values(hub, "Brassica", "schema:sameAs") == ["https://example.org/t/2"]


def test_a_list_that_cannot_be_read_is_refused_at_its_line_and_changes_nothing(hub, tmp_path):
    good = lists.write_taxdump(tmp_path / "good")
    hub.load_lookup("taxa", good / "names.dmp")
    cut = lists.write_taxdump(tmp_path / "cut")
    (cut / "names.dmp").write_bytes((cut / "names.dmp").read_bytes()[:40])
    latin = lists.write_coldp(tmp_path / "latin")
    (latin / "synonym.tsv").write_bytes(b"taxonID\tnameID\n1\tbl\xe9\n")
    circle = lists.write_taxdump(tmp_path / "circle", [["5", "6", "genus", "Aus"], ["6", "5", "family", "Aidae"]])
    with tarfile.open(tmp_path / "half.tar", "w") as archive:
        archive.add(good / "names.dmp", "names.dmp")
    (tmp_path / "cut.zip").write_bytes(Path(packed(good, "zip")).read_bytes()[:200])
    expected = {
        cut: ("unreadable-file", "names.dmp:2"),
        latin: ("unreadable-file", "synonym.tsv:2"),
        circle: ("bad-format", "nodes.dmp:2"),
        tmp_path / "half.tar": ("wrong-format", "half.tar"),
        tmp_path / "cut.zip": ("unreadable-file", "cut.zip"),
        lists.write_table(tmp_path / "other.tsv", "a b", []): ("wrong-format", "other.tsv"),
        lists.write_table(tmp_path / "empty.tsv", "taxonID scientificName", []): ("no-records", "empty.tsv"),
    }
    for file, fault in expected.items():
        report = hub.load_lookup("taxa", file)
        assert (report.status, report.findings[-1].code, report.findings[-1].place) == ("aborted", *fault)
    assert hub.load_lookup("taxa", good).counts.unchanged == 28


def test_a_faulty_row_is_named_and_the_others_are_loaded(hub, tmp_path):
    rows = [("1", "", "", "Aus"), ("1", "", "", "Bus"), ("2", "9", "", "Cus"), ("3", "", "8", "Dus"), ("4", "", "", "")]
    file = lists.write_table(tmp_path / "t.tsv", "taxonID parentNameUsageID acceptedNameUsageID scientificName", rows)
    report = hub.load_lookup("taxa", file)
    faults = {finding.line: finding.code for finding in report.findings if finding.line}
    assert faults == {3: "duplicate-key", 4: "unknown-parent", 5: "link-missing", 6: "missing-value"}
    assert (report.counts.accepted, report.counts.rejected) == (2, 3)


@pytest.mark.slow
def test_a_new_list_replaces_the_old_and_survives_a_backup(hub, tmp_path):
    hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "old"))
    hub.ingest(lists.write_resources(tmp_path / "r.json", ("Avena sativa", "Plantae")), profile="rare", source="r")
    taxa = [
        ["7", "7", "family", "Gramineae"],
        ["4496", "7", "genus", "Avena"],
        ["8", "4496", "species", "Avena sativa"],
    ]
    counts = hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "new", taxa)).counts
    assert (counts.added, counts.changed, counts.unchanged, counts.removed) == (1, 1, 1, 26)
    assert within(hub, "Avena_sativa") == ["Avena", "Avena sativa", "Gramineae"]
    assert values(hub, "Poaceae", "?any") == []
    hub.backup(tmp_path / "backup")
    with stook.Hub(tmp_path / "restored") as restored:
        restored.restore(tmp_path / "backup")
        assert values(restored, "Avena_sativa", "schema:sameAs") == [NCBI + "8"]
        assert lists.shared_graph(restored) == lists.shared_graph(hub)


@pytest.mark.slow
def test_an_unlisted_name_gets_the_nearest_one_however_its_record_is_judged(hub, tmp_path):
    names = ["Daucus catota", "Daucus carota L.", "Tritcium aestivum", "Daucus pusillus", "Avenna", "Triticum vulgar"]
    file = lists.write_resources(tmp_path / "r.json", *((name, "Plantae") for name in names))
    assert "not-in-lookup" not in [each.code for each in hub.ingest(file, profile="rare", source="r").findings]
    hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "list"))
    for report in (
        hub.ingest(file, profile="rare", source="r"),
        hub.validate(file, profile="rare"),
        hub.reprocess("r"),
    ):
        told = [each for each in report.findings if each.code == "not-in-lookup"]
        assert [(each.line, each.field, each.value, each.suggestion) for each in told] == [
            (2, "taxon", "Daucus catota", "Daucus carota"),
            (4, "taxon", "Tritcium aestivum", "Triticum aestivum"),
            (5, "taxon", "Daucus pusillus", None),
            (6, "taxon", "Avenna", "Avena"),
            (7, "taxon", "Triticum vulgar", "Triticum vulgare"),
        ]
    assert values(hub, "Daucus_catota", "schema:sameAs") == []
    assert within(hub, "Daucus_catota") == ["Apiaceae", "Daucus", "Daucus catota", "Viridiplantae"]


def test_the_formats_own_examples_load(hub, corpus):
    for name, accepted in (("taxdump", 18), ("coldp", 28)):
        counts = hub.load_lookup("taxa", corpus / "lists" / name).counts
        assert (counts.accepted, counts.rejected) == (accepted, 0)
