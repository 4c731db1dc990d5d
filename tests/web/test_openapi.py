import subprocess
import sys
from pathlib import Path


def test_schemathesis_finds_no_server_error(site, tmp_path):
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{site.server.url}/openapi.json"]
    command += ["--checks=not_a_server_error", "--max-examples=8", "--seed=1", "--phases=coverage,fuzzing"]
    command += ["-H", f"Authorization: {site.admin['Authorization']}", "-H", "Prefer: respond-async"]
    # These would have the hub fetch whatever address was made up.
    command += ["--exclude-path-regex=/admin/requests/", "--suppress-health-check=all", "--max-redirects=0"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout[-6000:]
    assert "Traceback" not in site.server.log.read_text()
