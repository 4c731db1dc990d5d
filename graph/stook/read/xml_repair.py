"""Makes sound XML of one damaged record, where it is clear what was meant. Every line keeps its number."""

import re
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from html.entities import html5
from typing import NamedTuple
from xml.parsers import expat

from stook.model.findings import quoted
from stook.read.western import WESTERN, accented_words, are_western, may_be_western

_NAME = r"[^\W\d][\w.-]*+(?::[^\W\d][\w.-]*+)?+"
_VALUE = r"""(?:"[^"<]*+"|'[^'<]*+'|(?:[^\s"'<>/]|/(?!>))++)"""
TAG = rf"<(?P<slash>/?)(?P<name>{_NAME})(?P<attributes>(?:\s*+{_NAME}\s*+=\s*+{_VALUE})*+\s*+)(?P<empty>/?)>"
"""A tag, perhaps with attributes as HTML allows them. It holds no second `<`, which keeps every search linear."""

PHP_WARNING = re.compile(
    r"(?:<br ?/?>\n)?(?:<b>|^(?:PHP )?)(?:Warning|Notice|Deprecated|Strict Standards|Fatal error)(?:</b>)?: "
    r"[^\n]{1,1000}?\.php(?:</b>)? on line (?:<b>)?\d+(?:</b>)?(?:<br ?/?>)?",
    re.MULTILINE,
)

_HTML_WITHIN_A_LINE = "a b big cite em font i italic o:p s small span strike strong sub sup tt u wbr"
_HTML_BETWEEN_LINES = (
    "blockquote body br center dd div dl dt h1 h2 h3 h4 h5 h6 hr html img li ol p pre script table tbody td th thead "
    "tr ul"
)
_INLINE = frozenset(_HTML_WITHIN_A_LINE.split())
_BLOCKS = frozenset(_HTML_BETWEEN_LINES.split())
_HTML = _INLINE | _BLOCKS

_MARKUP = re.compile(
    rf"{TAG}"
    r"|(?P<cdata><!\[CDATA\[(?:(?!<!\[CDATA\[|\]\]>).)*+\]\]>)"
    r"|(?P<unclosed_cdata><!\[CDATA\[)"
    r"|(?P<comment><!--(?:(?!<!--|-->).)*+-->)"
    r"|(?P<declaration>\ufeff?<\?(?i:xml)\s[^<>]*+>|<!(?i:DOCTYPE)[^<>\[]*+>)"
    r"|(?P<instruction><\?[^<>]*\?>)"
    r"|(?P<broken_tag></?[^\W\d][\w.-]*+:[^\W\d][\w.-]*+(?=[\s<]))",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(rf"(\s*+)({_NAME})(\s*+=\s*+)({_VALUE})")
_SPECIAL = re.compile(r"(?P<numbers>(?:&#(?:[0-9]{1,12}|[xX][0-9A-Fa-f]{1,12});)++)|&(?P<entity>\w{1,40});|&|<|\]\]>")
_NUMBER = re.compile(r"&#([xX]?)(\w+);")
_NO_CHARACTER = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_XML_ENTITIES = ("amp", "lt", "gt", "quot", "apos")
# Bytes that could not be decoded are carried as lone surrogates.
_BAD_BYTE = re.compile("[\udc80-\udcff]")
_WORD_WITH_BAD_BYTES = re.compile(r"(?<![^\s<>\"=])[^\s<>\"=\udc80-\udcff]*+[\udc80-\udcff][^\s<>\"=]*+")
_MOST_NOTES = 20


class Note(NamedTuple):
    offset: int
    """The number of lines above it, within the record."""
    message: str
    code: str = "damaged-record"


class BeyondRepairError(Exception):
    def __init__(self, offset: int, cause: str) -> None:
        super().__init__(cause)
        self.offset = offset


def is_html(name: str) -> bool:
    return name.lower() in _HTML


def is_block(name: str) -> bool:
    return name.lower() in _BLOCKS


def line_ends(text: str) -> str:
    """What takes the place of text that is left out."""
    return re.sub(r"[^\n]+", "", text)


def is_sound(xml: str) -> bool:
    return _first_error(xml) is None


def repaired(record: str) -> tuple[str, list[Note]]:
    """The record as sound XML, and what was done to it. Raises BeyondRepairError."""
    repair = _Repair()
    text = repair.with_bytes_read(repair.without_warnings(record))
    # Sound XML may still hold a section that was left open, and is closed by a later one.
    if "<![CDATA[" in text or not is_sound(text):
        text = repair.rewritten(text)
        if error := _first_error(text):
            raise BeyondRepairError(error.lineno - 1, f"its XML is broken ({expat.ErrorString(error.code)})")
    return text, sorted(repair.notes)


def repaired_tag(tag: re.Match[str]) -> str:
    """A start tag that stands outside the records."""
    return _Repair().start_tag(tag)


def _first_error(xml: str) -> expat.ExpatError | None:
    parser = expat.ParserCreate("utf-8")
    try:
        # Within an element, no entity can be declared.
        parser.Parse(f"<_>{xml}</_>".encode(errors="surrogatepass"), True)
    except expat.ExpatError as error:
        return error
    return None


@dataclass(slots=True)
class _OpenTag:
    name: str
    written: str
    offset: int
    index: int
    """Where it stands in the output."""
    is_in_prose: bool
    has_words: bool = False


class _Repair:
    def __init__(self) -> None:
        self.notes: set[Note] = set()
        self._offset = 0
        self._output: list[str] = []
        self._open: list[_OpenTag] = []
        self._open_names: Counter[str] = Counter()

    def without_warnings(self, text: str) -> str:
        return self._replaced(PHP_WARNING, self._without_warning, text) if " on line " in text else text

    def with_bytes_read(self, text: str) -> str:
        return self._replaced(_WORD_WITH_BAD_BYTES, self._as_western, text) if _BAD_BYTE.search(text) else text

    def rewritten(self, text: str) -> str:
        position = 0
        for markup in _MARKUP.finditer(text):
            self._add_text(text[position : markup.start()])
            self._output.append(self._markup(markup))
            self._offset += markup[0].count("\n")
            position = markup.end()
        self._add_text(text[position:])
        return "".join(self._output)

    def start_tag(self, tag: re.Match[str]) -> str:
        values: dict[str, str] = {}

        def attribute(match: re.Match[str]) -> str:
            space, name, equals, written = match.groups()
            value = written.strip(written[0]) if written[0] in "\"'" else written
            if name in values:
                if values[name] != value and not is_html(tag["name"]):
                    raise BeyondRepairError(self._offset, f"the attribute {name} has two values")
                self._note(f"The repeated attribute {name} was left out.")
                return line_ends(match[0])
            values[name] = value
            if value == written or not space:
                self._note(f"The attribute {name} lacks its quotes or a space; they were added.")
            escaped = self._replaced(_SPECIAL, self._special, value).replace('"', "&quot;")
            return f'{space or " "}{name}{equals}"{escaped}"'

        return f"<{tag['name']}{_ATTRIBUTE.sub(attribute, tag['attributes'])}{tag['empty']}>"

    def _replaced(self, pattern: re.Pattern[str], replace: Callable[[re.Match[str]], str], text: str) -> str:
        """Like `pattern.sub`, but each note that `replace` makes gets the line of its match."""
        first_line, position = self._offset, 0

        def at_its_line(match: re.Match[str]) -> str:
            nonlocal position
            self._offset += text.count("\n", position, match.start())
            position = match.start()
            return replace(match)

        result = pattern.sub(at_its_line, text)
        self._offset = first_line
        return result

    def _without_warning(self, match: re.Match[str]) -> str:
        if "Fatal error" in match[0]:
            raise BeyondRepairError(self._offset, "the server failed while it wrote the record")
        self._note("A warning of the server's PHP stands within the record, and was left out.")
        return line_ends(match[0])

    def _as_western(self, match: re.Match[str]) -> str:
        word = match[0].encode(errors="surrogateescape").decode(WESTERN, "replace")
        is_mixed = not _BAD_BYTE.sub("", match[0]).isascii()
        if is_mixed or not (may_be_western(word) and are_western(list(accented_words(word)))):
            shown = quoted(_BAD_BYTE.sub("\ufffd", match[0]))
            raise BeyondRepairError(self._offset, f"{shown} has bytes that are not valid in the file's encoding")
        message = f"Bytes that are not valid in the file's encoding were read as Windows-1252: {quoted(word)}."
        self._note(message, "encoding-guessed")
        return word

    def _add_text(self, text: str) -> None:
        if self._open and text.strip():
            self._open[-1].has_words = True
        self._output.append(self._replaced(_SPECIAL, self._special, text))
        self._offset += text.count("\n")

    def _special(self, match: re.Match[str]) -> str:
        if match["numbers"]:
            return self._characters(match["numbers"])
        if match["entity"] in _XML_ENTITIES:
            return match[0]
        if characters := html5.get(f"{match['entity']};"):
            self._note(f"{match[0]} belongs to HTML, not to XML; it was read as {quoted(characters)}.")
            return _references(characters)
        self._note(f"{quoted(match[0])} is not escaped as XML requires; it was kept as text.")
        return _escaped(match[0])

    def _characters(self, references: str) -> str:
        numbers = [int(digits, 16 if is_hex else 10) for is_hex, digits in _NUMBER.findall(references)]
        text = "".join(chr(number) if number <= sys.maxunicode else "\0" for number in numbers)
        # Java writes a rare character as a reference to each of its halves in UTF-16.
        joined = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        if joined != text:
            self._note("A character was written as two references to its halves; they were joined.")
        if _NO_CHARACTER.search(joined):
            self._note("A reference to a character that does not exist was replaced by a space.")
        return _references(_NO_CHARACTER.sub(" ", joined))

    def _markup(self, markup: re.Match[str]) -> str:
        if markup["name"]:
            return self._close(markup) if markup["slash"] else self._begin(markup)
        if markup["cdata"]:
            return markup[0]
        if markup["broken_tag"]:
            raise BeyondRepairError(self._offset, f"the tag {quoted(markup[0])} is broken")
        if markup["unclosed_cdata"]:
            self._note("A CDATA section is never closed; it was taken to end with its element.")
        elif markup["declaration"]:
            self._note("A declaration stands within the record, and was left out.")
        return line_ends(markup[0])

    def _begin(self, tag: re.Match[str]) -> str:
        name = tag["name"]
        if not tag["empty"]:
            is_in_prose = bool(self._open) and self._open[-1].has_words
            self._open.append(_OpenTag(name, tag[0], self._offset, len(self._output), is_in_prose))
            self._open_names[name] += 1
        return self.start_tag(tag)

    def _close(self, tag: re.Match[str]) -> str:
        name = tag["name"]
        if not self._open_names[name]:
            if not is_html(name):
                raise BeyondRepairError(self._offset, f"{quoted(tag[0])} closes no element")
            return self._without_html(name, tag[0], self._offset)
        while (innermost := self._open.pop()).name != name:
            self._open_names[innermost.name] -= 1
            self._output[innermost.index] = self._unclosed(innermost)
        self._open_names[name] -= 1
        return f"</{name}{line_ends(tag[0])}>"

    def _unclosed(self, tag: _OpenTag) -> str:
        if is_html(tag.name):
            return self._without_html(tag.name, tag.written, tag.offset)
        if ":" in tag.name or not tag.is_in_prose:
            raise BeyondRepairError(tag.offset, f"the element {tag.name} is never closed")
        self._add_note(Note(tag.offset, f"{quoted(tag.written)} is never closed; it was kept as text."))
        return _escaped(tag.written)

    def _without_html(self, name: str, written: str, offset: int) -> str:
        self._add_note(Note(offset, f"The HTML tag {quoted(written)} has no partner, and was left out."))
        return line_ends(written) if name.lower() in _INLINE else f" {line_ends(written)}"

    def _note(self, message: str, code: str = "damaged-record") -> None:
        self._add_note(Note(self._offset, message, code))

    def _add_note(self, note: Note) -> None:
        if len(self.notes) < _MOST_NOTES:
            self.notes.add(note)


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _references(characters: str) -> str:
    return "".join(f"&#{ord(character)};" for character in characters)
