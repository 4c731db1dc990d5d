import json

import pytest
from distributed import LocalCluster

import stook
from benchmarks.generate import rare_rows, write_tsv
from support.people import account
from support.processes import run, serving, serving_process
from support.samples import json_file, resources


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_graph_though_it_loses_a_worker(hub, tmp_path):
    table = write_tsv(tmp_path / "rare.tsv", rare_rows(4000))
    expected = hub.ingest(table, profile="rare", source="crb")
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, local_directory=tmp_path
    ) as cluster:
        killed = []

        def progress(step, done, total):
            if not killed:
                killed.append(cluster.workers[0].process.process._process)
                killed[0].kill()

        with stook.Hub(tmp_path / "other", scheduler=cluster.scheduler_address) as other:
            report = other.ingest(table, profile="rare", source="crb", progress=progress)
            assert (report.as_dict(), list(other.export("crb"))) == (expected.as_dict(), list(hub.export("crb")))
        assert killed[0].exitcode == -9


@pytest.mark.slow
def test_two_servers_share_one_hub(data, tmp_path):
    token = account(data, "owner", "crb")
    with serving_process(data) as first, serving_process(data) as second:
        for count, (writer, reader) in enumerate([(first, second), (second, first)], 2):
            body = json_file(tmp_path, resources(count)).read_bytes()
            writer.client.post("/sources/crb/submissions?profile=rare", content=body, headers=token).raise_for_status()
            assert (
                reader.get("/search").json()["total"]
                == len(reader.select("SELECT * { ?s a stook:GeneticResource }"))
                == count
            )
        assert len(first.client.get("/sources/crb/submissions", headers=token).json()) == 2


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["", "/hub"])
def test_behind_a_proxy_that_strips_the_path_prefix_or_leaves_it(data, tmp_path, prefix):
    run(
        "ingest",
        json_file(tmp_path, resources(1)),
        "--profile=rare",
        "--source=crb",
        "--base-url=https://example.org/hub/",
        "--data",
        data,
    )
    with serving(data) as server:
        assert (
            server.get(f"{prefix}/documents/crb/EX 0").json()["@id"] == "https://example.org/hub/documents/crb/EX%200"
        )
        page = server.get(f"{prefix}/search", "text/html").text
        assert page.count('href="/') == page.count('href="/hub/') > 5


@pytest.mark.slow
def test_metrics_the_log_and_a_clean_shutdown(demo_data):
    with serving_process(demo_data) as server:
        server.get("/documents/example-crb/EX 101", access_token="planted")
        metrics = server.get("/metrics").text
        assert 'stook_request_seconds_count{route="/documents/{source}/{key}",status="200"} 1.0' in metrics
        assert 'stook_records{source="example-crb"} 6.0' in metrics
        server.process.terminate()
        assert server.process.wait(15) in (0, -15)
        lines = [json.loads(line) for line in server.log.read_text().partition("Serving at")[2].splitlines()[1:]]
        assert [(line["route"], line["status"]) for line in lines] == [
            ("/documents/{source}/{key}", 200),
            ("/metrics", 200),
        ]
        assert "planted" not in server.log.read_text()
