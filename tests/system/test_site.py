"""The manual as `make docs` builds it."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import clampforce
from tests.support.commands import PAGES, code_blocks
from tests.support.processes import ROOT, free_port, running

FAULTS = {
    "[a page](nowhere.md)": "nowhere",
    "[a heading](screw.md#nowhere)": "nowhere",
    "[a heading here](#nowhere)": "nowhere",
    "![a picture](nowhere.png)": "nowhere",
    r"$\nowhere$": "Unknown command",
}


@pytest.fixture(scope="module")
def site():
    folder, port = ROOT / "build/site", free_port()
    assert (folder / "index.html").exists(), "Run make docs"
    with running([sys.executable, "-m", "http.server", "-b", "127.0.0.1", port], port, cwd=folder):
        yield f"http://127.0.0.1:{port}"


def test_every_page_fits_a_phone_with_its_equations_typeset(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    for name in PAGES:
        page.goto(f"{site}/{name.removesuffix('.md')}.html")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
        expect(page.locator(".equation > math")).to_have_count(len(code_blocks(name, "math")))


def test_the_site_brings_its_own_math_font(page, site):
    with page.expect_response("**/*.ttf") as font:
        page.goto(f"{site}/docs/screw.html")
    assert font.value.ok


def search(page, site, words):
    page.goto(site)
    page.get_by_placeholder("Search").fill(words)
    page.keyboard.press("Enter")
    return page.locator("#search-results").get_by_role("link")


def test_search_finds_a_page(page, site):
    search(page, site, "sawtooth").get_by_text("Wedgelock", exact=True).click()
    expect(page.locator("h1")).to_contain_text("Wedgelock")


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("prevailing_torque", "prevailing_torque"),
        ("natural_frequency", "retention.natural_frequency"),
        ("retention.mass", "retention.mass"),
        ("torque", "torque"),
        ("given_torque_fit", "given_torque_fit"),
        ("no_wedge_limit", "no_wedge_limit"),
    ],
)
def test_a_search_for_a_field_or_a_code_finds_its_definition_first(page, site, words, name):
    search(page, site, words).first.click()
    expect(page.locator("td:target")).to_have_text(name)


def test_the_reference_has_every_public_name(page, site):
    page.goto(f"{site}/docs/library-reference.html")
    entries = page.locator("dt.sig").evaluate_all("all => all.map(entry => entry.id)")
    names = {*clampforce.__all__, "screw.specify", "eccentric_cam.setting"} - {"__version__"}
    assert {f"clampforce.{name}" for name in names} <= set(entries)
    page.get_by_role("link", name="its inputs and results").first.click()
    expect(page.get_by_role("row", name="retention.natural_frequency").first).to_contain_text("Hz")


def test_a_broken_link_or_equation_fails_the_build(tmp_path):
    shutil.copytree(ROOT / "docs/site", tmp_path / "docs/site")
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "README.md").write_text(
        "# Front\n\n## Manual\n\n| Pages | |\n|---|---|\n| [A](docs/a.md), [B](docs/screw.md) | |\n"
    )
    (tmp_path / "docs/screw.md").write_text("# Screw\n")

    def build(content):
        (tmp_path / "docs/a.md").write_text(f"# A\n\n{content}\n")
        venv = ROOT / ".venv"
        command = ["make", "docs", f"VENV={venv}", f"--assume-old={venv}/.docs"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    assert build("[A heading](screw.md#screw)").returncode == 0
    for text, named in FAULTS.items():
        broken = build(text)
        assert (broken.returncode, named in broken.stderr) == (2, True), (text, broken.stderr)
