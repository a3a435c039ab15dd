"""The manual as the service shows it."""

import re
from urllib.parse import urldefrag, urljoin

from clampforce.models import MODELS
from tests.support.commands import PAGES, code_blocks


def test_every_link_of_every_page_leads_somewhere(http):
    pages = {f"/manual/{name}": http.get(f"/manual/{name}").text for name in PAGES}
    assert {f"/manual/docs/{name}.md" for name in MODELS} <= pages.keys()
    targets = {
        urldefrag(urljoin(path, link))
        for path, page in pages.items()
        for link in re.findall(r'<(?:a|img|link) [^>]*?(?:href|src)="([^":]+)"', page)
    }
    for path, anchor in targets:
        if path not in pages:
            assert http.get(path).status_code == 200, path
        elif anchor:
            assert f'id="{anchor}"' in pages[path], (path, anchor)


def test_equations_are_typeset(http):
    page = http.get("/manual/docs/wedgelock.md").text
    assert page.count('<math display="block"') == len(code_blocks("docs/wedgelock.md", "math")) > 0
