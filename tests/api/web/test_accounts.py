"""What people do to their own accounts, and administrators to those of others."""

import re

import pytest

from support.people import PASSWORD, account, csrf_of, logged_in
from support.processes import client_of

NEW_PASSWORD = "another invented password"
AS_PAGE = {"Accept": "text/html"}


def can_log_in(site, name, password):
    with client_of(site.server.url) as client:
        form = {"name": name, "password": password, "csrf": csrf_of(client.get("/login"))}
        return client.post("/login", data=form).status_code == 303


def listed(site):
    accounts = site.client.get("/admin", headers=site.admin).json()["accounts"]
    return {each.pop("name"): each for each in accounts}


def revocations(client):
    """The address of each token's form on the account's page, by the token's label."""
    forms = re.findall(r'action="([^"]+/revoke)".*?>\s*(\w+) <span', client.get("/account", headers=AS_PAGE).text)
    return {label: action for action, label in forms}


def test_a_new_password_ends_the_sessions_and_keeps_the_api_tokens(site):
    token = account(site.data, "mover")
    here, elsewhere, bystander = (logged_in(site.server, name) for name in ("mover", "mover", "other"))

    assert here.post("/account/password", data={"current": PASSWORD, "password": NEW_PASSWORD}).status_code == 200

    assert [client.get("/account").status_code for client in (here, elsewhere, bystander)] == [401, 401, 200]
    assert (can_log_in(site, "mover", PASSWORD), can_log_in(site, "mover", NEW_PASSWORD)) == (False, True)
    assert site.client.get("/account", headers=token).status_code == 200


@pytest.mark.parametrize(
    ("current", "new", "cause"),
    [("not the password", NEW_PASSWORD, "current password is wrong"), (PASSWORD, "short", "from 10 to 1,024")],
)
def test_a_refused_change_of_password_changes_nothing(site, current, new, cause):
    client = logged_in(site.server, "owner")
    reply = client.post("/account/password", data={"current": current, "password": new})

    assert (reply.status_code, cause in reply.json()["detail"]) == (400, True)
    assert client.get("/account").status_code == 200
    assert (can_log_in(site, "owner", PASSWORD), can_log_in(site, "owner", new)) == (True, False)


def test_a_token_cannot_change_the_password(site):
    form = {"current": PASSWORD, "password": NEW_PASSWORD}
    assert site.client.post("/account/password", data=form, headers=site.owner).status_code == 403
    assert can_log_in(site, "owner", PASSWORD)


def test_only_its_owner_revokes_a_token_and_the_others_stay(site):
    owner = logged_in(site.server, "owner")
    secrets = [owner.post("/account/tokens", data={"label": label}).json()["token"] for label in ("laptop", "nightly")]
    address = revocations(owner)["laptop"]

    def statuses():
        return [site.server.get("/account", access_token=secret).status_code for secret in secrets]

    assert (logged_in(site.server, "other").post(address).status_code, statuses()) == (404, [200, 200])
    assert (owner.post(address).status_code, statuses()) == (200, [401, 200])
    assert {"laptop", "nightly"} & set(revocations(owner)) == {"nightly"}
    assert owner.post(address).status_code == 404


def test_logging_out_ends_the_session_on_the_server(site):
    client = logged_in(site.server, "owner")
    cookies = dict(client.cookies)
    assert client.post("/logout").status_code == 200
    client.cookies = cookies
    assert client.get("/account").status_code == 401


def test_an_administrator_makes_a_provider_who_can_log_in(site):
    form = {"name": "newcomer", "password": PASSWORD, "sources": "example-press, planned", "admin": "true"}
    reply = site.client.post("/admin/accounts", data=form, headers=site.admin)

    assert (reply.status_code, reply.json()) == (201, {"name": "newcomer"})
    assert listed(site)["newcomer"] == {"admin": False, "sources": ["example-press", "planned"]}
    own = logged_in(site.server, "newcomer").get("/account").json()["sources"]
    assert [source["name"] for source in own] == ["example-press"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"name": "owner"}, "already an account named owner"),
        ({"name": "two words"}, "up to 64 letters"),
        ({"password": "short"}, "from 10 to 1,024"),
        ({"institution": "two\nlines"}, "single lines"),
        ({"sources": "../up"}, "cannot name a source"),
    ],
)
def test_a_faulty_account_is_refused_whole(site, fault, cause):
    before = listed(site)
    reply = site.client.post("/admin/accounts", data={"name": "fit", "password": PASSWORD} | fault, headers=site.admin)

    assert (reply.status_code, cause in reply.json()["detail"]) == (400, True)
    assert listed(site) == before


def test_new_sources_replace_those_of_an_account_at_once(site):
    token = account(site.data, "changing", "example-crb")

    def statuses():
        paths = (f"/sources/{source}/submissions" for source in ("example-crb", "example-lab"))
        return [site.client.get(path, headers=token).status_code for path in paths]

    assert statuses() == [200, 403]
    site.client.post("/admin/accounts/changing/sources", data={"sources": "example-lab"}, headers=site.admin)
    assert statuses() == [403, 200]
    assert site.client.post("/admin/accounts/nobody/sources", headers=site.admin).status_code == 404


def test_a_removed_account_loses_its_session_tokens_and_password(site):
    token = account(site.data, "parting", "example-crb")
    session = logged_in(site.server, "parting")

    assert site.client.post("/admin/accounts/parting/remove", headers=site.admin).status_code == 200

    assert "parting" not in listed(site)
    assert not can_log_in(site, "parting", PASSWORD)
    account(site.data, "parting")
    assert session.get("/account").status_code == site.client.get("/account", headers=token).status_code == 401
    assert listed(site)["parting"]["sources"] == []


def test_an_administrator_is_not_removed_over_http(site):
    assert site.client.post("/admin/accounts/admin/remove", headers=site.admin).status_code == 409
    assert listed(site)["admin"]["admin"]
