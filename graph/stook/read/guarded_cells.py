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


def unguarded(cell: str, max_nesting: int) -> FieldValue:
    """The cell itself, unless it has one of the two forms."""
    if cell.startswith("'") and _SPECIAL.match(cell):
        return cell[1:]
    if cell.startswith(_LIST):
        try:
            values = json.loads(cell.removeprefix("list:"), parse_int=str, parse_float=str, parse_constant=str)
        except (ValueError, RecursionError):
            return cell
        if _holds_only_texts(values, max_nesting):
            return values
    return cell


def _holds_only_texts(values: list[FieldValue], max_nesting: int) -> bool:
    """Whether there is nothing but text in the arrays and objects, and none of it too deep."""
    level = values
    for _ in range(max_nesting):
        holders = [value for value in level if not isinstance(value, str)]
        if not holders:
            return True
        if not all(isinstance(holder, list | dict) for holder in holders):
            return False
        level = [member for holder in holders if isinstance(holder, list) for member in holder]
        level += [member for holder in holders if isinstance(holder, dict) for member in holder.values()]
    return False
