"""Every number that a lesson quotes is what its widgets give, after the moves that it asks for."""

import json
import re
from pathlib import Path

import pytest

from fishwidgets.widgets import topics

from .lesson import Student, is_rounded_to

ROOT = Path(__file__).parents[1]
LESSONS = ["first_lesson", *(topic.name for topic in topics())]


def cells_of(name):
    return json.loads((ROOT / "dashboards" / f"{name}.ipynb").read_text("utf-8"))["cells"]


def work_through(cells):
    student = Student(cells)
    try:
        for cell in cells:
            if cell["cell_type"] == "markdown":
                student.read(cell)
    finally:
        student.close()


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_says_what_its_widgets_show(name):
    work_through(cells_of(name))


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_all_its_parts(name):
    text = "\n".join("".join(cell["source"]) for cell in cells_of(name))
    headings = re.findall(r"^## ([^:\n]+)", text, re.MULTILINE)
    assert {"The idea", "Exercise", "Where it fails"} <= set(headings)
    assert "$$" in text and "fishwidgets.practice(" in text
    steps = re.findall(r"\*(Predict|Move)\.\*|<summary>(\w+)</summary>", text)
    *rounds, last = ["".join(step) for step in steps]
    assert len(rounds) >= 9 and rounds == ["Predict", "Move", "Explain"] * (len(rounds) // 3)
    assert last == "Answer"
    assert text.count("<details>") == text.count("</details>") == len(rounds) // 3 + 1
    assert not re.search(r"fishwidgets\.[A-Z]\w+\(\)", text), "Name the example."
    assert f"`{name}`" in (ROOT / "docs" / "lessons.md").read_text("utf-8")


def small_lesson(text, *checks):
    code = "import fishwidgets\nfishwidgets.Petersen(tagged=99, caught=199, recaptured=19)"
    metadata = {"widget": "tags", "checks": checks}
    return [
        {"cell_type": "code", "id": "tags", "source": [code]},
        {"cell_type": "markdown", "id": "text", "source": [text], "metadata": metadata},
    ]


def test_a_move_is_made_with_the_number_in_the_text():
    # Chapman's estimate is 100 × 200 / (recaptured + 1) − 1.
    text = "Set **Recaptured** to 39, and **Population** goes from 999 to 499."
    work_through(small_lesson(text, "label", "set", "label", "r[0].n", "now.n"))


@pytest.mark.parametrize(
    ("text", "checks", "complaint"),
    [
        ("There are 998 fish.", ["now.n"], "says 998"),
        ("There are 999 fish, or 12.", ["now.n"], "no check of"),
        ("There are $N = 998$ fish.", [], "N = 998"),
        ("There are 998 fish.", ["year"], "no year"),
        ("There are many fish.", ["now.n"], "nothing is left"),
        ("There are few fish.", ["assert now.n < 10"], "now.n < 10"),
        ("Read **Fish in the lake**.", ["label"], "shows no"),
        ("Set **Recaptured** to 19.", ["label", "set"], "changes nothing"),
    ],
)
def test_a_slip_in_a_lesson_is_caught(text, checks, complaint):
    with pytest.raises(AssertionError, match=complaint):
        work_through(small_lesson(text, *checks))


@pytest.mark.parametrize(
    ("text", "near", "far"),
    [("0.30", 0.304, 0.306), ("50", 50.4, 51), ("9,200", 9204, 9210), ("−4", -4.4, 4)],
)
def test_a_number_is_held_to_its_last_digit(text, near, far):
    assert is_rounded_to(near, text) and not is_rounded_to(far, text)
