"""A source's dump over HTTP."""

import pyoxigraph as ox
import pytest

from support.processes import serving
from support.samples import BASE, accession, exported, json_file, resource, triples, tsv_file

DUMP = "/sources/example-crb/dump"


def test_a_dump_comes_in_the_format_that_is_asked_for(demo_server, demo_hub):
    answers = {
        "*/*": "application/n-quads",
        "text/html,*/*;q=0.8": "application/n-quads",
        "text/turtle": "text/turtle",
        "application/n-triples;q=0.9, text/turtle;q=0.1": "application/n-triples",
        "application/json": "application/ld+json",
    }
    etags = set()
    for accept, media_type in answers.items():
        response = demo_server.get(DUMP, accept)
        assert response.headers["content-type"].partition(";")[0] == media_type
        assert triples(response.text, ox.RdfFormat.from_media_type(media_type)) == exported(demo_hub, "example-crb")
        etags.add(response.headers["etag"])

    assert len(etags) == 4
    assert demo_server.get(DUMP, "text/turtle", format="jsonld").headers["content-type"] == "application/ld+json"
    assert demo_server.get(DUMP, "image/png").status_code == 406
    assert demo_server.get("/sources/none/dump").status_code == 404


def test_a_dump_is_compressed_only_for_a_client_that_takes_gzip(demo_server):
    packed, plain, refused = (
        demo_server.client.get(DUMP, headers={"Accept-Encoding": each}) for each in ("br, gzip", "identity", "gzip;q=0")
    )

    assert [each.headers.get("content-encoding") for each in (packed, plain, refused)] == ["gzip", None, None]
    assert packed.content == plain.content
    assert packed.num_bytes_downloaded < plain.num_bytes_downloaded / 4
    assert packed.headers["etag"] != plain.headers["etag"]
    assert "Accept-Encoding" in packed.headers["vary"]


@pytest.mark.slow
def test_the_etag_changes_when_the_content_does_and_only_then(hub, data, tmp_path):
    def ingest(source, **changes):
        hub.ingest(tsv_file(tmp_path, [accession(**changes)]), profile="mcpd", source=source)

    ingest("s", GENUS="Mentha", SPECIES="piperita")
    with serving(data) as server:
        last = server.get("/sources/s/dump")

        def has_changed():
            nonlocal last
            before, last = last, server.get("/sources/s/dump")
            again = server.client.get("/sources/s/dump", headers={"If-None-Match": before.headers["etag"]})
            assert again.status_code == (304 if last.content == before.content else 200)
            return last.content != before.content

        ingest("unrelated", ACCENUMB="7")
        assert not has_changed()
        ingest("same-material", GENUS="Mentha")
        assert has_changed()
        hub.ingest(json_file(tmp_path, [resource(taxon="Mentha x piperita")]), profile="rare", source="other-name")
        assert has_changed()
        ingest("s", GENUS="Mentha", SPECIES="piperita", ACCENAME="Invented")
        assert has_changed()


def test_a_dump_has_the_shared_things_that_its_records_reach_and_no_others(demo_hub):
    shared = triples(
        demo_hub.query(f"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH <{BASE}graphs/shared> {{ ?s ?p ?o }} }}", format="ntriples")
    )
    for source in demo_hub.sources():
        query = f"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH <{BASE}sources/{source.name}> {{ ?s ?p ?o }} }}"
        wanted = triples(demo_hub.query(query, format="ntriples"))
        while True:
            linked = {triple.split(" ", 2)[2] for triple in wanted}
            if not (more := {triple for triple in shared if triple.split(" ")[0] in linked} - wanted):
                break
            wanted |= more
        assert exported(demo_hub, source.name) == wanted, source.name
