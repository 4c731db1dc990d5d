import json
import subprocess
import sys

import pytest

from support.processes import run
from support.samples import json_file, resource


@pytest.mark.slow
@pytest.mark.parametrize(
    ("records", "status", "outcome"),
    [([resource(1)], 0, "published"), ([resource(1), resource(2, domain="?")], 1, "published"), ([], 3, "aborted")],
)
def test_the_exit_status_tells_the_outcome(records, status, outcome, tmp_path):
    result = run("ingest", json_file(tmp_path, records), "--profile=rare", "--source=s", "--json", cwd=tmp_path)

    assert (result.returncode, json.loads(result.stdout)["status"], result.stderr) == (status, outcome, "")
    assert (tmp_path / "stook-data/ledger.sqlite").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("validate absent.tsv --profile rare", "absent.tsv does not exist"),
        ("validate records.json --profile rar", "there is no profile 'rar'"),
        ("ingest records.json --profile rare --source ../x", "cannot name a source"),
        ("query SELECT", "not valid SPARQL"),
        ("query --saved nothing", "no saved query"),
        ("export --source nothing", "no source named"),
        ("rebuild --base-url example.org", "cannot be the base URL"),
    ],
)
def test_wrong_usage_exits_with_2_and_says_why(arguments, cause, empty_hub, tmp_path):
    json_file(tmp_path, [resource()])
    result = run(*arguments.split(), cwd=tmp_path, STOOK_DATA=str(empty_hub))

    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_validate_stores_nothing(tmp_path):
    assert run("validate", json_file(tmp_path, [resource()]), "--profile=rare", cwd=tmp_path).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["records.json"]


def test_query_and_check_read_the_hub_that_the_environment_names(demo_data):
    assert "example-lab," in run("query", "--saved=sources", "--format=csv", STOOK_DATA=str(demo_data)).stdout
    assert run("check", STOOK_DATA=str(demo_data)).stdout == "The hub is sound.\n"


def test_help_loads_no_engine():
    loaded = subprocess.run([sys.executable, "-X", "importtime", "-m", "stook_api", "--help"], capture_output=True)
    assert b"ingest" in loaded.stdout
    assert not [
        name for name in (b"pyoxigraph", b"shacl", b"fastapi", b"pydantic", b"tantivy") if name in loaded.stderr
    ]
