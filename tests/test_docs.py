import ast
import doctest
import pydoc
import re

import pytest

from clampforce.core.fields import leaves
from clampforce.models import MODELS
from clampforce.settings import VARIABLES
from clampforce.web.manual.reference import FIELDS_PAGE, codes, generated_part
from tests.support.commands import PAGES, code_blocks
from tests.support.processes import ROOT

CODE_FIRST = re.compile("ResultWarning|TextError|unreadable|unavailable")
CODE_SECOND = re.compile(r"(\w+\.)?(FieldError|HttpError|invalid|ExplainedMiss|\w*(?<!Remedy)Rule)")


def anchors(page):
    text = page.read_text("utf-8") + generated_part(page.resolve().relative_to(ROOT).as_posix())
    headings = re.findall(r"^#+ (.*)", text, re.M)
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
def test_the_reference_has_each_input_result_and_check_of_a_model(model):
    section = generated_part(FIELDS_PAGE).partition(f"## {model.title}\n")[2].partition("\n## ")[0]
    names = {*model.inputs, *leaves(model.result_type), *(check.name for check in model.checks)}
    assert names <= set(re.findall(r"^\| `([\w.]+)` \| \S", section, re.M))


@pytest.mark.parametrize("name", MODELS)
def test_a_models_page_opens_with_a_request(name):
    opening = (ROOT / f"docs/{name}.md").read_text("utf-8").partition("\n## ")[0]
    assert re.search(rf"^\$ curl .*/v1/{name}\b", opening, re.M)


def codes_in_source():
    """Each code that is given to a warning, an error or a rule, as a text or as a constant."""
    trees = [ast.parse(file.read_bytes()) for file in (ROOT / "service").rglob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    constants = {
        ast.unparse(node.targets[0]): node.value.value
        for node in nodes
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
    }
    given = set()
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        place = 0 if CODE_FIRST.fullmatch(name) else 1 if CODE_SECOND.fullmatch(name) else None
        if place is not None and len(call.args) > place + 1:
            code = call.args[place]
            given.add(getattr(code, "value", None) or constants.get(ast.unparse(code)))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    return {code for code in given if code and isinstance(code, str)}, texts


def test_the_reference_has_each_code_and_no_other():
    listed, (given, texts) = {code for each in codes().values() for code in each}, codes_in_source()
    recorded = "".join(file.read_text("utf-8") for file in ROOT.glob("tests/release/*.jsonl"))
    assert len(given) > 100
    assert (given | set(re.findall(r'"code": ?"(\w+)"', recorded))) - listed == set()
    assert listed - texts == set()


def test_the_manual_stays_short():
    words = {page: len((ROOT / page).read_text("utf-8").split()) for page in PAGES}
    del words["CHANGELOG.md"], words["docs/validation.md"]
    assert sum(words.values()) <= 22_000 and words["docs/performance.md"] <= 1000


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
