"""Writes the pages and pictures of the manual that follow from the code."""

from pathlib import Path

from . import api, gallery, glossary, interface, references

DOCS = Path(__file__).parents[2] / "docs"
HEAD = "<!-- Written by `python -m tools.manual`. Do not edit. -->\n\n"


def pages() -> dict[Path, str]:
    texts = {
        "gallery.md": gallery.page(),
        "glossary.md": glossary.page(),
        "references.md": references.page(),
        "api/python.md": interface.python_page(),
        "api/command-line.md": interface.command_line_page(),
        **api.pages(),
    }
    return {DOCS / name: f"{HEAD}{text}\n" for name, text in texts.items()}
