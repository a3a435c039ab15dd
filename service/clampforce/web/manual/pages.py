"""The manual's Markdown as pages, so that the calculator's links to it work on any network."""

from pathlib import Path

from markdown_it import MarkdownIt
from markupsafe import Markup
from math_core import LatexToMathML
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from clampforce.web.manual.reference import generated_part
from clampforce.web.pages import TEMPLATES

# A wheel carries the manual beside the package. A checkout has it at its top.
_PACKED = Path(__file__).parents[3] / "clampforce_manual"
_ROOT = _PACKED if _PACKED.is_dir() else Path(__file__).parents[4]
_PATTERNS = "README.md", "CHANGELOG.md", "docs/*.*", "docs/recipes/*.*", "deploy/nginx.conf"
_MEDIA_TYPES = {".md": "text/html", ".png": "image/png", ".svg": "image/svg+xml"}


def manual_files() -> dict[str, str]:
    """The media type of each page and of each file that a page links to, by its path."""
    found = (file for pattern in _PATTERNS for file in sorted(_ROOT.glob(pattern)))
    return {
        file.relative_to(_ROOT).as_posix(): _MEDIA_TYPES.get(file.suffix, "text/plain")
        for file in found
    }


def _to_html(markdown: str, base: str) -> str:
    converter = LatexToMathML()
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.use(anchors_plugin, max_level=4).use(
        dollarmath_plugin,
        renderer=lambda text, how: converter.convert_with_local_state(
            text, displaystyle=how["display_mode"]
        ),
    )
    tokens = parser.parse(markdown)
    for token in tokens:
        if token.type == "fence" and token.info == "math":
            token.type = "math_block"
    html: str = parser.renderer.render(tokens, parser.options, {})
    # The service itself serves the contracts.
    return html.replace('href="../openapi/', f'href="{base}/')


def render_manual_file(name: str) -> bytes:
    """One of the `manual_files`, as it is served at `/manual/<name>`."""
    if not name.endswith(".md"):
        return (_ROOT / name).read_bytes()
    markdown = (_ROOT / name).read_text("utf-8") + generated_part(name)
    base = ".." + "/.." * name.count("/")
    title, content = markdown.partition("\n")[0].lstrip("# "), Markup(_to_html(markdown, base))
    template = TEMPLATES.get_template("manual.html")
    return template.render(base=base, title=title, content=content).encode()
