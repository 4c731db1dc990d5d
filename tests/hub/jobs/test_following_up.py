"""Recognising a profile, and publishing a preview. The jobs are done in the test's own process, which is quick."""

import io
import json
import zipfile
from contextlib import closing

import pytest

from stook.accounts.accounts import OPERATOR
from stook.hub import jobs, profiles
from stook.hub.jobs import job_queue
from stook.hub.jobs.reports import save_report
from stook.hub.jobs.work import work
from stook.hub.service import Service
from stook.model.errors import ConflictError
from stook.model.progress import silent
from stook.pipeline.submit.recognition import recognised
from stook.read import Input
from support.expeditions import PLACE, sheets
from support.samples import ROOT, accession, json_file, resource, resources, tsv_file


@pytest.fixture
def service(data):
    with closing(Service(data)) as opened:
        yield opened


def done(service, identifier):
    """The job's report, and what its page offers."""
    job = jobs.get(service, identifier)
    job_queue.scratch_of(service.folder, job.id).mkdir()
    save_report(service.folder, job, work(service, job, silent))
    job_queue.update(service.folder, job.id, state="done")
    report = jobs.report_of(service, job)
    return report, jobs.follow_ups(service, job, report)


def preview(service, path, allow_shrink=False):
    files = [(path.name, path.open("rb"))]
    return jobs.submit(service, OPERATOR, "crb", files, profile="rare", preview=True, allow_shrink=allow_shrink)


@pytest.mark.slow
def test_each_profile_is_recognised(service, tmp_path):
    passport = {"INSTCODE": "NLD999", "ACCENUMB": "1", "GENUS": "Zea"}
    no_holder = {"ACCENUMB": "1", "GENUS": "Zea", "SPECIES": "mays", "DECLATITUDE": "1"}
    entry = json.loads((ROOT / "examples/faidare/entries.json").read_text())[0]
    germplasm = json.loads((ROOT / "examples/brapi/germplasm.json").read_text())[0]
    sample = {"materialSampleID": "1", "eventID": "1", "scientificName": "Zea mays", "genus": "Zea", "sex": "male"}
    expected = [
        ("geome", [tsv_file(tmp_path, [sample], "Samples.tsv")]),
        ("dwc", [tsv_file(tmp_path, [sample | {"occurrenceID": "1"}], "occurrences.tsv")]),
        ("faidare", [json_file(tmp_path, [germplasm | entry])]),
        ("rare", ["rare/resources.tsv"]),
        ("faidare", ["faidare/entries.json"]),
        ("eurisco", ["eurisco/inventory.tsv"]),
        ("gotriple", ["gotriple/page.xml"]),
        ("openaire", ["gotriple/openaire.jsonl"]),
        ("brapi", ["brapi/germplasm.json", "brapi/study.json"]),
        ("dwc", ["dwc/meta.xml", "dwc/event.csv", "dwc/occurrence.csv"]),
        ("geome", ["geome/matK.fasta", "geome/Events.csv", "geome/Samples.csv"]),
        ("mcpd", [tsv_file(tmp_path, [passport], "a.tsv")]),
        ("mcpd", [tsv_file(tmp_path, [accession(DECLATITUDE="1")], "b.tsv")]),
        ("mcpd", [tsv_file(tmp_path, [no_holder], "c.tsv")]),
    ]
    offered = profiles.offered(service)
    for profile, names in expected:
        paths = [ROOT / "examples" / name for name in names]
        assert recognised([Input(path, path.name) for path in paths], offered).name == profile, names


@pytest.mark.slow
def test_a_check_says_what_it_chose_or_that_it_cannot(service, tmp_path):
    path = json_file(tmp_path, resources(2))
    report, offers = done(service, jobs.check(service, None, "", [(path.name, path.open("rb"))]))
    assert (report.profile, report.counts.accepted, offers.was_recognised) == ("rare", 2, True)

    for content, code in [(b" ", "empty-file"), (b"fruit,price\napple,3\n", "wrong-format")]:
        unclear = jobs.check(service, None, "", [("a.csv", io.BytesIO(content))])
        report, offers = done(service, unclear)
        assert (report.status, report.profile, [each.code for each in report.findings]) == ("aborted", "", [code])
    report, offers = done(service, jobs.try_again(service, None, unclear, profile="mcpd", allow_shrink=False))
    assert (report.profile, report.findings[0].file, offers.was_recognised) == ("mcpd", "a.csv", False)


@pytest.mark.slow
def test_a_preview_names_what_would_go_and_is_published_with_its_options(service, hub, tmp_path):
    hub.ingest(json_file(tmp_path, resources(100)), profile="rare", source="crb")
    stopped = preview(service, json_file(tmp_path, [resource(0), resource(1, domain="Mars")]))
    _, offers = done(service, stopped)
    assert (offers.would_shrink, offers.can_publish) == (True, False)
    with pytest.raises(ConflictError, match="was stopped"):
        jobs.publish(service, OPERATOR, stopped)

    allowed = jobs.try_again(service, OPERATOR, stopped, profile="", allow_shrink=True)
    report, offers = done(service, allowed)
    losses = jobs.losses(service, jobs.get(service, allowed), range(2))
    assert (report.counts.removed, offers.can_publish) == (99, True)
    assert losses == (99, [("EX 1", True), ("EX 10", False)])

    publisher = jobs.publish(service, OPERATOR, allowed)
    assert jobs.publish(service, OPERATOR, allowed) == publisher
    assert done(service, publisher)[0].counts == report.counts
    assert hub.sources()[0].records == 1


@pytest.mark.slow
def test_a_preview_is_not_published_over_a_later_change(service, hub, tmp_path):
    hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb")
    first, second = (preview(service, json_file(tmp_path, resources(2))) for _ in range(2))
    report, _ = done(service, first)
    done(service, second)
    hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb")
    waiting = jobs.publish(service, OPERATOR, second)

    hub.ingest(json_file(tmp_path, resources(4)), profile="rare", source="crb")
    offers = jobs.follow_ups(service, jobs.get(service, first), report)
    assert (offers.is_outdated, offers.can_publish) == (True, False)
    with pytest.raises(ConflictError, match="has changed since the preview"):
        jobs.publish(service, OPERATOR, first)
    with pytest.raises(ConflictError, match="has changed since the preview"):
        done(service, waiting)
    assert (hub.sources()[0].records, hub.check()) == (4, [])


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"%PDF-1.4\n", "The file is a PDF document."),
        (zipped(first="a,b\n1,2\n", second="Read me."), "Send the files that it holds."),
        (b"\x7fELF\x02\x01\x01" + bytes(200), "The file is neither text nor a spreadsheet."),
    ],
    ids=["pdf", "zip", "binary"],
)
def test_a_file_that_no_profile_reads_is_called_what_it_is(service, content, said):
    report, _ = done(service, jobs.check(service, None, "", [("data", io.BytesIO(content))]))
    assert said in report.findings[0].message


@pytest.mark.slow
def test_a_marked_workbook_is_offered_only_if_it_has_a_table_with_marks(service, tmp_path):
    def is_offered(profile, content):
        report, offers = done(service, jobs.check(service, None, profile, [("data", io.BytesIO(content))]))
        assert report.counts.accepted
        assert report.findings
        return offers.has_tables

    clean = b"INSTCODE,ACCENUMB,GENUS,ORIGCTY\nNLD999,1,Zea,NLD\n"
    faulty = clean.replace(b",NLD\n", b",Holland\n")
    archive = {path.name: path.read_text() for path in (ROOT / "examples/dwc").iterdir()}
    assert is_offered("mcpd", faulty)
    assert is_offered("mcpd", zipped(alone=faulty))
    assert not is_offered("mcpd", clean)
    assert not is_offered("dwc", zipped(**archive))


@pytest.mark.slow
def test_an_expeditions_preview_names_what_would_go(service, hub, tmp_path):
    events = [PLACE | {"eventID": name} for name in ("E1", "E2", "E3")]
    samples = [{"materialSampleID": f"S{number}", "eventID": f"E{number}"} for number in (1, 2, 3)]
    samples = [each | {"phylum": "Chordata", "scientificName": "Gadus morhua"} for each in samples]
    stored = hub.geome.ingest(sheets(tmp_path, Events=events, Samples=samples), project="reef", expedition="trip")
    assert stored.counts.accepted == 6

    (path,) = sheets(tmp_path, Events=[events[0], events[1] | {"yearCollected": ""}])
    asked = jobs.submit(
        service, OPERATOR, "reef.trip", [(path.name, path.open("rb"))], profile="", preview=True, allow_shrink=False
    )
    report, _ = done(service, asked)
    assert (report.counts.rejected, report.counts.removed) == (1, 2)
    assert jobs.losses(service, jobs.get(service, asked), range(9)) == (2, [("Event:E3", False), ("Sample:S3", False)])
    assert done(service, jobs.publish(service, OPERATOR, asked))[0].counts == report.counts
