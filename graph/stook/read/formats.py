"""Tells a file's format by its content."""

import re
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.limits import KIB
from stook.read.content import is_workbook
from stook.read.encoding import Text, decoded
from stook.read.records import Input, Layout

_FORMATS = {"table": "delimited text or a spreadsheet", "json": "JSON", "xml": "XML"}
_SAMPLE = 64 * KIB
_LATEST_DECLARATION = 1000
"""How many characters a server may have put before the XML declaration."""


class RdfSyntax(NamedTuple):
    name: str
    ending: str
    format: str | None
    """The format of records that it is a kind of, if any."""


_IRI = r"<[A-Za-z][A-Za-z0-9+.-]*:[^<>\s]*>"
_RDF_SYNTAXES = {
    RdfSyntax("Turtle or N-Triples", ".ttl", None): re.compile(
        rf"(?:#[^\n]*\n\s*)*+(?:@?(?i:prefix)\s+[\w.-]*:\s*<|@?(?i:base)\s+<|(?:{_IRI}|_:\S+)\s+(?:a\s|{_IRI}))"
    ),
    RdfSyntax("JSON-LD", ".jsonld", "json"): re.compile(r'(?:\[\s*)?\{.*?"@(?:context|graph|id)"\s*:', re.DOTALL),
    RdfSyntax("RDF/XML", ".rdf", "xml"): re.compile(r"(?:<[?!][^>]*>\s*)*+<(?:\w+:)?RDF\s"),
}


def identified(file: Input, layout: Layout) -> tuple[Text | None, str]:
    """The file's format, and unless it is a spreadsheet, its text."""
    text = None if is_workbook(file) else decoded(file)
    kind = _format_of(text) if text else "table"
    if kind not in layout.formats:
        wanted = " or ".join(_FORMATS[name] for name in layout.formats)
        raise FatalError("wrong-format", f"The file is {_FORMATS[kind]}; this profile reads {wanted}.", file.name)
    return text, kind


def rdf_syntax(file: Input) -> RdfSyntax | None:
    """The syntax of RDF that the file starts as, if any."""
    try:
        start = "" if is_workbook(file) else _start(decoded(file))
    except FatalError:
        return None
    return next((syntax for syntax, opening in _RDF_SYNTAXES.items() if opening.match(start)), None)


def _start(text: Text) -> str:
    with text.open() as stream:
        return stream.read(_SAMPLE).lstrip(" \t\r\n\ufeff\x1e")


def _format_of(text: Text) -> str:
    start = _start(text)
    if not start:
        raise FatalError("empty-file", "The file is empty.", text.file.name)
    opens_json = start[0] == "{" or (start[0] == "[" and start[1:].lstrip()[:1] in '{["]/')
    if opens_json or start.startswith("//") or (start[0] == "[" and ".json" in text.file.name.lower()):
        return "json"
    declares_xml = "<?xml " in start[:_LATEST_DECLARATION] and "\t" not in start.partition("<?xml ")[0]
    return "xml" if start[0] == "<" or declares_xml else "table"
