"""Control characters in XML, be they written out or as references."""

import re
from itertools import islice

from stook.model.findings import quoted
from stook.read.western import WESTERN

_MOST_NOTES = 100
_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x80-\x9f\ufffe\uffff]")
_REFERENCE = re.compile(
    "&#(?:x0*(?P<hexadecimal>[0-8bBcCeEfF]|[189][0-9A-Fa-f]|[Ff]{3}[EeFf])"
    "|0*(?P<decimal>[0-8]|1[124-9]|2[0-9]|3[01]|12[89]|1[3-5][0-9]|6553[45]));"
)
_CONTROL = re.compile(f"{_CHARACTER.pattern}|{_REFERENCE.pattern}")
# Text that has passed through Windows has its quotes and dashes at these numbers. Five of them mean nothing.
_IN_WINDOWS = {number: bytes([number]).decode(WESTERN, "ignore") for number in range(0x80, 0xA0)}


def without_controls(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The mended text, and what was done to it, each after the number of lines above."""
    # Two searches are quicker than one for either.
    if not (_CHARACTER.search(text) or _REFERENCE.search(text)):
        return text, []
    found = islice(_CONTROL.finditer(text), _MOST_NOTES)
    notes = {(text.count("\n", 0, control.start()), _message(control)) for control in found}
    return _CONTROL.sub(lambda control: _meant(control) or " ", text), sorted(notes)


def _meant(control: re.Match[str]) -> str | None:
    if control["hexadecimal"]:
        return _IN_WINDOWS.get(int(control["hexadecimal"], 16))
    return _IN_WINDOWS.get(int(control["decimal"]) if control["decimal"] else ord(control[0]))


def _message(control: re.Match[str]) -> str:
    if meant := _meant(control):
        return f"A control character was read as {quoted(meant)}, which has its number in Windows-1252."
    return "A control character was replaced by a space."
