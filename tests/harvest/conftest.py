import pytest

from support.hosts import hosting


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setenv("STOOK_HARVEST_PAUSE_MILLISECONDS", "1")
    monkeypatch.setenv("STOOK_HARVEST_RETRIES", "2")
    monkeypatch.setenv("STOOK_MAX_IDLE_PAGES", "5")


@pytest.fixture
def host():
    with hosting() as running:
        yield running
