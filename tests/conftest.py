import fcntl
import os
import shutil
import sys
from pathlib import Path

import argon2
import pytest
from hypothesis import HealthCheck, settings

import stook
from stook.accounts import accounts
from stook.hub.demo import ingest_examples
from support.processes import serving

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Without bytecode, each job, query worker and command that a test starts would compile the whole product again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The files of the corpus are large, so every test that reads them is slow."""
    for item in items:
        if "corpus" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def cheap_passwords():
    """A real hash takes long by design. A hash names its own cost, so that any process can verify these."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(accounts, "_HASHER", argon2.PasswordHasher.from_parameters(argon2.profiles.CHEAPEST))
        yield


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("STOOK_CORPUS"):
        pytest.skip("STOOK_CORPUS does not name the corpus of public files")
    return Path(os.environ["STOOK_CORPUS"])


@pytest.fixture
def data(tmp_path):
    """A data folder that does not exist, unless the test also asks for `empty_hub` or `hub`."""
    return tmp_path / "hub"


@pytest.fixture(scope="session")
def first_empty_hub(tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty")
    with stook.Hub(folder) as opened:
        assert opened.sources() == []
    return folder


@pytest.fixture
def empty_hub(first_empty_hub, data):
    """Puts a new hub in `data`. To copy one is much quicker than to make one."""
    return shutil.copytree(first_empty_hub, data)


@pytest.fixture
def hub(empty_hub):
    with stook.Hub(empty_hub) as opened:
        yield opened


@pytest.fixture(scope="session")
def demo_data(tmp_path_factory):
    """The examples, ingested once for all workers, each of which gets a copy. Tests only read this hub."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if os.environ.get("PYTEST_XDIST_WORKER") else own
    with (shared / "examples.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "examples-hub").exists():
            draft = tmp_path_factory.mktemp("draft")
            with stook.Hub(draft) as opened:
                list(ingest_examples(opened))
            draft.rename(shared / "examples-hub")
    return shutil.copytree(shared / "examples-hub", own / "demo")


@pytest.fixture(scope="session")
def demo_hub(demo_data):
    with stook.Hub(demo_data) as opened:
        yield opened


@pytest.fixture(scope="session")
def demo_server(demo_data):
    with serving(demo_data) as server:
        yield server
