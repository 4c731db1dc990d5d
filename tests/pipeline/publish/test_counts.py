import pytest

from support.counts import kept_and_scanned
from support.samples import json_file, resource, resources


def test_the_counts_of_the_examples_are_exact(demo_data):
    kept, scanned = kept_and_scanned(demo_data)
    assert kept == scanned


@pytest.mark.slow
def test_the_counts_follow_every_kind_of_change(hub, data, tmp_path):
    lookalike = resource(
        9, taxon="Vitis", description="x> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:x> .\n"
    )
    for step in (
        lambda: hub.ingest(json_file(tmp_path, resources(5)), profile="rare", source="s"),
        lambda: hub.ingest(json_file(tmp_path, [resource(1), lookalike]), profile="rare", source="s"),
        lambda: hub.rebuild(base_url="https://hub.example.org/", title="Another"),
        lambda: hub.remove_source("s"),
        lambda: hub.rollback("s"),
    ):
        step()
        kept, scanned = kept_and_scanned(data)
        assert kept == scanned
