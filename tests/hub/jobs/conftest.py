from contextlib import closing

import pytest

from stook.hub.service import Service


@pytest.fixture
def service(empty_hub):
    with closing(Service(empty_hub)) as opened:
        yield opened


@pytest.fixture
def folder(service):
    return service.folder
