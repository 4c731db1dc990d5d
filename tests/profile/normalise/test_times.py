import pytest

from stook.model.terms import Unread
from stook.profile.normalise.dates import date_time, dated


@pytest.mark.parametrize(
    ("given", "value", "datatype"),
    [
        ("2020-05-01", "2020-05-01", "date"),
        ("2020/05", "2020-05", "gYearMonth"),
        ("2020/05/01", "2020-05-01", "date"),
        ("2020-05-01T10:30:15.25Z", "2020-05-01T10:30:15.25Z", "dateTime"),
        ("2020-05-01 9:30 +0200", "2020-05-01T09:30:00+02:00", "dateTime"),
        ("2020/05/01 10:30", "2020-05-01T10:30:00", "dateTime"),
        ("25/12/2020 12:05 AM", "2020-12-25T00:05:00", "dateTime"),
        ("3 May 2020, 1:05 pm UTC", "2020-05-03T13:05:00Z", "dateTime"),
        ("2019/2020", "2019/2020", "string"),
        ("2020-05-01/03", "2020-05-01/2020-05-03", "string"),
        ("2020-05-30/06-02", "2020-05-30/2020-06-02", "string"),
        ("2020-05-01T22:00Z/2020-05-02T01:00Z", "2020-05-01T22:00:00Z/2020-05-02T01:00:00Z", "string"),
    ],
)
def test_times_and_intervals_are_kept(given, value, datatype):
    assert dated(date_time(given)) == {"value": value, "type": datatype, "year": value[:4]}


@pytest.mark.parametrize(
    "given",
    ["2020-05-01T25:00", "2020-05-03/01", "2020-02-30/2020-03-01", "03/04/2020 10:00", "2020-05 10:00", "1:" * 50_000],
    ids=lambda given: given[:25],
)
def test_what_is_no_certain_time_is_not_read(given):
    assert isinstance(date_time(given), Unread)
