"""Who is asking, and whether they may. Every route is declared under one rule, which runs before its body is read."""

import hmac
from collections.abc import Callable, Coroutine
from contextlib import AsyncExitStack
from dataclasses import dataclass
from typing import ClassVar
from urllib.parse import urlencode

import anyio
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.routing import APIRoute

from stook.hub import accounts, jobs, permissions
from stook.hub.accounts import Account
from stook_api.anonymous import within_share
from stook_api.bodies import CHECK, FORM, BodyLimit
from stook_api.negotiation import wants_page
from stook_api.site import local, service_of

SESSION_COOKIE = "stook_session"


@dataclass(frozen=True)
class Visitor:
    account: Account | None = None
    session: str | None = None
    """The cookie's secret, for one who came by cookie and not by token."""
    has_bad_token: bool = False

    @property
    def csrf(self) -> str:
        return accounts.csrf_token(self.session) if self.session else ""


@dataclass(frozen=True)
class AccessRule:
    name: str
    allows: Callable[[Request, Visitor], bool]


ANYONE = AccessRule("anyone", lambda request, visitor: True)
# Unlike those of ANYONE, its answers are kept by no cache, and a session's forms need their CSRF token.
ANYONE_OR_MEMBER = AccessRule("anyone; members see more", lambda request, visitor: True)
SIGNED_IN = AccessRule("any account", lambda request, visitor: visitor.account is not None)
# A token must not be able to make further tokens, or to change the password.
IN_PERSON = AccessRule("any account, by its session", lambda request, visitor: visitor.session is not None)
PROVIDER = AccessRule(
    "the source's provider",
    lambda request, visitor: permissions.provides(service_of(request), visitor.account, request.path_params["source"]),
)
JOB_OWNER = AccessRule(
    "the provider of the job's source",
    lambda request, visitor: jobs.may_follow(service_of(request), visitor.account, request.path_params["job"]),
)
ADMIN = AccessRule("an administrator", lambda request, visitor: bool(visitor.account and visitor.account.is_admin))


def routes(rule: AccessRule, tag: str, body_limit: BodyLimit = FORM) -> APIRouter:
    """A router whose routes all have one access rule, and one limit on the size of a body."""
    route_class = type("Guarded", (Guarded,), {"rule": rule, "body_limit": body_limit})
    return APIRouter(tags=[tag], route_class=route_class)


def page_routes(rule: AccessRule, body_limit: BodyLimit = FORM) -> APIRouter:
    """The same, for pages and their forms, which the description of the API leaves out."""
    router = routes(rule, "Pages", body_limit)
    router.include_in_schema = False
    return router


class Guarded(APIRoute):
    rule: ClassVar[AccessRule]
    body_limit: ClassVar[BodyLimit]

    def get_route_handler(self) -> Callable[[Request], Coroutine[object, object, Response]]:
        handle, rule = super().get_route_handler(), self.rule
        is_about_checks = rule is JOB_OWNER or self.body_limit == CHECK

        async def guarded(request: Request) -> Response:
            if request.method != "GET":
                request = self.body_limit.applied_to(request, service_of(request).limits)
            if is_about_checks and (await anyio.to_thread.run_sync(visitor_of, request)).account is None:
                async with within_share(request) as anonymous:
                    return await under_rule(anonymous)
            return await under_rule(request)

        async def under_rule(request: Request) -> Response:
            async with AsyncExitStack() as open_files:
                request.scope["open_files"] = open_files
                open_files.push_async_callback(request.close)
                if "rest" in request.scope:
                    await _screen_rest_request(request)
                refusal = None if rule is ANYONE else await _refusal(request, rule)
                response = refusal or await handle(request)
            response.headers["X-Content-Type-Options"] = "nosniff"
            if rule is not ANYONE or "rest" in request.scope:
                response.headers["Cache-Control"] = "no-store"
            return response

        return guarded


def visitor_of(request: Request) -> Visitor:
    """The first call for a request reads the database. Every rule but ANYONE has made that call, in a thread."""
    if "visitor" not in request.scope:
        request.scope["visitor"] = _identify(request)
    visitor: Visitor = request.scope["visitor"]
    return visitor


def any_account(request: Request) -> Account | None:
    return visitor_of(request).account


def account_of(request: Request) -> Account:
    """The visitor's account, for a route whose rule lets in no one without an account."""
    account = visitor_of(request).account
    assert account is not None
    return account


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def bearer_token(request: Request) -> str | None:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else None


def same_secret(given: object, expected: str) -> bool:
    if not expected:
        return False
    return hmac.compare_digest(str(given).encode(errors="replace"), expected.encode(errors="replace"))


def _identify(request: Request) -> Visitor:
    secret = bearer_token(request)
    if secret is None:
        secret = request.query_params.get("access_token")
    if secret:
        account = accounts.of_bearer_token(service_of(request), secret)
        return Visitor(account, has_bad_token=account is None)
    session = request.cookies.get(SESSION_COOKIE)
    account = accounts.of_session(service_of(request), session) if session else None
    return Visitor(account, session) if account else Visitor()


async def _screen_rest_request(request: Request) -> None:
    """Refuses an unknown version of GEOME's API, and a bad token even where none is needed."""
    if request.scope["rest"] not in ("v1", "v1.1"):
        raise HTTPException(400, "The API's versions are v1 and v1.1.")
    if request.scope["path"].startswith("/rest"):
        visitor = await anyio.to_thread.run_sync(visitor_of, request)
        if visitor.has_bad_token:
            raise HTTPException(401, "The token is not valid.", {"WWW-Authenticate": "Bearer"})


async def _refusal(request: Request, rule: AccessRule) -> Response | None:
    """None if the visitor is allowed. A browser with no account is sent to log in; other refusals are raised."""
    visitor = await anyio.to_thread.run_sync(visitor_of, request)
    if await anyio.to_thread.run_sync(rule.allows, request, visitor):
        if visitor.session and request.method != "GET":
            given = request.headers.get("x-csrf-token") or (await request.form()).get("csrf")
            if not same_secret(given, visitor.csrf):
                raise HTTPException(403, "The form is out of date, or came from another site. Load the page again.")
        return None
    if visitor.account:
        raise HTTPException(403, f"This is for {rule.name}.")
    if request.method == "GET" and wants_page(request) and not visitor.has_bad_token:
        here = local(request, request.scope["path"])
        if request.url.query:
            here += f"?{request.url.query}"
        return RedirectResponse(local(request, f"/login?{urlencode({'next': here})}"), 303)
    raise HTTPException(401, f"This is for {rule.name}. Log in, or send a valid token.", {"WWW-Authenticate": "Bearer"})
