"""The parser that `sparql.lark` describes.

Making its tables takes longer than all else that a worker does at its start. So the process that starts workers makes
them once, and hands them over.
"""

import io
from functools import cache

import lark

_parsers: list[lark.Lark] = []


def parser() -> lark.Lark:
    if not _parsers:
        _parsers.append(lark.Lark.open("sparql.lark", rel_to=__file__, start="query", parser="lalr"))
    return _parsers[0]


@cache
def tables() -> bytes:
    saved = io.BytesIO()
    parser().save(saved)
    return saved.getvalue()


def use_tables(saved: bytes) -> None:
    _parsers.insert(0, lark.Lark.load(io.BytesIO(saved)))
