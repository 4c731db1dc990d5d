import gzip
import tarfile

import pytest

import stook
from stook.storage.ledger.connection import FORMAT_VERSION
from support import face
from support.people import logged_in
from support.processes import serving
from support.samples import ROOT, json_file, resources

# For each released format, its folder's public sources and how many records the word "causses" finds in them.
RELEASED_VERSIONS = {1: (["crb"], 1), 2: (["NLD", "copies", "crb", "press", "shore", "station"], 2)}


def test_the_public_face_is_as_pinned():
    """A line of the pinned file may gain an argument, a flag or a key, and never lose one."""
    assert list(face.lines()) == face.PINNED.read_text().splitlines()
    assert f"format is version {FORMAT_VERSION}." in (ROOT / "docs/compatibility.md").read_text()


@pytest.mark.parametrize("version", RELEASED_VERSIONS)
def test_a_stored_folder_opens_whole(version, tmp_path):
    """Each was written by the Stook of its version, from the examples, and is never made again."""
    with tarfile.open(ROOT / f"tests/stored/version-{version}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    records = gzip.decompress((tmp_path / "records.nq.gz").read_bytes()).splitlines()
    public, found = RELEASED_VERSIONS[version]
    with stook.Hub(tmp_path / "hub") as hub:
        assert set(records) <= set(b"".join(hub.export()).splitlines())
        assert hub.check() == []
        assert (hub.search("causses").total, len(hub.geome.records("Sample", "poaceae")["Sample"])) == (found, 2)
        assert sorted(source.name for source in hub.sources() if not source.private) == public
        assert sum(source.private for source in hub.sources()) == 1
        with serving(tmp_path / "hub") as server:
            assert logged_in(server, "steward").post("/sources/crb/rollback").json()["status"] == "published"
        assert hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb").counts.added == 1
        hub.rebuild()
        assert hub.check() == []
