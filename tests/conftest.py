import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import stook
from stook.demo import ingest_examples
from support.processes import serving

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("STOOK_CORPUS"):
        pytest.skip("STOOK_CORPUS does not name the corpus of public files")
    return Path(os.environ["STOOK_CORPUS"])


@pytest.fixture
def data(tmp_path):
    return tmp_path / "hub"


@pytest.fixture
def hub(data):
    with stook.Hub(data) as opened:
        yield opened


@pytest.fixture(scope="session")
def demo_data(tmp_path_factory):
    """The examples, ingested once. Tests only read this hub."""
    folder = tmp_path_factory.mktemp("demo")
    with stook.Hub(folder) as opened:
        list(ingest_examples(opened))
    return folder


@pytest.fixture(scope="session")
def demo_hub(demo_data):
    with stook.Hub(demo_data) as opened:
        yield opened


@pytest.fixture(scope="session")
def demo_server(demo_data):
    with serving(demo_data) as server:
        yield server
