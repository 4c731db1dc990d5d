import getpass
import sqlite3
import stat
import tarfile
from contextlib import closing
from types import SimpleNamespace

import pytest

import stook
from stook.hub.service import Service
from support.expeditions import HASHED, PLACE, sheets, written
from support.people import account
from support.processes import eventually, run, serving
from support.reference import shapes_file
from support.samples import ROOT
from support.sweep import MARKER, sightings

ROW = PLACE | {"materialSampleID": "s1", "genus": "Linckia", "specificEpithet": "laevigata", "tissueType": "arm"}
SECRET = ROW | {"materialSampleID": MARKER, "genus": MARKER.title(), "locality": MARKER, "country": "Tuvalu"}
SECRET |= {"decimalLatitude": "-8.5", "decimalLongitude": "179.2"}
HIDDEN = f"{MARKER}-trip"


def upload(hub, folder, rows, name="Samples", more_files=(), **options):
    files = [*sheets(folder, **{name: rows}), *more_files]
    report = hub.geome.ingest(files, project="reef", config=written(folder, HASHED), **options)
    assert report.status == "published"
    return report


def states(hub, code):
    return [dataset.public for dataset in hub.geome.datasets("reef", code)]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The marker is in a private project and expedition, in shared files, in a draft and in deleted records."""
    folder = tmp_path_factory.mktemp("privacy")
    data = folder / "hub"
    tokens = {name: account(data, name) for name in ("head", "member", "outsider")}
    with stook.Hub(data) as hub:
        upload(hub, folder, [ROW], expedition="open")
        (folder / "CO1.fasta").write_text(f">{MARKER}.1\nACGT\n")
        upload(hub, folder, [SECRET], more_files=[folder / "CO1.fasta"], expedition=HIDDEN, private=True, title=MARKER)
        mixed = [ROW | {"expeditionCode": "open"}, SECRET | {"expeditionCode": HIDDEN}]
        upload(hub, folder, mixed, name=f"{MARKER}-mixed")
        assert upload(hub, folder, mixed, expedition="open").counts.rejected

        upload(hub, folder, [ROW | {"locality": MARKER}, SECRET], f"{MARKER}-draft", expedition="drafted", private=True)
        upload(hub, folder, [ROW], expedition="drafted", reload=True)
        hub.geome.set_expedition("reef", "drafted", visibility="anyone")

        upload(hub, folder, [SECRET], expedition=f"{MARKER}-removed", private=True)
        hub.geome.remove_expedition("reef", f"{MARKER}-removed")
        assert run("project", "add", "reef", "--admin=head", "--member=member", "--data", data).returncode == 0
        assert (
            run("project", "add", f"{MARKER}-project", "--private", "--member=member", "--data", data).returncode == 0
        )
        with serving(data, STOOK_MAX_ANONYMOUS_CHECKS="1000") as server:
            yield SimpleNamespace(server=server, client=server.client, data=data, hub=hub, **tokens)


def test_what_is_private_appears_nowhere_for_outsiders(site):
    assert sightings(site.client, site.data) == sightings(site.client, site.data, site.outsider) == []
    samples = site.server.get("/rest/projects/stats").json()[0]["entityStats"]["SampleCount"]
    assert site.server.get("/search").json()["total"] == samples * 3 == 6


@pytest.mark.slow
def test_members_see_what_outsiders_do_not(site):
    private = site.hub.geome.datasets("reef", HIDDEN)[0]
    seen = set(sightings(site.client, site.data, site.member))
    assert {"zip", "/rest/records/Sample/json?q=*", f"/{private.ark}?file=Samples.csv"} <= seen
    (sample,) = site.hub.geome.records("Sample", f"_expeditions_:{HIDDEN}")["Sample"]
    pages = {"", "/records", "/records?entity=Event", f"/records/{sample['bcid']}", f"/expeditions/{HIDDEN}"}
    pages |= {f"/download?format={format}" for format in ("xlsx", "csv", "fasta", "kml")}
    assert {"excel", "kml", "/projects", *(f"/projects/reef{path}" for path in pages)} <= seen


def test_the_map_of_a_project_has_private_places_for_members_alone_and_no_cache_keeps_it(site):
    for path in ("/projects/reef", "/projects/reef/records"):
        replies = [site.client.get(path, headers=who) for who in ({}, site.outsider, site.member)]
        assert ["<circle" in reply.text for reply in replies] == [False, False, True]
    for path in ("/projects", "/projects/reef/records", "/projects/reef/download?format=csv"):
        assert {site.client.get(path, headers=who).headers["cache-control"] for who in ({}, site.member)} == {
            "no-store"
        }


@pytest.mark.slow
def test_shapes_see_a_private_expedition_only_for_members_and_name_files_only_for_providers(site, tmp_path):
    shapes = shapes_file(
        tmp_path,
        ":batches sh:targetSubjectsOf dwc:locality, schema:name ; sh:closed true ."
        ' :store sh:targetSubjectsOf rdf:type ; sh:sparql [ sh:select "SELECT $this ?value { $this ?p ?value }" ] .',
    ).read_bytes()

    def asked(who, **query):
        job = site.client.post("/shacl", params=query, content=shapes, headers=who | {"Prefer": "respond-async"})
        path = f"/jobs/{job.raise_for_status().json()['id']}"
        eventually(lambda: site.client.get(path, headers=who).json()["state"] in ("done", "failed"), 120)
        return f"{path}/report"

    def about_records(path, who):
        findings = site.client.get(path, headers=who).json()["findings"]
        return [finding for finding in findings if finding["record"].startswith("Sample:")]

    public = asked(site.outsider)
    assert MARKER not in site.client.get(public, headers=site.outsider).text.lower()
    assert {finding["file"] for finding in about_records(public, site.outsider)} == {None}
    private = f"reef.{HIDDEN}"
    assert site.client.post(f"/shacl?source={private}", content=shapes, headers=site.outsider).status_code == 404
    own = asked(site.head, source=private)
    assert {(finding["record"], bool(finding["file"])) for finding in about_records(own, site.head)} == {
        (f"Sample:{MARKER}", True)
    }
    assert site.client.get(own, headers=site.outsider).status_code == 403

    for visibility, status in (("project members", 403), ("anyone", 200)):
        site.hub.geome.set_expedition("reef", "drafted", visibility=visibility)
        assert site.client.get(public, headers=site.outsider).status_code == status


def test_the_drafts_of_a_public_expedition_are_for_those_who_may_write_it(site):
    path = f"/{site.hub.geome.datasets('reef', 'drafted')[0].ark}?file={MARKER}-draft.csv"
    assert [site.client.get(path, headers=who).status_code for who in (site.member, site.head)] == [404, 200]


@pytest.mark.slow
def test_an_expedition_shows_while_it_is_public_and_no_longer(site):
    def set_public(public):
        path = f"/rest/projects/1/expeditions/{HIDDEN}"
        site.client.put(path, json={"public": public}, headers=site.head).raise_for_status()
        assert site.hub.check() == []

    set_public(True)
    expected = {"/catalog", "/search", "/sitemap.xml", "/oai?verb=ListSets", "/submissions/2"}
    assert expected <= set(sightings(site.client, site.data))
    assert states(site.hub, "open") == [True, True, False]
    set_public(False)
    assert sightings(site.client, site.data) == []
    assert MARKER.encode() not in b"".join(site.hub.export()).lower()


def test_the_system_user_is_not_published(site):
    user = getpass.getuser()
    assert site.hub.history("reef.open")[0].who == user
    expedition = site.server.get("/rest/projects/1/expeditions/open").json()
    creators = {site.server.get(f"/{each['identifier']}?info").json()["creator"] for each in expedition["datasets"]}
    agents = {row["name"] for row in site.hub.select("SELECT ?name { ?agent a prov:Agent ; rdfs:label ?name }")}
    assert {expedition["user"]["username"]} == creators == agents == {"the hub's operator"}


def test_a_view_has_no_private_row_in_any_table(site):
    with closing(Service(site.data)) as service, service.folder.viewing() as view:
        tables = {row[0] for row in view.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")}
        shadowed = {row[0] for row in view.execute("SELECT name FROM sqlite_temp_master WHERE type = 'view'")}
        assert tables - shadowed == {"sqlite_sequence"}

        def holding_marker(schema):
            found = {table: view.execute(f"SELECT * FROM {schema}.{table}").fetchall() for table in tables & shadowed}
            return {table for table, rows in found.items() if MARKER in str(rows).lower()}

        assert {"sources", "records", "submissions", "cells", "words", "ark_files"} <= holding_marker("main")
        assert holding_marker("temp") == set()
        versions, records = (
            view.execute(f"SELECT count(*) FROM {table}").fetchone() for table in ("versions", "records")
        )
        assert versions == records


def test_an_owner_withholds_and_releases_a_dataset(site):
    final = site.hub.geome.datasets("reef", "drafted")[-1]
    path = f"/rest/projects/1/expeditions/drafted/datasets/{final.ark}"

    def download():
        return site.server.get(f"/{final.ark}?file=Samples.csv").status_code

    refused = [site.client.put(path, json={"withheld": True}, headers=who).status_code for who in ({}, site.member)]
    assert (refused, download()) == ([401, 403], 200)
    assert (
        site.client.put(path.replace("drafted", "open"), json={"withheld": True}, headers=site.head).status_code == 404
    )
    assert site.client.put(path, json={"withheld": True}, headers=site.head).json()["public"] is False
    assert (download(), "not public" in site.server.get(f"/{final.ark}", "text/html").text) == (404, True)
    assert run("ark", "release", final.ark, "--data", site.data).stdout == f"The files of {final.ark} are public.\n"
    assert download() == 200


def test_releasing_a_shared_file_does_not_speak_for_the_other_expedition(site):
    shared = site.hub.geome.datasets("reef", "open")[1]
    assert site.hub.geome.set_dataset(shared.ark, withheld=False).public is False
    assert site.server.get(f"/{shared.ark}?file={shared.files[0]}").status_code == 404


@pytest.mark.slow
def test_a_check_tells_a_member_nothing_of_a_hidden_expedition(site, tmp_path):
    def check(code, **form):
        row = ROW | {"materialSampleID": "q1", "expeditionCode": code, "tissuePlate": "P1", "tissueWell": "A01"}
        files = {"dataSourceFiles": ("Samples.csv", sheets(tmp_path, Samples=[row])[0].read_bytes())}
        reply = site.client.post(
            "/rest/data/validate", data={"projectId": "1", **form}, files=files, headers=site.member
        )
        answer = {key: value for key, value in reply.json().items() if key != "time"}
        return reply.status_code, str(answer).replace(code, "CODE")

    upload(site.hub, tmp_path, [ROW | {"tissuePlate": "P1", "tissueWell": "A01"}], expedition="hush")
    assert "is used by the stored Tissue s1.1" in check("hush")[1]
    site.hub.geome.set_expedition("reef", "hush", visibility="expedition members")
    assert check("hush") == check("hush", expeditionCode="hush") == check("none")
    assert check("hush")[0] == 404
    assert check("hush", expeditionCode="open") == check("none", expeditionCode="open")
    site.hub.geome.remove_expedition("reef", "hush", purge=True)


def test_a_private_project_is_forbidden_by_its_number(site):
    number = site.hub.geome.set_project("closed", public=False).id
    assert site.server.get("/rest/records/Sample/json", q=f"_projects_:{number}").status_code == 403


@pytest.mark.slow
def test_only_files_that_were_replaced_in_private_are_withheld(hub, tmp_path):
    upload(hub, tmp_path, [ROW], expedition="trip")
    upload(hub, tmp_path, [ROW | {"genus": "Corrected"}], expedition="trip")
    assert states(hub, "trip") == [True, True]
    upload(hub, tmp_path, [ROW | {"genus": "Blurred"}], expedition="trip", private=True)
    upload(hub, tmp_path, [ROW | {"materialSampleID": "s2", "locality": "Lagoon"}], expedition="trip")
    faulty = [ROW | {"materialSampleID": name, "locality": name} for name in ("s3", "s 4")]
    upload(hub, tmp_path, faulty, expedition="trip")
    hub.geome.set_expedition("reef", "trip", visibility="anyone")
    assert states(hub, "trip") == [False, False, True, True, False]


@pytest.mark.slow
def test_a_record_that_was_public_is_told_to_be_gone(hub, tmp_path):
    upload(hub, tmp_path, [ROW, ROW | {"materialSampleID": "s2"}], expedition="trip")
    upload(hub, tmp_path, [ROW], expedition="trip", private=True, reload=True)
    hub.geome.set_expedition("reef", "trip", visibility="anyone")
    with pytest.raises(stook.GoneError):
        hub.document("reef.trip", "Sample:s2")


def test_an_owner_is_told_of_ignored_columns_in_a_public_file(hub, data, tmp_path):
    def messages(**options):
        return [finding.message for finding in upload(hub, tmp_path, [ROW | {"landowner": "x"}], **options).findings]

    assert "anyone can download" in messages(expedition="open")[0]
    assert "anyone can download" not in messages(expedition="later", private=True)[0]
    assert hub.geome.datasets("reef", "later")[0].ignored == ["landowner"]
    told = run("expedition", "add", "reef", "later", "--public", "--data", data).stderr
    assert "is public, with what Stook did not read: landowner" in told


def test_removing_a_private_expedition_leaves_no_trace(hub, tmp_path):
    upload(hub, tmp_path, [ROW], expedition="hidden", private=True)
    hub.geome.remove_expedition("reef", "hidden")
    with pytest.raises(stook.NotFoundError) as raised:
        hub.document("reef.hidden", "Sample:s1")
    assert not isinstance(raised.value, stook.GoneError)
    assert (b"reef.hidden" in b"".join(hub.export()), hub.check()) == (False, [])


@pytest.mark.slow
def test_a_hub_of_version_1_stops_leaking(tmp_path):
    """The folder has the marker in two mixed files, a draft, a deleted record and a source whose name was reused.

    Its data are invented, and its system user was `inventeduser`.
    """
    with tarfile.open(ROOT / "tests/stored/version-1-with-secrets.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    data = tmp_path / "hub"
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger:
        assert ledger.execute("SELECT count(*) FROM statements WHERE triple LIKE '%inventeduser%'").fetchone()[0]
    provider = account(data, "newcomer", "reused")
    with serving(data) as server, stook.Hub(data) as hub:
        assert sightings(server.client, data, markers=(MARKER, "inventeduser")) == []
        assert sightings(server.client, data, provider) == []
        assert [each.action for each in hub.history("reused")] == ["ingest"]
        held = {code: hub.geome.datasets("pond", code) for code in ("open", "drafted")}
        assert [(each.public, each.ignored) for each in held["open"]] == [(False, []), (False, []), (True, ["weather"])]
        assert [each.public for each in held["drafted"]] == [False, True, True]
        assert server.get("/documents/pond.drafted/Event:later").status_code == 410
        assert (hub.check(), stat.S_IMODE(data.stat().st_mode)) == ([], 0o700)
