import pytest

from stook import Counts, Report
from stook.output.reports import conclusion


@pytest.mark.parametrize(
    ("status", "words"), [("published", "Published: 2 added"), ("validated", "It would give 2 added")]
)
def test_a_report_on_several_sources_names_none(status, words):
    assert words in conclusion(Report(status, Counts(read=2, accepted=2, added=2), [], "geome"))
