"""meta.xml, by the Darwin Core Text Guide: which files an archive's tables are in, and what their columns are."""

import codecs
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.namespaces import local_name
from stook.read.content import too_large
from stook.read.dwca.members import Members
from stook.read.encoding import decoded
from stook.read.records import Input
from stook.read.xml_text import Element, elements

_CODE = "bad-descriptor"
_MOST_TABLES = 100
_MOST_DIGITS = 9


@dataclass(frozen=True)
class ColumnMeta:
    name: str
    """The term without its namespace."""
    index: int | None
    default: str = ""
    delimiter: str = ""
    """What stands between the values of a list."""


@dataclass(frozen=True)
class TableMeta:
    name: str
    """Its row type without the namespace, or else its first file's name without the ending."""
    is_core: bool
    members: tuple[str, ...]
    columns: tuple[ColumnMeta, ...]
    key_index: int | None
    """Where the core has its `id`, and an extension its `coreid`."""
    separator: str
    quote: str
    encoding: str | None
    header_lines: int
    date_format: str
    has_backslashes: bool = False
    """Whether they escape its quotes. Only the file itself can tell."""


def described_tables(members: Members, meta: Input) -> list[TableMeta]:
    """The core, and then the extensions."""
    tables: list[TableMeta] = []
    for element in elements(decoded(replace(meta, encoding=None)), lambda local, _: local in ("core", "extension")):
        if isinstance(element, Finding):
            if element.level is Level.ERROR:
                raise FatalError("broken-xml", element.message, meta.name, element.line)
            continue
        if len(tables) == _MOST_TABLES:
            raise FatalError("over-limit", f"It describes more than {_MOST_TABLES} tables.", meta.name, element.line)
        tables.append(_table(element, members, meta))
    if sum(table.is_core for table in tables) != 1:
        raise FatalError(_CODE, "It must describe exactly one core table.", meta.name)
    return sorted(tables, key=lambda table: not table.is_core)


def _table(element: Element, members: Members, meta: Input) -> TableMeta:
    attributes = element.attributes
    # XML turns a tab that is written as itself in an attribute into a space.
    separator = attributes.get("fieldsTerminatedBy", ",").replace("\\t", "\t").replace(" ", "\t")
    quote = attributes.get("fieldsEnclosedBy", '"')
    if len(separator) != 1 or len(quote) > 1 or quote == separator:
        raise _fault("fieldsTerminatedBy must be one character, and fieldsEnclosedBy another or none", element, meta)
    if attributes.get("linesTerminatedBy", "").replace("\\r", "").replace("\\n", "").strip():
        raise _fault("linesTerminatedBy must be \\n, \\r\\n or \\r", element, meta)
    fields = [child for child in element.children if child.local == "field"]
    if len(fields) > meta.limits.max_columns:
        raise too_large(meta, "max_columns", "The number of columns", element.line)
    key = next((child for child in element.children if child.local.lower() in ("id", "coreid")), None)
    if key is None and element.local == "extension":
        raise _fault("An extension needs a coreid", element, meta)
    files = _files(element, members, meta)
    return TableMeta(
        name=local_name(attributes.get("rowType", "")) or PurePosixPath(files[0]).stem,
        is_core=element.local == "core",
        members=files,
        columns=tuple(_column(field, meta) for field in fields),
        key_index=_index(key, meta) if key else None,
        separator=separator,
        quote=quote,
        encoding=_encoding(element, meta),
        header_lines=_number(element, "ignoreHeaderLines", meta) or 0,
        date_format=attributes.get("dateFormat", ""),
    )


def _files(element: Element, members: Members, meta: Input) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for location in (element.child("files") or element).children:
        if location.local != "location":
            continue
        member = members.located(location.text.strip())
        if member is None:
            remark = "; nothing is fetched from the web" if "://" in location.text else ""
            raise _fault(f"The file {quoted(location.text.strip())} is not in the archive{remark}", location, meta)
        found[member] = None
    if not found:
        raise _fault("The table has no location", element, meta)
    return tuple(found)


def _column(field: Element, meta: Input) -> ColumnMeta:
    name = local_name(field.attributes.get("term", "").strip().rstrip("/"))
    if not name:
        raise _fault("A field needs a term", field, meta)
    default, delimiter = field.attributes.get("default", ""), field.attributes.get("delimitedBy", "")
    return ColumnMeta(name, _index(field, meta), default, delimiter)


def _index(element: Element, meta: Input) -> int | None:
    index = _number(element, "index", meta)
    if index is not None and index >= meta.limits.max_columns:
        raise too_large(meta, "max_columns", "The number of columns", element.line)
    return index


def _number(element: Element, attribute: str, meta: Input) -> int | None:
    text = element.attributes.get(attribute, "").strip()
    if text and not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS):
        raise _fault(f"{attribute} {quoted(text)} is not a whole number", element, meta)
    return int(text) if text else None


def _encoding(element: Element, meta: Input) -> str | None:
    """UTF-8 is left to be seen, as it is the default and not always true. So is the byte order of UTF-16."""
    given = element.attributes.get("encoding") or "utf-8"
    try:
        name = codecs.lookup(given).name
        "".encode(name)
    except (LookupError, ValueError):
        raise _fault(f"{quoted(given)} is not a known encoding", element, meta) from None
    return None if name.startswith("utf") else name


def _fault(cause: str, element: Element, meta: Input) -> FatalError:
    return FatalError(_CODE, f"{cause}.", meta.name, element.line)
