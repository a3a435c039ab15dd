import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.system.browsing import PHONE, link

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    program = shutil.which("chromium")
    assert program, "Install Chromium: see .ci/run"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """Fails its test on a script error, a breach of the security policy, or an outside request."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    troubles = []

    def on_console(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            troubles.append(message.text)

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            troubles.append(request.url)

    context.on("console", on_console)
    context.on("request", on_request)
    context.on("weberror", lambda error: troubles.append(error.error.stack))
    context.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    yield context.new_page()
    context.close()
    assert troubles == []


@pytest.fixture
def calculator(page, server):
    page.goto(server.url)
    expect(page.locator("#clamping-force")).to_have_text("537.5 lbf")
    return page


@pytest.fixture
def opened(page, server):
    """Opens a link with these values, at a phone's width."""

    def at(values):
        page.set_viewport_size({"width": PHONE, "height": 800})
        page.goto(link(server, values))
        return page.get_by_role("tabpanel")

    return at
