"""Files that come as a form, or as the request's whole body."""

import tempfile
from dataclasses import dataclass
from typing import IO

import anyio
from fastapi import Request
from starlette.datastructures import UploadFile

from stook.model.limits import MIB


@dataclass(frozen=True)
class SentFiles:
    files: list[tuple[str, IO[bytes]]]
    fields: dict[str, str]
    """From the query and from the form."""

    def flag(self, name: str) -> bool:
        return self.fields.get(name, "false").lower() not in ("false", "0", "")


def described(*fields: str) -> dict[str, object]:
    """The OpenAPI description of a form with files and the given fields."""
    properties = {"files": {"type": "array", "items": {"type": "string", "format": "binary"}}}
    form = {"type": "object", "properties": properties | {name: {"type": "string"} for name in fields}}
    return {"requestBody": {"content": {"multipart/form-data": {"schema": form}}}}


def plain_form(*fields: str) -> dict[str, object]:
    """The OpenAPI description of a form without files."""
    form = {"type": "object", "properties": {name: {"type": "string"} for name in fields}}
    return {"requestBody": {"content": {"application/x-www-form-urlencoded": {"schema": form}}}}


async def upload_of(request: Request) -> SentFiles:
    if request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return await _from_form(request)
    return await _from_body(request)


async def _from_form(request: Request) -> SentFiles:
    parts = (await request.form()).multi_items()
    # A browser can give a part a type only by sending it as a file, which it names "blob".
    blobs = {name: part for name, part in parts if isinstance(part, UploadFile) and name.endswith("Metadata")}
    fields = dict(request.query_params)
    files: list[tuple[str, IO[bytes]]] = []
    for name, blob in blobs.items():
        fields[name] = (await blob.read(MIB)).decode(errors="replace")
    for name, part in parts:
        if name in blobs:
            continue
        if isinstance(part, str):
            fields[name] = part
        elif part.filename:
            files.append((part.filename, part.file))
    return SentFiles(files, fields)


async def _from_body(request: Request) -> SentFiles:
    fields = dict(request.query_params)
    body = tempfile.SpooledTemporaryFile(MIB)  # noqa: SIM115
    request.scope["open_files"].push_async_callback(anyio.to_thread.run_sync, body.close)
    size = 0
    async for chunk in request.stream():
        size += await anyio.to_thread.run_sync(body.write, chunk)
    await anyio.to_thread.run_sync(body.seek, 0)
    return SentFiles([(fields.get("name", "file"), body)] if size else [], fields)
