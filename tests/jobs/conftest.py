from contextlib import closing

import pytest

from stook.service import Service


@pytest.fixture
def service(data):
    with closing(Service(data)) as opened:
        yield opened


@pytest.fixture
def folder(service):
    return service.folder
