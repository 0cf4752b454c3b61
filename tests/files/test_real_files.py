"""Awkward files, through the command line."""

import json
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from fishwidgets.app.cli import main

FOLDER = Path(__file__).parents[1] / "cases" / "files"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text("utf-8"))["case"]


def found(name, output):
    if name == "first_numbers":
        return list(output["tables"]["numbers"].values())[1][0]
    if name not in ("samples", "first_sample", "days_spanned"):
        return output["estimates"][name]
    samples = next(iter(output["tables"]["samples"].values()))
    if name == "days_spanned":
        return (pd.Timestamp(samples[-1]) - pd.Timestamp(samples[0])).days
    return len(samples) if name == "samples" else samples[0]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_gives_its_result_or_its_question(case, capsys):
    path, arguments = str(FOLDER / case["file"]), case.get("arguments", "").split()
    status = main(["run", case["method"], path, *arguments, "--json"])
    printed = capsys.readouterr()
    assert status == (2 if "asks" in case["right"] else 0), printed.err
    output = json.loads(printed.out or '{"warnings": [], "notes": []}')
    texts = {
        "asks": printed.err,
        "warns": " ".join(output["warnings"]),
        "says": " ".join(output["warnings"] + output["notes"]),
    }
    for name, expected in case["right"].items():
        if name in texts:
            assert all(word.lower() in texts[name].lower() for word in expected), texts[name]
        elif isinstance(expected, str):
            assert found(name, output) == expected
        else:
            assert found(name, output) == pytest.approx(expected, rel=1e-4)
