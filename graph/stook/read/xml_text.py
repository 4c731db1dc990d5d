"""XML read one element of interest at a time, with the defects that real feeds have repaired.

Sound XML goes straight through expat. From the first damage on, the text is cut into records, each repaired alone.
Namespaces are resolved here, not by expat, which would refuse a prefix that a feed forgot to declare.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from typing import IO, NamedTuple
from xml.parsers import expat

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import KIB
from stook.read.content import too_large
from stook.read.encoding import Text
from stook.read.xml_controls import without_controls
from stook.read.xml_pieces import Cutter, Window, broken, entity_refused
from stook.read.xml_repair import is_block, is_html, line_ends

_CHUNK = 64 * KIB
_LONGEST_PREAMBLE = 4 * KIB
_LONGEST_REFERENCE = 12
# Every element within inherits it.
_LONGEST_LANGUAGE = 100
_START = re.compile(r"<\?xml\s[^>]*\?>")
# Where this comes first, the document has begun, and the declaration is that of a record within it.
_ROOT = re.compile(r"<(?:OAI-PMH|ListRecords|record|metadata)[\s>]|\sxmlns[:=]")
_PHP_SIGN = re.compile(rb"\.php(?:</b>)? on line ")
_LONGEST_PHP_SIGN = len(".php</b> on line ")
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
    is_at_a_break: bool = False

    def add_block(self, text: str) -> None:
        """A paragraph, or the like, whose words must not run into those around it."""
        self.is_at_a_break = True
        self.add(text)
        self.is_at_a_break = True

    def add(self, text: str) -> None:
        if not text:
            return
        if self.is_at_a_break and self.has_words and not (text[0].isspace() or self.pieces[-1][-1].isspace()):
            self.pieces.append(" ")
        self.is_at_a_break = False
        self.pieces.append(text)
        if not self.has_words:
            self.has_words = bool(text.strip())


class _DamageError(Exception):
    """The parser cannot go on, or has been misled."""


class _Scope(NamedTuple):
    """What an open element hands down to those within it."""

    prefixes: dict[str, str]
    language: str | None


@dataclass(slots=True)
class _Checkpoint:
    """The last start tag that is not within a record. After damage, reading is taken up again from there."""

    byte: int
    line: int
    around: list[str]
    scopes: list[_Scope]
    is_delivered: bool = False
    """Whether it begins a record that has been read whole."""


def elements(
    text: Text, wanted: Callable[[str, int], bool], on_stray_text: Callable[[str], None] = lambda text: None
) -> Iterator[Element | Finding]:
    """The outermost elements that are wanted, by local name and depth, each whole. A cut-off file is fatal.

    One that is beyond repair comes empty but for its OAI header, after an error with the code `damaged-record`.
    `on_stray_text` is given the text that is within a child of the root, and in no wanted element.
    """
    builder = _Builder(text, wanted, on_stray_text)
    with text.open(newline=None) as stream:
        chunks = _chunks(stream, builder)
        try:
            yield from _as_written(chunks, builder)
        except _DamageError:
            rest, checkpoint = builder.rewind()
            window = Window(text.file, chain([rest], chunks), checkpoint.line)
            yield from _in_pieces(Cutter(window, wanted, list(checkpoint.around), on_stray_text), builder)


def _as_written(chunks: Iterator[str], builder: "_Builder") -> Iterator[Element | Finding]:
    for chunk in chunks:
        builder.feed(chunk)
        yield from builder.take_ready()
    builder.feed("", last=True)
    yield from builder.take_ready()


def _in_pieces(cutter: Cutter, builder: "_Builder") -> Iterator[Element | Finding]:
    yield from builder.take_ready()
    for piece in cutter.pieces():
        if isinstance(piece, Finding):
            yield piece
        else:
            builder.feed_repaired(piece)
            yield from builder.take_ready()
    builder.feed_repaired("", last=True)
    yield from builder.take_ready()


def _chunks(stream: IO[str], builder: "_Builder") -> Iterator[str]:
    """The text after the declaration, without control characters."""
    chunk, line = builder.without_preamble(stream.read(_CHUNK)), 1
    while True:
        # expat scans an unfinished tag anew with each chunk, so the chunks grow with the record.
        following = stream.read(max(_CHUNK, builder.pending))
        # A character reference must not be cut in two.
        if following and (cut := chunk.rfind("&", -_LONGEST_REFERENCE)) > 0:
            chunk, following = chunk[:cut], chunk[cut:] + following
        yield builder.without_controls(chunk, line)
        if not following:
            return
        chunk, line = following, line + chunk.count("\n")


class _Builder:
    def __init__(self, text: Text, wanted: Callable[[str, int], bool], on_stray_text: Callable[[str], None]) -> None:
        self._file, self._wanted, self._on_stray_text = text.file, wanted, on_stray_text
        self._ready: list[Element | Finding] = [text.guess] if text.guess else []
        self._around: list[str] = []
        """The names of the open elements that hold the records."""
        self._open: list[Element] = []
        self._prose: list[_Prose] = []
        """The text so far of each open element."""
        self._scopes = [_Scope({"xml": "xml", "": ""}, None)]
        self._undeclared: set[str] = set()
        self._checkpoint = _Checkpoint(0, 1, [], list(self._scopes))
        self._recent = bytearray()
        """What was fed since the checkpoint, until there is damage."""
        self._fed = self._lines_above = self._section_start = 0
        self._skips_a_record = False
        self._parser = self._new_parser("")
        self._parser.CommentHandler = self._require_no_end_tag
        self._parser.ProcessingInstructionHandler = lambda target, content: self._require_no_end_tag(content)
        self._parser.StartCdataSectionHandler = self._start_section
        self._parser.EndCdataSectionHandler = self._end_section

    def without_preamble(self, start: str) -> str:
        declaration = _START.search(start[:_LONGEST_PREAMBLE])
        if declaration and _ROOT.search(start, 0, declaration.start()):
            declaration = None
        at = declaration.start() if declaration else len(start) - len(start.lstrip("\ufeff"))
        if declaration and at:
            self._remark("text-before-declaration", "Text before the XML declaration was skipped.", 1)
        end = declaration.end() if declaration else at
        return line_ends(start[:end]) + start[end:]

    def without_controls(self, chunk: str, line: int) -> str:
        mended, notes = without_controls(chunk)
        for offset, message in notes:
            self._remark("control-character", message, line + offset)
        return mended

    def feed(self, chunk: str, last: bool = False) -> None:
        data = chunk.encode(errors="surrogatepass")
        del self._recent[: len(self._recent) - self.pending]
        searched = max(len(self._recent) - _LONGEST_PHP_SIGN, 0)
        self._recent += data
        self._fed += len(data)
        # PHP's warnings are often well-formed, and would pass for a record's text.
        if _PHP_SIGN.search(self._recent, searched):
            raise _DamageError
        try:
            self._parse(data, last)
        except expat.ExpatError:
            raise _DamageError from None
        except FatalError as error:
            # Tags that are never closed make a record seem too deep.
            if error.finding.code == "over-limit" and self._open:
                raise _DamageError from None
            raise
        if self.pending > self._file.limits.max_record_characters:
            raise _DamageError

    def rewind(self) -> tuple[str, _Checkpoint]:
        """Goes back to the checkpoint with a new parser. Returns the text from there that was fed already."""
        checkpoint = self._checkpoint
        rest = self._recent[len(self._recent) - self.pending :].decode(errors="surrogatepass")
        self._recent.clear()
        self._around, self._scopes = list(checkpoint.around), list(checkpoint.scopes)
        self._open, self._prose = [], []
        self._fed, self._lines_above, self._skips_a_record = 0, checkpoint.line - 1, checkpoint.is_delivered
        self._parser = self._new_parser("".join(f"<{name}>" for name in checkpoint.around))
        return rest, checkpoint

    def feed_repaired(self, piece: str, last: bool = False) -> None:
        try:
            self._parse(piece.encode(), last)
        except expat.ExpatError as error:
            raise broken(self._file, self._lines_above + error.lineno, expat.ErrorString(error.code)) from None

    def take_ready(self) -> list[Element | Finding]:
        ready, self._ready = self._ready, []
        return ready

    @property
    def pending(self) -> int:
        """The bytes that were fed since the checkpoint."""
        return self._fed - self._checkpoint.byte

    @property
    def _line(self) -> int:
        return self._lines_above + self._parser.CurrentLineNumber

    def _new_parser(self, start_tags: str) -> expat.XMLParserType:
        parser = expat.ParserCreate("utf-8")
        parser.Parse(start_tags.encode())
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler, parser.SkippedEntityHandler = self._refuse_entity, self._unknown_entity
        return parser

    def _parse(self, data: bytes, last: bool) -> None:
        try:
            self._parser.Parse(data, last)
        except expat.ExpatError as error:
            if expat.ErrorString(error.code) == expat.errors.XML_ERROR_NO_MEMORY:
                raise MemoryError from None
            raise

    def _start(self, written: str, attributes: dict[str, str]) -> None:
        if not self._open:
            position = self._parser.CurrentByteIndex
            self._checkpoint = _Checkpoint(position, self._line, list(self._around), list(self._scopes))
        scope = self._scopes[-1]
        prefixes, language = scope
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
            scope = _Scope(prefixes, language)
        self._scopes.append(scope)
        if len(self._scopes) > self._file.limits.max_nesting:
            raise too_large(self._file, "max_nesting", "The depth of nesting", self._line)
        vocabulary, local = self._resolved(written, prefixes)
        if not (self._open or self._wanted(local, len(self._around))):
            self._around.append(written)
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
        elif len(self._around) > 1:
            self._on_stray_text(text)

    def _end(self, written: str) -> None:
        self._scopes.pop()
        if not self._open:
            self._around.pop()
            return
        element = self._open.pop()
        element.text = "".join(self._prose.pop().pieces)
        if not self._open:
            element.size = self._parser.CurrentByteIndex - self._checkpoint.byte
            if not self._skips_a_record:
                self._ready.append(element)
            self._checkpoint.is_delivered, self._skips_a_record = True, False
        elif is_block(element.local) and (_is_markup(element) or element.local == "p"):
            self._prose[-1].add_block(element.text)
        elif self._prose[-1].has_words or element.local in _INLINE or _is_markup(element):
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

    def _start_section(self) -> None:
        self._section_start = len(self._prose[-1].pieces) if self._open else 0

    def _end_section(self) -> None:
        if self._open:
            self._require_no_end_tag("".join(self._prose[-1].pieces[self._section_start :]))

    def _require_no_end_tag(self, content: str) -> None:
        """A comment or CDATA section that was left open runs on to the end of a later one, over whole records."""
        if self._open:
            name = self._open[-1].written
            before, end_tag, _ = content.partition(f"</{name}>")
            if end_tag and f"<{name}" not in before:
                raise _DamageError

    def _refuse_entity(self, *_: object) -> None:
        raise entity_refused(self._file, self._line)

    def _unknown_entity(self, *_: object) -> None:
        raise _DamageError

    def _remark(self, code: str, message: str, line: int) -> None:
        self._ready.append(Finding(Level.MESSAGE, code, message, self._file.name, line))


def _is_markup(element: Element) -> bool:
    """Whether it is HTML that holds text to be shown."""
    is_of_a_vocabulary = ":" in element.written and element.name != element.local
    return not is_of_a_vocabulary and is_html(element.local) and element.local.lower() != "script"


@lru_cache(maxsize=256)
def _vocabulary(prefix: str, iri: str) -> str:
    return next((usual for piece, usual in _VOCABULARIES.items() if piece in iri), prefix)
