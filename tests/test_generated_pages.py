"""The parts of the manual that are written from the code, and the help that they show."""

import inspect
import re

import pytest

from tools import manual
from tools.manual.gallery import picture_name
from tools.manual.markdown import all_methods

METHODS = [method for _, method in all_methods()]
REMEDY = "Run: python -m tools.manual"


def test_the_generated_pages_are_current():
    stale = [
        str(path.relative_to(manual.DOCS))
        for path, text in manual.pages().items()
        if not path.exists() or path.read_text("utf-8") != text
    ]
    assert not stale, REMEDY


def test_the_gallery_has_one_picture_of_each_method():
    pictures = {manual.DOCS / picture_name(method) for method in METHODS}
    assert set((manual.DOCS / "gallery").glob("*.png")) == pictures, REMEDY


def test_the_index_leads_to_every_page():
    """The site's sidebar is made from those links."""
    linked = re.findall(r"\]\(([\w-]+\.md)\)", (manual.DOCS / "index.md").read_text("utf-8"))
    assert {page.name for page in manual.DOCS.glob("*.md")} == {"index.md", *linked}


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_help_names_every_argument(method):
    named = re.findall(r"`(\w+)[^`]*`", inspect.getdoc(method.function))
    arguments = inspect.signature(method.function).parameters
    assert [name for name in arguments if name not in named] == []
