"""Undoes a reply's content encodings in small pieces, where httpx would unpack all that has arrived at once."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import zstandard

from stook.model.limits import MIB

ACCEPTED_ENCODINGS = "gzip, deflate, zstd"

_MOST_LAYERS = 3
_NOT_ACCEPTED = ("br", "compress", "x-compress")
_GZIP_START = b"\x1f"
_GZIP_WINDOW = zlib.MAX_WBITS | 16
# Zstandard takes no bound on its output, but four bytes unpack to 128 KiB at most, and so these to 4 MiB.
_ZSTD_STEP = 128

Pieces = Iterator[bytes]


class DecompressionError(Exception):
    """The reply cannot be unpacked."""


class TooLargeError(Exception):
    """The reply has more bytes than its limit, as sent or at some stage of unpacking."""


def decompressed(pieces: Pieces, encodings: Sequence[str], most_bytes: int) -> Pieces:
    """Pieces may be empty, so that the caller can watch the time while a stream yields nothing."""
    names = [name.strip().lower() for name in encodings]
    if refused := [name for name in names if name in _NOT_ACCEPTED]:
        raise DecompressionError(f"its encoding {refused[0]} was not asked for")
    # Servers also put a character set, or "none", into this header.
    layers = [_DECODERS[name] for name in reversed(names) if name in _DECODERS]
    if len(layers) > _MOST_LAYERS:
        raise DecompressionError(f"it is compressed more than {_MOST_LAYERS} times")
    for decoder in layers:
        pieces = decoder(_bounded(pieces, most_bytes))
    try:
        yield from pieces
    except (zlib.error, zstandard.ZstdError) as error:
        raise DecompressionError(f"its compressed stream is damaged ({error})") from None


def _bounded(pieces: Pieces, most_bytes: int) -> Pieces:
    size = 0
    for piece in pieces:
        size += len(piece)
        if size > most_bytes:
            raise TooLargeError
        yield piece


def _gzip(pieces: Pieces) -> Pieces:
    return _inflated(pieces, _GZIP_WINDOW)


def _deflate(pieces: Pieces) -> Pieces:
    """The standard asks for zlib's header, which some servers leave out."""
    start = b""
    for piece in pieces:
        start += piece
        if len(start) > 1:
            break
        yield b""
    try:
        zlib.decompressobj().decompress(start[:2])
        window = zlib.MAX_WBITS
    except zlib.error:
        window = -zlib.MAX_WBITS
    yield from _inflated(chain([start], pieces), window)


def _inflated(pieces: Pieces, window: int) -> Pieces:
    stream, has_begun = zlib.decompressobj(window), False
    for piece in pieces:
        rest = piece
        while rest:
            if stream.eof and not (window == _GZIP_WINDOW and rest.startswith(_GZIP_START)):
                break
            if stream.eof:
                stream = zlib.decompressobj(window)
            has_begun = True
            yield stream.decompress(rest, MIB)
            rest = stream.unused_data if stream.eof else stream.unconsumed_tail
        yield b""
    yield stream.flush()
    if has_begun and not stream.eof:
        raise DecompressionError("its compressed stream is cut off")


def _zstd(pieces: Pieces) -> Pieces:
    decompressor, frame = zstandard.ZstdDecompressor(), None
    for piece in pieces:
        for start in range(0, len(piece), _ZSTD_STEP):
            rest = piece[start : start + _ZSTD_STEP]
            while rest:
                if frame is None or frame.eof:
                    frame = decompressor.decompressobj()
                yield frame.decompress(rest)
                rest = frame.unused_data if frame.eof else b""
        yield b""
    if frame is not None and not frame.eof:
        raise DecompressionError("its compressed stream is cut off")


_DECODERS: dict[str, Callable[[Pieces], Pieces]] = {"gzip": _gzip, "x-gzip": _gzip, "deflate": _deflate, "zstd": _zstd}
