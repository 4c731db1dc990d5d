"""`stook account`, `stook token` and `stook client`."""

import sys
from typing import Annotated

import typer

from stook_api.cli import options
from stook_api.cli.console import table, write
from stook_api.cli.opening import opened

account = typer.Typer(help="Add, change and remove people's accounts.", no_args_is_help=True)
token = typer.Typer(help="Make and revoke the API tokens that scripts use.", no_args_is_help=True)
client = typer.Typer(help="Register applications for OAuth2.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The account's name.")]


@account.command("add")
def add_account(
    name: Name,
    admin: Annotated[bool, typer.Option("--admin", help="Make an administrator.")] = False,
    source: Annotated[
        list[str] | None, typer.Option(metavar="SOURCE", help="A source that it provides; may be repeated.")
    ] = None,
    first_name: Annotated[str, typer.Option(help="The person's first name.")] = "",
    last_name: Annotated[str, typer.Option(help="Their last name.")] = "",
    email: Annotated[str, typer.Option(metavar="ADDRESS", help="Their e-mail address.")] = "",
    institution: Annotated[str, typer.Option(help="Where they work.")] = "",
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Make an account. The password is asked for, or read from standard input."""
    from stook.hub import accounts

    password, details = _password(), accounts.Details(first_name, last_name, email, institution)
    with opened(data) as service:
        accounts.add_account(service, name, password, is_admin=admin, details=details, sources=source or ())
    write([f"Added the account {name}.\n"])


@account.command("list")
def list_accounts(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List the accounts with their sources."""
    from stook.hub import accounts

    with opened(data) as service:
        everyone = accounts.all_accounts(service)
    rows = [
        [each.name, "administrator" if each.is_admin else "provider", " ".join(sorted(each.sources))]
        for each in everyone
    ]
    write(table(["account", "role", "sources"], rows))


@account.command("sources")
def set_sources(
    name: Name,
    sources: Annotated[list[str] | None, typer.Argument(help="All of them. Name none to take them all away.")] = None,
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Set the sources that an account provides."""
    from stook.hub import accounts

    with opened(data) as service:
        accounts.set_sources(service, name, sources or ())


@account.command("password")
def set_password(name: Name, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Give an account a new password, and sign it out."""
    from stook.hub import accounts

    password = _password()
    with opened(data) as service:
        accounts.set_password(service, name, password)


@account.command("remove")
def remove_account(name: Name, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """Remove an account with its tokens. Its sources stay."""
    from stook.hub import accounts

    with opened(data) as service:
        accounts.remove_account(service, name, by=accounts.OPERATOR)


@token.command("add")
def add_token(
    name: Name,
    label: Annotated[str, typer.Option(help="What the token is for.")] = "",
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Make a token for an account, and print it. It cannot be shown again."""
    from stook.hub import accounts

    with opened(data) as service:
        write([accounts.add_token(service, name, label), "\n"])


@token.command("list")
def list_tokens(name: Name, data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List an account's tokens, and the applications that act for it."""
    from stook.hub import accounts

    with opened(data) as service:
        held = accounts.tokens_of(service, name)
    write(table(["number", "kind", "label"], [[str(each.id), each.kind, each.label] for each in held]))


@token.command("remove")
def remove_token(
    name: Name,
    number: Annotated[int, typer.Argument(help="The token's number, as `stook token list` shows it.")],
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Revoke a token by its number."""
    from stook.hub import accounts

    with opened(data) as service:
        accounts.revoke_token(service, name, number)


@client.command("add")
def add_client(
    name: Annotated[str, typer.Argument(help="What people are shown when they are asked to allow it.")],
    redirect_uri: Annotated[
        list[str] | None, typer.Option(metavar="URL", help="Where codes may be sent; may be repeated.")
    ] = None,
    public: Annotated[bool, typer.Option("--public", help="It cannot keep a secret, and must use PKCE.")] = False,
    data: options.Data = options.DEFAULT_DATA,
) -> None:
    """Register an application, and print its identifier and secret."""
    from stook.hub import oauth

    with opened(data) as service:
        identifier, secret = oauth.add_client(service, name, redirect_uri or (), public)
    write([f"client_id={identifier}\n", f"client_secret={secret}\n" if secret else ""])


@client.command("list")
def list_clients(data: options.ExistingData = options.DEFAULT_DATA) -> None:
    """List the registered applications."""
    from stook.hub import oauth

    with opened(data) as service:
        rows = [[each.client_id, each.name, " ".join(each.redirect_uris)] for each in oauth.all_clients(service)]
    write(table(["client_id", "name", "redirect URIs"], rows))


@client.command("remove")
def remove_client(
    client_id: Annotated[str, typer.Argument(help="Its identifier, as `stook client list` shows it.")],
    data: options.ExistingData = options.DEFAULT_DATA,
) -> None:
    """Remove an application, and revoke its tokens."""
    from stook.hub import oauth

    with opened(data) as service:
        oauth.remove_client(service, client_id)


def _password() -> str:
    """Never an argument, which other users of the machine could see."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")
