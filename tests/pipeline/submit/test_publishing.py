import sqlite3
import tempfile
import threading
from contextlib import closing
from dataclasses import astuple

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stook
from benchmarks.generate import rare_rows, write_tsv
from stook.storage.data_folder import DataFolder
from stook.storage.generations import Wear
from support.samples import BASE, brief, exported, json_file, resource, resources, tally, tsv_file, values


@pytest.fixture
def submit(hub, tmp_path):
    return lambda records, source="s", **options: hub.ingest(
        json_file(tmp_path, records), profile="rare", source=source, **options
    )


def generations(data):
    return sorted(path.name for path in (data / "generations").iterdir())


def test_a_resubmission_touches_only_what_changed(submit, hub, data):
    submit(resources(40))
    report = submit([resource(0, description="New."), *resources(39)[1:], resource(99)])

    assert astuple(report.counts) == (40, 40, 0, 1, 1, 38, 1)
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger:
        assert ledger.execute("SELECT count(*) FROM versions WHERE submission = 2").fetchone() == (3,)
    assert values(hub, "schema:description").count("New.") == 1
    assert hub.check() == []


def test_the_same_records_in_another_form_change_nothing(submit, hub, data, tmp_path):
    submit(resources(3))
    before = list(hub.export("s"))
    report = hub.ingest(tsv_file(tmp_path, resources(3)[::-1]), profile="rare", source="s")

    assert (report.counts.unchanged, list(hub.export("s")), list(hub.diff("s"))) == (3, before, [])


def test_a_shared_taxon_is_described_once_and_goes_with_its_last_user(submit, hub):
    taxa = "SELECT ?name { ?taxon a schema:Taxon ; schema:name ?name } ORDER BY ?name"
    submit([resource(1, taxon="Zea mays L.")], "one")
    submit([resource(2)], "two")
    assert [row["name"] for row in hub.select(taxa)] == ["Zea", "Zea mays"]

    submit([resource(1, taxon="Vitis")], "one")
    assert [row["name"] for row in hub.select(taxa)] == ["Vitis", "Zea", "Zea mays"]
    submit([resource(2, taxon="Vitis")], "two")
    assert [row["name"] for row in hub.select(taxa)] == ["Vitis"]


def test_a_name_is_unique_within_its_pillar_across_sources(submit):
    submit([resource(1)], "one")
    report = submit([resource(1), resource(2, name="Resource 1", pillarName="Pilier Animal")], "two")
    assert [(f.code, f.record) for f in report.findings] == [("duplicate-value", "EX 1")]
    assert "the source one has it" in report.findings[0].message

    submit([resource(3)], "one")
    assert tally(submit([resource(1)], "two")) == ("published", 1, 1, 0)


@pytest.mark.parametrize("records", [[], [resource(domain="?")]])
def test_a_submission_with_no_acceptable_record_changes_nothing(records, submit, hub):
    submit(resources(2))
    before = exported(hub)
    report = submit(records)

    assert (report.status, report.findings[-1].code, exported(hub)) == ("aborted", "no-records", before)


def test_one_unreadable_file_aborts_the_whole_submission(hub, tmp_path):
    (tmp_path / "cut.json").write_text('[{"name": ')
    report = hub.ingest([json_file(tmp_path, resources(2)), tmp_path / "cut.json"], profile="rare", source="s")

    assert (report.status, brief(report), hub.sources()) == ("aborted", [("fatal", "broken-json", 1, None)], [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("held", "kept", "allow", "status"),
    [
        (100, 49, False, "aborted"),
        (100, 49, True, "published"),
        (100, 50, False, "published"),
        (99, 1, False, "published"),
    ],
)
def test_a_source_does_not_shrink_by_accident(held, kept, allow, status, submit, hub):
    submit(resources(held))
    assert submit(resources(kept), allow_shrink=allow).status == status
    assert hub.sources()[0].records == (kept if status == "published" else held)


def test_a_second_writer_waits(submit, data):
    submit(resources(2))
    waiting, reports = threading.Event(), []
    with DataFolder(data).writing():
        writer = threading.Thread(
            target=lambda: reports.append(submit(resources(1), progress=lambda *_: waiting.set()))
        )
        writer.start()
        assert waiting.wait(30)
        assert reports == []
    writer.join()
    assert reports[0].status == "published"


def test_an_old_generation_stays_while_a_reader_holds_it(submit, data):
    submit(resources(1))
    folder = DataFolder(data)
    with folder.snapshot() as (_, held):
        submit(resources(2))
        assert len(generations(data)) == 2
        assert held.damage() is None
    assert [folder.collect().path.name] == generations(data)


def test_a_hub_moves_to_a_new_base_url_and_leaves_text_alone(submit, hub):
    text = f"See <{BASE}> and <http://stook.invalid/x>."
    submit([resource(1, description=text)])
    hub.rebuild(base_url="https://hub.example.org/data")

    assert hub.select("SELECT ?r ?d { ?r a stook:GeneticResource ; schema:description ?d }") == [
        {"r": "https://hub.example.org/data/documents/s/EX%201", "d": text}
    ]
    assert submit([resource(1, description=text)]).counts.unchanged == 1
    assert hub.check() == []


def test_check_sees_a_store_that_differs_and_rebuild_mends_it(submit, hub, data):
    submit(resources(2))
    generation = DataFolder(data).collect()
    store = ox.Store(generation.graph)
    store.remove(
        next(
            store.quads_for_pattern(None, ox.NamedNode("http://schema.org/url"), None, ox.NamedNode(f"{BASE}sources/s"))
        )
    )
    store.flush()
    del store
    assert hub.check() != []
    (generation.path / "manifest.json").unlink()
    generation.finish(Wear())
    assert "sources/s> differs from the ledger" in hub.check()[0]

    hub.rebuild()
    assert hub.check() == []


@pytest.mark.slow
def test_a_long_file_is_judged_by_the_pool_with_every_record_in_order(hub, tmp_path):
    rows = list(rare_rows(5200, faulty=0))
    rows[4500]["domain"], rows[5100]["identifier"] = "?", rows[0]["identifier"]
    report = hub.ingest(write_tsv(tmp_path / "long.tsv", rows), profile="rare", source="s")

    assert tally(report) == ("published", 5200, 5198, 2)
    assert brief(report, "error") == [
        ("error", "not-in-vocabulary", 4502, "domain"),
        ("error", "duplicate-key", 5102, "identifier"),
    ]


states = st.dictionaries(st.integers(0, 30), st.sampled_from(["Zea mays", "Zea", "Vitis vinifera"]), min_size=1)


@pytest.mark.slow
@settings(max_examples=8)
@given(st.lists(st.tuples(st.sampled_from("ab"), states), min_size=2, max_size=4))
def test_after_any_submissions_the_store_holds_the_last_of_each_source(tmp_path, submissions):
    with tempfile.TemporaryDirectory() as folder, stook.Hub(folder) as hub:
        for source, state in submissions:
            records = [resource(f"{source}{number}", taxon=taxon) for number, taxon in state.items()]
            hub.ingest(json_file(tmp_path, records), profile="rare", source=source)

        last = {(f"EX {s}{n}", taxon) for s, state in dict(submissions).items() for n, taxon in state.items()}
        rows = hub.select("SELECT ?id ?taxon { ?r schema:identifier ?id ; schema:taxonomicRange/schema:name ?taxon }")
        assert sorted((row["id"], row["taxon"]) for row in rows) == sorted(last)
        assert hub.check() == []
