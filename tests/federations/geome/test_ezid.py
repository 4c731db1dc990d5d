import sqlite3
import time
from contextlib import closing

import pytest

import stook
from stook.federations.geome import ezid
from stook.hub.service import Service
from support.ezid import PASSWORD, USER, Ezid
from support.hosts import hosting
from support.processes import eventually, run, serving

TITLE = "Rare newt pond: 100% é\nand more"
WITHDRAWN = {("unavailable", False)}
PUBLIC = {("public", True)}


@pytest.fixture
def registry():
    return Ezid()


@pytest.fixture(autouse=True)
def host(registry, monkeypatch):
    with hosting(registry) as host:
        for name, value in {"URL": host.url, "USER": USER, "PASSWORD": PASSWORD}.items():
            monkeypatch.setenv(f"STOOK_EZID_{name}", value)
        yield host


def upload(data, code="spring", title=TITLE, **options):
    events = data.parent / "Events.csv"
    events.write_text("eventID,locality,country,yearCollected\ne1,Pond,France,2021\n")
    with stook.Hub(data) as hub:
        hub.geome.ingest([events], project="pond", expedition=code, title=title, **options)


def show(data, visibility):
    with stook.Hub(data) as hub:
        hub.geome.set_expedition("pond", "spring", visibility=visibility)


def register(data, now_due=False):
    with closing(Service(data)) as service:
        return dict(ezid.register(service.folder, service.settings, now_due))


def states(registry):
    """The statuses that occur, each with whether the identifier has a description."""
    return {(each["_status"], any(name.startswith("dc.") for name in each)) for each in registry.held.values()}


def losing_replies(registry):
    def answer(asked):
        registry(asked)
        return 504, "The gateway gave up."

    return answer


def test_only_public_arks_are_sent_and_each_once(data, registry, host):
    upload(data)
    upload(data, "autumn", "Hidden", private=True)
    assert register(data) == dict.fromkeys(registry.held)
    first = registry.held["ark:/99999/fk4A2"]
    assert (first["dc.title"], first["_target"]) == (TITLE, "http://127.0.0.1:8000/ark:/99999/fk4A2")
    assert time.strptime(first["dc.date"], "%Y-%m-%d")
    assert "Hidden" not in str(host.asked)
    assert (register(data, now_due=True), len(host.asked)) == ({}, len(registry.held))


def test_an_expedition_is_withdrawn_and_becomes_public_again(data, registry):
    upload(data)
    register(data)
    show(data, "project members")
    done = run("ark", "register", "--data", data)
    assert (done.returncode, {line.split()[-1] for line in done.stdout.splitlines()[1:]}) == (0, {"withdrawn"})
    assert states(registry) == WITHDRAWN
    show(data, "anyone")
    register(data)
    assert states(registry) == PUBLIC


def test_the_server_withdraws_a_removed_expedition_by_itself(data, registry):
    upload(data)
    register(data)
    with stook.Hub(data) as hub:
        hub.remove_source("pond.spring")
    with serving(data):
        assert eventually(lambda: states(registry) == WITHDRAWN)


@pytest.mark.parametrize("settings", [{"NAAN": "12345", "SHOULDER": "x7"}, {"NAAN": "12345/x7"}])
def test_an_account_with_a_shoulder_registers_its_arks(data, registry, monkeypatch, settings):
    registry.shoulders = ["ark:/12345/x7"]
    for name, value in settings.items():
        monkeypatch.setenv(f"STOOK_{name}", value)
    upload(data)
    assert set(register(data).values()) == {None}
    assert registry.held["ark:/12345/x7A2"]["dc.title"] == TITLE


def test_an_ark_outside_the_shoulder_is_refused_with_the_setting_named(data, registry, monkeypatch):
    registry.shoulders = ["ark:/12345/x7"]
    monkeypatch.setenv("STOOK_NAAN", "12345")
    upload(data)
    done = run("ark", "register", "--data", data)
    assert (done.returncode, "STOOK_SHOULDER" in done.stdout, registry.held) == (3, True, {})


def test_an_account_that_lost_its_shoulder_still_keeps_its_arks(data, registry, monkeypatch):
    registry.shoulders = ["ark:/12345/"]
    monkeypatch.setenv("STOOK_NAAN", "12345")
    upload(data)
    register(data)
    registry.shoulders = []
    upload_title = "Common newt pond"
    with stook.Hub(data) as hub:
        hub.geome.set_expedition("pond", "spring", title=upload_title)
    assert set(register(data).values()) == {None}
    assert registry.held["ark:/12345/A2"]["dc.title"] == upload_title


@pytest.mark.parametrize("status", [401, 503])
def test_a_failure_that_all_would_share_ends_the_round_and_waits(data, registry, host, status):
    upload(data)
    host.answer = lambda asked: (status, "error: not now")
    assert list(register(data)) == ["ark:/99999/fk4A2"]
    host.answer = registry
    assert "ark:/99999/fk4A2" not in register(data)
    assert register(data, now_due=True) == {"ark:/99999/fk4A2": None}


def test_a_registration_whose_reply_was_lost_is_withdrawn_at_once(data, registry, host):
    upload(data)
    host.answer = losing_replies(registry)
    register(data)
    assert states(registry) == PUBLIC
    host.answer = registry
    show(data, "project members")
    register(data)
    assert states(registry) == WITHDRAWN


def test_a_withdrawal_whose_reply_was_lost_is_undone(data, registry, host):
    upload(data)
    register(data)
    show(data, "project members")
    host.answer = losing_replies(registry)
    register(data)
    assert states(registry) == PUBLIC | WITHDRAWN
    host.answer = registry
    show(data, "anyone")
    register(data)
    assert states(registry) == PUBLIC


def test_an_ark_that_never_arrived_needs_no_withdrawal(data, registry, host):
    upload(data)
    host.answer = lambda asked: (503, "error: concurrency limit exceeded")
    register(data)
    host.answer = registry
    show(data, "project members")
    assert (register(data), registry.held) == ({}, {})
    asked = len(host.asked)
    assert (register(data, now_due=True), len(host.asked)) == ({}, asked)


@pytest.mark.slow
@pytest.mark.parametrize("refusal", ["400 bad request", "403 forbidden", "500 internal server error"])
def test_one_refused_ark_blocks_no_other_withdrawal(data, registry, host, refusal):
    upload(data)
    refused, *others = register(data)
    status, words = refusal.split(" ", 1)
    host.answer = lambda asked: (int(status), f"error: {words}") if asked.path.endswith(refused) else registry(asked)
    show(data, "project members")
    assert [ark for ark, cause in register(data).items() if cause] == [refused]
    assert {registry.held[ark]["_status"] for ark in others} == {"unavailable"}


def test_an_expedition_that_turns_private_during_a_round_is_sent_no_further(data, registry, host):
    upload(data)
    with closing(Service(data)) as service:
        sending = ezid.register(service.folder, service.settings)
        first, _ = next(sending)
        show(data, "project members")
        assert (list(sending), list(registry.held)) == ([], [first])


def test_withdrawals_that_an_earlier_version_left_waiting_go_through(data, registry):
    upload(data)
    register(data)
    show(data, "project members")
    (data / "ezid.lock").unlink()
    with closing(sqlite3.connect(data / "desk.sqlite")) as desk, desk:
        desk.execute("UPDATE registrations SET failures = 12, next_try = ?", (time.time() + 6 * 3600,))
    register(data)
    assert states(registry) == WITHDRAWN


@pytest.mark.parametrize("was_registered", [True, False])
@pytest.mark.slow
def test_a_restored_hub_withdraws_what_was_published_after_its_backup(data, registry, tmp_path, was_registered):
    upload(data, private=not was_registered)
    if was_registered:
        register(data)
    show(data, "project members")
    register(data)
    assert run("backup", tmp_path / "backup.tar", "--data", data).returncode == 0
    show(data, "anyone")
    register(data)
    assert states(registry) == PUBLIC
    assert run("restore", tmp_path / "backup.tar", "--data", tmp_path / "restored").returncode == 0
    register(tmp_path / "restored")
    assert states(registry) == WITHDRAWN


def test_another_ezid_is_sent_everything(data, registry, monkeypatch):
    upload(data)
    register(data)
    with hosting(Ezid()) as other:
        monkeypatch.setenv("STOOK_EZID_URL", other.url)
        register(data)
        assert other.answer.held == registry.held


def test_a_proxy_setting_that_cannot_be_used_is_named(data):
    upload(data)
    done = run("ark", "register", "--data", data, all_proxy="socks4://127.0.0.1:9", no_proxy="", NO_PROXY="")
    assert (done.returncode, "all_proxy" in done.stderr, "Traceback" in done.stderr) == (3, True, False)
