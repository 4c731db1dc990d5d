"""Which encoding a text file has. A guess is reported; a file that would be misread is refused."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import MIB
from stook.read.content import head, open_bytes
from stook.read.records import Input

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Text has next to no zero bytes. In UTF-16 every other byte of a Latin letter is one.
_FEW_ZEROS = 1 / 20
_MANY_ZEROS = 1 / 4
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]* encoding=["']([A-Za-z0-9._-]+)""")
_WESTERN = "cp1252"
_NOT_FOR_FILES = re.compile("idna|punycode|escape")
# Accented Latin letters and typographic punctuation in UTF-8: pairs that Windows-1252 text never holds.
_UTF8_CHARACTER = re.compile(rb"\xc3[\x80-\xbf]|[\xc4\xc5][\x81-\x90\x99-\x9f\xa1-\xaa]|\xe2\x80[\x90-\xa6]")
_ACCENTED_WORD = re.compile(r"[^\s\"',;]{0,20}[^\x00-\x7f][^\s\"',;]{0,20}")
# Whole words of accented letters, or symbols inside a word, are what other code pages look like.
_NOT_WESTERN = re.compile(r"[À-ÿ]{5}|(?=[¡-ÿ]{4})[À-ÿ]{0,3}[¡-ª¬-º¼-¿]|[a-z][³¹¾¼¶±¿¤¢£¥ƒ‚ˆ‡][a-z]|[a-z][ŽŸ][a-z]")


@dataclass(frozen=True)
class Text:
    """A file whose encoding is settled."""

    file: Input
    encoding: str
    guess: Finding | None = None

    def open(self) -> IO[str]:
        """Line endings come through as they are written."""
        return io.TextIOWrapper(open_bytes(self.file), self.encoding, newline="")


def decoded(file: Input) -> Text:
    start = head(file)
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None)
    encoding = encoding or file.encoding or _unmarked_utf16(start) or _declared(start)
    if encoding is None and start.count(0) > len(start) * _FEW_ZEROS:
        raise FatalError("wrong-format", "The file is neither text nor a spreadsheet.", file.name)
    line = _first_undecodable_line(file, encoding or "utf-8")
    if line is None:
        return Text(file, encoding or "utf-8")
    if encoding is not None:
        raise FatalError("bad-encoding", f"This line is not valid {encoding.upper()}.", file.name, line)
    return Text(file, _WESTERN, _western_guess(file, line))


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) * _MANY_ZEROS and min(even, odd) < len(start) * _FEW_ZEROS:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared(start: bytes) -> str | None:
    """What an XML declaration names. UTF-8 is left to be seen, as it is often claimed and not always true."""
    match = _DECLARATION.match(start)
    try:
        name = codecs.lookup(match[1].decode()).name if match else "utf-8"
        "".encode(name)
    except (LookupError, UnicodeError):
        return None
    return None if name.startswith(("utf", "ascii")) or _NOT_FOR_FILES.search(name) else name


def _chunks(file: Input) -> Iterator[bytes]:
    with open_bytes(file) as stream:
        yield from iter(lambda: stream.read(MIB), b"")


def _first_undecodable_line(file: Input, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in _chunks(file):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].decode(error.encoding, "ignore").count("\n")
    except UnicodeError:
        # UTF-16 and UTF-32 raise this where the byte order mark is missing.
        return line
    return None


def _western_guess(file: Input, line: int) -> Finding:
    example = None
    for chunk in _chunks(file):
        if chunk.isascii():
            continue
        if _UTF8_CHARACTER.search(chunk):
            message = "This line is not UTF-8, though other parts of the file are. Save it all as UTF-8."
            raise FatalError("bad-encoding", message, file.name, line)
        text = chunk.decode(_WESTERN, "replace")
        if "\ufffd" in text or _NOT_WESTERN.search(text):
            raise _unknown_code_page(file, line, chunk)
        example = example or _ACCENTED_WORD.search(text)
    message = (
        f"The file is not UTF-8 and was read as Windows-1252, which gives {quoted(example[0] if example else '')}. "
        "If that is wrong, save it as UTF-8 or name its encoding with --encoding."
    )
    return Finding(Level.MESSAGE, "encoding-guessed", message, file.name, line)


def _unknown_code_page(file: Input, line: int, sample: bytes) -> FatalError:
    import charset_normalizer

    best = charset_normalizer.from_bytes(b" ".join(word for word in sample.split() if not word.isascii())).best()
    hint = f" (it may be {best.encoding})" if best and best.encoding != _WESTERN else ""
    message = (
        f"The file is not UTF-8 and does not look like Windows-1252{hint}. "
        "Save it as UTF-8, or name its encoding with --encoding."
    )
    return FatalError("bad-encoding", message, file.name, line)
