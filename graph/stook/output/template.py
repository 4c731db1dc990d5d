"""An empty spreadsheet for a profile, to be filled in and handed back."""

import io

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs
from xlsxwriter.worksheet import Worksheet

from stook.model.errors import UsageError
from stook.profile import Profile
from stook.profile.guide import FieldGuide, field_guides
from stook.read.rows import GUIDE_SHEET, LISTS_SHEET

# These two are Excel's limits.
_LAST_ROW = 1_048_575
_LONGEST_HINT = 255
# Widths are in characters.
_NARROWEST_COLUMN = 16
_HEADER_PADDING = 5
_GUIDE_COLUMN_WIDTHS = {"Column": 20, "Status": 14, "Meaning": 60, "Values": 80}


def template(profile: Profile) -> bytes:
    if "table" not in profile.spec.formats:
        raise UsageError(f"the profile {profile.name} does not read tables, so it has no template")
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        guides = {field.name: field for field in field_guides(profile)}
        columns = profile.spec.sheets or {"Records": list(guides)}
        *sheets, guide, lists = map(book.add_worksheet, (*columns, GUIDE_SHEET, LISTS_SHEET))
        _write_guide(book, guide, list(guides.values()))
        for sheet, names in zip(sheets, columns.values(), strict=True):
            _write_header(book, sheet, [guides[name] for name in names])
            for column, name in enumerate(names):
                _offer_list(sheet, lists, column, list(guides).index(name), guides[name])
        lists.hide()
    return output.getvalue()


def _write_header(book: Workbook, sheet: Worksheet, guides: list[FieldGuide]) -> None:
    # The star is part of the cell's format, so the header still holds the field's exact name.
    required = book.add_format({"bold": True, "bg_color": "#F6D98A", "bottom": 1, "num_format": '@" *"'})
    optional = book.add_format({"bg_color": "#EEEEEE", "bottom": 1})
    # In a column of text, 007 keeps its zeros and 3-1 does not turn into a date.
    text = book.add_format({"num_format": "@"})
    for column, field in enumerate(guides):
        sheet.set_column(column, column, max(len(field.name) + _HEADER_PADDING, _NARROWEST_COLUMN), text)
        sheet.write_string(0, column, field.name, required if field.status == "required" else optional)
        sheet.write_comment(0, column, f"{field.status.capitalize()}. {field.description}", {"x_scale": 2})
    sheet.freeze_panes(1, 0)


def _write_guide(book: Workbook, sheet: Worksheet, guides: list[FieldGuide]) -> None:
    wrapped, bold = book.add_format({"text_wrap": True, "valign": "top"}), book.add_format({"bold": True})
    for column, (title, width) in enumerate(_GUIDE_COLUMN_WIDTHS.items()):
        sheet.set_column(column, column, width, wrapped)
        sheet.write_string(0, column, title, bold)
    for row, field in enumerate(guides, 1):
        cells = (field.name, field.status, field.description, "; ".join(map(str, field.options)))
        for column, text in enumerate(cells):
            sheet.write_string(row, column, text)
    sheet.freeze_panes(1, 0)


def _offer_list(data: Worksheet, lists: Worksheet, column: int, listed_in: int, field: FieldGuide) -> None:
    if not field.options:
        return
    for row, option in enumerate(field.options):
        lists.write_string(row, listed_in, option.value)
    rule = {
        "validate": "list",
        "source": f"='{LISTS_SHEET}'!{xl_range_abs(0, listed_in, len(field.options) - 1, listed_in)}",
        "input_message": field.description[:_LONGEST_HINT],
        "show_error": not (field.several or field.only_advised),
    }
    data.data_validation(1, column, _LAST_ROW, column, rule)
