import pytest

from stook.hub.chores import Chore
from support.people import account
from support.processes import eventually, serving_process


@pytest.mark.parametrize("kind", [KeyError, BaseException])
def test_a_chore_goes_on_after_any_error_which_is_logged_once(kind, caplog):
    errors = [kind("first"), kind("second")]

    def sweep():
        if errors:
            raise errors.pop()

    chore, failing = Chore("sweep", sweep, every_seconds=1), []
    for _ in range(3):
        chore.take_turn()
        failing.append(chore.is_failing)
    assert failing == [True, True, False]
    assert [record.exc_info[0] for record in caplog.records if record.exc_info] == [kind]


@pytest.mark.slow
def test_health_shows_a_failing_chore_until_it_recovers(data):
    account(data, "owner")
    desk = data / "desk.sqlite"
    with serving_process(data) as server:
        sound = desk.read_bytes()
        desk.write_bytes(b"junk" * 1000)
        eventually(lambda: "jobs" in server.get("/health").json()["failing_chores"])
        assert server.get("/health").json()["status"] == "chore failing"
        assert 'stook_chore_failing{chore="jobs"} 1.0' in server.get("/metrics").text
        assert "file is not a database" in server.log.read_text()
        desk.write_bytes(sound)
        eventually(lambda: server.get("/health").json()["status"] == "ok")
        assert server.client.post("/validate?profile=rare", content=b"[]").status_code == 200
        logged = server.log.read_text()
        server.process.terminate()
        server.process.wait(30)
        assert '"error"' not in server.log.read_text().removeprefix(logged)
