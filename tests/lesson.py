"""Working through a lesson as a student does, and checking what it says on the way.

A markdown cell's metadata names the code cell of its `widget`, and has `checks`: one for each
number and each **bold label** of its text, in order.

| Check | Of | Means |
|---|---|---|
| an expression | a number | The number is its value, rounded |
| `set` | a number | It is typed into the control that was named last |
| `year`, `minutes`, `level`, `premise` | a number | It is no result. A premise is supposed or defined |
| `label` | a label | The widget shows it |
| `tick`, `clear`, `press` | a label | That is done to it |
| `choose`, `type` | a label | It is chosen in, or typed into, the control that was named last |
| `assert` and an expression | nothing | A claim that the text makes in words |

Expressions have the notebook's variables, `np`, and: `now`, the widget's result; `r`, its results
on opening and after each move; `page`, the widget; `opening["id"]`, any widget's first result.
"""

import ast
import re
from dataclasses import replace

import numpy as np

from fishwidgets.core.practice.per_recruit import PerRecruit
from fishwidgets.ui import MethodWidget, status

NO_RESULT = ("year", "minutes", "level", "premise")
TEX = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
# Digits that follow a letter are part of a name, such as L50 or F0.1.
QUOTED = re.compile(
    r"\*\*(?P<label>.+?)\*\*|[A-Za-z]+\d+(?:\.\d+)?|(?P<number>−?\d+(?:,\d{3})*(?:\.\d+)?)"
)


def quotations(text):
    """The labels and numbers of a text. An equation may hold only single digits."""
    for equation in TEX.findall(text):
        assert not re.search(r"\d[\d.]", re.sub(r"_\{\d+\}", "", equation)), equation
    return [found for found in QUOTED.finditer(TEX.sub("", text)) if found.lastgroup]


def as_number(text):
    return float(text.replace(",", "").replace("−", "-"))


def is_rounded_to(value, text):
    """Zeros at the end of a whole number may be rounding, from the fourth digit on."""
    whole, _, decimals = text.lstrip("−").replace(",", "").partition(".")
    digits = max(len(whole.rstrip("0")), min(len(whole), 3))
    step = 10.0 ** -len(decimals) if decimals else 10.0 ** (len(whole) - digits)
    return abs(value - as_number(text)) <= step * 0.500001


def with_gear(stock, lc):
    """The simulator's own sums per recruit, had the gear kept half of the fish of length `lc`."""
    model = stock.population.per_recruit
    gear = replace(model.gear, sl50=lc, sl95=lc * model.gear.sl95 / model.gear.sl50)
    return PerRecruit(model.life, gear)


def f_max(stock):
    """Where the simulator's own yield per recruit peaks."""
    return max(np.arange(0.01, 2, 0.005), key=stock.population.per_recruit.yield_per_recruit)


class Results:
    """Each is worked out only if it is quoted."""

    def __init__(self, widget):
        self.analyses = [widget.analysis]

    def __getitem__(self, move):
        return self.analyses[move].result


class Student:
    """Runs the code cells of a notebook, and then reads its markdown cells one by one."""

    def __init__(self, cells):
        self.variables, self.widgets = {"np": np, "with_gear": with_gear, "f_max": f_max}, {}
        for cell in cells:
            if cell["cell_type"] == "code":
                self._run(cell)
        self.results = {name: Results(widget) for name, widget in self.widgets.items()}
        self.widget = self.label = None

    def _run(self, cell):
        for statement in ast.parse("".join(cell["source"])).body:
            if not isinstance(statement, ast.Expr):
                exec(ast.unparse(statement), self.variables)
            elif isinstance(shown := eval(ast.unparse(statement), self.variables), MethodWidget):
                self.widgets[cell["id"]] = shown

    def close(self):
        for widget in self.widgets.values():
            widget.close()

    def turn_to(self, name):
        self.widget, self.history, self.label = self.widgets.get(name), self.results.get(name), None

    def read(self, cell):
        self.turn_to(cell["metadata"].get("widget"))
        left = quotations("".join(cell["source"]))
        for check in cell["metadata"].get("checks", []):
            if check.startswith("assert "):
                assert self.value_of(check.removeprefix("assert ")), f"{cell['id']}: {check}"
                continue
            assert left, f"{cell['id']}: nothing is left for the check {check}"
            found = left.pop(0)
            if found["label"]:
                self.use_label(found["label"], check)
            else:
                self.use_number(found["number"], check)
        assert not left, f"{cell['id']}: no check of {[found[0] for found in left]}"

    def value_of(self, expression):
        names = {"page": self.widget, "r": self.history}
        if re.search(r"\bnow\b", expression):
            names["now"] = self.widget.result
        names["opening"] = {
            name: results[0] for name, results in self.results.items() if name in expression
        }
        return eval(expression, self.variables | names)

    def use_number(self, text, check):
        if check == "set":
            self._set(self.label, text.replace(",", "").replace("−", "-"))
        elif check == "year":
            assert re.fullmatch(r"(19|20)\d\d", text), f"{text} is no year"
        elif check not in NO_RESULT:
            value = self.value_of(check)
            assert is_rounded_to(value, text), f"The lesson says {text}, but {check} is {value}"

    def use_label(self, label, check):
        if check == "choose":
            options = {text: value for value, text in self._control(self.label)["choices"]}
            assert label in options, f"{self.label} offers {list(options)}, and not {label}"
            self._set(self.label, options[label])
            return
        if check == "type":
            self._set(self.label, label)
            return
        if check == "press":
            self._request({"type": "action", "name": self._control(label)["name"]})
        elif check == "tick":
            self._set(label, not self.widget.entries[self._control(label)["name"]])
        elif check == "clear":
            self._set(label, "")
        else:
            assert check == "label", f"{label} is a label, but its check is {check}"
            assert self._shows(label), f"{self.widget.name} shows no {label!r}"
        self.label = label

    def _controls(self):
        return {each["label"]: each for each in self.widget.page.controls.describe(None, {})}

    def _control(self, label):
        controls = self._controls()
        assert label in controls, f"{self.widget.name} has {list(controls)}, and not {label!r}"
        assert not controls[label].get("more"), f"{label} is folded away, where nobody will look"
        return controls[label]

    def _shows(self, label):
        if label in self._controls():
            return True
        estimates = status.headline(self.widget, self.widget.result)
        return label in [estimate["label"] for estimate in estimates]

    def _set(self, label, value):
        self._request({"type": "set", "name": self._control(label)["name"], "value": value})

    def _request(self, request):
        page, before = self.widget.page, self.widget.entries
        page.handle(request)
        assert not page.refused and page.notice is None, (request, page.refused, page.notice)
        assert self.widget.entries != before, f"{request} changes nothing"
        self.history.analyses.append(self.widget.analysis)
