"""The worked examples in `cases/`.

In each case `printed` has the source's digits. `recomputed` is model-computed from the source's
inputs, independently of this package, to six significant digits. `agrees` says whether the two
match within one unit of the last printed digit. The `cod_*_printed.csv` files are the tables
printed in Marshall 1978.
"""

import tomllib
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np

from fishwidgets import datasets
from fishwidgets.files import read_table

CASES = Path(__file__).parent / "cases"


@cache
def _cases(parse_float):
    files = (
        tomllib.loads(p.read_text("utf-8"), parse_float=parse_float) for p in CASES.glob("*.toml")
    )
    return {entry["id"]: entry for file in files for entry in file["case"]}


def inputs(case):
    return _cases(float)[case]["inputs"]


def recomputed(case):
    return _cases(float)[case]["recomputed"]


def check(case, *, skip=(), **computed):
    """Compare with every recomputed value but those in `skip`, and with the printed if they agree."""
    entry = _cases(Decimal)[case]
    assert {*computed, *skip} >= set(entry["recomputed"]), "a recomputed value is not checked"
    for key, value in computed.items():
        if key in entry["recomputed"]:
            expected = recomputed(case)[key]
            np.testing.assert_allclose(value, expected, rtol=6e-6, atol=1e-12, err_msg=key)
        if entry.get("agrees") and key in entry.get("printed", {}):
            printed = np.ravel(np.array(entry["printed"][key], dtype=object))
            for ours, theirs in zip(np.ravel(value), printed, strict=True):
                unit = 10.0 ** Decimal(theirs).as_tuple().exponent
                assert abs(round(ours / unit) - float(theirs) / unit) <= 1.000001, key
        else:
            assert key in entry["recomputed"], f"{case} has no {key}"


def dataset(name, kind):
    return read_table(kind, datasets.describe(name).path)
