"""A source's dump as a response: in the format that is asked for, with an ETag, and compressed if that is welcome."""

import zlib
from collections.abc import Iterable, Iterator

from fastapi import HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from stook.hub import linked_data
from stook.hub.downloads import TableDownload, TableFormat, source_download
from stook.hub.linked_data import DUMP_TYPES, DumpFormat
from stook_api.negotiation import negotiate
from stook_api.routes.representation import etag_of, is_held
from stook_api.site import local, service_of

_EXTENSIONS = {"nquads": "nq", "ntriples": "nt", "turtle": "ttl", "jsonld": "jsonld"}
# A browser or a download manager wants a file of any kind.
_ANY_FILE: dict[str, DumpFormat] = {"application/octet-stream": "nquads", "text/html": "nquads"}
_FORMATS = {media_type: name for name, media_type in DUMP_TYPES.items()} | _ANY_FILE
# Triples repeat so much that the quickest level already saves nine tenths.
_GZIP_LEVEL = 1
_WITH_GZIP_HEADER = 16 + zlib.MAX_WBITS


def respond(request: Request, source: str, format: DumpFormat | TableFormat | None) -> Response:
    match format:
        case "csv" | "xlsx" | "dwca":
            return _as_table(request, source, format)
    format = format or _negotiated_format(request)
    download, compress = linked_data.download(service_of(request), source, format), _takes_gzip(request)
    etag = etag_of(download.digest, "-gzip" if compress else "")
    headers = {"ETag": etag, "Vary": "Accept, Accept-Encoding", "Cache-Control": "no-cache"}
    if is_held(request, etag):
        download.pieces.close()
        return Response(status_code=304, headers=headers)
    headers["Content-Disposition"] = f'attachment; filename="{source}.{_EXTENSIONS[format]}"'
    headers["Link"] = f'<{local(request, "/sources/")}{source}>; rel="collection"'
    if compress:
        headers["Content-Encoding"] = "gzip"
    body = _gzipped(download.pieces) if compress else download.pieces
    return StreamingResponse(body, headers=headers, media_type=DUMP_TYPES[format])


def _as_table(request: Request, source: str, format: TableFormat) -> Response:
    table = source_download(service_of(request), source, format)
    if table.digest and is_held(request, etag_of(table.digest)):
        table.pieces.close()
        return Response(status_code=304, headers=_caching(table))
    return respond_with(table)


def respond_with(table: TableDownload) -> Response:
    headers = _caching(table) | {"Content-Disposition": f'attachment; filename="{table.file_name}"'}
    return StreamingResponse(table.pieces, headers=headers, media_type=table.media_type)


def _caching(table: TableDownload) -> dict[str, str]:
    return {"Cache-Control": "no-cache"} | ({"ETag": etag_of(table.digest)} if table.digest else {})


def _negotiated_format(request: Request) -> DumpFormat:
    media_type = negotiate(request.headers.get("accept"), tuple(_FORMATS))
    if media_type is None:
        raise HTTPException(406, f"A dump comes as {', '.join(DUMP_TYPES.values())}.")
    return _FORMATS[media_type]


def _takes_gzip(request: Request) -> bool:
    """Encodings are rated in the same way as media types."""
    return negotiate(request.headers.get("accept-encoding") or "identity", ("gzip", "identity")) == "gzip"


def _gzipped(pieces: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(_GZIP_LEVEL, wbits=_WITH_GZIP_HEADER)
    yield from filter(None, map(compressor.compress, pieces))
    yield compressor.flush()
