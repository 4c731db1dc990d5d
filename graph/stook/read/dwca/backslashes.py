"""Some programs write a quote within a quoted cell as \\" and not as "", which meta.xml has no way to say."""

import re
from collections.abc import Iterable, Iterator

from stook.read.delimited import Line

_ESCAPE = re.compile(r'\\(["\\])')
_DOUBLING, _ESCAPING = r'"(?:[^"]++|"")*+"', r'"(?:[^"\\]++|\\.)*+"'


def first_escaping_line(lines: Iterable[Line], separator: str) -> int | None:
    """The first line that is a sound row only if its backslashes escape quotes."""
    doubling, escaping = (_row(quoted, re.escape(separator)) for quoted in (_DOUBLING, _ESCAPING))
    suspects = ((number, line) for number, line in lines if '\\"' in line)
    return next(
        (number for number, line in suspects if escaping.fullmatch(line) and not doubling.fullmatch(line)), None
    )


def with_doubled_quotes(lines: Iterable[Line]) -> Iterator[Line]:
    for number, line in lines:
        yield number, _ESCAPE.sub(lambda match: '""' if match[1] == '"' else "\\", line)


def _row(quoted: str, separator: str) -> re.Pattern[str]:
    cell = f'(?>{quoted}|[^"{separator}]*+)'
    return re.compile(f"{cell}(?:{separator}{cell})*+")
