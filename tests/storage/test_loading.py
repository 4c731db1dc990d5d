"""A store is written by the writer itself, or by a process of its own once the change is large."""

import psutil
import pyoxigraph as ox
import pytest

import stook
from stook.storage import loading
from stook.storage.data_folder import DataFolder
from support.samples import json_file, resources


def quads(numbers, graph="g"):
    return [f'<urn:s{number}> <urn:p> "{number}" <urn:{graph}> .\n' for number in numbers]


def held(path):
    store = ox.Store.read_only(str(path))
    return sorted(f"{quad} .\n" for quad in store), [graph.value for graph in store.named_graphs()]


def loaders():
    children = psutil.Process().children()
    return [child for child in children if child.status() != "zombie" and "storage.loader" in str(child.cmdline())]


@pytest.fixture
def small_files(monkeypatch):
    monkeypatch.setattr(loading, "_FILE_BYTES", 100)


@pytest.mark.parametrize(("count", "processes"), [(2, 0), (100, 1)])
def test_quads_come_and_go(small_files, tmp_path, count, processes):
    path = tmp_path / "stores/graph"
    path.parent.mkdir()
    loading.write(path, quads([0, 1]) + quads([0], "emptied"))
    with loading.store_writer(path) as writer:
        writer.add(quads(range(2, 2 + count)))
        writer.remove(quads([1]) + quads([0], "emptied"))
        assert len(loaders()) == processes
        writer.end(compact=True)
        writer.wait()
    assert held(path) == (sorted(quads([0, *range(2, 2 + count)])), ["urn:g"])
    assert (writer.added, writer.removed, list(path.parent.iterdir()), loaders()) == (count, 2, [path], [])


def test_a_term_may_be_longer_than_oxigraph_takes_in_a_stream(tmp_path):
    blocks = [f'<urn:long> <urn:p> "{"x" * 17_000_000}" <urn:g> .\n', *quads([1])]
    loading.write(tmp_path / "graph", blocks)
    assert held(tmp_path / "graph")[0] == blocks


def test_the_failure_of_the_process_is_the_writers(small_files, tmp_path):
    with pytest.raises(SyntaxError):
        loading.write(tmp_path / "graph", ["no quad\n", *quads(range(100))])
    assert not (tmp_path / "graph").exists()


def test_nothing_is_changed_if_the_process_dies(hub, data, tmp_path, monkeypatch):
    hub.ingest(json_file(tmp_path, resources(2)), profile="rare", source="s")
    monkeypatch.setattr(loading, "_FILE_BYTES", 100)
    end = loading.StoreWriter.end

    def killed_before_the_end(writer, compact):
        (loader,) = loaders()
        loader.kill()
        end(writer, compact)

    monkeypatch.setattr(loading.StoreWriter, "end", killed_before_the_end)
    with pytest.raises(stook.HubError, match="nothing was changed"):
        hub.ingest(json_file(tmp_path, resources(20)), profile="rare", source="s")
    assert (hub.sources()[0].records, hub.check(), len(list((data / "generations").iterdir()))) == (2, [], 1)


def test_a_store_is_compacted_once_enough_has_come(hub, data, tmp_path, monkeypatch):
    monkeypatch.setattr("stook.pipeline.publish.building._HARMLESS_UNCOMPACTED", 0)
    uncompacted = []
    for count in (100, 101, 102, 400):
        hub.ingest(json_file(tmp_path, resources(count)), profile="rare", source="s")
        uncompacted.append(DataFolder(data).collect().wear.uncompacted)
    assert 0 == uncompacted[0] == uncompacted[3] < uncompacted[1] < uncompacted[2]
