"""Sphinx's settings. The source is the repository's root, so that links work as written."""

import sys
from pathlib import Path

import clampforce

sys.path.insert(0, str(Path(__file__).parent))

project = "clampforce"
release = version = clampforce.__version__
extensions = ["myst_parser", "navigation", "equations", "fields", "library_reference", "search"]

root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/*.md"]
exclude_patterns = [".*", "build", "dist", "service"]
nitpicky = True
smartquotes = False  # they would turn --check into a dash, and 1/4" into a quotation
highlight_language = "none"
toc_object_entries_show_parents = "all"

myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4

html_theme = "furo"
html_title = f"clampforce {version}"
html_favicon = str(Path(clampforce.__file__).with_name("web") / "static/icon.svg")
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False
