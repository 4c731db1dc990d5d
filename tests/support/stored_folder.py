"""Writes the stored folder of a new format version, once: cd tests && python -m support.stored_folder"""

import gzip
import os
import tarfile
import tempfile
from pathlib import Path

import stook
from stook.storage.ledger.connection import FORMAT_VERSION
from support.people import account, logged_in
from support.processes import serving
from support.samples import ROOT, json_file, resources
from support.taxon_lists import write_taxdump

EXAMPLES = ROOT / "examples"
OTHER_SOURCES = {
    "NLD": ("eurisco", "eurisco/*"),
    "press": ("gotriple", "gotriple/*.xml"),
    "shore": ("dwc", "dwc/*"),
    "station": ("brapi", "brapi/*"),
}


def fill(hub, data, scratch):
    """What the folder of version 1 holds, and something in each table that has come since."""
    hub.ingest(json_file(scratch, resources(2)), profile="rare", source="crb")
    hub.ingest(EXAMPLES / "rare/resources.tsv", profile="rare", source="crb", allow_shrink=True)
    hub.geome.set_project("example")
    hub.geome.ingest(sorted(EXAMPLES.glob("geome/*")), project="example", expedition="causses", private=True)
    hub.geome.set_dataset(hub.geome.datasets("example", "causses")[0].ark, withheld=True)
    for source, (profile, files) in OTHER_SOURCES.items():
        hub.ingest(sorted(EXAMPLES.glob(files)), profile=profile, source=source)
    hub.ingest(EXAMPLES / "eurisco/inventory.tsv", profile="mcpd", source="copies")
    hub.ingest(EXAMPLES / "faidare/entries.json", profile="faidare", source="removed")
    hub.remove_source("removed")
    hub.load_lookup("taxa", write_taxdump(scratch / "taxa"))
    account(data, "steward", "crb", admin=True)
    with serving(data) as server:
        files = {"files": ("inventory.tsv", (EXAMPLES / "eurisco/inventory.tsv").read_bytes())}
        logged_in(server, "steward").post("/validate?profile=eurisco", files=files).raise_for_status()


def main():
    os.environ["LOGNAME"] = "steward"
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        with stook.Hub(scratch / "hub") as hub:
            fill(hub, scratch / "hub", scratch)
            quads = [quad for source in hub.sources() if not source.private for quad in hub.export(source.name)]
        (scratch / "records.nq.gz").write_bytes(gzip.compress(b"".join(quads)))
        # RocksDB's logs name paths of the machine.
        for log in scratch.glob("hub/generations/*/graph/LOG*"):
            log.unlink()
        with tarfile.open(ROOT / f"tests/stored/version-{FORMAT_VERSION}.tar.xz", "x:xz") as archive:
            for part in ("hub", "records.nq.gz"):
                archive.add(scratch / part, part)


if __name__ == "__main__":
    main()
