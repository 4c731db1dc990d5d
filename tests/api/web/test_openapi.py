import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.people import account
from support.processes import serving_process


@pytest.fixture
def server(demo_data, data):
    shutil.copytree(demo_data, data)
    with serving_process(data, STOOK_MAX_ANONYMOUS_CHECKS="1000", STOOK_MAX_FAILED_LOGINS="1000") as running:
        yield running


@pytest.mark.slow
def test_schemathesis_finds_no_server_error(server, data, tmp_path):
    account(data, "owner", "example-crb")
    admin = account(data, "admin", admin=True)
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/openapi.json"]
    command += ["--checks=not_a_server_error", "--max-examples=8", "--seed=1", "--phases=coverage,fuzzing"]
    command += ["-H", f"Authorization: {admin['Authorization']}", "-H", "Prefer: respond-async"]
    # These would have the hub fetch whatever address was made up.
    command += ["--exclude-path-regex=/admin/requests/", "--suppress-health-check=all", "--max-redirects=0"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout[-6000:]
    assert "Traceback" not in server.log.read_text()
