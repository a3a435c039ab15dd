"""Finding things on the calculator."""

from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

HOSTILE = "<img src=x onerror=alert(1)>"
PHONE = 340
MODULE = {"model": "wedgelock", "units": "us", "thread": "#6-32", "ramps": 4, "friction": 0.3} | {
    "grade": "A4-80",
    "retention.mass": "0.7 kg",
    "retention.friction": 0.2,
    "retention.acceleration": "40 g",
}
SCREW = {"model": "screw", "units": "metric", "torque": "20 Nm", "thread": "M8", "grade": "8.8"}
_FILES = """([names, bytes]) => {
    const transfer = new DataTransfer();
    for (const name of names) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
}"""


def force(page):
    return expect(page.locator("#clamping-force"))


def verdict(page):
    return expect(page.locator("#headline .verdict .badge"))


def field(page, name):
    return page.locator(f'[id="input-{name}"]')


def tool(page, name):
    page.get_by_role("tab", name=name).click()
    return page.get_by_role("tabpanel")


def copied(page, button):
    page.get_by_role("button", name=button).click()
    expect(page.locator(".copied:not(:empty)").last).to_contain_text("copied")
    return page.evaluate("navigator.clipboard.readText()")


def drop(page, name, content, *more_names):
    transfer = page.evaluate_handle(_FILES, [[name, *more_names], list(content)])
    page.dispatch_event("body", "drop", {"dataTransfer": transfer})


def link(server, values):
    return f"{server.url}/#{urlencode(values)}"


def ask(page, question):
    page.get_by_role("radio", name=question).check()


def press(page, name):
    page.get_by_role("button", name=name).click()


def note(page):
    return expect(page.locator("#note"))


def settled(page):
    expect(page.locator("[aria-busy=true]:visible")).to_have_count(0)


def options(page, name):
    return page.locator(f'[id="{name}"] option').evaluate_all("all => all.map(o => o.value)")


def downloaded(page, role, name):
    with page.expect_download() as download:
        page.get_by_role(role, name=name).click()
    return download.value


def popup(page, role, name):
    with page.expect_popup() as opened:
        page.get_by_role(role, name=name).click()
    return opened.value


def tab_to(page, selector):
    for _ in range(120):
        page.keyboard.press("Tab")
        if page.evaluate("s => document.activeElement.matches(s)", selector):
            return
    pytest.fail(f"{selector} cannot be reached")


def assert_accessible(page, width):
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()
