"""One table, saved in the ways that people and their programs save tables."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text


def as_text(rows, separator="\t", encoding="utf-8", quoting=csv.QUOTE_MINIMAL, decimal=".", ending="\n"):
    def spelled(cell):
        if isinstance(cell, date):
            return cell.strftime("%Y%m%d")
        return str(cell).replace(".", decimal) if isinstance(cell, float) else cell

    written = io.StringIO()
    writer = csv.writer(written, delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows([map(spelled, row) for row in rows])
    return written.getvalue().encode(encoding)


def as_xlsx(rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the next sheet"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    return _saved(book)


def as_xls(rows):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("Data"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *[dated] * isinstance(cell, date))
    return _saved(book)


def as_ods(rows, repeated=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for row in rows:
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeated))
        for cell in row or [""]:
            kind = {"valuetype": "string"} if cell else {}
            kind = {"valuetype": "float", "value": cell} if isinstance(cell, float) else kind
            kind = {"valuetype": "date", "datevalue": cell.isoformat()} if isinstance(cell, date) else kind
            line.addElement(element := table.TableCell(**kind))
            element.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def _saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
