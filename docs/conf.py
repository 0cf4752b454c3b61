"""Sphinx's settings for the site. `python3 start.py manual` builds it."""

import re
from typing import Any

project = "fishwidgets"
copyright = "The fishwidgets contributors"
extensions = ["myst_parser"]
myst_heading_anchors = 3
smartquotes = False
highlight_language = "text"

html_theme = "furo"
html_title = "fishwidgets"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_use_index = False
# A browser will not fetch the excerpts from a folder on disk.
html_show_search_summary = False


def _tree(text: str, caption: str = "") -> str:
    pages = dict.fromkeys(re.findall(r"\]\(([\w/-]+)\.md\)", text))
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["", "```{toctree}", *options, "", *pages, "```", ""])


def add_sidebar(_: Any, page: str, source: list[str]) -> None:
    """The sidebar follows the links of the two index pages, so they stay plain Markdown."""
    if page == "index":
        for section in source[0].split("\n## ")[1:]:
            source[0] += _tree(section, caption=section.splitlines()[0])
    elif page == "api/index":
        source[0] += _tree(source[0])


def setup(app: Any) -> None:
    app.connect("source-read", add_sidebar)
