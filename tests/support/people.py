"""Accounts, and clients that have logged in as them."""

import re
from contextlib import closing

from stook.accounts import accounts, tokens
from stook.accounts.database import accounts_database
from stook.hub.service import Service
from support.processes import client_of

PASSWORD = "an invented password"


def account(data, name, *sources, admin=False):
    """Makes an account, and returns the headers of a script that acts for it."""
    with closing(Service(data)) as service, accounts_database(service.folder, write=True) as database:
        made = accounts.add(database, name, PASSWORD, admin, accounts.Details())
        accounts.set_sources(database, made, sources)
        return {"Authorization": f"Bearer {tokens.issue(database, tokens.Token('api', made.id))}"}


def csrf_of(response):
    return re.search(r'name="csrf" value="(\w+)"', response.text)[1]


def logged_in(server, name, password=PASSWORD):
    """A client with a session, which sends the CSRF token with every request."""
    client = client_of(server.url)
    form = {"name": name, "password": password, "csrf": csrf_of(client.get("/login"))}
    assert client.post("/login", data=form).status_code == 303
    client.headers["X-CSRF-Token"] = csrf_of(client.get("/account", headers={"Accept": "text/html"}))
    return client
