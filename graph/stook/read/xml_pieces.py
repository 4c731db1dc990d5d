"""Cuts XML that a parser has refused into sound pieces, finding the records by their tags alone.

Damage then stays within its record. The elements around the records must all close, so a cut-off file is still fatal.
"""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.read.content import too_large
from stook.read.records import Input
from stook.read.xml_repair import (
    PHP_WARNING,
    TAG,
    BeyondRepairError,
    is_html,
    is_sound,
    line_ends,
    repaired,
    repaired_tag,
)

BEYOND_REPAIR = "stook-beyond-repair"
"""An attribute of the empty element that stands in for a record which cannot be read."""

_TAG_OR_COMMENT = re.compile(rf"{TAG}|<!--|<!ENTITY|<\?xml-[^<>]*+>")
_COMMENT_SIGN = re.compile("<!--|-->")
_ANY_PREFIX = r"(?:[\w.-]++:)?"
_HEADER = rf"\s*+<{_ANY_PREFIX}header[\s>]"
_TAG_AND_NEXT = re.compile(r"<[^<]*+<[^<>]*+[<>]")
_OAI_RECORD = re.compile(rf"<[^<>]*+>{_HEADER}")
_IDENTIFIER = re.compile(rf"<{_ANY_PREFIX}identifier>([^<]*+)</")
_END_OF_HEADER = re.compile(rf"</{_ANY_PREFIX}header|<{_ANY_PREFIX}metadata")
# These parts of an OAI-PMH reply are no records, and it cannot be understood without them.
_INDISPENSABLE = ("resumptionToken", "error", "Identify", "ListSets", "set", "metadataFormat")


def broken(file: Input, line: int, cause: str) -> FatalError:
    return FatalError("broken-xml", f"The XML is broken at line {line}: {cause}.", file.name, line)


def entity_refused(file: Input, line: int) -> FatalError:
    message = "The XML declares an entity. Entities are never expanded: write its text instead."
    return FatalError("broken-xml", message, file.name, line)


@dataclass
class Window:
    """The text that is still to be cut, of which only as much is held as a search needs."""

    file: Input
    chunks: Iterator[str]
    line: int
    _text: str = ""
    _position: int = 0

    def find(self, pattern: re.Pattern[str], skip: int = 0) -> tuple[re.Match[str], int] | None:
        """The next match that is at least `skip` characters ahead, and how far ahead it is."""
        while not (match := pattern.search(self._text, self._position + skip)):
            if not self._widen():
                return None
        return match, match.start() - self._position

    def ahead(self, size: int | None = None) -> str:
        return self._text[self._position : None if size is None else self._position + size]

    def take(self, size: int | None = None) -> str:
        taken = self.ahead(size)
        self._position += len(taken)
        self.line += taken.count("\n")
        return taken

    def _widen(self) -> bool:
        """Doubles what is held, so that searching it again stays linear."""
        held, more, size = self.ahead(), [], 0
        if len(held) > self.file.limits.max_record_characters:
            raise too_large(self.file, "max_record_characters", "The record's length", self.line)
        for chunk in self.chunks:
            more.append(chunk)
            size += len(chunk)
            if size > len(held):
                break
        self._text, self._position = held + "".join(more), 0
        return size > 0


@dataclass
class Cutter:
    window: Window
    wanted: Callable[[str, int], bool]
    around: list[str]
    """The names of the open elements, none of which is a record."""
    on_stray_text: Callable[[str], None]
    _has_ended: bool = False

    def pieces(self) -> Iterator[str | Finding]:
        """Sound XML with the lines of the original, and before each piece what was done to it."""
        window = self.window
        while found := window.find(_TAG_OR_COMMENT):
            markup, distance = found
            yield from self._skipped(distance)
            if markup["name"]:
                yield from self._tag(markup)
            elif markup[0] == "<!ENTITY":
                raise entity_refused(window.file, window.line)
            elif markup[0] == "<!--":
                yield from self._comment()
            else:
                yield line_ends(window.take(len(markup[0])))
        yield from self._skipped(None)
        if not self._has_ended:
            raise broken(window.file, window.line, "the file is cut off, or is not XML")

    def _skipped(self, size: int | None) -> Iterator[str | Finding]:
        """Text between records says nothing, and is remarked on only where it is damaged."""
        line, text = self.window.line, self.window.take(size)
        if len(self.around) > 1:
            self.on_stray_text(text.encode(errors="replace").decode())
        if text.strip() and not (self.around and is_sound(text) and not PHP_WARNING.search(text)):
            blank = text[: len(text) - len(text.lstrip())]
            yield self._left_out(text.strip(), line + blank.count("\n"))
        yield line_ends(text)

    def _comment(self) -> Iterator[str | Finding]:
        found = self.window.find(_COMMENT_SIGN, skip=len("<!--"))
        if found and found[0][0] == "-->":
            yield line_ends(self.window.take(found[1] + len("-->")))
        else:
            yield from self._skipped(len("<!--"))

    def _tag(self, tag: re.Match[str]) -> Iterator[str | Finding]:
        window, name, line = self.window, tag["name"], self.window.line
        is_record = not tag["slash"] and self.wanted(name.rpartition(":")[2], len(self.around))
        if tag["slash"] and name in self.around:
            yield from self._closed(name)
            yield line_ends(window.take(len(tag[0])))
        elif is_html(name) and not is_record:
            if not tag["slash"] and name.lower() != "b":
                yield self._left_out(tag[0], line)
            yield line_ends(window.take(len(tag[0])))
            return
        elif tag["slash"]:
            raise broken(window.file, line, f"{quoted(tag[0])} closes no element")
        elif self._has_ended:
            raise broken(window.file, line, f"{quoted(tag[0])} follows the end of the document")
        elif is_record:
            yield from self._record(tag)
        else:
            yield self._opened(tag)
        self._has_ended = not self.around

    def _opened(self, tag: re.Match[str]) -> str:
        try:
            sound = repaired_tag(tag)
        except BeyondRepairError as error:
            raise broken(self.window.file, self.window.line, str(error)) from None
        self.window.take(len(tag[0]))
        if not tag["empty"]:
            self.around.append(tag["name"])
        return sound.encode(errors="replace").decode()

    def _closed(self, name: str) -> Iterator[str | Finding]:
        """A list of OAI-PMH that reaches its end tag is whole, whatever was left open between its records."""
        file, line = self.window.file, self.window.line
        while (innermost := self.around.pop()) != name:
            if not (is_html(innermost) or name.rpartition(":")[2] == "ListRecords"):
                raise broken(file, line, f"the element {innermost} is never closed")
            message = f"The element {innermost} was left open between the records; it was taken to end here."
            yield Finding(Level.MESSAGE, "line-skipped", message, file.name, line)
            yield f"</{innermost}>"
        yield f"</{name}>"

    def _record(self, tag: re.Match[str]) -> Iterator[str | Finding]:
        file, name, line = self.window.file, tag["name"], self.window.line
        size, is_closed = (len(tag[0]), True) if tag["empty"] else self._extent(tag)
        text = self.window.take(size)
        try:
            if not is_closed:
                raise BeyondRepairError(0, "it breaks off")
            sound, notes = repaired(text)
        except BeyondRepairError as error:
            if name.rpartition(":")[2] in _INDISPENSABLE:
                raise broken(file, line + error.offset, str(error)) from None
            header, identifier = _header(text)
            # What broke one record off may have taken others with it, so the damage is not put down to one key.
            key = identifier if is_closed else None
            message = f"The record cannot be read, as {error}."
            yield Finding(Level.ERROR, "damaged-record", message, file=file.name, line=line + error.offset, record=key)
            yield f'<{name} {BEYOND_REPAIR}="">{header}{line_ends(text)}</{name}>'
        else:
            for note in notes:
                yield Finding(Level.MESSAGE, note.code, note.message, file.name, line + note.offset)
            yield sound

    def _extent(self, tag: re.Match[str]) -> tuple[int, bool]:
        """The length of the record that begins here, and whether it ends with its own end tag."""
        window, name = self.window, tag["name"]
        start = window.find(_TAG_AND_NEXT)
        has_header = bool(start and _OAI_RECORD.match(start[0][0]))
        parent = next((each for each in reversed(self.around) if not is_html(each)), None)
        found = window.find(_boundary(name, parent, has_header), skip=len(tag[0]))
        text = window.ahead(found[1] + len(found[0]["own_end"] or "")) if found else window.ahead()
        ends = [match.end() for match in re.finditer(rf"</{re.escape(name)}\s*>", text)]
        if ends:
            return ends[-1], True
        if not found:
            raise broken(window.file, window.line + text.count("\n"), "the file is cut off")
        return len(text), False

    def _left_out(self, text: str, line: int) -> Finding:
        shown = quoted(text.encode(errors="replace").decode())
        message = f"{shown} stands outside the records, and was left out."
        return Finding(Level.MESSAGE, "line-skipped", message, self.window.file.name, line)


@lru_cache(maxsize=64)
def _boundary(name: str, parent: str | None, has_header: bool) -> re.Pattern[str]:
    """What shows that a record is over. One of OAI-PMH may hold another element of its name, as in MARC."""
    own = re.escape(name)
    if has_header:
        signs = [rf"(?P<own_end></{own}\s*>)\s*+<{own}[\s>]", rf"<{own}(?:\s[^<>]*+)?>{_HEADER}"]
    else:
        signs = [rf"(?P<own_end></{own}\s*>)", rf"<{own}[\s>]"]
    if parent:
        signs += [rf"</{re.escape(parent)}\s*>", rf"<{_ANY_PREFIX}resumptionToken[\s/>]"]
    return re.compile("|".join(signs))


def _header(record: str) -> tuple[str, str | None]:
    """Of a record that is beyond repair, a header with its OAI identifier, and that identifier."""
    end = _END_OF_HEADER.search(record)
    found = _IDENTIFIER.search(record, 0, end.start()) if end and _OAI_RECORD.match(record) else None
    identifier = found[1].strip() if found else ""
    if not identifier or "\n" in identifier or not is_sound(identifier):
        return "", None
    return f"<header><identifier>{identifier}</identifier></header>", html.unescape(identifier)
