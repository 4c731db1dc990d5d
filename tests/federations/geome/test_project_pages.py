"""The pages under /projects, as a browser without JavaScript uses them. All data are invented."""

import csv
import html
import io
import json
import os
import re
import time
import zipfile
from types import SimpleNamespace
from xml.etree import ElementTree

import openpyxl
import pytest

import stook
from stook.federations.geome import upgrading
from stook.hub.service import Service
from stook.pipeline.publish import publishing
from stook.pipeline.submit.sources import describe_source
from stook.profile import bundled_profile
from support.expeditions import HASHED, sheets, written
from support.people import PASSWORD, account, logged_in
from support.processes import eventually, run, serving

AS_PAGE = {"Accept": "text/html"}
KML = {"": "http://www.opengis.net/kml/2.2"}
HOSTILE = '=1+1 ]]><img src=x onerror="a()"> & [b = c]'
COLUMNS = "materialSampleID genus specificEpithet locality country yearCollected decimalLatitude decimalLongitude"
ROWS = [
    dict(zip(COLUMNS.split(), cells, strict=True)) | {"tissueType": "toe"}
    for cells in [
        ("s1", "Rana", "exempli", "Upper stream", "Peru", "2020", "-12.5", "-71.25"),
        ("s2", "Rana", "altera", 'Pond "A" (north): 2\\3', "Fiji", "2010", "-17.7", "178.1"),
        ("s3", "Bufo", "exempli", "Rock and roll", "Samoa", "1999", "-13.8", "-172"),
        ("s4", HOSTILE, "", HOSTILE, "Peru", "unknown", "1", "2"),
        ("s5", "", "", "Nowhere", "Peru", "2021", "", ""),
    ]
]
ROWS[-1]["scientificName"] = "Hyla ficta Auct."


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    data = folder / "hub"
    tokens = {name: account(data, name, admin=name == "admin") for name in ("head", "member", "outsider", "admin")}
    (folder / "CO1.fasta").write_text(">s1.1\nACGT\nTTGA\n>s4.1\n;AC>GT\n")
    (folder / "CYB.fasta").write_text(">s1.1\nCCCC\n")
    with stook.Hub(data) as hub:
        files = [*sheets(folder, Samples=ROWS), folder / "CO1.fasta", folder / "CYB.fasta"]
        report = hub.geome.ingest(files, project="frogs", expedition="andes", config=written(folder, HASHED))
        assert report.counts.rejected == 0
        many = [ROWS[0] | {"materialSampleID": f"m{number:02}", "tissueType": ""} for number in range(60)]
        hub.geome.ingest(
            sheets(folder, Samples=many), project="many", expedition="andes", config=folder / "config.json"
        )
        assert run("project", "add", "frogs", "--admin=head", "--member=member", "--data", data).returncode == 0
        with serving(data) as server:
            yield SimpleNamespace(server=server, client=server.client, data=data, hub=hub, **tokens)


def found(response):
    assert response.status_code == 200, response.text
    return re.findall(r'<tr><td><a href="[^"]+">([^<]+)</a>', response.text)


def download(site, format, **form):
    return site.server.get("/projects/frogs/download", format=format, **form)


def post(site, path, who, **form):
    return site.client.post(f"/projects{path}", data=form, headers=who)


def finished(site, response, who):
    """The page of a check or an upload, once its job is over."""
    assert response.status_code == 303, response.text
    path = response.headers["location"]
    eventually(lambda: "<progress" not in site.client.get(path, headers=who).text, 120)
    return site.client.get(path, headers=who)


@pytest.mark.parametrize(
    ("form", "keys"),
    [
        ({}, "s1 s2 s3 s4 s5"),
        ({"genus": "rana"}, "s1 s2"),
        ({"genus": "Rana", "epithet": "exempli"}, "s1"),
        ({"genus": "hyla", "epithet": "ficta"}, "s5"),
        ({"genus": "ficta"}, ""),
        ({"words": "rana peru"}, "s1"),
        ({"words": "rock AND roll"}, "s3"),
        ({"words": "(north): or"}, ""),
        ({"country": "Peru", "from": "2021"}, "s5"),
        ({"from": "2000", "to": "2015"}, "s2"),
        ({"locality": '"a" (north): 2\\3'}, "s2"),
        ({"locality": "%"}, ""),
        ({"genus": "R_na"}, ""),
        ({"q": 'genus::"R_na"'}, "s1 s2"),
        ({"q": r'genus::"R\_na" or locality:"2\\3"'}, "s2"),
        ({"south": "-15", "north": "0"}, "s1 s3"),
        ({"west": "170", "east": "-170"}, "s2 s3"),
        ({"has": "coordinates", "country": "Peru"}, "s1 s4"),
        ({"has": "fastaSequence"}, "s1 s4"),
        ({"marker": "CYB"}, "s1"),
        ({"entity": "fastaSequence", "genus": "Rana"}, "s1.1_CO1 s1.1_CYB"),
        ({"column": "specificEpithet", "test": "is empty"}, "s4 s5"),
        ({"column": ["country", "genus"], "test": ["is not", "contains"], "value": ["Peru", "UF"]}, "s3"),
        ({"column": "genus", "test": "is", "value": HOSTILE}, "s4"),
        ({"q": "genus = Bufo or _projects_:2"}, "s3"),
    ],
)
def test_the_form_finds_the_right_records_of_its_own_project(site, form, keys):
    assert found(site.server.get("/projects/frogs/records", **form)) == keys.split()


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"from": "soon"}, 'yearCollected is compared with a number, and "soon" is not one'),
        ({"west": "170", "east": "190"}, "East must be from -180 to 180"),
        ({"south": "15", "north": "10"}, "South must not be above north"),
        ({"from": "2020", "to": "2010"}, "The first year must not be after the last"),
        ({"column": "colour", "test": "is", "value": "red"}, 'no column "colour"'),
        ({"column": "genus", "test": "is"}, "Give a value"),
        ({"column": "", "test": "is", "value": "red"}, "Choose the column"),
        ({"has": "wings"}, 'no records of the kind "wings"'),
        ({"q": "genus = ("}, "At character 9"),
        ({"gnus": "Rana"}, "no field 'gnus'"),
    ],
)
def test_a_faulty_form_is_told_its_fault(site, form, said):
    response = site.server.get("/projects/frogs/records", "text/html", **form)
    assert (response.status_code, said in html.unescape(response.text)) == (400, True)


def test_results_come_in_pages_and_the_map_has_them_all(site):
    first = site.server.get("/projects/many/records", genus="Rana")
    following = html.unescape(re.search(r'href="([^"]+)" rel="next"', first.text)[1])
    second = site.server.get(f"/projects/many/records{following}")
    assert found(first) + found(second) == [f"m{number:02}" for number in range(60)]
    assert ("<h2>60 samples</h2>" in second.text, "genus=Rana" in following) == (True, True)
    assert re.findall(r"<circle[^>]*><title>(\d+)", second.text) == ["60"]


def test_no_page_grows_with_the_length_of_the_values(site, tmp_path):
    long = dict.fromkeys(("locality", "country", "habitat", "eventRemarks", "occurrenceRemarks"), "<&>" * 9000)
    rows = [ROWS[0] | long | {"materialSampleID": f"long{number}", "tissueType": ""} for number in range(12)]
    site.hub.geome.ingest(sheets(tmp_path, Samples=rows), project="many", expedition="long", private=True)
    results = site.client.get("/projects/many/records?expedition=long", headers=site.admin)
    record = site.client.get(re.search(r'<tr><td><a href="([^"]+)"', results.text)[1], headers=site.admin)
    assert (len(found(results)), record.status_code) == (12, 200)
    assert max(len(results.content), len(record.content)) < 300_000


def test_a_records_page_has_its_ancestors_and_its_children(site):
    (sample,) = site.hub.geome.records("Sample", "materialSampleID = s4")["Sample"]
    text = site.server.get(f"/projects/frogs/records/{sample['bcid']}").text
    assert ("<dt>country</dt><dd>Peru</dd>" in text, ">s4.1</a>" in text, "<img src=x" in text) == (True, True, False)
    assert site.server.get(re.search(r'href="([^"]+)">As linked data', text)[1]).status_code == 200
    assert site.server.get(f"/projects/many/records/{sample['bcid']}").status_code == 404


@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_a_table_can_be_uploaded_again_and_changes_nothing(site, tmp_path, format):
    response = download(site, format)
    assert response.headers["content-disposition"] == f'attachment; filename="frogs.{format}"'
    (tmp_path / f"frogs.{format}").write_bytes(response.content)
    counts = site.hub.geome.validate(tmp_path / f"frogs.{format}", project="frogs", expedition="andes").counts
    assert (counts.read, counts.unchanged) == (15, 15)


def test_downloaded_sequences_can_be_uploaded_again_and_change_nothing(site, tmp_path):
    (tmp_path / "frogs.fasta").write_bytes(download(site, "fasta").content)
    counts = site.hub.geome.validate(tmp_path / "frogs.fasta", project="frogs", expedition="andes").counts
    assert (counts.read, counts.unchanged) == (3, 3)


def test_a_zip_file_of_sheets_can_be_uploaded_again(site, tmp_path):
    events = [{"eventID": key, "locality": "=Pond", "country": "Peru", "yearCollected": "2020"} for key in ("e1", "e2")]
    files = sheets(tmp_path, Events=events, Samples=[{"materialSampleID": "s1", "eventID": "e1"}])
    site.hub.geome.ingest(files, project="zipped", expedition="trip")
    (tmp_path / "one.zip").write_bytes(site.server.get("/projects/zipped/download", format="csv").content)
    counts = site.hub.geome.validate(tmp_path / "one.zip", project="zipped", expedition="trip", reload=True).counts
    assert (counts.read, counts.unchanged, counts.removed) == (2, 2, 1)


def test_a_hashed_record_keeps_its_key_though_its_cells_were_tidied(site, tmp_path):
    places = ("Cre\u0301puscule", "Cr\u00e9puscule", "Bogota\u0301", "\u200bPond")
    rows = [ROWS[0] | {"materialSampleID": f"t{n}", "locality": place} for n, place in enumerate(places)]
    (sent,) = sheets(tmp_path, Samples=rows)
    site.hub.geome.ingest(sent, project="tidied", expedition="trip", config=written(tmp_path, HASHED))
    (tmp_path / "again.csv").write_bytes(site.server.get("/projects/tidied/download", format="csv").content)
    for file in (tmp_path / "again.csv", sent):
        counts = site.hub.geome.validate(file, project="tidied", expedition="trip", reload=True).counts
        assert (counts.read, counts.unchanged, counts.removed) == (12, 12, 0)


def test_a_date_is_not_taken_for_a_misspelled_day(site, tmp_path):
    files = sheets(tmp_path, Samples=[ROWS[0] | {"dateCollected": "2020-01-02", "monthColected": "1"}])
    findings = site.hub.geome.validate(files, project="frogs", expedition="andes").findings
    said = {each.field: (each.suggestion, "mean" in each.message) for each in findings if each.code == "unknown-field"}
    assert said == {"dateCollected": (None, False), "monthColected": ("monthCollected", True)}


@pytest.mark.parametrize(
    ("path", "form", "status", "said"),
    [
        ("/requests", {"source": "frogs", "profile": "geome"}, 400, "already a project frogs"),
        ("/admin/accounts", {"name": "head", "password": PASSWORD}, 400, "already an account"),
        ("/projects", {"code": "frogs"}, 400, "already a project frogs"),
        ("/projects/frogs/expeditions", {"expedition": "<b>"}, 400, "cannot be an expedition"),
        ("/projects/frogs/members", {"name": "nobody"}, 404, "give it a first password"),
        ("/projects/frogs/members", {"name": "outsider", "password": PASSWORD}, 400, "leave the password empty"),
    ],
)
def test_a_refused_form_comes_back_with_its_cause_and_what_was_typed(site, path, form, status, said):
    response = site.client.post(path, data=form, headers=site.admin | AS_PAGE)
    name, value = next(iter(form.items()))
    assert (response.status_code, said in response.text, PASSWORD in response.text) == (status, True, False)
    assert f'name="{name}" value="{html.escape(value)}"' in response.text


def test_refused_settings_keep_the_choice_to_be_private(site):
    admin, chosen = site.admin | AS_PAGE, '<option value="true" selected>Only its members'
    form, files = {"title": "Frogs", "private": "true"}, {"configuration": ("own.json", "{")}
    refused = site.client.post("/projects/frogs/settings", data=form, files=files, headers=admin)
    assert (refused.status_code, chosen in refused.text) == (400, True)
    assert chosen not in site.client.get("/projects/frogs/settings", headers=admin).text


def test_an_expedition_and_then_its_project_are_removed_after_a_question(site, tmp_path):
    files = sheets(tmp_path, Samples=ROWS[:2])
    site.hub.geome.ingest(files, project="brief", expedition="trip", config=written(tmp_path, HASHED))
    admin = site.admin | AS_PAGE

    def question(path):
        link = re.search(r'href="([^"]+)">Remove the', site.client.get(path, headers=admin).text)[1]
        return site.client.get(link, headers=admin).text

    assert "It still has 1 expedition." in question("/projects/brief/settings")
    assert post(site, "/brief/removal", admin).status_code == 400
    assert "2 events, 2 samples, 2 tissues." in question("/projects/brief/expeditions/trip")
    assert post(site, "/brief/expeditions/trip/removal", admin).headers["location"] == "/projects/brief"
    assert found(site.client.get("/projects/brief/records", headers=admin)) == []
    assert "<button>Remove the project" in question("/projects/brief/settings")
    assert post(site, "/brief/removal", admin).headers["location"] == "/projects"
    assert site.client.get("/projects/brief", headers=admin).status_code == 404


def test_no_cell_of_a_table_is_a_formula(site):
    (row,) = csv.DictReader(io.StringIO(download(site, "csv", words="s4").content.decode("utf-8-sig")))
    assert (row["genus"], row["tissueType"], row["expeditionCode"]) == (f"'{HOSTILE}", "toe", "andes")
    _, cells = openpyxl.load_workbook(io.BytesIO(download(site, "xlsx", words="s4").content))["Samples"].rows
    assert [cell.data_type for cell in cells if cell.value == HOSTILE] == ["s", "s"]


def test_fasta_has_the_sequences_of_what_was_found_and_text_cannot_forge_an_entry(site):
    header, sequence = download(site, "fasta", marker="CO1", genus="Rana").text.splitlines()
    assert header.endswith("s1.1_CO1 [marker = CO1] [tissueID = s1.1] [genus = Rana] [specificEpithet = exempli]")
    assert sequence == "ACGTTTGA"
    header, sequence = download(site, "fasta", words="s4").text.splitlines()
    assert re.findall(r"\[(\w+) = ", header) == ["marker", "tissueID", "genus", "specificEpithet"]
    assert sequence == r"\x3bAC\x3eGT"


def test_kml_has_the_records_with_coordinates_and_their_text_stays_text(site):
    marks = ElementTree.fromstring(download(site, "kml", country="Peru").content).findall(".//Placemark", KML)
    places = {mark.findtext("name", "", KML): mark.findtext("Point/coordinates", "", KML) for mark in marks}
    assert {name: tuple(map(float, place.split(","))) for name, place in places.items()} == {
        "s1": (-71.25, -12.5),
        "s4": (2, 1),
    }
    assert marks[1].findtext("ExtendedData/Data[@name='genus']/value", "", KML) == HOSTILE
    balloon = ElementTree.fromstring(f"<div>{marks[1].findtext('description', '', KML)}</div>")
    assert [each.tag for each in balloon.iter()] == ["div", "p", "a", "p"]
    assert balloon[1].text.startswith(HOSTILE)


def test_a_file_that_would_be_empty_is_refused_with_the_cause(site):
    for format, genus, said in (
        ("fasta", "Hyla", "sequence"),
        ("kml", "Hyla", "coordinates"),
        ("csv", "X", "No record"),
    ):
        response = download(site, format, genus=genus)
        assert (response.status_code, said in response.text) == (404, True)


def test_rest_gives_a_workbook_and_zipped_kml(site):
    def fetched(answer):
        return io.BytesIO(site.client.get(answer.json()["url"]).content)

    book = openpyxl.load_workbook(fetched(site.server.get("/rest/records/Sample/excel", q="genus = Bufo")))
    header, row = book["Samples"].values
    assert row[header.index("materialSampleID")] == "s3"
    answer = site.client.post("/rest/records/Sample/kml", data={"q": "genus = Bufo"}, headers=site.member)
    kml = ElementTree.fromstring(zipfile.ZipFile(fetched(answer)).read("output.kml"))
    assert [name.text for name in kml.findall(".//Placemark/name", KML)] == ["s3"]
    assert site.server.get("/rest/records/Sample/kml", q="nothing").status_code == 204


def test_only_those_who_may_can_change_a_project_or_an_expedition(site):
    dataset = site.hub.geome.datasets("frogs", "andes")[0].ark
    changes = {
        "/frogs/settings": {"title": "Mine", "private": "true"},
        "/frogs/members": {"name": "outsider"},
        "/frogs/members/remove": {"name": "head"},
        "/frogs/expeditions/andes": {"visibility": "project members"},
        "/frogs/expeditions/andes/datasets": {"ark": dataset, "withheld": "true"},
        "/frogs/expeditions/andes/removal": {},
        "/frogs/removal": {},
    }
    for path, form in changes.items():
        assert [post(site, path, who, **form).status_code for who in (site.member, site.outsider)] == [403, 403], path
    assert post(site, "/frogs/expeditions", site.outsider, expedition="theirs").status_code == 403
    upload = site.client.post("/projects/frogs/uploads?expedition=andes", content=b"a,b", headers=site.member)
    assert upload.status_code == 403
    session = logged_in(site.server, "head")
    assert session.post("/projects/frogs/uploads", headers={"X-CSRF-Token": "forged"}).status_code == 403


def test_a_configuration_file_gives_the_fields_that_an_expedition_needs(site):
    needed = [{"name": "Funded?", "type": "BOOLEAN", "required": True}, {"name": "Vessel"}]

    def make(text):
        files = {"configuration": ("own.json", text)}
        return site.client.post("/projects", data={"code": "boats"}, files=files, headers=site.admin)

    assert "own.json:1" in make("{").json()["detail"]
    assert make(json.dumps(HASHED | {"expeditionMetadataProperties": needed})).status_code == 201
    assert 'name="metadata.Funded?"' in site.client.get("/projects/boats", headers=site.admin).text
    assert "Funded?" in post(site, "/boats/expeditions", site.admin, expedition="leg1").json()["detail"]
    given = {"metadata.Funded?": "true", "metadata.Vessel": "Example"}
    post(site, "/boats/expeditions", site.admin, expedition="leg1", **given)
    post(site, "/boats/expeditions/leg1", site.admin, title="First leg", **given | {"metadata.Vessel": ""})
    (made,) = site.hub.geome.expeditions("boats")
    assert (made.title, made.metadata, made.visibility) == ("First leg", {"Funded?": "true"}, "project members")


def test_a_project_is_made_private_and_handed_over_to_a_new_account(site):
    post(site, "", site.admin, code="newts")
    post(site, "/newts/members", site.admin, name="heir", password=PASSWORD, as_admin="true")
    heir = logged_in(site.server, "heir")
    assert heir.post("/projects/newts/settings", data={"title": "Newts", "private": "true"}).status_code == 200
    assert [client.get("/projects/newts").status_code for client in (heir, site.client)] == [200, 404]
    assert 'href="/projects/newts">Newts' in heir.get("/account", headers=AS_PAGE).text


@pytest.mark.slow
def test_warnings_must_be_confirmed_once_in_time_and_by_whoever_checked(site, tmp_path):
    head = site.head | AS_PAGE
    post(site, "/frogs/expeditions", head, expedition="later")
    (file,) = sheets(tmp_path, Samples=[ROWS[0] | {"sex": "both", "expeditionCode": "later", "genus": "Late"}])
    files = {"files": (file.name, file.read_bytes())}
    asked = site.client.post("/projects/frogs/uploads", data={"expedition": "*"}, files=files, headers=head)
    path = finished(site, asked, head).url.path

    def confirm(who, minutes_later=0, **form):
        for kept in (site.data / "jobs" / path.rpartition("/")[2]).iterdir():
            os.utime(kept, (time.time() - minutes_later * 60,) * 2)
        return site.client.post(path, data=form, headers=who)

    assert [site.client.get(path, headers=who).status_code for who in ({}, site.member)] == [403, 403]
    assert [confirm(head).status_code, confirm(site.member, despite_warnings="true").status_code] == [409, 403]
    assert "over 60 minutes old" in confirm(head, 61, despite_warnings="true").text
    assert site.hub.geome.records("Sample", "genus = Late") == {}
    assert "3 added" in finished(site, confirm(head, 10, despite_warnings="true"), head).text
    assert "uploaded already" in confirm(head, despite_warnings="true").text
    site.hub.geome.remove_expedition("frogs", "later")


@pytest.mark.slow
def test_a_check_is_closed_to_whoever_has_left_the_project(site, tmp_path):
    leaver = account(site.data, "leaver") | AS_PAGE
    post(site, "/frogs/members", site.head, name="leaver").raise_for_status()
    (file,) = sheets(tmp_path, Samples=ROWS[:1])
    asked = site.client.post("/projects/frogs/uploads", files={"files": (file.name, file.read_bytes())}, headers=leaver)
    page = finished(site, asked, leaver).url.path
    job = page.rpartition("/")[2]
    paths = [page, f"/jobs/{job}/report", f"/rest/data/validate/{job}"]

    assert [site.client.get(path, headers=leaver).status_code for path in paths] == [200] * 3
    post(site, "/frogs/members/remove", site.head, name="leaver").raise_for_status()
    assert [site.client.get(path, headers=leaver).status_code for path in paths] == [403] * 3


@pytest.mark.slow
def test_the_marked_workbook_has_the_sheets_that_the_project_names(site, tmp_path):
    entities = [{"conceptAlias": "Event", "worksheet": "Places"}, {"conceptAlias": "Sample"}]
    site.hub.geome.set_project("own", config=written(tmp_path, {"entities": entities}))
    site.hub.geome.set_expedition("own", "trip")
    book = openpyxl.Workbook()
    book.active.title = "Places"
    book.create_sheet("Samples")
    for row in (["eventID", "locality", "country", "yearCollected"], ["e1", "Pond", "Peru", "soon"]):
        book["Places"].append(row)
    for row in (["materialSampleID", "eventID"], ["s1", "e1"]):
        book["Samples"].append(row)
    book.save(tmp_path / "own.xlsx")
    admin, files = site.admin | AS_PAGE, {"files": ("own.xlsx", (tmp_path / "own.xlsx").read_bytes())}
    asked = site.client.post("/projects/own/uploads", data={"expedition": "trip"}, files=files, headers=admin)
    report = re.search(r'href="(/jobs/\w+/report)"', finished(site, asked, admin).text)[1]
    marked = openpyxl.load_workbook(io.BytesIO(site.client.get(f"{report}?format=xlsx", headers=admin).content))
    assert (marked.sheetnames[:2], '"soon"' in marked["Places"]["E2"].value) == (["Places", "Samples"], True)
    back = re.search(r'href="([^"]+)">Back to the upload', site.client.get(report, headers=admin).text)[1]
    assert "cannot be uploaded yet" in site.client.get(back, headers=admin).text


@pytest.mark.slow
def test_a_request_for_the_profile_geome_makes_a_project_whose_desk_takes_the_files(site):
    """The case geome-request."""
    number = site.client.post("/requests", data={"source": "toads", "profile": "geome"}, headers=site.outsider).json()
    approval = site.client.post(f"/admin/requests/{number['id']}", data={"decision": "approve"}, headers=site.admin)
    assert approval.status_code == 200
    assert "toads" not in site.server.get("/catalog").text
    own = site.client.get("/account", headers=site.outsider | AS_PAGE).text
    assert ('href="/projects/toads"' in own, 'href="/sources/toads.main/submissions"' in own) == (True, True)
    assert site.client.get("/projects/toads/settings", headers=site.outsider).status_code == 200
    about = site.client.get("/projects/toads/expeditions/main", headers=site.outsider).text
    for path in ("/sources/toads.main/submissions", re.search(r'href="(/ark:[^"]+)"', about)[1]):
        assert 'href="/projects/toads/expeditions/main"' in site.client.get(path, headers=site.outsider | AS_PAGE).text

    files = [
        ("files", ("Events.csv", "eventID,locality,country,yearCollected\ne1,A stream,Peru,2020\n")),
        ("files", ("Samples.csv", "materialSampleID,eventID,genus,specificEpithet\ns1,e1,Rana,exempli\n")),
    ]
    at_once = site.outsider | {"Prefer": "respond-async"}
    job = site.client.post("/sources/toads.main/submissions", files=files, headers=at_once).headers["location"]
    eventually(lambda: site.client.get(job, headers=site.outsider).json()["state"] in ("done", "failed"), 120)
    assert site.client.get(f"{job}/report", headers=site.outsider).json()["counts"]["added"] == 2
    post(site, "/toads/expeditions/main", site.outsider, visibility="anyone")
    assert found(site.server.get("/projects/toads/records", country="Peru")) == ["s1"]
    assert "toads.main" in site.server.get("/catalog").text


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"source": "FROGS.more"}, "already a project FROGS"),
        ({"source": "2020"}, "cannot be a project's code"),
        ({"source": "eels.x"}, "cannot be an expedition's code"),
        ({"source": "eels", "url": "https://example.invalid/oai"}, "leave the URL empty"),
    ],
)
def test_a_request_that_could_make_no_project_is_refused_at_once(site, form, said):
    response = site.client.post("/requests", data=form | {"profile": "geome"}, headers=site.outsider)
    assert (response.status_code, said in response.json()["detail"]) == (400, True)


def test_the_upgrade_takes_the_empty_source_of_an_old_request_out_of_the_catalogue(hub, data):
    service = Service(data)
    with service.folder.writing() as ledger, publishing(service.folder, ledger):
        for source, profile in (("stuck", "geome"), ("waiting", "rare")):
            describe_source(ledger, source, bundled_profile(profile), {}, changed=False)
        upgrading.upgrade(ledger, frozenset(), service.limits)
    service.close()
    assert ({each.name: each.private for each in hub.sources()}, hub.check()) == ({"stuck": True, "waiting": False}, [])
