"""The code and the links of the README and the manual."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from fishwidgets.analysis import registry
from fishwidgets.app.cli import main
from fishwidgets.version import __version__
from fishwidgets.widgets import own_topics

ROOT = Path(__file__).parents[1]
OWN_METHODS = {method.name: method for topic in own_topics() for method in topic.methods}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCKS = [
    pytest.param(language, code, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, (language, code) in enumerate(
        re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    )
    if page.parent.name != "api"  # Its blocks are signatures and docstrings.
]


@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_code_runs(language, code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    if language == "toml":
        assert tomllib.loads(code)
        return
    if language == "python":
        monkeypatch.setattr(registry, "_registered", {})
        exec(code, {"__name__": "__main__"})
        assert capsys.readouterr().out
        return
    for program, *arguments in (shlex.split(line, comments=True) for line in code.splitlines()):
        if program == "fishwidgets":
            assert main(arguments) == 0
        elif program != "pip":  # browser/test_installing.py runs those.
            # These tests are themselves started that way; the serving form is a browser test.
            assert [program, *arguments] in (
                ["python3", "start.py"],
                ["python3", "start.py", "test"],
            )


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def methods_named(text):
    return [name for name in re.findall(r"`(\w+)`", text) if name in OWN_METHODS]


@pytest.mark.parametrize("part", ["By data", "By question"])
def test_the_guide_leads_to_every_method(part):
    guide = (ROOT / "docs/which-method.md").read_text("utf-8")
    section = guide.split(f"\n## {part}\n")[1].split("\n## ")[0]
    assert set(methods_named(section)) == set(OWN_METHODS)


def test_the_readme_puts_every_method_in_one_class_of_checks():
    readme = (ROOT / "README.md").read_text("utf-8")
    table = readme.split("| Checked against | Methods |")[1].split("\n\n")[0]
    assert sorted(re.findall(r"`(\w+)`", table)) == sorted(OWN_METHODS)


def test_the_citation_file_names_this_version():
    assert f"version: {__version__}" in (ROOT / "CITATION.cff").read_text("utf-8").splitlines()
