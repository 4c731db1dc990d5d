"""Files that come as a form, or as the request's whole body."""

import tempfile
from dataclasses import dataclass
from typing import IO, Any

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


def described(*fields: str) -> dict[str, Any]:
    """For the OpenAPI description."""
    properties = {"files": {"type": "array", "items": {"type": "string", "format": "binary"}}}
    form = {"type": "object", "properties": properties | {name: {"type": "string"} for name in fields}}
    return {"requestBody": {"content": {"multipart/form-data": {"schema": form}}}}


async def upload_of(request: Request) -> SentFiles:
    fields = dict(request.query_params)
    if request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        parts = (await request.form()).multi_items()
        # A browser can give a part a type only by sending it as a file, which it names "blob".
        blobs = {name: part for name, part in parts if isinstance(part, UploadFile) and name.endswith("Metadata")}
        fields |= {name: (await part.read(MIB)).decode(errors="replace") for name, part in blobs.items()}
        parts = [pair for pair in parts if pair[0] not in blobs]
        files = [(part.filename, part.file) for _, part in parts if isinstance(part, UploadFile) and part.filename]
        return SentFiles(list(files), fields | {name: part for name, part in parts if isinstance(part, str)})
    body = request.scope["open_files"].enter_context(tempfile.SpooledTemporaryFile(MIB))  # noqa: SIM115
    async for chunk in request.stream():
        await anyio.to_thread.run_sync(body.write, chunk)
    size = body.tell()
    await anyio.to_thread.run_sync(body.seek, 0)
    return SentFiles([(fields.get("name", "file"), body)] if size else [], fields)
