import sqlite3
import stat
from contextlib import closing

import pytest

import stook
from support.expeditions import PLACE, sheets
from support.people import account
from support.processes import run
from support.samples import json_file, resources


@pytest.fixture
def filled(data, tmp_path):
    with stook.Hub(data) as hub:
        hub.ingest(json_file(tmp_path, resources(2)), profile="rare", source="crb")
        hub.geome.ingest(sheets(tmp_path, Events=[PLACE | {"eventID": "e1"}]), project="reef", expedition="trip")
        hub.backup(tmp_path / "hub.tar")
    return data


def spoil(data, statement):
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger, ledger:
        ledger.execute(statement)


@pytest.mark.parametrize("content", [None, b"", b"junk" * 2000], ids=["deleted", "emptied", "overwritten"])
def test_a_folder_that_has_lost_its_ledger_is_refused(filled, tmp_path, content):
    backup = (tmp_path / "hub.tar").read_bytes()
    (filled / "ledger.sqlite").unlink()
    if content is not None:
        (filled / "ledger.sqlite").write_bytes(content)
    uses = (
        lambda hub: hub.check(),
        lambda hub: hub.backup(tmp_path / "hub.tar"),
        lambda hub: hub.ingest(tmp_path / "records.json", profile="rare", source="crb"),
        lambda hub: hub.search(),
    )
    for use in uses:
        with stook.Hub(filled) as hub, pytest.raises(stook.HubError, match=r"damaged|not a database"):
            use(hub)
    assert ((tmp_path / "hub.tar").read_bytes(), (filled / "ledger.sqlite").exists()) == (backup, content is not None)


def test_a_backup_can_take_the_place_of_a_deleted_ledger(filled, tmp_path):
    (filled / "ledger.sqlite").unlink()
    with stook.Hub(filled) as hub:
        hub.restore(tmp_path / "hub.tar")
        assert (hub.search().total, hub.check()) == (3, [])


def test_lost_accounts_do_not_replace_a_backup(filled, tmp_path):
    account(filled, "owner", "crb")
    (filled / "desk.sqlite").unlink()
    with stook.Hub(filled) as hub, pytest.raises(stook.HubError, match="missing or empty"):
        hub.backup(tmp_path / "hub.tar")


@pytest.mark.parametrize("damage", ["UPDATE versions SET document = x'00'", "DELETE FROM records WHERE key = 'EX 1'"])
def test_a_damaged_hub_does_not_replace_a_backup(filled, tmp_path, damage):
    backup = (tmp_path / "hub.tar").read_bytes()
    spoil(filled, damage)
    with stook.Hub(filled) as hub, pytest.raises(stook.HubError, match="is as it was"):
        hub.backup(tmp_path / "hub.tar")
    assert (tmp_path / "hub.tar").read_bytes() == backup


def test_no_ark_is_minted_twice_after_a_restore(filled, tmp_path):
    def minted(folder):
        with stook.Hub(folder) as hub:
            if folder != filled:
                hub.restore(tmp_path / "hub.tar")
            hub.geome.ingest(tmp_path / "Events.csv", project="reef", expedition="later")
            (event,) = hub.geome.records("Event", "_expeditions_:later")["Event"]
            return [event["bcid"], hub.geome.datasets("reef", "later")[0].ark]

    names = [name for folder in (filled, tmp_path / "first", tmp_path / "second") for name in minted(folder)]
    assert len(set(names)) == 6


@pytest.mark.parametrize(
    "damage", ["DELETE FROM words", "UPDATE cells SET text = 'x' WHERE name = 'locality'", "DELETE FROM entries"]
)
def test_the_check_covers_the_tables_of_expeditions(filled, damage):
    spoil(filled, damage)
    with stook.Hub(filled) as hub:
        (fault,) = hub.check()
        assert "the table of the expeditions'" in fault
        hub.rebuild()
        assert (hub.check(), len(hub.geome.records("Event", "reef")["Event"])) == ([], 1)


def test_the_check_finds_a_damaged_dataset(filled):
    spoil(filled, "UPDATE ark_files SET piece = substr(piece, 1, 20)")
    with stook.Hub(filled) as hub:
        assert "the ledger is damaged" in hub.check()[0]


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "search wheat",
        "export",
        "query ASK{}",
        "history",
        "source list",
        "account list",
        "records Event",
        "harvest --due",
    ],
)
def test_a_command_that_needs_a_hub_makes_none(data, command):
    done = run(*command.split(), "--data", data)
    assert (done.returncode, "there is no hub in the data folder" in done.stderr, data.exists()) == (2, True, False)


@pytest.mark.parametrize("made_before", [False, True])
def test_the_data_folder_is_for_its_owner_alone(data, made_before):
    if made_before:
        data.mkdir(0o755)
    with stook.Hub(data) as hub:
        hub.sources()
    assert [stat.S_IMODE(path.stat().st_mode) for path in (data, data / "ledger.sqlite")] == [0o700, 0o600]


def test_an_sqlite_that_is_too_old_is_refused_by_name(data, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    with stook.Hub(data) as hub, pytest.raises(stook.HubError, match=r"needs SQLite 3\.34"):
        hub.sources()
