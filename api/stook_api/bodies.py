"""The limit on the size of a request's body."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self

from fastapi import HTTPException, Request
from starlette.types import Message

from stook.limits import Limits, variable


@dataclass(frozen=True)
class BodyLimit:
    most_bytes: Callable[[Limits], int]
    setting: str | None
    """The limit that the size comes from, unless it is fixed."""

    @classmethod
    def of(cls, most_bytes: Callable[[Limits], int]) -> Self:
        """Finds the setting by trying which one changes the size."""
        usual = Limits()
        names = (
            each.name for each in fields(Limits) if most_bytes(replace(usual, **{each.name: 0})) != most_bytes(usual)
        )
        return cls(most_bytes, next(names, None))

    def applied_to(self, request: Request, limits: Limits) -> Request:
        declared, most = request.headers.get("content-length", ""), self.most_bytes(limits)
        size = 0

        async def receive() -> Message:
            nonlocal size
            message = await request.receive()
            size += len(message.get("body", b""))
            if size > most or (declared.isascii() and declared.isdigit() and int(declared) > most):
                origin = variable(self.setting) if self.setting else "fixed for this route"
                raise HTTPException(413, f"The request's body is over the limit of {most:,} bytes ({origin}).")
            return message

        return Request(request.scope, receive)
