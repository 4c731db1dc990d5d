"""Limits the threads that checks without an account use, and the disk space of their uploads while these arrive."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import anyio
from fastapi import Request
from starlette.types import Message, Receive

from stook.hub import jobs
from stook.hub.service import Service

# All routes together have 40 threads.
_THREADS = 4
# An upload is on disk twice while it is copied from its temporary file to its job.
_COPIES = 2


@dataclass
class AnonymousShare:
    """The turns and the disk space that all anonymous requests to one server share."""

    service: Service
    turns: anyio.Semaphore = field(default_factory=lambda: anyio.Semaphore(_THREADS))
    arriving_bytes: int = 0


@dataclass
class _AnonymousRequest:
    share: AnonymousShare
    receive: Receive
    arriving_bytes: int = 0
    has_turn: bool = False

    async def take_turn(self) -> None:
        await self.share.turns.acquire()
        self.has_turn = True

    def give_up_turn(self) -> None:
        if self.has_turn:
            self.has_turn = False
            self.share.turns.release()

    async def receive_within_bound(self) -> Message:
        self.give_up_turn()
        message = await self.receive()
        await self.take_turn()
        size = _COPIES * len(message.get("body", b""))
        self.arriving_bytes += size
        self.share.arriving_bytes += size
        await anyio.to_thread.run_sync(jobs.make_anonymous_room, self.share.service, self.share.arriving_bytes)
        return message

    def forget_upload(self) -> None:
        self.share.arriving_bytes -= self.arriving_bytes
        self.arriving_bytes = 0


@asynccontextmanager
async def within_share(request: Request) -> AsyncIterator[Request]:
    """The request is worked on only while it has a turn, which it gives up whenever it waits."""
    anonymous = request.scope["anonymous"] = _AnonymousRequest(request.app.state.anonymous, request.receive)
    try:
        await anonymous.take_turn()
        yield Request(request.scope, anonymous.receive_within_bound)
    finally:
        anonymous.give_up_turn()
        anonymous.forget_upload()


def note_upload_saved(request: Request) -> None:
    """Stops counting the upload as arriving, since it now counts as its job's."""
    if anonymous := request.scope.get("anonymous"):
        anonymous.forget_upload()


async def pause(request: Request, seconds: float) -> None:
    """Sleeps without holding a turn."""
    anonymous: _AnonymousRequest | None = request.scope.get("anonymous")
    if anonymous:
        anonymous.give_up_turn()
    await anyio.sleep(seconds)
    if anonymous:
        await anonymous.take_turn()
