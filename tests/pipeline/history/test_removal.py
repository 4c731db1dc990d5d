import os
import pty
import subprocess

import pytest

import stook
from support.expeditions import PLACE, locals_of, sheets, written
from support.people import account
from support.processes import STOOK, run, serving
from support.samples import ROOT, accession, exported, json_file, resource, resources, tsv_file


def submit(hub, folder, records, **options):
    return hub.ingest(json_file(folder, records), profile="rare", source="crb", **options)


def events(hub, folder, *keys, **options):
    files = sheets(folder, Events=[PLACE | {"eventID": key} for key in keys])
    return hub.geome.ingest(files, project="reef", **{"expedition": "trip"} | options)


def at_a_terminal(answer, *arguments):
    """The exit status, and what the terminal showed."""
    ours, theirs = pty.openpty()
    os.write(ours, f"{answer}\n".encode())
    done = subprocess.run([*STOOK, *map(str, arguments)], stdin=theirs, stdout=subprocess.PIPE, stderr=theirs)
    shown = os.read(ours, 65536).decode()
    os.close(ours), os.close(theirs)
    return done.returncode, shown


@pytest.mark.slow
def test_a_rollback_undoes_a_removal(hub, tmp_path):
    submit(hub, tmp_path, resources(2))
    submit(hub, tmp_path, resources(3), title="A collection", licence="https://example.org/licence")
    hub.add_source("crb", profile="rare", url="http://127.0.0.1:1/records.json", every="7d")
    records, (before,) = exported(hub, "crb"), hub.sources()
    hub.remove_source("crb")
    assert (hub.sources(), hub.search().total) == ([], 0)

    assert hub.rollback("crb").counts.added == 3
    (after,) = hub.sources()
    assert (after.title, after.licence, after.harvest, after.records) == (
        before.title,
        before.licence,
        before.harvest,
        3,
    )
    assert (exported(hub, "crb"), hub.search().total, hub.check()) == (records, 3, [])
    assert hub.rollback("crb", to=1).counts.removed == 1


@pytest.mark.slow
def test_a_source_comes_back_with_its_provider_and_no_other(hub, data, tmp_path):
    submit(hub, tmp_path, [resource(name="Former")])
    owner, admin = account(data, "owner", "crb"), account(data, "admin", admin=True)
    hub.remove_source("crb")
    newcomer = account(data, "newcomer", "crb")
    with serving(data) as server:

        def statuses(path, method="GET"):
            return [
                server.client.request(method, f"/sources/crb/{path}", headers=who).status_code
                for who in (owner, newcomer)
            ]

        assert statuses("diff") == statuses("submissions/1") == statuses("rollback", "POST") == [403, 404]
        assert server.client.post("/sources/crb/rollback", headers=admin).json()["counts"]["added"] == 1
        assert statuses("diff") == [200, 403]


def test_a_new_source_inherits_nothing_from_a_removed_one_of_its_name(hub, tmp_path):
    submit(hub, tmp_path, [resource(1, name="Former"), resource(2, name="Former")], title="Former")
    hub.remove_source("crb")
    submit(hub, tmp_path, [resource(1)])
    assert ([each.number for each in hub.history("crb")], hub.sources()[0].title) == ([3], None)
    assert [(change.kind, "Former" in str(change)) for change in hub.diff("crb")] == [("added", False)]
    for number in (1, 2):
        with pytest.raises(stook.NotFoundError):
            list(hub.diff("crb", after=number))
    with pytest.raises(stook.NotFoundError):
        hub.rollback("crb")


@pytest.mark.slow
@pytest.mark.parametrize("removed_before", [False, True])
def test_a_purge_erases_at_once(hub, tmp_path, removed_before):
    submit(hub, tmp_path, resources(2))
    if removed_before:
        hub.remove_source("crb")
    assert (hub.remove_source("crb", purge=True), list(hub.diff("crb")), hub.check()) == (2, [], [])
    with pytest.raises(stook.NotFoundError, match="erased"):
        hub.rollback("crb")
    with pytest.raises(stook.GoneError):
        hub.document("crb", "EX 1")


def test_a_removal_becomes_final_when_its_time_is_over(hub, tmp_path, monkeypatch):
    submit(hub, tmp_path, resources(2))
    hub.remove_source("crb")
    monkeypatch.setattr("stook.storage.ledger.removals.now", lambda: "2999-01-01T00:00:00Z")
    with pytest.raises(stook.NotFoundError, match="erased"):
        hub.rollback("crb")
    hub.rebuild()
    assert list(hub.diff("crb")) == []


@pytest.mark.slow
def test_an_expedition_comes_back_with_its_arks_and_files(hub, tmp_path):
    events(hub, tmp_path, "e1", "e2")
    before = hub.geome.expeditions("reef"), hub.geome.records("Event", "reef"), hub.geome.datasets("reef", "trip")
    hub.geome.remove_expedition("reef", "trip")
    assert (hub.geome.expeditions("reef"), hub.geome.records("Event"), hub.check()) == ([], {}, [])
    hub.rollback("reef.trip")
    after = hub.geome.expeditions("reef"), hub.geome.records("Event", "reef"), hub.geome.datasets("reef", "trip")
    assert (after, hub.search().total, hub.check()) == (before, 2, [])


def test_an_expedition_comes_back_private_if_its_project_has_turned_so(hub, tmp_path):
    events(hub, tmp_path, "e1")
    hub.geome.remove_expedition("reef", "trip")
    hub.geome.set_project("reef", public=False)
    hub.rollback("reef.trip")
    assert (locals_of(hub, "Event"), b"reef.trip" in b"".join(hub.export()), hub.check()) == (["e1"], False, [])


def test_a_purged_expedition_is_not_in_the_ledger_file(data, tmp_path):
    with stook.Hub(data) as hub:
        events(hub, tmp_path, "zanzibarica", private=True)
        hub.geome.remove_expedition("reef", "trip", purge=True)
    assert not any(b"zanzibarica" in path.read_bytes() for path in data.rglob("*") if path.is_file())


@pytest.mark.slow
def test_a_rollback_respects_the_configuration_of_today(hub, tmp_path):
    hub.geome.ingest(sorted((ROOT / "examples/geome").iterdir()), project="reef", expedition="trip")
    events(hub, tmp_path, "new", reload=True)
    hub.geome.set_project("reef", config=written(tmp_path, {"entities": [{"conceptAlias": "Event"}]}))
    report = hub.rollback("reef.trip")
    assert (report.status, {finding.code for finding in report.findings}) == ("aborted", {"not-in-configuration"})
    assert (hub.geome.set_project("reef", public=False).public, locals_of(hub, "Event")) == (False, ["new"])


@pytest.mark.slow
def test_a_rollback_respects_the_rules_of_today(hub, tmp_path):
    events(hub, tmp_path, "e1"), events(hub, tmp_path, "e2", reload=True)
    rule = {"name": "RequiredValue", "columns": ["habitat"], "level": "ERROR"}
    hub.geome.set_project("reef", config=written(tmp_path, {"entities": [{"conceptAlias": "Event", "rules": [rule]}]}))
    assert [finding.code for finding in hub.rollback("reef.trip").findings] == ["missing-value"]


@pytest.mark.slow
def test_an_undone_removal_repeats_no_key_of_the_project(hub, tmp_path):
    config = written(tmp_path, {"entities": [{"conceptAlias": "Event", "uniqueAcrossProject": True}]})
    events(hub, tmp_path, "e1", config=config)
    hub.geome.remove_expedition("reef", "trip")
    events(hub, tmp_path, "e1", expedition="other")
    assert [finding.code for finding in hub.rollback("reef.trip").findings] == ["duplicate-value"]
    hub.geome.remove_expedition("reef", "other")
    assert (hub.rollback("reef.trip").status, hub.check()) == ("published", [])


@pytest.mark.slow
def test_a_removal_asks_only_at_a_terminal(hub, data, tmp_path):
    submit(hub, tmp_path, resources(2))
    status, shown = at_a_terminal("n", "source", "remove", "crb", "--data", data)
    assert (status, "Remove crb with its 2 records?" in shown, len(hub.sources())) == (3, True, 1)
    assert (at_a_terminal("y", "source", "remove", "crb", "--data", data)[0], hub.sources()) == (0, [])
    hub.rollback("crb")
    done = run("source", "remove", "crb", "--data", data, stdin="")
    assert (done.returncode, "For 30 days, `stook rollback crb`" in done.stderr, hub.sources()) == (0, True, [])


@pytest.mark.slow
def test_a_change_of_profile_asks_at_a_terminal_and_warns_elsewhere(hub, data, tmp_path):
    hub.ingest(json_file(tmp_path, resources(2)), profile="rare", source="NLD")
    file = tsv_file(tmp_path, [accession()])
    status, shown = at_a_terminal("n", "ingest", file, "--profile", "eurisco", "--data", data)
    assert (status, "NLD is a source of the profile rare" in shown, hub.sources()[0].profile) == (3, True, "rare")
    done = run("ingest", file, "--profile", "eurisco", "--data", data, stdin="")
    assert (done.returncode, "profile-changed" in done.stdout, hub.sources()[0].profile) == (0, True, "eurisco")
    hub.rollback("NLD")
    assert [(source.profile, source.records) for source in hub.sources()] == [("rare", 2)]
