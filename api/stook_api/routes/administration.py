"""What only administrators do: decide on requests, and keep the accounts."""

from dataclasses import asdict
from typing import Annotated, Literal

from fastapi import Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse

from stook.desk import accounts, desk_of, requests
from stook.desk.accounts import Details
from stook_api.access import ADMIN, account_of, routes
from stook_api.negotiation import wants_page
from stook_api.pages import done, page
from stook_api.site import service_of

admin = routes(ADMIN, "Administration")

Text = Annotated[str, Form()]


@admin.get("/admin", summary="The requests for sources, and the accounts")
def overview(request: Request) -> Response:
    with desk_of(service_of(request).folder) as desk:
        asked, everyone = requests.all_requests(desk, account_of(request)), accounts.all_accounts(desk)
    if wants_page(request):
        return page(request, "admin.html", requests=asked, accounts=everyone)
    listed = [{"name": each.name, "admin": each.is_admin, "sources": sorted(each.sources)} for each in everyone]
    return JSONResponse({"requests": list(map(asdict, asked)), "accounts": listed})


@admin.post("/admin/requests/{number}", summary="Approve or decline a request")
def decide(
    request: Request, number: int, decision: Annotated[Literal["approve", "decline"], Form()], comment: Text = ""
) -> Response:
    requests.decide(service_of(request).folder, account_of(request), number, decision == "approve", comment)
    return done(request, "/admin", {})


@admin.post("/admin/accounts", summary="Make a provider's account")
def add_account(
    request: Request, name: Text, password: Text, institution: Text = "", email: Text = "", sources: Text = ""
) -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        account = accounts.add(desk, name, password, False, Details(email=email, institution=institution))
        accounts.set_sources(desk, account, sources.replace(",", " ").split())
    return done(request, "/admin", {"name": account.name}, 201)


@admin.post("/admin/accounts/{name}/sources", summary="Set the sources that an account provides")
def set_sources(request: Request, name: str, sources: Text = "") -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        accounts.set_sources(desk, accounts.named(desk, name), sources.replace(",", " ").split())
    return done(request, "/admin", {})


@admin.post("/admin/accounts/{name}/remove", summary="Remove a provider's account, with its tokens")
def remove_account(request: Request, name: str) -> Response:
    with desk_of(service_of(request).folder, write=True) as desk:
        account = accounts.named(desk, name)
        if account.is_admin:
            raise HTTPException(409, "An administrator is removed on the command line, as one is made.")
        accounts.remove(desk, account)
    return done(request, "/admin", {})
