"""A report in the format that a request asks for."""

from collections.abc import Iterator
from typing import Literal

from fastapi import HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from stook import Report
from stook.output.reports import SERVED_FORMATS, ReportPart, report_view
from stook_api.negotiation import negotiate
from stook_api.pages import page

Format = Literal["text", "json", "csv", "turtle", "html", "xlsx"]

_BY_TYPE = {SERVED_FORMATS[name].media_type: name for name in ("json", "html", "csv", "turtle", "text", "xlsx")}
_PIECES_AT_A_TIME = 500
_EXTENSIONS = {"text": "txt", "turtle": "ttl"}


def wants_report_page(request: Request, format: str | None) -> bool:
    """Asked for by name, a format is a download. HTML that is merely accepted is the site's own page."""
    return not format and _accepted(request) == "html"


def report_response(request: Request, report: Report, format: str | None, **view: object) -> Response:
    if wants_report_page(request, format):
        return page(request, "report.html", formats=SERVED_FORMATS, **report_view(report, _part(request)), **view)
    name = format or _accepted(request)
    headers = {"Content-Disposition": f'attachment; filename="report.{_EXTENSIONS.get(name, name)}"'} if format else {}
    return StreamingResponse(_gathered(name, report), headers=headers, media_type=SERVED_FORMATS[name].media_type)


def _accepted(request: Request) -> str:
    return _BY_TYPE[negotiate(request.headers.get("accept"), tuple(_BY_TYPE)) or "application/json"]


def _part(request: Request) -> ReportPart:
    return ReportPart(
        cause=_number(request, "cause"),
        value=_number(request, "value"),
        by_row="by_row" in request.query_params,
        page=_number(request, "page") or 1,
    )


def _number(request: Request, name: str) -> int | None:
    try:
        return int(request.query_params[name]) if name in request.query_params else None
    except ValueError:
        raise HTTPException(400, f"{name} is a whole number.") from None


def _gathered(name: str, report: Report) -> Iterator[bytes]:
    pieces: list[bytes] = []
    for piece in SERVED_FORMATS[name].write(report):
        pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        if len(pieces) == _PIECES_AT_A_TIME:
            yield b"".join(pieces)
            pieces = []
    yield b"".join(pieces)
