"""The limit on the size of a request's body."""

from dataclasses import dataclass

from fastapi import HTTPException, Request
from starlette.types import Message

from stook.model.limits import Limits, variable


@dataclass(frozen=True)
class BodyLimit:
    setting: str
    bytes_per_unit: int = 1
    """For a setting that counts something other than bytes."""

    def applied_to(self, request: Request, limits: Limits) -> Request:
        """The same request, whose body raises 413 when it is read and is too large."""
        declared = request.headers.get("content-length", "")
        most = getattr(limits, self.setting) * self.bytes_per_unit
        size = 0

        async def receive() -> Message:
            nonlocal size
            message = await request.receive()
            size += len(message.get("body", b""))
            if size > most or (declared.isascii() and declared.isdigit() and int(declared) > most):
                detail = f"The request's body is over the limit of {most:,} bytes ({variable(self.setting)})."
                raise HTTPException(413, detail)
            return message

        return Request(request.scope, receive)


FORM = BodyLimit("max_form_bytes")
CHECK = BodyLimit("max_check_bytes")
UPLOAD = BodyLimit("max_upload_bytes")
# A character takes up to four bytes, and each byte up to three when it is percent-encoded.
QUERY = BodyLimit("max_query_characters", bytes_per_unit=12)
