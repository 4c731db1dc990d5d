import sqlite3
from contextlib import closing

import pytest
from authlib.integrations.base_client import OAuthError
from authlib.integrations.httpx_client import OAuth2Client

from support.people import PASSWORD, account, logged_in
from support.processes import run

BACK = "http://127.0.0.1:9/back"
VERIFIER = "v" * 50


def registered(site, *options):
    printed = run("client", "add", "Example tool", "--redirect-uri", BACK, *options, "--data", site.data).stdout
    given = dict(line.split("=") for line in printed.split())
    return OAuth2Client(
        **given, redirect_uri=BACK, code_challenge_method="S256", base_url=site.server.url, trust_env=False
    )


@pytest.fixture(scope="module")
def tool(site):
    return registered(site)


def allowed(site, client, **options):
    url, _ = client.create_authorization_url("/oauth/authorize", **options)
    person = logged_in(site.server, "owner")
    assert "Example tool" in person.get(url).text
    return person.post(url, data={"allow": "true"}).headers["location"]


@pytest.mark.parametrize("options", [(), ("--public",)])
def test_a_code_works_once_and_only_with_its_verifier(site, options):
    client = registered(site, *options)
    with pytest.raises(OAuthError, match="invalid_grant"):
        client.fetch_token(
            "/oauth/token", authorization_response=allowed(site, client, code_verifier=VERIFIER), code_verifier="w" * 50
        )
    back = allowed(site, client, code_verifier=VERIFIER)
    client.fetch_token("/oauth/token", authorization_response=back, code_verifier=VERIFIER)
    assert client.get("/oauth/profile").json()["username"] == "owner"
    with pytest.raises(OAuthError, match="invalid_grant"):
        client.fetch_token("/oauth/token", authorization_response=back, code_verifier=VERIFIER)


def test_a_code_lasts_ten_minutes(site, tool):
    back = allowed(site, tool)
    with closing(sqlite3.connect(site.data / "desk.sqlite")) as desk, desk:
        desk.execute("UPDATE tokens SET expires = expires - 601 WHERE kind = 'code'")
    with pytest.raises(OAuthError, match="invalid_grant"):
        tool.fetch_token("/oauth/token", authorization_response=back)


def test_the_redirect_uri_must_be_exact(site, tool):
    url, _ = tool.create_authorization_url("/oauth/authorize", redirect_uri=f"{BACK}/further")
    assert logged_in(site.server, "owner").post(url, data={"allow": "true"}).status_code == 400


def test_a_password_gives_tokens_and_a_refresh_token_is_rotated(tool):
    with pytest.raises(OAuthError, match="invalid_grant"):
        tool.fetch_token("/oauth/token", grant_type="password", username="owner", password="wrong")
    first = tool.fetch_token("/oauth/token", grant_type="password", username="owner", password=PASSWORD)[
        "refresh_token"
    ]
    assert tool.refresh_token("/oauth/token")["refresh_token"] != first
    assert tool.get("/sources/example-crb/submissions").status_code == 200
    with pytest.raises(OAuthError, match="invalid_grant"):
        tool.refresh_token("/oauth/token", refresh_token=first)


@pytest.mark.parametrize(
    "paths",
    [
        ("/rest/v1/oauth/accessToken", "/rest/oauth/refresh", "/rest/users/owner"),
        (
            "/id/authenticationService/oauth/access_token",
            "/id/authenticationService/oauth/refresh",
            "/id/userService/profile",
        ),
    ],
)
def test_the_paths_and_forms_of_geome(site, tool, paths):
    client = {"client_id": tool.client_id, "client_secret": tool.client_secret}
    form = {"grant_type": "password", "username": "owner", "password": PASSWORD, "state": "kept"}
    first = site.client.post(paths[0], data=client | form).json()
    assert (first["token_type"], first["expires_in"], first["state"], len(first["access_token"])) == (
        "bearer",
        3600,
        "kept",
        20,
    )
    second = site.client.post(paths[1], data=client | {"refresh_token": first["refresh_token"]}).json()
    assert site.server.get(paths[2], access_token=second["access_token"]).json()["username"] == "owner"


def granted(tool, **options):
    return tool.fetch_token("/oauth/token", grant_type="password", username="owner", password=PASSWORD, **options)


def is_active(site, secret):
    return site.server.get("/oauth/introspect", token=secret).json()["active"]


@pytest.mark.parametrize("asked", [{}, {"scope": "read"}])
def test_every_grant_names_the_scope_that_it_gives(site, tool, asked):
    assert granted(tool, **asked)["scope"] == "account"
    assert tool.refresh_token("/oauth/token", **asked)["scope"] == "account"
    assert tool.fetch_token("/oauth/token", authorization_response=allowed(site, tool, **asked))["scope"] == "account"


def test_only_its_own_client_revokes_a_token(site, tool):
    token, other = granted(tool), registered(site)
    secret = token["access_token"]
    attempts = [
        (None, {}, 401, "invalid_client"),
        (None, {"client_id": tool.client_id}, 401, "invalid_client"),
        ((tool.client_id, "wrong"), {}, 401, "invalid_client"),
        (("unknown", "wrong"), {}, 401, "invalid_client"),
        ((other.client_id, other.client_secret), {}, 400, "unauthorized_client"),
    ]
    for auth, form, status, error in attempts:
        reply = site.client.post("/oauth/revoke", data={"token": secret} | form, auth=auth)
        assert (reply.status_code, reply.json()["error"], is_active(site, secret)) == (status, error, True)
    assert tool.revoke_token("/oauth/revoke", token["refresh_token"]).status_code == 200
    assert not is_active(site, secret)
    assert tool.revoke_token("/oauth/revoke", "unknown").status_code == 200


def test_a_token_whose_owner_has_no_secret_is_revoked_by_its_holder(site):
    client = registered(site, "--public")
    back = allowed(site, client, code_verifier=VERIFIER)
    of_public_client = client.fetch_token("/oauth/token", authorization_response=back, code_verifier=VERIFIER)
    api_token = account(site.data, "leaving")["Authorization"].removeprefix("Bearer ")
    for secret in (of_public_client["access_token"], api_token):
        assert is_active(site, secret)
        assert site.client.post("/oauth/revoke", data={"token": secret}).status_code == 200
        assert not is_active(site, secret)


def test_a_client_of_geome_logs_out_without_its_secret(site, tool):
    secret = granted(tool)["access_token"]
    form = {"token": secret, "client_id": registered(site).client_id}
    assert (site.client.post("/rest/v1/oauth/invalidate", data=form).status_code, is_active(site, secret)) == (
        400,
        True,
    )
    reply = site.client.post("/rest/v1/oauth/invalidate", data=form | {"client_id": tool.client_id})
    assert (reply.json(), is_active(site, secret)) == ({"acknowledged": True}, False)


def test_introspection_takes_the_token_as_geome_does(site, tool):
    token, path = granted(tool), "/rest/v1/oauth/introspect"
    bearer = {"Authorization": f"Bearer {token['access_token']}"}
    for reply in (site.server.get(path, access_token=token["access_token"]), site.client.get(path, headers=bearer)):
        answer = reply.json()
        assert (answer["active"], answer["reason"], answer["username"]) == (True, "ok", "owner")
        assert round((answer["expiresAt"] - answer["issuedAt"]) / 1000) == 3600 >= answer["expiresIn"]
    assert "expiresIn" not in site.client.get(path, headers=site.owner).json()
    assert site.server.get(path).json() == {"active": False, "reason": "missing_access_token"}
    assert site.server.get(path, access_token=token["refresh_token"]).json()["reason"] == "unknown_access_token"
