"""What only administrators do: decide on requests, and keep the accounts."""

from dataclasses import asdict
from typing import Annotated, Literal

from fastapi import Form, Request, Response
from fastapi.responses import JSONResponse

from stook.hub import accounts
from stook.model.errors import UsageError
from stook_api.access import ADMIN, account_of, routes
from stook_api.negotiation import wants_page
from stook_api.pages import done, page
from stook_api.routes.refusals import Refusal, refusal_of, status_of
from stook_api.site import service_of

admin = routes(ADMIN, "Administration")

Text = Annotated[str, Form()]


@admin.get("/admin", summary="The requests for sources, and the accounts")
def overview(request: Request) -> Response:
    return _overview(request)


def _overview(request: Request, refusal: Refusal | None = None) -> Response:
    service = service_of(request)
    asked, everyone = accounts.requests_seen_by(service, account_of(request)), accounts.all_accounts(service)
    if wants_page(request):
        return page(
            request,
            "admin.html",
            status_of(refusal),
            refusal=refusal,
            requests=asked,
            accounts=everyone,
            codes_of=accounts.requested_codes,
        )
    listed = [{"name": each.name, "admin": each.is_admin, "sources": sorted(each.sources)} for each in everyone]
    return JSONResponse({"requests": list(map(asdict, asked)), "accounts": listed})


@admin.post("/admin/requests/{number}", summary="Approve or decline a request")
def decide(
    request: Request, number: int, decision: Annotated[Literal["approve", "decline"], Form()], comment: Text = ""
) -> Response:
    accounts.decide_request(service_of(request), account_of(request), number, decision == "approve", comment)
    return done(request, "/admin", {})


@admin.post("/admin/accounts", summary="Make a provider's account")
def add_account(
    request: Request, name: Text, password: Text, institution: Text = "", email: Text = "", sources: Text = ""
) -> Response:
    details = accounts.Details(email=email, institution=institution)
    try:
        account = accounts.add_account(
            service_of(request), name, password, is_admin=False, details=details, sources=_names(sources)
        )
    except UsageError as error:
        return _overview(request, refusal_of(request, error, name=name, institution=institution, sources=sources))
    return done(request, "/admin", {"name": account.name}, 201)


@admin.post("/admin/accounts/{name}/sources", summary="Set the sources that an account provides")
def set_sources(request: Request, name: str, sources: Text = "") -> Response:
    accounts.set_sources(service_of(request), name, _names(sources))
    return done(request, "/admin", {})


@admin.post("/admin/accounts/{name}/remove", summary="Remove a provider's account, with its tokens")
def remove_account(request: Request, name: str) -> Response:
    accounts.remove_account(service_of(request), name, by=account_of(request))
    return done(request, "/admin", {})


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()
