"""Keeps checks without an account to a few of the server's threads, and to their bound on disk while they arrive."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import anyio
from fastapi import Request
from starlette.types import Message, Receive

from stook.hub import jobs
from stook.hub.service import Service

# Of the 40 threads that all routes share.
_THREADS = 4
# An upload is on disk twice while it is copied from its temporary file to its job.
_COPIES = 2


@dataclass
class AnonymousShare:
    """What all such requests to one server have between them."""

    service: Service
    turns: anyio.Semaphore = field(default_factory=lambda: anyio.Semaphore(_THREADS))
    arriving_bytes: int = 0


@dataclass
class _Visit:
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
        size, service = _COPIES * len(message.get("body", b"")), self.share.service
        self.arriving_bytes += size
        self.share.arriving_bytes += size
        await anyio.to_thread.run_sync(jobs.make_anonymous_room, service, self.share.arriving_bytes)
        return message

    def forget_upload(self) -> None:
        self.share.arriving_bytes -= self.arriving_bytes
        self.arriving_bytes = 0


@asynccontextmanager
async def within_share(request: Request) -> AsyncIterator[Request]:
    """The request is worked on only while it has a turn, which it gives up whenever it waits."""
    visit = request.scope["anonymous"] = _Visit(request.app.state.anonymous, request.receive)
    try:
        await visit.take_turn()
        yield Request(request.scope, visit.receive_within_bound)
    finally:
        visit.give_up_turn()
        visit.forget_upload()


def note_upload_saved(request: Request) -> None:
    """From here on, the bytes count as the job's."""
    if visit := request.scope.get("anonymous"):
        visit.forget_upload()


async def pause(request: Request, seconds: float) -> None:
    """Sleeps without holding a turn."""
    visit: _Visit | None = request.scope.get("anonymous")
    if visit:
        visit.give_up_turn()
    await anyio.sleep(seconds)
    if visit:
        await visit.take_turn()
