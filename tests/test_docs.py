import doctest
import pydoc
import re

import pytest

from clampforce.core.fields import leaves
from clampforce.models import MODELS
from clampforce.settings import VARIABLES
from tests.support.commands import PAGES, code_blocks
from tests.support.processes import ROOT

SHARED_WITH = {"screw": ["joint"], "strap-clamp": ["screw"], "rated-lock": ["wedgelock"]}
SHARED_WITH["cam-lever"] = ["eccentric-cam"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    page = ROOT / name
    assert name == "README.md" or name in (ROOT / "README.md").read_text("utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), anchor


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_models_page_names_its_inputs(model):
    pages = (model.name, *SHARED_WITH.get(model.name, ()))
    text = "".join((ROOT / f"docs/{page}.md").read_text("utf-8") for page in pages)
    assert [
        path for path in leaves(model.input_type) if f"`{path.split('.')[-1]}`" not in text
    ] == []


def test_every_setting_is_documented():
    text = (ROOT / "docs/operations.md").read_text("utf-8")
    assert set(re.findall(r"CLAMPFORCE_\w+", text)) == set(VARIABLES)


@pytest.mark.parametrize(("page", "least"), [("README.md", 3), ("docs/library.md", 20)])
def test_the_librarys_recipes_print_what_the_page_shows(page, least):
    recipes = "\n".join(code_blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(recipes, {}, page, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert (failed, tried >= least) == (0, True)


def test_the_architecture_names_what_exists():
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    names = re.findall(r"`((?:api|core|formats|mechanics|models)(?:\.\w+){2,})`", text)
    assert len(names) > 8
    assert all(pydoc.locate(f"clampforce.{name}") for name in names)
    paths = re.findall(r"`([\w/*]+(?:/|\.py|\.toml))`", text)
    assert len(paths) > 40
    folders = ROOT / "service", ROOT / "tests"
    known = [path.removeprefix("tests/").removesuffix("/") for path in paths]
    missing = [path for path in known if not any(any(f.rglob(path)) for f in folders)]
    assert [path for path in missing if not (ROOT / path).exists()] == []
