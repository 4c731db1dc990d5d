"""Passport data say what was given, no more and no less. All records here are invented."""

import pytest

from stook.profile import bundled_profile
from support.samples import BASE, accession, brief, json_file, resource, tsv_file, validate, values

GEO = "schema:locationCreated/schema:geo"
GERMPLASM = "<http://purl.org/germplasm/germplasmTerm#{}>".format


def germplasm(number=1, **keys):
    return {"germplasmDbId": str(number), "documentationURL": f"https://example.org/{number}"} | keys


def normalised(profile, **given):
    result = bundled_profile(profile).rules.normalise(given, 1000)
    return result.values, [(repair.field, repair.outcome.code) for repair in result.repairs]


def test_brapi_s_mcpd_form_is_published_whole(tmp_path, hub):
    site = {
        "latitudeDecimal": "-13.5",
        "longitudeDecimal": "-072.0",
        "elevation": "3300",
        "locationDescription": "Terrace above the village",
        "coordinateUncertainty": "20",
        "georeferencingMethod": "GPS",
        "spatialReferenceSystem": "WGS84",
    }
    collecting = {
        "collectingDate": "1998-04-12",
        "collectingNumber": "AB 9",
        "collectingMissionIdentifier": "M 52",
        "collectingInstitutes": [{"instituteCode": "PER991", "instituteName": "One", "instituteAddress": "Lima"}],
        "collectingSite": site,
    }
    record = germplasm(
        countryOfOrigin="PER",
        collectingInfo=collecting,
        accessionNumber="EX 7",
        alternateIDs=["a", "EX 7", "b"],
        remarks="Bitter.",
        breedingInstitutes=[{"instituteName": "Two"}],
        donorInfo={"donorInstitute": {"instituteName": "Three"}},
        safetyDuplicateInstitutes=[{"instituteCode": "NOR994", "instituteName": "Four"}],
    )
    report = hub.ingest(json_file(tmp_path, [record], "germplasm.json"), profile="brapi", source="s")

    expected = {
        "schema:countryOfOrigin": [f"{BASE}countries/PER"],
        f"{GEO}/(schema:latitude|schema:longitude|schema:elevation)": ["-13.5", "-72", "3300"],
        "schema:locationCreated/dwc:locality": ["Terrace above the village"],
        "dwc:eventDate|dwc:recordNumber|dwc:parentEventID": ["1998-04-12", "AB 9", "M 52"],
        "dwc:coordinateUncertaintyInMeters|dwc:georeferenceProtocol|dwc:geodeticDatum": ["20", "GPS", "WGS84"],
        f"{GERMPLASM('collectingInstituteID')}|dwc:recordedBy|stook:collectorAddress": ["Lima", "One", "PER991"],
        "dwc:otherCatalogNumbers|dwc:occurrenceRemarks": ["Bitter.", "a", "b"],
        f"{GERMPLASM('breedingInstitute')}|{GERMPLASM('donorInstitute')}": ["Three", "Two"],
        f"{GERMPLASM('safetyDuplicationInstituteID')}|{GERMPLASM('safetyDuplicationInstitute')}": ["Four", "NOR994"],
    }
    assert {path: sorted(map(str, values(hub, path))) for path in expected} == expected
    assert brief(report) == []


def test_a_collecting_site_may_have_degrees_alone_or_an_elevation_alone(tmp_path, hub):
    sites = [
        {"latitudeDegrees": "13 30 00.0 S", "longitudeDegrees": "0720000W"},
        {"elevation": "3300"},
        {"latitudeDecimal": "-14.5"},
    ]
    records = [germplasm(n, collectingInfo={"collectingSite": site}) for n, site in enumerate(sites)]
    report = hub.ingest(json_file(tmp_path, records, "germplasm.json"), profile="brapi", source="s")

    found = values(hub, f"{GEO}/(schema:latitude|schema:longitude|schema:elevation)")
    assert sorted(map(float, found)) == [-72, -13.5, 3300]
    assert [(f.record, f.code) for f in report.findings if f.level == "warning"] == [("germplasm:2", "missing-value")]


def test_breedbase_s_binomials_and_placeholders_are_understood(tmp_path, hub):
    unset = {"biologicalStatusOfAccessionCode": 0, "pedigree": "NA/NA"}
    records = [
        germplasm(1, genus="Manihot", species="Manihot esculenta", **unset),
        germplasm(2, genus="Lycopersicon", species="Solanum lycopersicum", **unset),
        germplasm(3, pedigree="TMS 1/NA"),
    ]
    study = {"studyDbId": "s", "germplasmDbIds": ["2"], "documentationURL": "https://example.org/s"}
    files = [json_file(tmp_path, records, "germplasm.json"), json_file(tmp_path, [study], "study.json")]
    report = hub.ingest(files, profile="brapi", source="s")

    assert values(hub, GERMPLASM("ancestralData")) == ["TMS 1/NA"]
    assert values(hub, "dwc:specificEpithet") == ["esculenta", "lycopersicum"]
    names = ["Manihot esculenta", "Solanum lycopersicum", "Solanum lycopersicum"]
    assert values(hub, "dwc:scientificName") == values(hub, "schema:taxonomicRange/schema:name") == names
    assert [(f.record, f.code) for f in report.findings if f.level == "warning"] == [("germplasm:2", "name-mismatch")]


def test_an_ontology_that_only_its_variables_describe_is_published(tmp_path, hub):
    reference = {"ontologyDbId": "186", "ontologyName": "CO_334"}
    variables = [
        {"observationVariableDbId": n, "observationVariableName": n, "ontologyReference": reference} for n in "ab"
    ]
    report = hub.ingest(json_file(tmp_path, variables, "variables.json"), profile="brapi", source="s")

    assert values(hub, "schema:inDefinedTermSet/schema:name") == ["CO_334", "CO_334"]
    assert (report.counts.accepted, brief(report)) == (3, [])


def test_the_keys_that_brapi_ignores_are_named_once_and_those_that_it_uses_are_not(tmp_path):
    used = {"germplasmName": "A", "defaultDisplayName": "B", "studyDbIds": ["s"], "germplasmPUI": "doi:10.1/a"}
    origin = {"coordinates": {"geometry": {"type": "Point", "coordinates": [5, 52]}}, "coordinateUncertainty": "20"}
    ignored = {"seedSource": "x", "donors": [{"germplasmPUI": "p"}], "additionalInfo": {"a": 1}, "collection": None}
    records = [germplasm(n, germplasmOrigin=[origin], **used, **ignored) for n in (1, 2)]
    study = {"studyDbId": "s", "seedSource": "y", "contacts": [{"name": "Ann", "email": "ann@example.org"}]}
    files = [json_file(tmp_path, records, "germplasm.json"), json_file(tmp_path, [study], "study.json")]

    [finding] = [f for f in validate(files, profile="brapi").findings if f.code == "unknown-field"]
    assert finding.level == "message"
    assert finding.message.endswith('"additionalInfo", "contacts.email", "donors.germplasmPUI", "seedSource".')


def test_an_origin_that_is_not_published_is_named_with_the_reason(tmp_path, hub):
    shapes = [("Polygon", [[[1, 1], [2, 2], [1, 2], [1, 1]]]), ("Point", [5, 52]), ("Point", [6, 53])]
    origins = [{"coordinates": {"geometry": {"type": kind, "coordinates": points}}} for kind, points in shapes]
    file = json_file(tmp_path, [germplasm(germplasmOrigin=origins)], "germplasm.json")
    report = hub.ingest(file, profile="brapi", source="s")

    assert [f.message for f in report.findings if "germplasmOrigin" in f.message] == [
        'germplasmOrigin has the shape "Polygon", which was left out: only a point is published.',
        "germplasmOrigin has a further point, which was left out: only one is published.",
    ]
    assert [float(each) for each in values(hub, f"{GEO}/schema:latitude")] == [52]


def test_the_keys_that_openaire_ignores_are_named(tmp_path):
    product = {"id": "a", "maintitle": "A title", "instance": [{"madeUp": "x"}], "alsoMadeUp": "y"}
    report = validate(json_file(tmp_path, [product, product | {"id": "b"}]), profile="openaire")
    [message] = [f.message for f in report.findings if f.code == "unknown-field"]
    assert message.endswith('"alsoMadeUp", "instance.madeUp".')


def test_an_unknown_column_of_several_files_has_one_warning(tmp_path):
    files = [tsv_file(tmp_path, [accession(n, COLOUR="red")], f"{n}.tsv") for n in (1, 2)]
    assert brief(validate(files, profile="mcpd"), "warning") == [("warning", "unknown-field", 1, "COLOUR")]


def test_mcpd_reads_genesys_columns_and_asserts_no_institute_that_was_not_given(tmp_path, hub):
    rows = [
        accession(1, DOI="10.18730/EXMPL", HISTORIC="true"),
        accession(2, PUID="10.18730/OTHER", HISTORIC="0", DUPLSITE="NOR051"),
        accession(3, HISTORIC="perhaps", DONORCODE="a farmer"),
    ]
    report = hub.ingest(tsv_file(tmp_path, rows), profile="mcpd", source="s")

    assert values(hub, GERMPLASM("germplasmID")) == ["10.18730/EXMPL", "10.18730/OTHER"]
    historic = hub.select("SELECT ?n ?is { ?record stook:historic ?is ; dwc:catalogNumber ?n } ORDER BY ?n")
    assert [(row["n"], str(row["is"]).lower()) for row in historic] == [("1", "true"), ("2", "false")]
    roles = ("collecting", "breeding", "donor", "safetyDuplication")
    assert values(hub, "|".join(GERMPLASM(f"{role}InstituteID") for role in roles)) == ["NOR051"]
    assert sorted(f.field for f in report.findings if f.level == "warning") == ["DONORCODE", "HISTORIC"]


@pytest.mark.parametrize("text", ["NA", "nc", "NR", "sd"])
def test_a_code_that_may_mean_nothing_is_no_country_in_free_text(text):
    found, remarks = normalised("rare", **resource(countryOfOrigin=text))
    assert (found["countryOfOrigin"], found.get("originCountry")) == (text, None)
    assert remarks == [("countryOfOrigin", "not-recognised")]


def test_those_countries_are_still_known_by_name_and_in_a_field_of_codes():
    for text, code in {"Namibia": "NAM", "NAM": "NAM", "Nouvelle-Calédonie": "NCL", "FR": "FRA"}.items():
        assert normalised("rare", countryOfOrigin=text)[0]["originCountry"]["code"] == code
    assert normalised("brapi", countryCode="NC")[0]["siteCountry"]["code"] == "NCL"
    assert normalised("brapi", countryCode="NA", countryName="Namibia")[0]["siteCountry"]["code"] == "NAM"


def test_a_placeholder_is_no_part_of_a_scientific_name():
    found, remarks = normalised("mcpd", GENUS="Beta", SPECIES="vulgaris", SPAUTHOR="_", SUBTAXA="NA", SUBTAUTHOR="unk")
    assert (found["scientificName"], [code for _, code in remarks]) == ("Beta vulgaris", ["no-value"] * 3)


def test_two_forms_of_one_coordinate_that_disagree_are_remarked_on():
    found, remarks = normalised(
        "mcpd", DECLATITUDE="52.88", LATITUDE="52----N", DECLONGITUDE="-173.19", LONGITUDE="1731138E"
    )
    assert (found["longitude"], remarks) == ("-173.19", [("LONGITUDE", "ambiguous-value")])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("elevations", "latitude", "longitude", "expected"),
    [
        (["1.250"], "45,5", "6,25", ["1250"]),
        (["1.250"], "45,125", "6,125", ["1250"]),
        (["1.250", "2.100,5"], "", "", ["1250", "2100.5"]),
        (["1,250"], "45.5", "6.25", ["1250"]),
        (["1.250"], "45.5", "6.25", ["1.25"]),
        (["1.250", "3.5"], "45,5", "6,25", ["1.25", "3.5"]),
        (["1.250"], "45,5", "6.25", []),
    ],
)
def test_a_point_before_three_digits_is_read_as_the_other_numbers_of_the_sheet_are(
    tmp_path, hub, elevations, latitude, longitude, expected
):
    rows = [accession(n, ELEVATION=e, DECLATITUDE=latitude, DECLONGITUDE=longitude) for n, e in enumerate(elevations)]
    report = hub.ingest(tsv_file(tmp_path, rows), profile="mcpd", source="s")

    assert list(map(str, values(hub, f"{GEO}/schema:elevation"))) == expected
    assert ("ambiguous-value" in [f.code for f in report.findings]) == (not expected)


@pytest.mark.parametrize(
    ("profile", "field", "given", "expected"),
    [
        ("mcpd", "DECLATITUDE", "\uff14\uff18\uff0e\uff13\uff19", "48.39"),
        ("mcpd", "INSTCODE", "\uff2a\uff30\uff2e999", "JPN999"),
        ("mcpd", "COLLDATE", "\uff11\uff19\uff19\uff18\uff0f4\uff0f12", "1998-04-12"),
        ("mcpd", "COLLDATE", "19,980,412", "1998-04-12"),
        ("mcpd", "COLLDATE", "19.980.400", "1998-04"),
        ("rare", "accessionHolder", "Forest BRC \u2013 Orléans", "Forest BRC - Orléans"),
    ],
)
def test_what_keyboards_and_office_programs_make_of_a_value_is_repaired(profile, field, given, expected):
    found, remarks = normalised(profile, **{field: given})
    assert (found[field], remarks) == (expected, [(field, "repaired")])


def test_a_spreadsheet_s_day_number_is_left_out_with_the_date_that_it_may_be(tmp_path):
    report = validate(tsv_file(tmp_path, [accession(COLLDATE="35897")]), profile="mcpd")
    [message] = [f.message for f in report.findings if f.level == "warning"]
    assert message.endswith("may be a spreadsheet's number for 1998-04-12; left out.")


def test_a_table_without_a_header_may_end_each_line_with_a_separator(tmp_path):
    lines = [f"e{n}\tGermplasm\tLAB\tBase\thttps://example.org/{n}\tZea mays\tAn entry.\t\n" for n in (1, 2)]
    (tmp_path / "entries.tsv").write_text("".join(lines))
    assert validate(tmp_path / "entries.tsv", profile="faidare").counts.accepted == 2
