import shutil
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from support.people import account
from support.processes import serving


@pytest.fixture(scope="module")
def site(demo_data, tmp_path_factory):
    """A served copy of the examples, with the provider of `example-crb`, another provider and an administrator."""
    data = shutil.copytree(demo_data, tmp_path_factory.mktemp("site") / "hub")
    tokens = {
        "owner": account(data, "owner", "example-crb"),
        "other": account(data, "other", "example-lab"),
        "admin": account(data, "admin", admin=True),
    }
    with serving(data, STOOK_MAX_ANONYMOUS_CHECKS="1000", STOOK_MAX_FAILED_LOGINS="1000") as server:
        yield SimpleNamespace(server=server, client=server.client, data=data, **tokens)


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, site):
    """Fails the test on a script's error, and on any request to another host, which is not sent."""
    troubles = []
    with browser.new_context(base_url=site.server.url) as context:
        context.route(
            lambda url: not url.startswith(f"{site.server.url}/"),
            lambda route: (troubles.append(route.request.url), route.abort()),
        )
        opened = context.new_page()
        opened.on("pageerror", troubles.append)
        opened.on("console", lambda line: "Content Security Policy" in line.text and troubles.append(line.text))
        expect.set_options(timeout=30_000)
        yield opened
    assert troubles == []
