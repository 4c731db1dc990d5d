"""A project's members, and the export of a whole expedition."""

import csv
import io
import zipfile
from types import SimpleNamespace

import pytest

import stook
from support.expeditions import HASHED, PLACE, sheets, written
from support.people import PASSWORD, account, logged_in
from support.processes import run, serving

MEMBERS = "/rest/projects/1/members"
CLOSED = "/rest/projects/1/expeditions/closed"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("members")
    data = folder / "hub"
    tokens = {name: account(data, name) for name in ("member", "head", "outsider")}
    with stook.Hub(data) as hub:
        for code in ("open", "closed"):
            row = PLACE | {"materialSampleID": f"{code}1", "genus": "Linckia", "tissueType": "arm"}
            (folder / "CO1.fasta").write_text(f">{code}1.1\nACGT\n")
            files = [*sheets(folder, Samples=[row]), folder / "CO1.fasta"]
            config = written(folder, HASHED)
            hub.geome.ingest(files, project="reef", expedition=code, config=config, private=code == "closed")
    assert run("project", "add", "reef", "--admin=head", "--member=member", "--data", data).returncode == 0
    with serving(data) as server:
        yield SimpleNamespace(server=server, client=server.client, data=data, **tokens)


def members(site):
    return [each["username"] for each in site.client.get(MEMBERS, headers=site.head).json()]


def exported(site, code, headers=None):
    url = site.client.get(f"/rest/data/export/1/{code}", headers=headers).json()["url"]
    with zipfile.ZipFile(io.BytesIO(site.client.get(url).content)) as zipped:
        return {name: zipped.read(name).decode("utf-8-sig") for name in zipped.namelist()}


def test_only_the_projects_administrator_keeps_its_members(site):
    before = members(site)
    assert before[:2] == ["head", "member"]
    for who in (site.member, site.outsider):
        assert site.client.get(MEMBERS, headers=who).status_code == 403
        assert site.client.put(f"{MEMBERS}/outsider", headers=who).status_code == 403
        assert site.client.delete(f"{MEMBERS}/member", headers=who).status_code == 403
    assert members(site) == before


def test_a_private_expedition_is_seen_for_as_long_as_one_is_a_member(site):
    guest = account(site.data, "guest")

    def standing():
        return members(site).count("guest"), site.client.get(CLOSED, headers=guest).status_code

    assert standing() == (0, 404)
    for _ in range(2):
        assert site.client.put(f"{MEMBERS}/guest", headers=site.head).json() == {"success": True}
        assert standing() == (1, 200)
    assert site.client.delete(f"{MEMBERS}/guest", headers=site.head).json() == {"success": True}
    assert standing() == (0, 404)


def test_a_former_member_cannot_change_the_expedition_that_they_made(site):
    maker, path = account(site.data, "maker"), "/rest/projects/1/expeditions/theirs"
    site.client.put(f"{MEMBERS}/maker", headers=site.head).raise_for_status()
    site.client.post(path, json={"public": True}, headers=maker).raise_for_status()
    assert site.client.put(path, json={"expeditionTitle": "Mine"}, headers=maker).status_code == 200

    site.client.delete(f"{MEMBERS}/maker", headers=site.head).raise_for_status()

    assert site.client.put(path, json={"expeditionTitle": "Still mine"}, headers=maker).status_code == 403
    assert site.server.get(path).json()["expeditionTitle"] == "Mine"


def test_a_password_makes_a_new_member_and_never_changes_an_account(site):
    assert site.client.put(f"{MEMBERS}/recruit", headers=site.head).status_code == 404
    assert site.client.put(f"{MEMBERS}/recruit", data={"password": PASSWORD}, headers=site.head).status_code == 200
    assert logged_in(site.server, "recruit").get(CLOSED).status_code == 200

    taken = site.client.put(f"{MEMBERS}/outsider", data={"password": "another password"}, headers=site.head)
    assert (taken.status_code, "already an account" in taken.text) == (400, True)
    assert logged_in(site.server, "outsider").get(CLOSED).status_code == 404


def test_an_export_holds_every_entity_of_one_expedition(site):
    files = exported(site, "open")
    (row,) = csv.DictReader(io.StringIO(files["Samples_output.csv"]))

    assert sorted(files) == ["CO1.fasta", "Samples_output.csv", "meta.txt"]
    columns = "expeditionCode", "locality", "materialSampleID", "tissueID", "tissueType"
    assert [row[column] for column in columns] == ["open", "Reef", "open1", "open1.1", "arm"]
    header, sequence = files["CO1.fasta"].splitlines()
    assert ("[tissueID = open1.1]" in header, sequence) == (True, "ACGT")


def test_a_private_expedition_is_exported_for_members_alone(site):
    assert "closed1" in exported(site, "closed", site.member)["Samples_output.csv"]
    for who in (None, site.outsider):
        hidden, absent = (site.client.get(f"/rest/data/export/1/{code}", headers=who) for code in ("closed", "none"))
        assert (hidden.status_code, hidden.text.replace("closed", "none")) == (404, absent.text)
