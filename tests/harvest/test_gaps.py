"""What is kept when an answer is not whole, what is said of it, and how a real loss gets through."""

import pytest

import stook
from stook.output.reports import as_text
from support import oai
from support.brapi import Brapi, linked_entities
from support.samples import ROOT, accession, exported, tsv_file, values

LOCKED = {"metadata": {"status": [{"messageType": "ERROR", "message": "database is locked"}]}, "result": None}


def advice(report):
    found = [finding for finding in report.findings if "accept the loss" in finding.message]
    assert not found or "stook harvest s --accept-loss" in "".join(as_text(report))
    return found


@pytest.fixture
def brapi(hub, host):
    """Harvests a sound server once, and gives a way to harvest it again with some replies replaced."""
    hub.add_source("s", profile="brapi", url=f"{host.url}/v2/")

    def harvest(replace=lambda asked: None, entities=None, behaviour=None, **options):
        server = Brapi(entities or linked_entities(), version=2, page_size=2, **behaviour or {})
        host.answer = lambda asked: replace(asked) or server(asked)
        return hub.harvest("s", **options)

    assert not advice(harvest())
    return harvest


def hollow(*entries):
    return {"metadata": {"pagination": {"totalCount": len(entries)}}, "result": {"data": entries}}


def at(path, reply, **query):
    return lambda asked: asked.path == f"/v2/{path}" and query.items() <= asked.query.items() and reply


@pytest.mark.slow
@pytest.mark.parametrize(
    "fault",
    [
        at("germplasm", (400, ""), page="2"),
        at("germplasm", LOCKED, page="2"),
        at("germplasm", (404, ""), studyDbId="s1"),
        at("germplasm", (403, ""), studyDbId="s1"),
        at("locations", (400, "")),
        at("locations", LOCKED),
        at("locations", {"result": None}),
        at("locations", hollow(None, None, None)),
        at("locations", hollow({}, {}, {})),
        at("locations", hollow({"locationDbId": "l0", "locationName": "Field 0"}, {"error": 1}, {"locationDbId": " "})),
        at("studies/s1", (500, "")),
        at("studies/s1", (404, "")),
        at("serverinfo", {"result": {"calls": [{"service": "studies"}, {"service": "germplasm"}]}}),
    ],
)
def test_a_failed_brapi_call_costs_nothing_however_often_it_fails(fault, brapi, hub):
    published = exported(hub, "s")
    for _ in range(2):
        report = brapi(fault, allow_shrink=True)
        assert (report.status, advice(report)[0].level) == ("published", "warning")
        assert exported(hub, "s") == published


def test_a_list_with_no_total_is_not_whole_if_a_page_fails(brapi):
    report = brapi(at("locations", (404, ""), page="1"), behaviour={"totals": lambda count, page: 0})
    assert (report.counts.removed, len(advice(report))) == (0, 1)


def test_pages_that_overlap_do_not_make_up_the_total(brapi):
    entities = linked_entities()
    entities["location"][2] = entities["location"][0]
    report = brapi(entities=entities)
    assert report.counts.removed == 0
    assert "announced 3 records and sent 2" in advice(report)[0].message


def test_changes_are_published_beside_a_gap_and_removals_after_it(brapi, hub):
    entities = linked_entities()
    entities["germplasm"][0]["germplasmName"] = "Renamed"
    entities["location"][2] = {"locationDbId": "new"}
    counts = brapi(at("studies/s1", (403, "")), entities).counts

    assert (counts.added, counts.changed, counts.removed) == (1, 1, 0)
    assert hub.document("s", "germplasm:g0")["name"] == "Renamed"
    assert brapi(entities=entities).counts.removed == 1


def test_a_gap_shows_as_the_cause_of_a_source_that_is_ok(brapi, hub):
    brapi(at("locations", (404, "")))
    harvest = hub.sources()[0].harvest
    assert (harvest.state, "HTTP 404" in harvest.cause) == ("ok", True)
    brapi()
    assert hub.sources()[0].harvest.cause is None


def test_an_accepted_loss_is_settled(brapi):
    gone = at("locations", (404, ""))
    assert brapi(gone, accept_loss=True).counts.removed == 3
    assert not advice(brapi(gone))


@pytest.mark.slow
def test_a_list_that_has_become_empty_removes_only_once_the_loss_is_accepted(brapi):
    emptied = linked_entities() | {"location": []}
    report = brapi(entities=emptied)
    assert (report.counts.removed, "locations had records before" in advice(report)[0].message) == (0, True)
    assert brapi(entities=emptied, accept_loss=True).counts.removed == 3
    assert not advice(brapi(entities=emptied))


def test_a_rollback_does_not_forget_which_calls_brought_records(brapi, hub):
    brapi(entities=linked_entities() | {"trial": [{"trialDbId": "t"}]})
    hub.rollback("s")
    assert brapi(at("locations", (404, ""))).counts.removed == 0


@pytest.mark.slow
def test_a_call_that_was_guessed_during_a_hiccup_is_not_missed_afterwards(hub, host):
    hub.add_source("s", profile="brapi", url=f"{host.url}/v1/")
    for fails in ({}, {"calls": (404, "")}, {}):
        host.answer = Brapi(linked_entities(), fails=fails)
        assert not advice(hub.harvest("s"))


def test_a_variable_is_linked_to_the_ontology_that_it_refers_to(brapi, hub):
    assert values(hub, "schema:inDefinedTermSet/schema:name") == ["Maize"]


A, B, C = map(oai.record, "abc")


@pytest.mark.slow
@pytest.mark.parametrize(
    "pages",
    [
        {"": oai.page(A, B, token="", size=3)},
        {"": oai.page(A, B, token="2", size=3), "2": oai.page()},
        {"": oai.page(A, B, token="2", size=3), "2": oai.page(B, token="", size=3)},
        {"": oai.page(A, B, token="2"), "2": oai.error("noRecordsMatch")},
        {"": oai.page(A, B, token="2"), "2": oai.page(A, B, token="")},
        {"": oai.page(A, B, token="2", size=1), "2": oai.page(B, token="3"), "3": oai.page(token="")},
        {"": oai.page(A, B, token="2", size=2), "2": oai.page(token="2")},
    ],
    ids=["short", "empty page", "repeated record", "no size", "first page again", "wrong size", "never ends"],
)
def test_an_oai_list_that_ends_short_removes_nothing_until_the_loss_is_accepted(pages, hub, host):
    hub.add_source("s", profile="gotriple", url=host.url)
    host.answer = oai.repository({"": oai.page(A, B, C)})
    hub.harvest("s")
    host.answer = oai.repository(pages)
    report = hub.harvest("s", full=True, allow_shrink=True)

    assert (report.counts.removed, advice(report)[0].code) == (0, "list-incomplete")
    host.asked.clear()
    assert advice(hub.harvest("s"))
    assert not any("from" in asked.query for asked in host.asked)
    assert hub.harvest("s", accept_loss=True).counts.removed == 1


@pytest.fixture
def listing(hub, host):
    """Harvests a list with no size, each argument being the content of one page."""
    hub.add_source("s", profile="gotriple", url=host.url)

    def harvest(*pages, **options):
        tokens = ["", *map(str, range(1, len(pages))), None]
        host.answer = oai.repository({tokens[n]: oai.page(each, token=tokens[n + 1]) for n, each in enumerate(pages)})
        host.asked.clear()
        return hub.harvest("s", **options)

    return harvest


def held(hub):
    return "".join(values(hub, "dcterms:identifier"))


def was_full(host):
    return not any("from" in asked.query for asked in host.asked)


def without_metadata(key, instead="<metadata/>"):
    return f"<record><header><identifier>{key}</identifier></header>{instead}</record>"


def test_a_published_record_that_comes_with_no_metadata_stays_and_is_asked_for_again(listing, hub, host):
    listing(A + B + C)
    later = oai.page(without_metadata("b"), oai.deletion("c")).replace("2024-05-10", "2024-06-01")
    host.answer = oai.repository({"": later})
    assert (len(advice(hub.harvest("s"))), held(hub)) == (1, "ab")
    assert not advice(listing(B))
    assert host.asked[-1].query["from"] == "2024-05-10T11:59:59Z"
    assert listing(A + without_metadata("b", ""), accept_loss=True).counts.removed == 1


def test_what_a_repository_always_sends_blocks_no_removal_and_repeats_no_harvest(listing, hub, host):
    junk = without_metadata("never") + "<record/><record/>" + oai.record("x").replace(">x</identifier>", "/>")
    assert listing(A + junk, "", A, B + C).counts.rejected == 4
    assert (advice(listing(A + junk, "", A, B, full=True)), held(hub)) == ([], "ab")
    assert (advice(listing(junk)), was_full(host)) == ([], False)
    assert (len(advice(listing(A + junk, "", "", oai.record("d"), full=True))), held(hub)) == (1, "abd")


def test_a_change_with_no_identifier_is_rejected_and_made_up_for_by_a_full_harvest(listing, hub, host):
    listing(A + B)
    counts = listing(B.replace(">b</identifier>", "/>")).counts
    assert (counts.rejected, counts.added, held(hub)) == (1, 0, "ab")
    assert (advice(listing(A + B)), was_full(host)) == ([], True)


def test_text_in_place_of_a_token_is_a_gap_unless_it_is_a_notice(listing, hub):
    listing(A + B)
    for error in (
        "<b>Fatal error</b>: out of memory",
        "Fatal error: in /a.php on line 3",
        "Datenbank nicht erreichbar",
    ):
        report = listing(A + error, full=True)
        assert (report.counts.removed, "where records or a token should be" in advice(report)[0].message) == (0, True)
    assert listing(A + "\n<b>Notice</b>: Undefined index in <b>/a.php</b> on line <b>3</b>").counts.removed == 1


def test_a_static_file_that_answers_404_changes_nothing_until_the_loss_is_accepted(hub, host):
    files = {f"/{path.name}": path.read_text() for path in (ROOT / "examples/brapi").iterdir()}
    host.answer = lambda asked: files.get(asked.path, (404, ""))
    hub.add_source("s", profile="brapi", url=host.url, kind="folder")
    hub.harvest("s")
    published = exported(hub, "s")
    del files["/germplasm.json"]

    assert [hub.harvest("s", allow_shrink=True).status for _ in range(2)] == ["aborted"] * 2
    assert exported(hub, "s") == published
    assert "accept the loss" in hub.sources()[0].harvest.cause
    assert hub.harvest("s", accept_loss=True).counts.removed == 2
    assert hub.harvest("s").status == "published"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shorten", "headers", "removed"),
    [
        (lambda lines: "".join(lines[:-1]), {}, 1),
        (lambda lines: "".join(lines[:-1]), {"Content-Length": None}, 0),
        (lambda lines: "".join(lines[:-1])[:-2], {}, 0),
        (lambda lines: "".join(lines[:-1]).replace("Zea", "Poa")[:-2], {}, 0),
    ],
    ids=["last row removed", "hung up after a row", "cut in a row", "changed and cut in a row"],
)
def test_a_table_that_is_cut_off_is_told_from_one_that_lost_a_row(shorten, headers, removed, hub, host, tmp_path):
    text = tsv_file(tmp_path, [accession(number) for number in range(3)]).read_text()
    host.answer = lambda asked: text
    hub.add_source("s", profile="eurisco", url=f"{host.url}/inventory.tsv")
    hub.harvest("s")
    host.answer = lambda asked: (200, shorten(text.splitlines(keepends=True)), headers)
    report = hub.harvest("s")

    assert (report.counts.removed, bool(advice(report))) == (removed, not removed)


def restored(hub, tmp_path):
    hub.backup(tmp_path / "backup")
    other = stook.Hub(tmp_path / "restored")
    other.restore(tmp_path / "backup")
    return other


def brought_back(hub, tmp_path):
    hub.remove_source("s")
    hub.rollback("s")
    return hub


@pytest.mark.slow
@pytest.mark.parametrize("without_copies", [restored, brought_back])
def test_a_cut_is_noticed_after_the_copies_of_the_files_are_gone(without_copies, hub, host, tmp_path):
    lines = tsv_file(tmp_path, [accession(number) for number in range(4)]).read_text().splitlines(keepends=True)
    host.answer = lambda asked: "".join(lines)
    hub.add_source("s", profile="eurisco", url=f"{host.url}/inventory.tsv")
    hub.harvest("s")
    with without_copies(hub, tmp_path) as later:
        for cut in ("".join(lines[:3])[:-2], (200, "".join(lines[:3]), {"Content-Length": None})):
            host.answer = lambda asked, cut=cut: cut
            report = later.harvest("s")
            assert (report.status, advice(report)[0].code) == ("aborted", "file-cut-off")
        host.answer = lambda asked: "".join(lines[:-1])
        assert later.harvest("s").counts.removed == 1


def test_a_table_that_ends_in_an_error_is_told_from_one_with_a_footer(hub, host, tmp_path):
    lines = tsv_file(tmp_path, [accession(number) for number in range(4)]).read_text().splitlines(keepends=True)
    hub.add_source("s", profile="eurisco", url=f"{host.url}/inventory.tsv")

    def harvest(rows, ending):
        host.answer = lambda asked: "".join(lines[: rows + 1]) + ending
        report = hub.harvest("s")
        return report.status, report.counts.removed

    assert harvest(4, "") == ("published", 0)
    for error in (
        "Fatal error: Allowed memory size of 134217728 bytes exhausted (tried to allocate 20480 bytes)\n",
        "<br />\n<b>Fatal error</b>:  Maximum execution time exceeded in <b>/a.php</b> on line <b>3</b><br />\n",
        "java.sql.SQLException: closed\n" + "\tat org.example.Export.run(Export.java:1)\n" * 9,
        "Die Verbindung zur Datenbank wurde unterbrochen, bitte versuchen Sie es erneut.\n",
    ):
        assert harvest(3, error) == ("aborted", 0)
    assert harvest(4, "4 accessions\n") == ("published", 0)
    assert harvest(3, "3 accessions\n") == ("published", 1)
