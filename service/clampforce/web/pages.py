"""Templates, static files and the content security policies that go with them."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from clampforce import __version__

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_SWAGGER_FILES = ("swagger-ui-bundle.js", "swagger-ui.css")

TEMPLATES = Environment(
    loader=PackageLoader("clampforce.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.globals["version"] = __version__


def _package_file(*parts: str) -> Path:
    return Path(str(files("clampforce.web"))).joinpath(*parts)


def static_files() -> dict[str, tuple[str, Path]]:
    """Each static file's media type and path, by name."""
    # Found without importing it: the package probes for every web framework as it loads.
    swagger = find_spec("swagger_ui")
    assert swagger is not None and swagger.origin is not None
    paths = {name: Path(swagger.origin).parent / "static" / name for name in _SWAGGER_FILES}
    own = _package_file("static")
    paths |= {path.relative_to(own).as_posix(): path for path in own.rglob("*")}
    return {n: (_MEDIA_TYPES[p.suffix], p) for n, p in paths.items() if p.suffix in _MEDIA_TYPES}


def render_page(template: str, base: str) -> bytes:
    """Render a page. `base` leads from its address to the service's root."""
    return TEMPLATES.get_template(template).render(base=base).encode()


REPORT_STYLE = _package_file("templates", "sheet", "style.css").read_text(encoding="utf-8")

_REPORT_STYLE_HASH = f"'sha256-{b64encode(sha256(REPORT_STYLE.encode()).digest()).decode()}'"
_NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'"
_OWN = f"{_NOTHING}; frame-ancestors 'none'; script-src 'self'; connect-src 'self'"

REPORT_POLICY = f"{_NOTHING}; style-src {_REPORT_STYLE_HASH}"
# With keys on, the page fetches a sheet and opens it as a blob, which inherits the page's policy.
PAGE_POLICY = f"{_OWN}; img-src 'self'; style-src 'self' {_REPORT_STYLE_HASH}"
# Swagger UI draws its icons from data: addresses. It and the manual's MathML set style attributes.
DOCS_POLICY = f"{_OWN}; img-src 'self' data:; style-src 'self' 'unsafe-inline'"
