"""Whether a text is a value of one of XML Schema's datatypes."""

import re
from calendar import monthrange

_YEAR, _MONTH, _DAY = r"-?(?:[1-9][0-9]{3,11}|0[0-9]{3})", "(?:0[1-9]|1[0-2])", "(?:0[1-9]|[12][0-9]|3[01])"
_DATE = f"(?P<year>{_YEAR})-(?P<month>{_MONTH})-(?P<day>{_DAY})"
_TIME = r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
_ZONE = "(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_FLOATING = f"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN"
_YEARS_AND_MONTHS = "(?:[0-9]+Y)?(?:[0-9]+M)?"
_DAYS_AND_TIME = r"(?:[0-9]+D)?(?:T(?=.)(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:\.[0-9]+)?S)?)?"
_INFINITE = float("inf")
_BITS = {"byte": 8, "short": 16, "int": 32, "long": 64}
_BOUNDS: dict[str, tuple[float, float]] = {
    "nonNegativeInteger": (0, _INFINITE),
    "positiveInteger": (1, _INFINITE),
    "nonPositiveInteger": (-_INFINITE, 0),
    "negativeInteger": (-_INFINITE, -1),
    **{name: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _BITS.items()},
    **{f"unsigned{name.capitalize()}": (0, 2**bits - 1) for name, bits in _BITS.items()},
}
_PATTERNS = {
    **dict.fromkeys(_BOUNDS, "[+-]?[0-9]{1,1000}"),
    "integer": "[+-]?[0-9]+",
    "decimal": _DECIMAL,
    "double": _FLOATING,
    "float": _FLOATING,
    "boolean": "true|false|1|0",
    "date": f"{_DATE}{_ZONE}?",
    "dateTime": f"{_DATE}T{_TIME}{_ZONE}?",
    "dateTimeStamp": f"{_DATE}T{_TIME}{_ZONE}",
    "time": f"{_TIME}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "gMonth": f"--{_MONTH}{_ZONE}?",
    "gMonthDay": f"--{_MONTH}-{_DAY}{_ZONE}?",
    "gDay": f"---{_DAY}{_ZONE}?",
    "duration": f"-?P(?=.){_YEARS_AND_MONTHS}{_DAYS_AND_TIME}",
    "yearMonthDuration": f"-?P(?=.){_YEARS_AND_MONTHS}",
    "dayTimeDuration": f"-?P(?=.){_DAYS_AND_TIME}",
    "hexBinary": "(?:[0-9A-Fa-f]{2})*",
    "language": "[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*",
}
_YEARS_IN_A_CYCLE = 400
"""After so many years, the calendar repeats itself."""


def is_of_type(text: str, name: str) -> bool:
    """`name` is the datatype's local name. Any text passes as one of the kinds of string."""
    if name not in _PATTERNS:
        return True
    match = re.fullmatch(_PATTERNS[name], text)
    if match is None:
        return False
    if name in _BOUNDS:
        lowest, highest = _BOUNDS[name]
        return lowest <= int(text) <= highest
    if "day" in match.re.groupindex:
        _, days = monthrange(int(match["year"]) % _YEARS_IN_A_CYCLE + _YEARS_IN_A_CYCLE, int(match["month"]))
        return int(match["day"]) <= days
    return True
