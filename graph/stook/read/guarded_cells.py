"""The two forms that Stook gives to cells of the tables that it hands out, and takes off when they come back."""

import json
import re

from stook.model.values import FieldValue

_LIST = "list:["
GUARDS = ("'", _LIST)
_NUMBER = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?")
_SPECIAL = re.compile(r"'*(?: *[-=+@\t\r]|list:\[)")


class ListCell(str):
    """A cell for values that no separator can hold apart."""

    @classmethod
    def of(cls, values: list[FieldValue]) -> "ListCell":
        return cls(_LIST + json.dumps(values, ensure_ascii=False).removeprefix("["))


def guarded(text: str, from_formulas: bool) -> str:
    """After an apostrophe, text that starts like a formula or a list stays text."""
    if not _SPECIAL.match(text) or isinstance(text, ListCell) or _NUMBER.fullmatch(text):
        return text
    return f"'{text}" if from_formulas or text.startswith(GUARDS) else text


def unguarded(cell: str) -> FieldValue:
    """The cell itself, unless it has one of the two forms."""
    if cell.startswith("'") and _SPECIAL.match(cell):
        return cell[1:]
    if cell.startswith(_LIST):
        try:
            values = json.loads(cell.removeprefix("list:"), parse_int=str, parse_float=str, parse_constant=str)
        except (ValueError, RecursionError):
            return cell
        if all(map(_is_flat, values)):
            return values
    return cell


def _is_flat(value: FieldValue) -> bool:
    members = value.values() if isinstance(value, dict) else [value]
    return all(isinstance(member, str) for member in members)
