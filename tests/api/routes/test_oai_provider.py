import sqlite3
import time
from contextlib import closing

import pytest
from lxml import etree
from oaipmh_scythe import Scythe

import stook
from support.oai import record, xml_file
from support.processes import serving
from support.samples import BASE, json_file, resources, values

DOCUMENT = f"{BASE}documents/example-crb/EX%20101"
REQUESTS = {
    "verb=Identify": None,
    "verb=ListSets": None,
    "verb=ListMetadataFormats": None,
    "verb=ListRecords&metadataPrefix=oai_dc": None,
    "verb=ListIdentifiers&metadataPrefix=oai_dc&set=example-lab&from=2001-01-01&until=2999-01-01": None,
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={DOCUMENT.replace('%', '%25')}": None,
    "": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&x=%00%3C": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=ListRecords&metadataPrefix=oai_dc&set=a&set=b": "badArgument",
    "verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=x": "badArgument",
    "verb=ListRecords&metadataPrefix=oai_dc&from=2020-02-30": "badArgument",
    "verb=ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2021-01-01T00:00:00Z": "badArgument",
    "verb=ListRecords&resumptionToken=%3Cx%22": "badResumptionToken",
    "verb=ListRecords&metadataPrefix=marc": "cannotDisseminateFormat",
    "verb=ListRecords&metadataPrefix=oai_dc&until=2001-01-01": "noRecordsMatch",
    "verb=ListRecords&metadataPrefix=oai_dc&set=none": "noRecordsMatch",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:x:1": "idDoesNotExist",
    "verb=ListMetadataFormats&identifier=oai:x:1": "idDoesNotExist",
}


@pytest.fixture(scope="module")
def server(demo_data):
    with serving(demo_data, STOOK_OAI_PAGE_RECORDS="3") as running:
        yield running


@pytest.fixture(scope="module")
def schema(corpus):
    class Offline(etree.Resolver):
        def resolve(self, url, public_id, context):
            return self.resolve_filename(str(corpus / "oai-xsd" / url.rpartition("/")[2]), context)

    parser = etree.XMLParser()
    parser.resolvers.add(Offline())
    imports = "".join(
        f'<import namespace="http://www.openarchives.org/OAI/2.0/{path}" schemaLocation="{file}"/>'
        for path, file in (("", "OAI-PMH.xsd"), ("oai_dc/", "oai_dc.xsd"))
    )
    return etree.XMLSchema(
        etree.fromstring(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>', parser)
    )


@pytest.mark.parametrize("query", REQUESTS)
def test_a_request_gets_its_answer_or_its_error_by_get_and_post(query, server):
    for response in (server.get(f"/oai?{query}"), server.client.post("/oai", content=query)):
        error = etree.fromstring(response.content).find("{*}error")
        assert (response.status_code, None if error is None else error.get("code")) == (200, REQUESTS[query])


@pytest.mark.parametrize("query", REQUESTS)
def test_a_response_is_valid_by_the_schemas(query, server, schema):
    assert schema.validate(etree.fromstring(server.get(f"/oai?{query}").content)), schema.error_log


def test_a_stock_harvester_gets_every_record(server, demo_hub):
    with Scythe(f"{server.url}/oai") as scythe:
        records = {each.header.identifier: each.metadata for each in scythe.list_records()}
        assert len(records) == sum(source.records for source in demo_hub.sources())
        assert {each.setSpec for each in scythe.list_sets()} == {source.name for source in demo_hub.sources()}
        assert len(list(scythe.list_identifiers(set_="example-lab"))) == 4
    assert (records[DOCUMENT]["title"], records[DOCUMENT]["subject"]) == (["Barbu des Causses"], ["Triticum aestivum"])


@pytest.mark.slow
def test_one_hub_follows_another(hub, data, tmp_path):
    def publish(*records):
        hub.ingest(xml_file(tmp_path, *records), profile="gotriple", source="press")

    rich = record("a", identifier="doi:10.0000/A", language="fre", date="2019", type="Thesis", rights="CC BY 4.0")
    publish(rich, record("b"), record("c"))
    with serving(data, STOOK_OAI_PAGE_RECORDS="2") as server, stook.Hub(tmp_path / "second") as second:
        # Past the second of overlap, so that the next harvest shows what is sent again and what is not.
        time.sleep(2)
        second.add_source("first", profile="gotriple", url=f"{server.url}/oai")
        assert second.harvest("first").counts.added == 3
        shown = "bibo:doi|schema:inLanguage|schema:datePublished|schema:additionalType|schema:license|schema:name"
        assert values(second, shown) == values(hub, shown)

        publish(rich, record("b", title="Renamed"))
        counts = second.harvest("first").counts
        assert (counts.read, counts.changed, counts.removed) == (1, 1, 1)
        assert values(second, "schema:name") == ["Renamed", "Work a"]

        hub.remove_source("press")
        assert (second.harvest("first").counts.removed, server.get("/documents/press/a").status_code) == (2, 410)
        assert hub.check() == []


@pytest.mark.slow
@pytest.mark.parametrize("about", ["licence", "provider", "title"])
def test_records_are_redated_by_what_they_show_of_their_source(hub, data, tmp_path, about):
    file = json_file(tmp_path, resources(2))
    hub.ingest(file, profile="rare", source="crb", **{about: "A"})
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger, ledger:
        ledger.execute("UPDATE submissions SET at = '2020-01-01T00:00:00Z'")
    hub.ingest(file, profile="rare", source="crb", **{about: "B"})
    with serving(data) as server:
        listed = server.get("/oai", verb="ListIdentifiers", metadataPrefix="oai_dc", **{"from": "2021-01-01"}).text
    assert listed.count("<header") == (0 if about == "title" else 2)
