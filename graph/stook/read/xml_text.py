"""XML read one element of interest at a time, with the defects that real feeds have repaired.

Namespaces are resolved here, not by expat, which would refuse a prefix that a feed forgot to declare.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from xml.parsers import expat

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import KIB
from stook.read.content import too_large
from stook.read.encoding import Text

_CHUNK = 64 * KIB
_LONGEST_PREAMBLE = 4 * KIB
_LONGEST_REFERENCE = 12
_MOST_REMARKS_IN_A_CHUNK = 100
# Every element within inherits it.
_LONGEST_LANGUAGE = 100
_START = re.compile(r"<\?xml\s[^>]*\?>")
_CONTROL = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    "|&#(?:x0*(?:[0-8bBcCeEfF]|1[0-9A-Fa-f]|[Ff]{3}[EeFf])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]|6553[45]));"
)
# Vocabularies are known by a piece of their namespace, as feeds get the rest wrong.
_VOCABULARIES = {
    "purl.org/dc/elements": "dc",
    "purl.org/dc/terms": "dcterms",
    "datacite.org": "datacite",
    "oaire": "oaire",
    "europeana.eu/schemas/edm": "edm",
    "22-rdf-syntax-ns": "rdf",
    "skos/core": "skos",
    "XMLSchema-instance": "xsi",
    "openarchives.org/ore": "ore",
    "w3.org/1999/xhtml": "",
    "openarchives.org/OAI/2.0": "",
}
_INLINE = {"i", "b", "em", "strong", "sub", "sup", "span", "p", "a", "italic"}
_WELL_KNOWN = {*_VOCABULARIES.values(), "oai", "oai_dc", "oai_qdc", "qdc", "dct"}


@dataclass(slots=True)
class Element:
    written: str
    """The name as the file has it."""
    name: str
    """The name under the usual prefix of its vocabulary."""
    local: str
    line: int
    attributes: dict[str, str]
    """By their local names."""
    text: str = ""
    children: list["Element"] = field(default_factory=list)
    size: int = 0

    def child(self, local: str) -> "Element | None":
        return next((child for child in self.children if child.local == local), None)

    def text_of(self, local: str) -> str:
        child = self.child(local)
        return child.text.strip() if child else ""


@dataclass(slots=True)
class _Prose:
    pieces: list[str]
    has_words: bool = False

    def add(self, text: str) -> None:
        self.pieces.append(text)
        if not self.has_words:
            self.has_words = bool(text.strip())


def elements(text: Text, wanted: Callable[[str, int], bool]) -> Iterator[Element | Finding]:
    """The outermost elements that are wanted, by local name and depth, each whole. A cut-off file is fatal."""
    builder = _Builder(text, wanted)
    with text.open() as stream:
        chunk, line = builder.without_preamble(stream.read(_CHUNK)), 1
        while True:
            # expat scans an unfinished tag anew with each chunk, so the chunks grow with the record.
            following = stream.read(max(_CHUNK, builder.pending))
            # A character reference must not be cut in two.
            if following and (cut := chunk.rfind("&", -_LONGEST_REFERENCE)) > 0:
                chunk, following = chunk[:cut], chunk[cut:] + following
            yield from builder.feed(chunk, line, last=not following)
            if not following:
                return
            chunk, line = following, line + chunk.count("\n")


class _Builder:
    def __init__(self, text: Text, wanted: Callable[[str, int], bool]) -> None:
        self._file, self._wanted = text.file, wanted
        self._ready: list[Element | Finding] = [text.guess] if text.guess else []
        self._open: list[Element] = []
        self._prose: list[_Prose] = []
        """The text so far of each open element."""
        self._scopes: list[tuple[dict[str, str], str | None]] = [({"xml": "xml", "": ""}, None)]
        self._undeclared: set[str] = set()
        self._fed = self._record_start = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    def without_preamble(self, start: str) -> str:
        declaration = _START.search(start[:_LONGEST_PREAMBLE])
        at = declaration.start() if declaration else len(start) - len(start.lstrip("\ufeff"))
        if declaration and at:
            self._remark("text-before-declaration", "Text before the XML declaration was skipped.", 1)
        end = declaration.end() if declaration else at
        skipped_line_ends = re.sub(r"[^\n]", "", start[:end])
        return skipped_line_ends + start[end:]

    def feed(self, chunk: str, line: int, last: bool) -> Iterator[Element | Finding]:
        lines = {
            line + chunk.count("\n", 0, match.start())
            for match in islice(_CONTROL.finditer(chunk), _MOST_REMARKS_IN_A_CHUNK)
        }
        for number in sorted(lines):
            self._remark("control-character", "A control character was replaced by a space.", number)
        data = (_CONTROL.sub(" ", chunk) if lines else chunk).encode()
        try:
            self._parser.Parse(data, last)
        except expat.ExpatError as error:
            if expat.ErrorString(error.code) == expat.errors.XML_ERROR_NO_MEMORY:
                raise MemoryError from None
            yield from self._ready
            raise self._broken(error) from None
        self._fed += len(data)
        if self.pending > self._file.limits.max_record_characters:
            raise too_large(self._file, "max_record_characters", "The record's length", self._line)
        ready, self._ready = self._ready, []
        yield from ready

    @property
    def pending(self) -> int:
        """The bytes that were fed since the record began."""
        return self._fed - self._record_start

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber

    def _start(self, written: str, attributes: dict[str, str]) -> None:
        prefixes, language = self._scopes[-1]
        own: dict[str, str] = {}
        if attributes:
            declared = {key[6:]: _vocabulary(key[6:], iri) for key, iri in attributes.items() if key[:5] == "xmlns"}
            prefixes = prefixes | declared if declared else prefixes
            if len(prefixes) > self._file.limits.max_columns:
                raise too_large(self._file, "max_columns", "The number of namespace prefixes", self._line)
            language = attributes.get("xml:lang", language)
            if language and len(language) > _LONGEST_LANGUAGE:
                self._remark("not-recognised", f"xml:lang {quoted(language)} is no language; left out.", self._line)
                language = None
            own = {self._resolved(key, prefixes)[1]: value for key, value in attributes.items() if key[:5] != "xmlns"}
        self._scopes.append((prefixes, language))
        if len(self._scopes) > self._file.limits.max_nesting:
            raise too_large(self._file, "max_nesting", "The depth of nesting", self._line)
        vocabulary, local = self._resolved(written, prefixes)
        if not self._open:
            self._record_start = self._parser.CurrentByteIndex
            if not self._wanted(local, len(self._scopes) - 2):
                return
        if language:
            own["lang"] = language
        element = Element(written, f"{vocabulary}:{local}" if vocabulary else local, local, self._line, own)
        if self._open:
            self._open[-1].children.append(element)
        self._open.append(element)
        self._prose.append(_Prose([]))

    def _text(self, text: str) -> None:
        if self._open:
            self._prose[-1].add(text)

    def _end(self, written: str) -> None:
        self._scopes.pop()
        if not self._open:
            return
        element = self._open.pop()
        element.text = "".join(self._prose.pop().pieces)
        if not self._open:
            element.size = self._parser.CurrentByteIndex - self._record_start
            self._ready.append(element)
        elif self._prose[-1].has_words or element.local in _INLINE:
            # Markup within prose, such as <i> in a title, is part of its text.
            self._prose[-1].add(element.text)

    def _resolved(self, written: str, prefixes: dict[str, str]) -> tuple[str, str]:
        prefix, _, local = written.rpartition(":")
        if prefix in prefixes:
            return prefixes[prefix], local
        if prefix not in self._undeclared:
            self._undeclared.add(prefix)
            outcome = "its usual meaning was taken" if prefix in _WELL_KNOWN else "what it names was not read"
            self._remark("undeclared-prefix", f"The prefix {prefix}: is not declared; {outcome}.", self._line)
        return "dcterms" if prefix == "dct" else prefix, local

    def _refuse_entity(self, name: str, *_: object) -> None:
        message = f"The XML uses the entity {name}. Entities are never expanded: write its text instead."
        raise FatalError("broken-xml", message, self._file.name, self._line)

    def _broken(self, error: expat.ExpatError) -> FatalError:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            cause = "the file is cut off"
        message = f"The XML is broken at line {error.lineno}, column {error.offset + 1}: {cause}."
        return FatalError("broken-xml", message, self._file.name, error.lineno)

    def _remark(self, code: str, message: str, line: int) -> None:
        self._ready.append(Finding(Level.MESSAGE, code, message, self._file.name, line))


@lru_cache(maxsize=256)
def _vocabulary(prefix: str, iri: str) -> str:
    return next((usual for piece, usual in _VOCABULARIES.items() if piece in iri), prefix)
