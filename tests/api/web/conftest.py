import shutil
from types import SimpleNamespace

import pytest

from support.people import account
from support.processes import serving


@pytest.fixture(scope="module")
def site(demo_data, tmp_path_factory):
    """A served copy of the examples, with the provider of `example-crb`, another provider and an administrator."""
    data = shutil.copytree(demo_data, tmp_path_factory.mktemp("site") / "hub")
    tokens = {
        "owner": account(data, "owner", "example-crb"),
        "other": account(data, "other", "example-lab"),
        "admin": account(data, "admin", admin=True),
    }
    with serving(data, STOOK_MAX_ANONYMOUS_CHECKS="1000", STOOK_MAX_FAILED_LOGINS="1000") as server:
        yield SimpleNamespace(server=server, client=server.client, data=data, **tokens)
