"""What a report's page leads with, and how it groups its findings."""

import pytest

from stook import Counts, Finding, Level, Report
from stook.output.reports import REPORT_FORMATS, SERVED_FORMATS, ReportPart, changes_that_fit, report_view
from stook.pipeline.history.differences import Change
from support.samples import accession, tsv_file, validate

WARNING = Finding(Level.WARNING, "bad-date", "Invented.")
ERROR = Finding(Level.ERROR, "long-line", "Invented.")
MESSAGE = Finding(Level.MESSAGE, "repaired", "Invented.")
FATAL = Finding(Level.FATAL, "no-records", "Invented.")


@pytest.mark.parametrize(
    ("status", "counts", "findings", "expected"),
    [
        ("validated", Counts(2351, 1540, 811), [ERROR], ("bad", "811 of 2,351 records would be rejected")),
        ("published", Counts(3, 2, 1), [ERROR], ("bad", "Published, but 1 of 3 records was rejected")),
        ("aborted", Counts(9, 0, 9), [FATAL], ("bad", "None of the 9 records is acceptable")),
        ("aborted", Counts(9, 9), [FATAL], ("bad", "This cannot be accepted as it is")),
        ("validated", Counts(9, 9), [ERROR], ("bad", "All 9 records are acceptable, with 1 error")),
        ("validated", Counts(9, 9), [WARNING] * 2, ("mixed", "All 9 records are acceptable, with 2 warnings")),
        ("validated", Counts(1, 1, removed=4), [], ("mixed", "The record is acceptable; 4 published records would go")),
        ("published", Counts(9, 9), [MESSAGE], ("good", "Published: all 9 records were accepted")),
    ],
)
def test_the_headline_is_good_only_if_nothing_is_wrong(status, counts, findings, expected):
    assert report_view(Report(status, counts, findings, "mcpd"))["headline"] == expected


def test_findings_are_grouped_by_cause_and_value(tmp_path):
    holders = ["JYV", "NLD999", "Kew", "JYV", "", "JYV"]
    records = [accession(number, INSTCODE=holder) for number, holder in enumerate(holders)]
    report = validate(tsv_file(tmp_path, records), profile="mcpd")
    form, missing = (cause for cause in report_view(report)["causes"] if cause.level == "error")
    assert [(each.first.value, each.extent) for each in form.values] == [("JYV", "3 rows"), ("Kew", "1 row")]
    assert (missing.code, missing.values[0].first.line) == ("missing-value", 6)
    assert [row.line for row in report_view(report, ReportPart(cause=1, value=1))["rows"]] == [2, 5, 7]

    alone = " ".join("".join(REPORT_FORMATS["html"].write(report)).split())
    assert alone.index("5 of 6 records would be rejected") < alone.index("<b>JYV</b>, in 3 rows")
    assert "records.tsv:2, 5, 7" in alone


def test_only_the_command_line_is_told_of_flags(tmp_path):
    path = tmp_path / "a.tsv"
    path.write_bytes("INSTCODE\tACCENUMB\tGENUS\tCOLLSITE\nNLD999\t1\tZea\tBéziers\n".encode("cp1252"))
    for profile, flags in [("mcpd", ["--encoding", "stook lookup load"]), ("eurisco", ["--profile mcpd"])]:
        report = validate(path, profile=profile)
        at_the_command_line = "".join(REPORT_FORMATS["text"].write(report))
        served = "".join(piece for name in ("text", "html", "json") for piece in SERVED_FORMATS[name].write(report))
        assert [(flag in at_the_command_line, flag in served) for flag in flags] == [(True, False)] * len(flags)


def test_long_values_are_shown_where_they_differ():
    start = "word " * 1000
    ((_, _, (field,), _),) = changes_that_fit([Change("1", "changed", {"note": (f"{start}old", f"{start}new")})])
    assert (field.before[-8:], field.after[-8:], len(field.after) < 100) == ("word old", "word new", True)
