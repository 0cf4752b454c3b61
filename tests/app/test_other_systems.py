"""What Windows and others do differently, imitated here."""

import io
import os
import subprocess
import sys

import pytest

from fishwidgets import Analysis
from fishwidgets.app.cli import main
from fishwidgets.core.console import spell_out_missing_symbols
from fishwidgets.widgets import methods


def on_console(encoding, monkeypatch, work):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", console)
        work()
    console.flush()
    return console.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("93\u202f258", "93 258"),
        ("L∞ ≥ −0.5 ± 1, t₀, φ′", "Linf >= -0.5 ± 1, t0, phi'"),
        ("10⁴ yr⁻¹, 10⁻⁵, R², Lᵇ", "10^4 yr^-¹, 10^-5, R², L^b"),
        ("ปู", "\\u0e1b\\u0e39"),
    ],
)
def test_cp1252_gets_each_symbol_spelled_out(text, printed, monkeypatch):
    def work():
        spell_out_missing_symbols()
        print(text, end="")

    assert on_console("cp1252", monkeypatch, work) == printed


def test_every_label_and_unit_has_a_spelling(monkeypatch):
    def work():
        spell_out_missing_symbols()
        for method in methods().values():
            terms = [item.term for item in method.inputs().values()]
            print(method.title, *(f"{term.label} {term.unit}" for term in terms))

    assert [line for line in on_console("cp1252", monkeypatch, work).split() if "\\" in line] == []


def test_a_run_and_its_script_lose_no_digit_on_cp1252(monkeypatch):
    printed = on_console("cp1252", monkeypatch, lambda: main(["run", "vpa"]))
    assert "111 460" in printed
    assert "?" not in printed
    script = Analysis("length_catch_curve", linf=28.5).script + "print('L∞')"
    assert on_console("cp1252", monkeypatch, lambda: exec(script, {})).split()[-1] == "Linf"


def test_a_run_loads_only_its_own_topic_and_nothing_to_draw_with():
    script = (
        "import sys; from fishwidgets.app.cli import main; main(['run', 'vpa', '--json']);"
        "print([m for m in ('fishwidgets.widgets.lobster', 'voila', 'matplotlib') if m in sys.modules])"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True, env=os.environ)
    assert output.splitlines()[-1] == "[]"
