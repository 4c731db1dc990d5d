"""The ledger as a request may see it. No route opens the whole of it."""

from contextlib import AbstractContextManager

from fastapi import Request

from stook.geome.audiences import ledger_for
from stook.ledger.connection import Ledger
from stook.ledger.views import View
from stook_api.access import visitor_of
from stook_api.site import service_of


def public_view(request: Request) -> AbstractContextManager[View]:
    """For answers that are the same for everyone."""
    return service_of(request).folder.viewing()


def own_view(request: Request) -> AbstractContextManager[Ledger]:
    """With what the visitor's account sees beyond what is public."""
    return ledger_for(service_of(request).folder, visitor_of(request).account)
