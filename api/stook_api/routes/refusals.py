"""A form that is refused comes back on its own page, with the cause and with what was typed."""

from collections.abc import Mapping
from dataclasses import dataclass

from fastapi import Request

from stook.model.errors import NotFoundError, UsageError, for_a_page
from stook_api.negotiation import wants_page


@dataclass(frozen=True)
class Refusal:
    cause: str
    typed: Mapping[str, str]
    status: int


def refusal_of(request: Request, error: UsageError, **typed: str) -> Refusal:
    """For a script the error is raised again, and becomes the usual answer."""
    if not wants_page(request):
        raise error
    return Refusal(for_a_page(error), typed, 404 if isinstance(error, NotFoundError) else 400)


def status_of(refusal: Refusal | None) -> int:
    return refusal.status if refusal else 200
