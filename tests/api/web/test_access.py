import re
from contextlib import closing

import httpx
import pytest

from stook.hub.service import Service
from stook.model.limits import Limits
from stook_api import access
from stook_api.app import create_app
from support.people import PASSWORD, account, csrf_of, logged_in
from support.processes import eventually, run, run_process, serving, serving_process
from support.samples import json_file, resources

EVERYONE = {"anonymous", "other", "owner", "admin"}
ACCOUNTS = EVERYONE - {"anonymous"}
# The first pattern that matches a route says who gets in. It is written apart from the routes' own rules.
ALLOWED = [
    (r"\w+ /admin.*|PUT /rest/network.*|POST (/rest)?/projects", {"admin"}),
    (r"POST /projects/\{code\}/uploads", EVERYONE),
    (r"POST /projects/.*|GET /projects/.*/(settings|removal)", ACCOUNTS),
    (r"(PUT|DELETE) /rest/.*|POST /rest/projects/.*|GET /rest/(users/.*|.*/members)", ACCOUNTS),
    (r"\w+ (/sources/\{source\}/(submissions|diff|rollback|harvests|rechecks)|/jobs/).*", {"owner", "admin"}),
    (r"\w+ /sources/\{source\}/description", {"owner", "admin"}),
    (r"\w+ (/account.*|/logout|/requests|/shacl|.*/(authorize|profile))", ACCOUNTS),
    (r".*", EVERYONE),
]


def test_every_route_has_a_rule_and_keeps_to_it(site):
    with closing(Service(site.data)) as service:
        routes = create_app(service).routes
    assert [route for route in routes if not isinstance(route, access.Guarded)] == []
    started = site.client.post("/sources/example-crb/rechecks", headers=site.owner | {"Prefer": "respond-async"})
    values = {"source": "example-crb", "job": started.json()["id"]}
    clients = {name: logged_in(site.server, name) for name in ACCOUNTS} | {"anonymous": site.client}
    for route in sorted(routes, key=lambda route: route.path == "/logout"):
        path = re.sub(r"\{(\w+)[^}]*\}", lambda found: values.get(found[1], "9"), route.path)
        for method in route.methods:
            allowed = next(who for pattern, who in ALLOWED if re.fullmatch(pattern, f"{method} {route.path}"))
            for name, client in clients.items():
                response = client.request(method, path, headers={"Prefer": "respond-async"})
                assert response.status_code < 500, (method, path, name)
                is_refused = response.status_code in (401, 403) and "This is for" in response.text
                assert is_refused == (name not in allowed), (method, path, name)


def test_a_session_needs_the_csrf_token_and_a_token_cannot_make_tokens(site):
    client = logged_in(site.server, "owner")
    assert client.post("/account/tokens", headers={"X-CSRF-Token": "forged"}).status_code == 403
    assert client.post("/account/tokens").status_code == 201
    assert site.client.post("/account/tokens", headers=site.owner).status_code == 403
    assert httpx.post(f"{site.server.url}/login", data={"name": "owner", "password": PASSWORD}).status_code == 403


@pytest.mark.parametrize("target", ["//elsewhere.invalid/", "https://elsewhere.invalid/", "/\\elsewhere.invalid"])
def test_logging_in_never_leads_to_another_site(site, target):
    with httpx.Client(base_url=site.server.url, trust_env=False) as client:
        form = {"name": "owner", "password": PASSWORD, "csrf": csrf_of(client.get("/login")), "next": target}
        assert client.post("/login", data=form).headers["location"] == "/account"


@pytest.mark.slow
def test_secrets_are_stored_hashed_can_be_revoked_and_stay_out_of_the_log(data):
    assert run_process("account", "add", "script", "--data", data, stdin=PASSWORD).returncode == 0
    token = run("token", "add", "script", "--data", data).stdout.strip()
    with serving_process(data) as server:
        assert server.get("/account", access_token=token).status_code == 200
        stored = b"".join(path.read_bytes() for path in data.glob("desk.sqlite*"))
        assert b"$argon2id$" in stored
        assert PASSWORD.encode() not in stored
        eventually(lambda: "/account" in server.log.read_text())
        assert token.encode() not in stored + server.log.read_bytes()
        number = run("token", "list", "script", "--data", data).stdout.splitlines()[1].split()[0]
        run("token", "remove", "script", number, "--data", data)
        assert server.get("/account", access_token=token).status_code == 401


@pytest.mark.slow
def test_limits_on_logins_checks_and_uploads(data, tmp_path):
    token = account(data, "owner", "crb")
    limits = {"STOOK_MAX_FAILED_LOGINS": "2", "STOOK_MAX_ANONYMOUS_CHECKS": "1", "STOOK_MAX_UPLOAD_BYTES": "2000"}
    with serving(data, **limits) as server:
        form = {"name": "owner", "password": "wrong", "csrf": csrf_of(server.get("/login"))}
        assert [server.client.post("/login", data=form).status_code for _ in range(3)] == [401, 401, 429]
        assert "STOOK_MAX_FAILED_LOGINS" in server.client.post("/login", data=form).text
        body = json_file(tmp_path, resources(10)).read_bytes()
        checks = [server.client.post("/validate?profile=rare", content=body).status_code for _ in range(2)]
        assert checks == [200, 429]
        assert "STOOK_MAX_ANONYMOUS_CHECKS" in server.client.post("/validate?profile=rare", content=body).text
        for content in (body, iter([body])):
            response = server.client.post("/sources/crb/submissions?profile=rare", content=content, headers=token)
            assert response.status_code == 413
            assert "STOOK_MAX_UPLOAD_BYTES" in response.text


@pytest.mark.parametrize(
    ("path", "setting"),
    [
        ("/login", "STOOK_MAX_FORM_BYTES"),
        ("/sparql", "STOOK_MAX_QUERY_CHARACTERS"),
        ("/validate", "STOOK_MAX_CHECK_BYTES"),
        ("/rest/data/validate", "STOOK_MAX_CHECK_BYTES"),
    ],
)
def test_a_body_that_is_too_large_is_refused_with_its_setting(site, path, setting):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    response = site.client.post(path, content=bytes(Limits().max_check_bytes + 1), headers=form)
    assert (response.status_code, setting in response.text) == (413, True)
