"""The W3C's SPARQL 1.1 Protocol tests, against the running server."""

import os
from pathlib import Path

import pytest
import rdflib
from rdflib.collection import Collection

from stook.hub.service import Service
from stook.pipeline.publish import publishing
from stook.storage.ledger import statements
from support.processes import serving

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")

SUITE = Path(os.environ.get("STOOK_CORPUS", "")) / "w3c-sparql-protocol"
MANIFEST = rdflib.Graph().parse(SUITE / "manifest.ttl") if SUITE.is_dir() else rdflib.Graph()
CASES = sorted(MANIFEST.subjects(rdflib.RDF.type, MF.ProtocolTest))


@pytest.fixture(scope="module")
def server(corpus, tmp_path_factory):
    service = Service(tmp_path_factory.mktemp("w3c"))
    with service.folder.writing() as ledger, publishing(service.folder, ledger):
        for entry in MANIFEST.objects(None, UT.graphData):
            graph, file = str(MANIFEST.value(entry, rdflib.RDFS.label)), Path(MANIFEST.value(entry, UT.graph)).name
            statements.restate(ledger, graph, graph, (SUITE / file).read_text().strip() + "\n")
    with serving(service.folder.path) as running:
        yield running


@pytest.mark.parametrize("case", CASES or [""], ids=lambda case: case.rpartition("#")[2])
def test_protocol_case(case, server):
    if "#update_" in case:
        pytest.skip("the endpoint is read-only")
    value = MANIFEST.value
    for request in Collection(MANIFEST, value(value(case, MF.action), HT.requests)):
        fields = Collection(MANIFEST, value(request, HT.headers) or rdflib.RDF.nil)
        headers = {str(value(field, HT.fieldName)): str(value(field, HT.fieldValue)) for field in fields}
        body = value(request, HT.body)
        content = body and str(value(body, CNT.chars)).encode(str(value(body, CNT.characterEncoding)))
        method, path = str(value(request, HT.methodName)), str(value(request, HT.absolutePath))
        response = server.client.request(method, path, headers=headers, content=content)

        expected = value(request, HT.resp)
        assert str(response.status_code)[0] in {status[-3] for status in MANIFEST.objects(expected, MF.expectedStatus)}
        if (answer := value(expected, MF.expectedBoolean)) is not None:
            assert response.json()["boolean"] is answer.value
        if (form := value(expected, MF.expectedFormat)) is not None:
            assert ("turtle" if str(form) == "RDF" else "sparql-results") in response.headers["content-type"]
