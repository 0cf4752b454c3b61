"""The code and the links of the README and the manual."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from fishwidgets.analysis import registry
from fishwidgets.app.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    pytest.param(language, code, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, (language, code) in enumerate(
        re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    )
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
