import gzip
import tarfile
import tracemalloc
import zipfile

import pytest

from stook.model.findings import Finding
from stook.model.limits import MIB, Limits
from stook.profile import load_profile
from stook.read import Input, Record, read_all
from support.archives import DWC, TABS, archive, genesys, meta, table
from support.samples import validate

CORE = table("Occurrence", "o.txt", "scientificName locality", core=True)
MEDIA = table("Multimedia", "m.txt", "identifier license")
EVENTS = table("Event", "e.txt", "eventDate locality", core=True)
OCCURRENCES = table("Occurrence", "o.txt", "occurrenceID scientificName locality")


def items(*paths, profile="dwc", **limits):
    return read_all([Input(path, path.name, Limits(**limits)) for path in paths], load_profile(profile).layout, "s")


def read(*paths, **options):
    """The records' values, and all findings but the messages that every archive has."""
    found = list(items(*paths, **options))
    records = [item for item in found if isinstance(item, Record)]
    findings = [item for item in found if isinstance(item, Finding)] + [f for each in records for f in each.findings]
    values = [{name: value for name, value in each.values.items() if name != "rowType"} for each in records]
    return values, [(f.level, f.code, f.place) for f in findings if f.code not in ("tables-joined", "unknown-field")]


def test_an_extension_is_joined_in_any_order_and_its_strays_are_named(tmp_path):
    files = {"o.txt": "1\tZea mays\tHill\n2\tAvena\t\n", "m.txt": "2\tb\tCC0\n9\tx\t\n1\ta\t\n2\tc\t\n2\td\te\tf\n"}
    path = archive(tmp_path, [CORE, MEDIA], files)
    assert read(path) == (
        [
            {"occurrenceID": "1", "scientificName": "Zea mays", "locality": "Hill", "associatedMedia": "a"},
            {"occurrenceID": "2", "scientificName": "Avena", "associatedMedia": ["b", "c"]},
        ],
        [("warning", "long-line", "a.zip/m.txt:5"), ("warning", "unknown-parent", "a.zip/m.txt:2")],
    )
    messages = {item.code: item.message for item in items(path) if isinstance(item, Finding)}
    assert "m.txt (5 rows), o.txt (2 rows)" in messages["tables-joined"]
    assert '"license in m.txt"' in messages["unknown-field"]


def test_occurrences_gain_their_event(tmp_path):
    facts = table("ExtendedMeasurementOrFact", "f.txt", "occurrenceID measurementType measurementValue")
    files = {
        "e.txt": "e1\t2020-05-01\tHill\ne2\t2021\tDale\n",
        "o.txt": "e1\ta\tZea\t\ne1\tb\tAvena\tHill top\ne3\tc\tBeta\t\n",
        "f.txt": "e1\tb\theight\t4\ne1\t\twind\t3\n",
    }
    values, findings = read(archive(tmp_path, [EVENTS, OCCURRENCES, facts], files))

    assert [(each.get("eventDate"), each.get("locality"), each.get("measurementOrFact")) for each in values] == [
        ("2020-05-01", "Hill", None),
        ("2020-05-01", "Hill top", [{"measurementType": "height", "measurementValue": "4"}]),
        (None, None, None),
    ]
    assert findings == [
        ("message", "line-skipped", "a.zip/e.txt:2"),
        ("warning", "unknown-parent", "a.zip/f.txt:2"),
        ("warning", "too-many-values", "a.zip/e.txt:1"),
        ("warning", "unknown-parent", "a.zip/o.txt:3"),
    ]


def test_an_id_that_names_two_rows_joins_nothing_to_the_wrong_one(tmp_path):
    twice = archive(tmp_path, [EVENTS, OCCURRENCES], {"e.txt": "e\t2020\tA\ne\t2021\tB\n", "o.txt": "e\ta\tZea\t\n"})
    assert read(twice) == (
        [{"occurrenceID": "a", "scientificName": "Zea"}],
        [("error", "duplicate-key", "a.zip/o.txt:1")],
    )
    twice = archive(tmp_path, [CORE, MEDIA], {"o.txt": "1\tZea\t\n1\tAvena\t\n", "m.txt": "1\ta\t\n"})
    assert read(twice)[1] == [("error", "duplicate-key", "a.zip/o.txt:2")]


def test_defaults_fill_empty_cells_and_absent_columns(tmp_path):
    more = f'<field index="2" term="{DWC}country" default="Peru"/><field term="{DWC}sex" default="male"/>'
    core = table("Occurrence", "o.txt p.txt", "scientificName", core=True, more=more)
    values, _ = read(archive(tmp_path, [core], {"o.txt": "1\tZea\tChile\n", "p.txt": "2\tZea\t\n"}))
    assert [(each["country"], each["sex"]) for each in values] == [("Chile", "male"), ("Peru", "male")]


@pytest.mark.parametrize(
    ("attributes", "content", "locality"),
    [
        (TABS, '1\tZea\t"Hill" top\r\n', '"Hill" top'),
        (TABS, '1\tZea\t"Hill"\n', '"Hill"'),
        (TABS, "1\tZea\ta\x85b\u2028c", "a\x85b\u2028c"),
        ("", '1,Zea,"a, ""b""\nc"\n', 'a, "b"\nc'),
        ("", '1,Zea,"a \\"b\\", c\\\\d"\n', 'a "b", c\\d'),
        ("", '1,Zea,"C:\\"\n', "C:\\"),
        ("", '1,Zea,"=""x"""\n', '="x"'),
        ('fieldsTerminatedBy=";" fieldsEnclosedBy="\'"', "1;Zea;'a; \"b\" d''e'\n", 'a; "b" d\'e'),
        ('fieldsTerminatedBy="\t"', "1\tZea\ta b\n", "a b"),
        ('encoding="ISO-8859-2"', "1,Zea,Łódź\n".encode("iso-8859-2"), "Łódź"),
        ('encoding="UTF-16"', "1,Zea,Łódź\n".encode("utf-16"), "Łódź"),
        ('ignoreHeaderLines="2"', "A title\nkey,name,place\n1,Zea,Hill\n", "Hill"),
        ('ignoreHeaderLines="1"', "\ufeffid,scientificName,locality\r1,Zea,Hill\r", "Hill"),
        ("", "id,locality,scientificName\n1,Hill,Zea\n", "Hill"),
    ],
)
def test_a_file_is_read_as_it_is_described(tmp_path, attributes, content, locality):
    core = table("Occurrence", "o.txt", "scientificName locality", core=True, attributes=attributes)
    values, findings = read(archive(tmp_path, [core], {"o.txt": content}))
    assert values == [{"occurrenceID": "1", "scientificName": "Zea", "locality": locality}]
    assert {level for level, _, _ in findings} <= {"message"}


def test_the_form_of_dates_and_the_delimiter_of_a_list_are_followed(tmp_path):
    more = f'<field index="3" term="{DWC}recordedBy" delimitedBy=";"/>'
    core = table("Occurrence", "o", "eventDate modified", core=True, attributes='dateFormat="MM-DD-YYYY"', more=more)
    (values,), _ = read(archive(tmp_path, [core], {"o": "1,03-04-2020,Tue May 01 21:36:25 CEST 2012,Ann; Bo\n"}))
    assert (values["eventDate"], values["modified"]) == ("2020-03-04", "2012-05-01T21:36:25+02:00")
    assert values["recordedBy"] == ["Ann", "Bo"]


@pytest.mark.parametrize("content", ["id,locality,scientificName\n1,Hill,Zea\n", "id;name;place\n1;Zea;Hill\n"])
def test_a_file_that_contradicts_its_descriptor_is_refused(tmp_path, content):
    core = table("Occurrence", "o.txt", "scientificName locality", core=True, attributes='ignoreHeaderLines="1"')
    assert read(archive(tmp_path, [core], {"o.txt": content})) == ([], [("fatal", "bad-descriptor", "a.zip/o.txt:1")])


def test_an_extension_that_is_not_read_is_counted(tmp_path):
    path = archive(tmp_path, [CORE, table("Permit", "p.txt", "a")], {"o.txt": "1\tZea\t\n", "p.txt": "1\ta\n1\tb\n"})
    (finding,) = (item for item in items(path) if isinstance(item, Finding))
    assert (finding.level, finding.code, finding.file) == ("warning", "table-skipped", "a.zip/p.txt")
    assert "2 rows" in finding.message


def test_an_archive_may_be_in_a_folder_a_tar_or_unpacked(tmp_path):
    files = {"meta.xml": meta(CORE), "o.txt": "1\tZea\t\n"}
    with tarfile.open(tmp_path / "a.tgz", "w:gz") as tar, zipfile.ZipFile(tmp_path / "a.zip", "w") as zipped:
        for name, content in files.items():
            (tmp_path / name).write_text(content)
            tar.add(tmp_path / name, f"./folder/{name}")
            zipped.writestr(f"folder/{name}", content)
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as zipped:
        zipped.writestr("eml.xml", "<eml/>")
        zipped.writestr("o.txt", "occurrenceID\tscientificName\n1\tZea\n")
    for names in (["a.tgz"], ["a.zip"], ["b.zip"], ["o.txt", "meta.xml"]):
        assert read(*(tmp_path / name for name in names)) == ([{"occurrenceID": "1", "scientificName": "Zea"}], [])


@pytest.mark.parametrize(
    ("tables", "code", "words"),
    [
        ([], "bad-descriptor", "one core"),
        ([CORE.replace("o.txt", "gone.txt")], "bad-descriptor", '"gone.txt" is not in the archive'),
        ([CORE.replace("o.txt", "../o.txt")], "bad-descriptor", "is not in the archive"),
        ([CORE.replace("o.txt", "https://data.invalid/o.txt")], "bad-descriptor", "nothing is fetched"),
        ([CORE.replace('index="1"', 'index="-1"')], "bad-descriptor", "whole number"),
        ([CORE.replace('index="1"', 'index="999999"')], "over-limit", "STOOK_MAX_COLUMNS"),
        ([CORE.replace(TABS, 'encoding="rot13"')], "bad-descriptor", "encoding"),
        ([CORE.replace(TABS, 'fieldsTerminatedBy=""')], "bad-descriptor", "one character"),
        ([CORE.replace("Occurrence", "Event")], "wrong-format", "tables of Event"),
        ([CORE, OCCURRENCES], "bad-descriptor", "Two tables"),
    ],
)
def test_a_faulty_descriptor_is_fatal(tmp_path, tables, code, words):
    (finding,) = items(archive(tmp_path, tables, {"o.txt": "1\tZea\t\n"}))
    assert (finding.level, finding.code, finding.file) == ("fatal", code, "a.zip/meta.xml")
    assert words in finding.message


def test_a_damaged_archive_is_fatal(tmp_path):
    path = archive(tmp_path, [CORE], {"o.txt": "".join(f"{n}\tZea\t\n" for n in range(999))})
    whole = path.read_bytes()
    for damaged in (whole[:-40], whole[:600] + bytes(20) + whole[620:]):
        path.write_bytes(damaged)
        assert read(path) == ([], [("fatal", "unreadable-file", "a.zip")])


def test_the_limits_hold_for_all_members_together(tmp_path):
    files = {"o.txt": "1\tZea\t" + "x" * 3000, "m.txt": "1\ta\t\n" * 600}
    path = archive(tmp_path, [CORE, MEDIA], files)
    assert read(path, max_file_bytes=5000)[1] == [("fatal", "over-limit", "a.zip")]
    assert read(path, max_record_characters=4000)[1][-1][:2] == ("fatal", "over-limit")
    path = archive(tmp_path, [CORE], {"o.txt": gzip.compress(b"1\tZea\t\n")})
    assert read(path)[1] == [("fatal", "wrong-format", "a.zip/o.txt")]


def test_a_long_default_counts_for_every_row(tmp_path):
    more = f'<field term="{DWC}locality" default="{"x" * 100_000}"/>'
    core = table("Occurrence", "o.txt", "scientificName", core=True, more=more)
    *_, last = items(archive(tmp_path, [core], {"o.txt": "1\tZea\n" * 1000}))
    assert "STOOK_MAX_EXPANSION" in last.message


@pytest.mark.slow
def test_an_extension_is_not_held_in_memory(tmp_path):
    rows = range(1500)
    files = {"o.txt": "".join(f"{n}\tZea\t\n" for n in rows), "m.txt": "".join(f"{n}\t{n:020000}\t\n" for n in rows)}
    found = items(archive(tmp_path, [CORE, MEDIA], files))
    tracemalloc.start()
    size = sum(len(item.values["associatedMedia"]) for item in found if isinstance(item, Record))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (size, peak < 10 * MIB) == (30_000_000, True)


def test_a_genesys_download_is_read_by_its_headers(tmp_path):
    (first, second), _ = read(genesys(tmp_path), profile="mcpd")
    assert first == {
        "INSTCODE": "NLD999",
        "ACCENUMB": "EX 1",
        "GENUS": "Beta",
        "SPECIES": "vulgaris",
        "ORIGCTY": "ITA",
        "MLSSTAT": "1",
        "ACCENAME": "Rossa",
        "OTHERNUMB": ["DEU999:K 1", "K", "2"],
        "DECLATITUDE": "39.95",
        "DECLONGITUDE": "9.19",
        "COLLDATE": "1995----",
        "COLLSRC": "21",
        "COLLSITE": 'Hotel "Sole", garden',
    }
    assert [second[name] for name in ("DONORCODE", "DONORNUMB", "COLLSRC", "MLSSTAT")] == ["DEU999", "D 5", "40", "0"]


def test_a_fault_in_a_joined_value_names_its_own_file_and_line(tmp_path):
    (finding,) = (f for f in validate(genesys(tmp_path), profile="mcpd").findings if f.level == "warning")
    assert (finding.code, finding.value) == ("out-of-range", "95.0")
    assert (finding.place, finding.field) == ("genesys.zip/geo.csv:2", "latitude")


def test_another_profile_points_an_archive_to_its_own(tmp_path):
    own = archive(tmp_path, [CORE], {"o.txt": "1\tZea\tHill\n"})
    assert [f.suggestion for f in validate(own, profile="rare").findings] == ["dwc"]
    assert [f.suggestion for f in validate(genesys(tmp_path), profile="eurisco").findings] == ["mcpd"]
