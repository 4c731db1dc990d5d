import subprocess
import sys

import pytest

from support.processes import serving_process
from support.samples import ROOT


@pytest.mark.slow
def test_the_demo_runs_from_a_wheel_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    target = tmp_path / "installed"
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", target]
    subprocess.run([*install, next(tmp_path.glob("*.whl"))], check=True, capture_output=True)

    start = "import stook.model.bundled as b, stook_api.cli as c; print(b.SHAPES, c.__file__, flush=True); c.main()"
    command = [sys.executable, "-c", start, "demo"]
    with serving_process(tmp_path / "hub", command=command, cwd=tmp_path, PYTHONPATH=str(target)) as server:
        assert server.log.read_text().startswith(f"{target}/stook/data/shapes {target}/stook_api")
        assert "Did you mean Wood?" in server.log.read_text()
        (row,) = server.select('SELECT ?r { ?r schema:identifier "EX 101" }')
        assert server.get(row["r"]).json()["name"] == "Barbu des Causses"
