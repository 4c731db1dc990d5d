"""Every term that the bundled profiles can publish exists in its vocabulary."""

import re

import pyoxigraph as ox
import pytest
from dwca.darwincore.terms import TERMS
from rdflib import namespace

from stook.model.namespaces import PREFIXES, STOOK
from stook.profile import bundled_names, load_profile
from support.samples import ROOT

CLOSED = {"schema": namespace.SDO, "dcat": namespace.DCAT, "dcterms": namespace.DCTERMS, "foaf": namespace.FOAF}
CLOSED |= {"prov": namespace.PROV, "skos": namespace.SKOS, "void": namespace.VOID}
# Darwin Core's own, beyond those that GEOME's attributes may be published under.
DARWIN_CORE = "Event MaterialSample datasetID parentEventID recordNumber scientificNameAuthorship"
DARWIN_CORE += " acceptedNameUsage taxonID vernacularName"
# Those that python-dwca-reader's older list lacks.
DARWIN_CORE += " MeasurementOrFact associatedOrganisms caste cultivarEpithet degreeOfEstablishment eventType"
DARWIN_CORE += " genericName identifiedByID infragenericEpithet materialEntityID materialEntityRemarks"
DARWIN_CORE += " measurementDeterminedBy organismName organismScope pathway subfamily subtribe superfamily tribe"
DARWIN_CORE += " verbatimIdentification verticalDatum vitality"


@pytest.fixture(scope="module")
def used(demo_hub):
    """What the examples publish, and every constant of the mappings."""
    rules = [rule for name in bundled_names() for each in load_profile(name).mapping.maps for rule in each.rules]
    constants = [f"{rule.predicate} <{getattr(rule.target, 'constant', '')}>" for rule in rules]
    return set(re.findall(r"<(http[^>]+)>", b"".join(demo_hub.export()).decode() + " ".join(constants)))


def within(used, prefix):
    names = {iri.removeprefix(PREFIXES[prefix]) for iri in used if iri.startswith(PREFIXES[prefix])}
    assert names
    return names


@pytest.mark.parametrize("prefix", CLOSED)
def test_terms_of_the_general_vocabularies(used, prefix):
    """void:class is a term, though Python cannot have an attribute of that name."""
    assert within(used, prefix) - CLOSED[prefix].__annotations__.keys() <= {"class"}


def test_terms_of_darwin_core(used):
    known = (ROOT / "mappings/geome/darwin-core.txt").read_text().split() + DARWIN_CORE.split()
    known += [term.removeprefix(PREFIXES["dwc"]) for term in TERMS]
    assert within(used, "dwc") - set(known) == set()


def test_terms_of_triple(used, corpus):
    defined = {
        quad.subject.value
        for path in (corpus / "triple-ontology").glob("*.ttl")
        for quad in ox.parse(path=path, base_iri="urn:x", lenient=True)
    }
    assert {PREFIXES["triple"] + name for name in within(used, "triple")} - defined == set()


def test_our_own_terms_are_defined_and_resolve(used, demo_server):
    assert [
        name for name in within(used, "stook") if demo_server.get(f"/terms/{name}").json().get("@id") != STOOK + name
    ] == []


def test_one_query_goes_from_a_species_to_every_federation(demo_hub):
    kinds = {row["kind"] for row in demo_hub.select((ROOT / "queries/species.rq").read_text())}
    assert kinds >= {"accession", "resource", "study", "sample", "publication"}
