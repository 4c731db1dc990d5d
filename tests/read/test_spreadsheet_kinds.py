import pytest

from support.samples import tally, validate
from support.saving import as_ods, as_xls, as_xlsx


@pytest.mark.parametrize("save", [as_ods, as_xls, as_xlsx])
@pytest.mark.parametrize(
    ("profile", "rows"),
    [
        ("mcpd", [["INSTCODE", "ACCENUMB", "GENUS"], ["NLD999", "1", "Zea"]]),
        ("dwc", [["occurrenceID", "scientificName"], ["o1", "Zea mays"]]),
    ],
)
def test_a_spreadsheet_is_not_taken_for_an_archive(save, profile, rows, tmp_path):
    (tmp_path / "table").write_bytes(save(rows))
    assert tally(validate(tmp_path / "table", profile=profile)) == ("validated", 1, 1, 0)
