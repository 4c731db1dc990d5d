"""Recognising a profile, and publishing a preview. The jobs are done in the test's own process, which is quick."""

import io
import json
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
