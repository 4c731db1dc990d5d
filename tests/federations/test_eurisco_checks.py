"""The checks of EURISCO's upload note, under the note's own numbers and letters."""

import zipfile

import pytest

from stook.output.reports import as_text
from support.samples import accession, exported, tally, tsv_file, values

TERMS = "https://w3id.org/stook/terms/"
XSD = "http://www.w3.org/2001/XMLSchema#"
POINT = "schema:locationCreated/schema:geo/schema:"


@pytest.fixture
def submit(hub, tmp_path):
    def submit(*records, text=None, **options):
        file = tsv_file(tmp_path, records)
        if text:
            file.write_bytes(text(file.read_text()).encode())
        return hub.ingest(file, profile="eurisco", **options)

    return submit


@pytest.fixture
def institutes(hub, tmp_path):
    (tmp_path / "wiews.csv").write_text(
        '"INSTCODE","FULL_NAME","V_INSTCODE"\n"NLD999","Example bank",""\n"NLD998","Old","NLD999"\n'
    )
    hub.load_lookup("wiews", tmp_path / "wiews.csv")


def said(report):
    return [(f.level, f.line, f.field) for f in report.findings if f.code != "lookup-not-loaded"]


@pytest.mark.parametrize(
    ("ending", "findings", "published"), [("\n", [], ["1"]), ("\r\n", [], ["1"]), ("\r", [("fatal", 1, None)], [])]
)
def test_1_lines_end_as_in_dos_or_unix(ending, findings, published, submit, hub):
    report = submit(accession(), text=lambda text: text.replace("\n", ending))
    assert (said(report), values(hub, "schema:identifier")) == (findings, published)


def test_1_a_short_line_is_padded_and_a_long_one_is_an_error(submit, hub):
    rows = [accession(number, CROPNAME=f"crop{number}") for number in (1, 2, 3)]
    report = submit(*rows, text=lambda text: text.replace("\tcrop1", "").replace("crop2", "crop2\t"))

    assert said(report) == [("message", 2, None), ("error", 3, None)]
    assert (values(hub, "schema:identifier"), values(hub, "dwc:vernacularName")) == (["1", "3"], ["crop3"])


def test_2_an_unknown_descriptor_is_ignored_with_one_warning(submit, hub):
    assert said(submit(accession(1, COLOUR="red"), accession(2, COLOUR="blue"))) == [("warning", 1, "COLOUR")]
    assert values(hub, "schema:identifier") == ["1", "2"]
    assert not [triple for triple in exported(hub, "NLD") if '"red"' in triple]


@pytest.mark.parametrize("column", ["INSTCODE", "ACCENUMB", "GENUS", "NICODE"])
def test_3_a_missing_required_descriptor_is_fatal(column, submit, hub):
    report = submit({name: value for name, value in accession().items() if name != column})

    assert (said(report), hub.sources()) == ([("fatal", 1, column)], [])
    assert ("--profile mcpd" in "".join(as_text(report))) == (column == "NICODE")


@pytest.mark.parametrize(
    ("code", "findings"), [("XXX", [("fatal", 2, "NICODE")]), ("NGB", []), ("DDR", []), ("YUG", [])]
)
def test_4_the_inventory_must_be_a_country(code, findings, submit, hub):
    assert said(submit(accession(NICODE=code))) == findings
    assert [source.name for source in hub.sources()] == ([] if findings else [code])


@pytest.mark.slow
@pytest.mark.parametrize("column", ["INSTCODE", "ACCENUMB", "GENUS", "NICODE"])
def test_5a_an_empty_required_value_is_an_error(column, submit, hub):
    assert said(submit(accession(1, **{column: ""}), accession(2))) == [("error", 2, column)]
    assert values(hub, "schema:identifier") == ["2"]


def test_5b_an_unknown_institute_is_an_error(institutes, submit, hub):
    report = submit(accession(1), accession(2, INSTCODE="NLD001"), accession(3, INSTCODE="NLD998"))

    assert [(f.level, f.code, f.line, f.field) for f in report.findings] == [
        ("error", "not-in-lookup", 3, "INSTCODE"),
        ("message", "code-replaced", 4, "INSTCODE"),
    ]
    assert values(hub, "schema:maintainer/schema:name") == ["Example bank", "Old"]
    assert said(hub.validate(report.origin[0][0].path, profile="eurisco")) == said(report)


def test_5b_without_a_list_only_the_form_is_checked_and_the_report_says_so_once(submit, hub):
    report = submit(accession(1, INSTCODE="NLD001"), accession(2, INSTCODE="The bank"), accession(3))

    assert said(report) == [("error", 3, "INSTCODE")]
    assert [f.code for f in report.findings].count("lookup-not-loaded") == 1
    assert values(hub, "dwc:institutionCode") == ["NLD001", "NLD999"]


@pytest.mark.parametrize("code", ["XXX", "DEU"])
def test_5c_a_row_of_no_inventory_or_of_another_is_an_error(code, submit, hub):
    assert said(submit(accession(1), accession(2, NICODE=code))) == [("error", 3, "NICODE")]
    assert values(hub, "dwc:datasetID") == ["NLD"]


def test_5c_the_first_row_names_the_inventory_even_if_it_is_rejected(submit):
    assert tally(submit(accession(1, GENUS=""), accession(2, NICODE="DEU"), accession(3))) == ("published", 3, 1, 2)


def test_5d_a_taxon_is_found_or_created(submit, hub):
    report = submit(
        accession(1, SPECIES="mays", SPAUTHOR="L."), accession(2, GENUS="ZEA", SPECIES="mays"), accession(3)
    )
    taxa = hub.select("SELECT ?name { ?taxon a schema:Taxon ; schema:name ?name } ORDER BY ?name")

    assert (said(report), taxa) == ([], [{"name": "Zea"}, {"name": "Zea mays"}])
    assert values(hub, "schema:taxonomicRange/schema:name") == ["Zea", "Zea mays", "Zea mays"]


@pytest.mark.parametrize(
    ("field", "predicate"), [("ACQDATE", "germplasm:acquisitionDate"), ("COLLDATE", "dwc:eventDate")]
)
def test_5e_dates(field, predicate, submit, hub):
    cases = {
        "19890615": (None, "1989-06-15", "date"),
        "198906--": (None, "1989-06", "gYearMonth"),
        "198906—": (None, "1989-06", "gYearMonth"),
        "19890600": (None, "1989-06", "gYearMonth"),
        "1989----": (None, "1989", "gYear"),
        "1989---": (None, "1989", "gYear"),
        "19890000": (None, "1989", "gYear"),
        "198707": ("message", "1987-07", "gYearMonth"),
        "1987": ("message", "1987", "gYear"),
        "00000000": ("message", None, None),
        "19890230": ("warning", None, None),
        "198913--": ("warning", None, None),
        "spring": ("warning", None, None),
    }
    report = submit(*(accession(given, **{field: given}) for given in cases))
    rows = hub.select(f"SELECT ?id ?date (DATATYPE(?date) AS ?type) {{ ?r schema:identifier ?id ; {predicate} ?date }}")

    assert said(report) == [(level, line, field) for line, (level, _, _) in enumerate(cases.values(), 2) if level]
    assert {row["id"]: (row["date"], row["type"]) for row in rows} == {
        given: (date, XSD + datatype) for given, (_, date, datatype) in cases.items() if date
    }
    assert report.counts.rejected == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("latitude", "longitude", "findings", "point"),
    [
        ("103020S", "0762510W", [], ["-10.505556", "-76.419444"]),
        ("103020N", "762510E", [], ["10.505556", "76.419444"]),
        ("4531--S", "076----W", [], ["-45.516667", "-76"]),
        ("10—N", "17630—E", [], ["10", "176.5"]),
        ("10N", "076W", [("message", "LATITUDE"), ("message", "LONGITUDE")], ["10", "-76"]),
        ("1030N", "7630E", [("message", "LATITUDE"), ("message", "LONGITUDE")], ["10.5", "76.5"]),
        ("913020N", "0762510W", [("warning", "LATITUDE")], []),
        ("103020N", "0762560W", [("warning", "LONGITUDE")], []),
        ("103020E", "0762510N", [("warning", "LATITUDE")], []),
        ("45", "0762510W", [("warning", "LATITUDE")], []),
        ("103020N", "", [("warning", "LONGITUDE")], []),
    ],
)
def test_5f_coordinates(latitude, longitude, findings, point, submit, hub):
    report = submit(accession(LATITUDE=latitude, LONGITUDE=longitude, ELEVATION="-3"))

    assert said(report) == [(level, 2, field) for level, field in findings]
    assert values(hub, POINT + "latitude") + values(hub, POINT + "longitude") == point
    assert values(hub, POINT + "elevation") == ["-3"]


@pytest.mark.parametrize(
    ("field", "predicate", "good", "label"),
    [
        ("SAMPSTAT", "biologicalStatus", "412", "Hybrid"),
        ("COLLSRC", "acquisitionSource", "22", "Orchard"),
        ("STORAGE", "storageCondition", "13", "Long term"),
    ],
)
def test_5g_a_code_is_a_concept_and_is_unknown_when_absent_or_wrong(field, predicate, good, label, submit, hub):
    report = submit(accession(1, **{field: good}), accession(2), accession(3, **{field: "777"}))

    assert said(report) == [("warning", 4, field)]
    assert values(hub, f"(germplasm:{predicate}|germplasmType:{predicate})/skos:prefLabel") == [
        label,
        "Unknown",
        "Unknown",
    ]


def test_5g_of_several_storage_codes_only_the_wrong_one_goes(submit, hub):
    assert said(submit(accession(STORAGE="12;77;20"))) == [("warning", 2, "STORAGE")]
    assert values(hub, "germplasmType:storageCondition") == [f"{TERMS}storage/12", f"{TERMS}storage/20"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "description", "code", "words"),
    [
        ("BREDCODE", "BREDESCR", "breedingInstituteID", "germplasm:breedingInstitute"),
        ("DONORCODE", "DONORDESCR", "donorInstituteID", "germplasm:donorInstitute"),
        ("COLLCODE", "COLLEDESCR", "collectingInstituteID", "dwc:recordedBy"),
        ("DUPLSITE", "DUPLDESCR", "safetyDuplicationInstituteID", "germplasm:safetyDuplicationInstitute"),
    ],
)
def test_5h_other_institutes_default_to_unk000(field, description, code, words, institutes, submit, hub):
    report = submit(
        accession(1, **{field: "NLD999"}), accession(2), accession(3, **{field: "FRA001", description: "A farm"})
    )

    assert said(report) == [("warning", 4, field)]
    assert (values(hub, f"germplasm:{code}"), values(hub, words)) == (["NLD999", "UNK000", "UNK000"], ["A farm"])


def test_5i_a_repeated_accession_is_an_error_that_names_the_first_line(submit, hub):
    report = submit(accession(CROPNAME="first"), accession(GENUS="Vitis"), accession(CROPNAME="second"))

    assert said(report) == [("error", 4, "ACCENUMB")]
    assert "repeats line 2" in report.findings[0].message
    assert (values(hub, "dwc:genus"), values(hub, "dwc:vernacularName")) == (["Vitis", "Zea"], ["first"])


def test_a_file_replaces_its_inventory_and_no_other(submit, hub):
    submit(accession("d", NICODE="DEU"), source="germany")
    submit(accession("a"), accession("b"))
    submit(accession("c"))
    assert submit(accession("e", NICODE="DEU")).source == "germany"
    for source in ("germany", "FRA"):
        assert said(submit(accession("x"), source=source)) == [("fatal", 2, "NICODE")]
    assert values(hub, "schema:identifier") == ["c", "e"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "header", ["INSTCODE,ACRONYM,FULL_NAME", "WIEWS instcode,Organization acronym,Name of organization"]
)
def test_the_institute_list_is_read_in_each_layout(header, submit, hub, tmp_path):
    with zipfile.ZipFile(tmp_path / "export_c.zip", "w") as archive:
        archive.writestr("export_c.txt", f'{header}\n"NLD999","EX","Example, the bank"\n"??","",""\n')
    assert tally(hub.load_lookup("wiews", tmp_path / "export_c.zip")) == ("published", 2, 1, 1)

    assert list(submit(accession()).findings) == []
    assert values(hub, "schema:maintainer/schema:name") == ["Example, the bank"]
    assert hub.check() == []
