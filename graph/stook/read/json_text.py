"""JSON read one record at a time, each with its line: an array, JSON Lines, or an array in an envelope.

Streaming parsers give no line numbers, so this reads the outer brackets itself and has the standard
library decode each record. Numbers stay as they are spelled: an identifier 1.10 is not 1.1.
"""

import json
import re
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.model.limits import KIB
from stook.model.values import Json, JsonObject
from stook.read.content import too_large
from stook.read.records import Input

_CHUNK = 256 * KIB
_SPACE = re.compile(r"[ \t\r\n\ufeff\x1a\x1e]*")
_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"|[\[\]{}]')
_COMMENTS_AND_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|//[^\n]*|[\[\]{}]')
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}
_LONGEST_TOKEN = 12
"""An escaped pair of surrogates. A token that is nearer than this to the end of the window may be cut."""


class Value(NamedTuple):
    line: int
    data: Json
    text: str
    around: JsonObject | None = None
    """The other members of the envelope that holds it. Those that follow it are added as they are read."""


class Repeated(dict[str, Json]):
    """An object that gives one key two different values."""

    key = ""


def _object(pairs: list[tuple[str, Json]]) -> JsonObject:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] != value:
                repeated = Repeated(found)
                repeated.key = key
                return repeated
    return found


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object, parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False
)


def json_values(stream: IO[str], file: Input, envelopes: Sequence[str] = ()) -> Iterator[Value | Finding]:
    cursor = _Cursor(stream, file)
    paths = [tuple(path.split(".")) for path in envelopes]
    while cursor.peek():
        # JSON Lines that do not start with an envelope hold none, and looking would read each line twice.
        if paths and cursor.peek() == "{" and not cursor.has_member({path[0] for path in paths}):
            paths = []
        for value in _top_level(cursor, paths):
            yield from cursor.take_remarks()
            yield value
    yield from cursor.take_remarks()


def _top_level(cursor: "_Cursor", paths: list[tuple[str, ...]]) -> Iterator[Value]:
    if cursor.peek() == "[":
        yield from _array(cursor)
    elif cursor.peek() == "{" and paths and cursor.has_member({path[0] for path in paths}):
        yield from _envelope(cursor, paths)
    elif cursor.peek() == "{":
        yield cursor.value()
    else:
        raise cursor.broken("Expecting '[' or '{'")


def _array(cursor: "_Cursor") -> Iterator[Value]:
    cursor.expect("[")
    while cursor.peek() != "]":
        yield cursor.value()
        if cursor.peek() != "]":
            cursor.expect(",")
            if cursor.peek() == "]":
                raise cursor.broken("Expecting a value after the comma")
    cursor.expect("]")


def _envelope(cursor: "_Cursor", paths: list[tuple[str, ...]]) -> Iterator[Value]:
    around: JsonObject = {}
    cursor.expect("{")
    while cursor.peek() != "}":
        key = cursor.key()
        below = [path[1:] for path in paths if path[0] == key]
        if not below or cursor.peek() not in "[{":
            around[key] = cursor.value().data
        else:
            for value in _top_level(cursor, [path for path in below if path]):
                yield value if value.around is not None else value._replace(around=around)
        if cursor.peek() != "}":
            cursor.expect(",")
    cursor.expect("}")


class _Cursor:
    """A position in a window of the text."""

    def __init__(self, stream: IO[str], file: Input) -> None:
        self._stream, self._file = stream, file
        self._text, self._at = "", 0
        self._line, self._column = 1, 1
        self._held: int | None = None
        self._remarks: list[Finding] = []
        self._last_comment_line = 0

    def take_remarks(self) -> list[Finding]:
        remarks, self._remarks = self._remarks, []
        return remarks

    def peek(self) -> str:
        """The next character that is not space, or "" at the end."""
        while True:
            self._advance(_SPACE.match(self._text, self._at).end())  # type: ignore[union-attr]
            if self._at + 1 >= len(self._text) and self._grow():
                continue
            if not self._skip_comment():
                return self._text[self._at : self._at + 1]

    def expect(self, character: str) -> None:
        if self.peek() != character:
            raise self.broken(f"Expecting '{character}'")
        self._advance(self._at + 1)

    def key(self) -> str:
        if self.peek() != '"':
            raise self.broken("Expecting a key in double quotes")
        key = self.value().data
        self.expect(":")
        return str(key)

    def has_member(self, keys: set[str]) -> bool:
        """Whether the object ahead has an array or object under one of the keys. The position stays."""
        line, column, outer = self._line, self._column, self._held
        self._held = self._at
        try:
            self.expect("{")
            while self.peek() != "}":
                if self.key() in keys and self.peek() in ("[", "{"):
                    return True
                self.value()
                if self.peek() != "}":
                    self.expect(",")
            return False
        finally:
            self._at, self._line, self._column, self._held = self._held, line, column, outer

    def value(self) -> Value:
        self.peek()
        while True:
            try:
                data, end = _DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise too_large(self._file, "max_nesting", "The depth of nesting", self._line) from None
            except json.JSONDecodeError as error:
                cut_short = error.pos > len(self._text) - _LONGEST_TOKEN or "Unterminated" in error.msg
                if (cut_short and self._grow()) or self._blank_comments(error.pos):
                    continue
                raise self.broken(error.msg.removesuffix(" at"), error.pos) from None
            if end < len(self._text) - _LONGEST_TOKEN or not self._grow():
                break
        value = Value(self._line, data, self._text[self._at : end])
        self._check_size(value)
        self._advance(end)
        return value

    def broken(self, cause: str, at: int | None = None) -> FatalError:
        self._advance(self._at if at is None else at)
        if self._at >= len(self._text):
            cause = "The file ends before its brackets are closed"
        message = f"The JSON is broken at line {self._line}, column {self._column}: {cause}."
        line = self._line
        if "','" in cause:
            # The parser stops at the next token, but the comma belongs after the one before.
            before = self._text[: self._at]
            line -= before[len(before.rstrip()) :].count("\n")
            if line != self._line:
                message += f" A comma may be missing at the end of line {line}."
        return FatalError("broken-json", message, self._file.name, self._line)

    def _check_size(self, value: Value) -> None:
        limits = self._file.limits
        if len(value.text) > limits.max_record_characters:
            raise too_large(self._file, "max_record_characters", "The record's length", value.line)
        if value.text.count("{") + value.text.count("[") > limits.max_nesting:
            depth = 0
            for token in _BRACKETS.findall(value.text):
                depth += _DEPTH_CHANGE.get(token, 0)
                if depth > limits.max_nesting:
                    raise too_large(self._file, "max_nesting", "The depth of nesting", value.line)

    def _skip_comment(self) -> bool:
        """Passes over a comment between values, if one is ahead."""
        if not self._text.startswith("//", self._at):
            return False
        end = self._text.find("\n", self._at)
        if end < 0 and self._grow():
            return True
        self._remark_on_comment(self._line)
        self._advance(len(self._text) if end < 0 else end)
        return True

    def _blank_comments(self, at: int) -> bool:
        """If a comment starts at `at`, puts spaces for all those in the value ahead, so that it is decoded once."""
        if not self._text.startswith("//", at):
            return False
        if self._text.find("\n", at) < 0 and self._grow():
            return True
        pieces, start, depth, line = [self._text[: self._at]], self._at, 0, self._line
        for token in _COMMENTS_AND_BRACKETS.finditer(self._text, self._at):
            # A later comment that reaches the end of the window may go on beyond it.
            if token[0].startswith("//") and (token.end() < len(self._text) or token.start() == at):
                line += self._text.count("\n", start, token.start())
                self._remark_on_comment(line)
                pieces += [self._text[start : token.start()], " " * len(token[0])]
                start = token.end()
            depth += _DEPTH_CHANGE.get(token[0], 0)
            if depth == 0:
                break
        self._text = "".join([*pieces, self._text[start:]])
        return start > self._at

    def _remark_on_comment(self, line: int) -> None:
        # Looking ahead for a member passes the same comments twice.
        if line > self._last_comment_line:
            self._last_comment_line = line
            message = "JSON has no comments; this // comment was skipped."
            self._remarks.append(Finding(Level.MESSAGE, "comment-skipped", message, self._file.name, line))

    def _advance(self, to: int) -> None:
        breaks = self._text.count("\n", self._at, to)
        self._line += breaks
        self._column = to - self._text.rfind("\n", self._at, to) if breaks else self._column + to - self._at
        self._at = to

    def _grow(self) -> bool:
        keep = self._at if self._held is None else self._held
        pending = len(self._text) - keep
        if pending > self._file.limits.max_record_characters:
            raise too_large(self._file, "max_record_characters", "The record's length", self._line)
        more = self._stream.read(max(_CHUNK, pending))
        if more:
            self._text, self._at = self._text[keep:] + more, self._at - keep
            self._held = None if self._held is None else 0
        return bool(more)
