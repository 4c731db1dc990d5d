"""Which encoding a text file has. A guess is reported; a file that would be misread is refused."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import IO

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import MIB
from stook.read.content import head, open_bytes
from stook.read.records import Input
from stook.read.western import WESTERN, accented_words, are_western, may_be_western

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
_NOT_FOR_FILES = re.compile("idna|punycode|escape")
# Accented Latin letters and typographic punctuation in UTF-8: pairs that Windows-1252 text never holds.
_UTF8_CHARACTER = re.compile(rb"\xc3[\x80-\xbf]|[\xc4\xc5][\x81-\x90\x99-\x9f\xa1-\xaa]|\xe2\x80[\x90-\xa6]")
_ACCENTED_WORD = re.compile(r"[^\s\"',;]{0,20}[^\x00-\x7f][^\s\"',;]{0,20}")
# A tag comes first, or else a declaration after some text that is neither JSON nor a table.
_XML = re.compile(rb"(?:\xef\xbb\xbf)?+\s*+(?:<|\w[^\t]{0,990}<\?xml )")
_JSON = re.compile(rb"\s*+[\[{]")
# In Shift JIS, Big5 and GBK a character may end with the byte of a backslash, which in JSON then escapes nothing,
# or the quote that ends the string.
_HALF_A_BACKSLASH = re.compile(
    rb"""(?:[\x81-\x9f]|[\x80-\xff]{2})\\[^"\\/bfnrtu]"""
    rb"""|(?:[\x81\x83\x87-\x90\x95-\x9b]|[\x80-\xff]{3})\\"\s*+[,:\]}]"""
)
_WORDS_JUDGED = 2000
_FEWEST_BYTES_FOR_A_HINT = 40
# Shift JIS begins its kana and its common kanji with these bytes, which other encodings of East Asia seldom use.
_JAPANESE_LEAD = re.compile(rb"[\x82\x83\x88-\x9f]")


@dataclass(frozen=True)
class Text:
    """A file whose encoding is settled."""

    file: Input
    encoding: str
    guess: Finding | None = None
    errors: str = "strict"
    """XML lets bytes that cannot be decoded through, as lone surrogates, so that they cost one record at most."""

    def open(self, newline: str | None = "") -> IO[str]:
        """Line endings come through as they are written, unless `newline` is None."""
        return io.TextIOWrapper(open_bytes(self.file), self.encoding, self.errors, newline)


def decoded(file: Input) -> Text:
    start = head(file)
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None)
    encoding = encoding or file.encoding or _unmarked_utf16(start) or _declared(start)
    if encoding is None and start.count(0) > len(start) * _FEW_ZEROS:
        raise FatalError("wrong-format", "The file is neither text nor a spreadsheet.", file.name)
    line = _first_undecodable_line(file, encoding or "utf-8")
    if line is None:
        return Text(file, encoding or "utf-8")
    if _XML.match(start) and not file.encoding and not _unmarked_utf16(start):
        return _faulty_xml(file, encoding, line)
    if encoding is not None:
        raise FatalError("bad-encoding", f"This line is not valid {encoding.upper()}.", file.name, line)
    return Text(file, WESTERN, _western_guess(file, line))


def _faulty_xml(file: Input, encoding: str | None, line: int) -> Text:
    """It is Windows-1252 throughout, or else its faulty bytes are left to the repair of their records."""
    if encoding is None and all(chunk.decode(errors="ignore").isascii() for chunk in _chunks(file)):
        with suppress(FatalError):
            return Text(file, WESTERN, _western_guess(file, line))
    return Text(file, encoding or "utf-8", errors="surrogateescape")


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
    example, sample = None, b""
    words: list[str] = []
    is_json = bool(_JSON.match(head(file)))
    for chunk in _chunks(file):
        if chunk.isascii():
            continue
        if _UTF8_CHARACTER.search(chunk):
            message = "This line is not UTF-8, though other parts of the file seem to be. Save it all as UTF-8."
            raise FatalError("bad-encoding", message, file.name, line)
        text = chunk.decode(WESTERN, "replace")
        if not may_be_western(text) or (is_json and _HALF_A_BACKSLASH.search(chunk)):
            raise _unknown_code_page(file, line, chunk)
        words += islice(accented_words(text), _WORDS_JUDGED - len(words))
        example, sample = example or _ACCENTED_WORD.search(text), sample or chunk
    if not are_western(set(words)):
        raise _unknown_code_page(file, line, sample)
    message = (
        f"The file is not UTF-8 and was read as Windows-1252, which gives {quoted(example[0] if example else '')}. "
        "If that is wrong, save it as UTF-8."
    )
    return Finding(Level.MESSAGE, "encoding-guessed", message, file.name, line)


def _likely_encoding(sample: bytes) -> str | None:
    import charset_normalizer

    words = [word for word in sample.split() if not word.isascii()]
    text = b" ".join(words)
    with suppress(UnicodeDecodeError):
        # Short samples are beyond the library. The last character may be cut, so the decoder is not told of the end.
        japanese = codecs.getincrementaldecoder("cp932")().decode(text)
        if all(_JAPANESE_LEAD.search(word) for word in words) and re.search(r"[^\x00-\x7f]{2}", japanese):
            return "cp932"
    if len(text) < _FEWEST_BYTES_FOR_A_HINT:
        return None
    best = charset_normalizer.from_bytes(text).best()
    return best.encoding if best and best.encoding != WESTERN else None


def _unknown_code_page(file: Input, line: int, sample: bytes) -> FatalError:
    likely = _likely_encoding(sample)
    hint = f" (it may be {likely})" if likely else ""
    message = f"The file is not UTF-8 and does not look like Windows-1252{hint}. Save it as UTF-8."
    return FatalError("bad-encoding", message, file.name, line)
