"""A report in the format that a request asks for."""

from collections.abc import Iterator
from typing import Literal

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from stook import Report
from stook.output.reports import REPORT_FORMATS, report_view
from stook_api.negotiation import negotiate
from stook_api.pages import page

Format = Literal["text", "json", "csv", "turtle", "html", "xlsx"]

_BY_TYPE = {REPORT_FORMATS[name].media_type: name for name in ("json", "html", "csv", "turtle", "text", "xlsx")}
_PIECES_AT_A_TIME = 500
_EXTENSIONS = {"text": "txt", "turtle": "ttl"}


def report_response(request: Request, report: Report, format: str | None, **view: object) -> Response:
    """Asked for by name, a format is a download. HTML that is merely accepted is the site's own page."""
    name = format or _BY_TYPE[negotiate(request.headers.get("accept"), tuple(_BY_TYPE)) or "application/json"]
    if name == "html" and not format:
        return page(request, "report.html", formats=REPORT_FORMATS, **report_view(report), **view)
    headers = {"Content-Disposition": f'attachment; filename="report.{_EXTENSIONS.get(name, name)}"'} if format else {}
    return StreamingResponse(_gathered(name, report), headers=headers, media_type=REPORT_FORMATS[name].media_type)


def _gathered(name: str, report: Report) -> Iterator[bytes]:
    pieces: list[bytes] = []
    for piece in REPORT_FORMATS[name].write(report):
        pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        if len(pieces) == _PIECES_AT_A_TIME:
            yield b"".join(pieces)
            pieces = []
    yield b"".join(pieces)
