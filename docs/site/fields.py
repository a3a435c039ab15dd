"""Fills the pages of fields and codes, and has a search for one of them find that page first."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains import ObjType
from sphinx.domains.std import StandardDomain

from clampforce.web.manual.reference import CODES_PAGE, FIELDS_PAGE, generated_part

_KINDS = {FIELDS_PAGE: "field", CODES_PAGE: "code"}


def _fill_page(_: Sphinx, name: str, source: list[str]) -> None:
    source[0] += generated_part(f"{name}.md")


def _index_rows(app: Sphinx, page: nodes.document) -> None:
    """Enter each name into the search index, with the first row that defines it."""
    if not (kind := _KINDS.get(f"{app.env.docname}.md")):
        return
    seen = set()
    for body in page.findall(nodes.tbody):
        for row in body.findall(nodes.row):
            if (name := row[0].astext()) not in seen:
                seen.add(name)
                row[0]["ids"].append(anchor := f"{kind}-{name}")
                app.env.domains.standard_domain.note_object(kind, name, anchor)


def setup(app: Sphinx) -> None:
    # Sphinx ranks an object of priority 0 above any page's title or text.
    StandardDomain.object_types |= {kind: ObjType(kind, searchprio=0) for kind in _KINDS.values()}
    app.connect("source-read", _fill_page)
    app.connect("doctree-read", _index_rows)
