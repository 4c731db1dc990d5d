import sqlite3
from contextlib import closing

import pytest
from authlib.integrations.base_client import OAuthError
from authlib.integrations.httpx_client import OAuth2Client

from support.people import PASSWORD, logged_in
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
