"""A method's plot is checked by a function `test_<its name>` in any test file of this folder."""

import ast
from pathlib import Path

from fishwidgets.widgets import methods


def test_every_method_has_a_test_of_its_plot():
    tests = {
        node.name
        for file in Path(__file__).parent.glob("test_*.py")
        for node in ast.parse(file.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef)
    }
    missing = [f"test_{name}" for name in methods() if f"test_{name}" not in tests]
    assert not missing, f"Add {missing} to a file in tests/drawn; marks.py says how."
