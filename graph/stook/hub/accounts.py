"""Accounts, their sessions and tokens, and their requests for sources."""

from collections.abc import Iterable

from stook.accounts import accounts, rates, requests, tokens
from stook.accounts.accounts import OPERATOR, Account, Details
from stook.accounts.database import accounts_database
from stook.accounts.requests import SourceRequest
from stook.accounts.tokens import Token, new_secret
from stook.federations.geome.profiles import PROFILE_NAME
from stook.hub.geome import requests as project_requests
from stook.hub.service import Service
from stook.model.errors import ConflictError, UsageError

__all__ = ["OPERATOR", "Account", "Details", "SourceRequest", "Token", "new_secret"]


def add_account(
    service: Service, name: str, password: str, *, is_admin: bool, details: Details, sources: Iterable[str]
) -> Account:
    with accounts_database(service.folder, write=True) as database:
        account = accounts.add(database, name, password, is_admin, details)
        accounts.set_sources(database, account, sources)
        return account


def all_accounts(service: Service) -> list[Account]:
    with accounts_database(service.folder) as database:
        return accounts.all_accounts(database)


def named(service: Service, name: str) -> Account:
    with accounts_database(service.folder) as database:
        return accounts.named(database, name)


def set_sources(service: Service, name: str, sources: Iterable[str]) -> None:
    with accounts_database(service.folder, write=True) as database:
        accounts.set_sources(database, accounts.named(database, name), sources)


def set_password(service: Service, name: str, password: str) -> None:
    with accounts_database(service.folder, write=True) as database:
        accounts.set_password(database, accounts.named(database, name), password)


def change_password(service: Service, account: Account, current: str, password: str, address: str) -> None:
    if not rates.signed_in(service.folder, account.name, current, address, service.limits):
        raise UsageError("The current password is wrong.")
    set_password(service, account.name, password)


def remove_account(service: Service, name: str, by: Account) -> None:
    with accounts_database(service.folder, write=True) as database:
        account = accounts.named(database, name)
        if account.is_admin and by is not OPERATOR:
            raise ConflictError("An administrator is removed on the command line, as one is made.")
        accounts.remove(database, account)


def log_in(service: Service, name: str, password: str, address: str) -> str | None:
    """The secret of a new session, if the password is right."""
    account = rates.signed_in(service.folder, name, password, address, service.limits)
    if account is None:
        return None
    with accounts_database(service.folder, write=True) as database:
        return tokens.issue(database, Token("session", account.id))


def log_out(service: Service, session: str) -> None:
    with accounts_database(service.folder, write=True) as database:
        if found := tokens.find(database, session, "session"):
            tokens.revoke(database, found)


def of_session(service: Service, session: str) -> Account | None:
    return _holder(service, session, "session")


def of_bearer_token(service: Service, secret: str) -> Account | None:
    return _holder(service, secret, "api", "access")


def csrf_token(session: str) -> str:
    return tokens.hashed(f"csrf {session}")


def add_token(service: Service, name: str, label: str) -> str:
    """Returns the secret, which cannot be had again."""
    with accounts_database(service.folder, write=True) as database:
        return tokens.issue(database, Token("api", accounts.named(database, name).id, label))


def tokens_of(service: Service, name: str) -> list[Token]:
    """An account's API tokens, and the applications that act for it."""
    with accounts_database(service.folder) as database:
        return tokens.revocable(database, accounts.named(database, name).id)


def revoke_token(service: Service, name: str, number: int) -> None:
    with accounts_database(service.folder, write=True) as database:
        tokens.revoke(database, tokens.numbered(database, accounts.named(database, name).id, number))


def requests_seen_by(service: Service, account: Account) -> list[SourceRequest]:
    with accounts_database(service.folder) as database:
        return requests.all_requests(database, account)


def ask_for_source(
    service: Service, account: Account, *, source: str, profile: str, url: str, title: str, provider: str
) -> SourceRequest:
    if profile == PROFILE_NAME:
        project_requests.refuse_if_unfit(service, source, url)
    return requests.ask(
        service.folder, account, source=source, profile=profile, url=url, title=title, provider=provider
    )


def decide_request(service: Service, admin: Account, number: int, approve: bool, comment: str) -> None:
    request, comment = requests.waiting(service.folder, admin, number), requests.checked_text(comment)
    if approve and request.profile == PROFILE_NAME:
        project_requests.grant(service, request)
    elif approve:
        requests.grant(service.folder, request)
    requests.close(service.folder, request, approve, comment)


def requested_codes(request: SourceRequest) -> project_requests.RequestedCodes | None:
    """The project and the expedition that a request stands for, if it is of the profile geome."""
    return project_requests.codes_of(request.source) if request.profile == PROFILE_NAME else None


def _holder(service: Service, secret: str, *kinds: tokens.Kind) -> Account | None:
    with accounts_database(service.folder) as database:
        token = tokens.find(database, secret, *kinds)
        return accounts.by_id(database, token.account) if token else None
