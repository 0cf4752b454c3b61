import numpy as np
import pandas as pd
import pytest

from fishwidgets import Analysis, datasets
from fishwidgets.analysis import handoff
from fishwidgets.core import InputError
from fishwidgets.core.advice import catch_advice
from fishwidgets.core.doubt import codes
from fishwidgets.files.saved import Origin

PLAICE = datasets.load("western_channel_plaice")
STOCK = {"previous_advice": 1742, "k": 0.1, "linf": 585, "lc": 264}


def plaice(data=PLAICE, **options):
    return catch_advice(data, **STOCK | options)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {"length_ratio": 0.9272256, "uncapped_advice": 1133.537, "advice": 1219.4}),
        (
            {},
            {"index_ratio": 0.7387181, "index_trigger": 0.3924721, "safeguard": 1, "change": -0.3},
        ),
        ({"stability_clause": False}, {"advice": 1133.537}),
        (
            {"rule": "chr", "reference_length": 330, "k": None},
            {"target_harvest_rate": 2212.270, "uncapped_advice": 1137.582, "advice": 1219.4},
        ),
        ({"rule": "two_over_three"}, {"advice": 1393.6}),
        ({"rule": "two_over_three", "buffer": True}, {"advice": 1114.88}),
    ],
)
def test_plaice(options, expected):
    """As in the vignette of cat3advice 0.1.1, and by DLS3.2 of icesAdvice 2.1.1."""
    result = plaice(**options)
    assert {name: result.estimates[name] for name in expected} == pytest.approx(expected, rel=1e-6)
    assert result.steps["catch"].iloc[-1] == pytest.approx(result.advice)
    assert not result.warnings


def test_below_the_trigger_the_advice_is_not_capped():
    falling = pd.DataFrame({"year": range(5), "index": [10, 10, 10, 6, 4], "mean_length": 27})
    result = catch_advice(falling, previous_advice=100, k=0.25, linf=60, lc=20, index_trigger=8)
    assert result.advice == pytest.approx(100 * 0.5 * 0.9 * 0.5 * 0.9)
    assert "trigger (" not in result.notes[0]
    assert "does not apply" in result.notes[1]


def test_a_rise_is_capped_and_chr_needs_no_lengths_with_a_target():
    data = pd.DataFrame({"year": [2000, 2005], "index": [1, 4]})
    result = catch_advice(data, rule="chr", previous_advice=100, target_harvest_rate=100)
    assert (result.uncapped_advice, result.advice) == (200, 120)


def test_a_separate_index_may_run_on_after_the_catches():
    result = plaice(PLAICE.drop(columns="index")[:-1], index=PLAICE[["year", "index"]])
    assert result.index_ratio == pytest.approx(0.7387181)
    assert codes(result.warnings) == ["old_length"]


def test_an_index_that_is_sent_joins_the_users_data_but_never_the_examples():
    sent = {"abundance_index": pd.DataFrame({"year": range(2017, 2022), "index": [2, 2, 2, 3, 3]})}
    for before, has_lengths in (
        (Analysis("catch_advice"), False),
        (Analysis("catch_advice", PLAICE, **STOCK), True),
    ):
        after = before.with_entries(handoff.taken(before, sent, Origin("method", "CPUE", True), {}))
        assert after.result.index_ratio == 1.5
        assert (after.result.length_ratio is not None) == has_lengths


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"rule": "chr", "reference_length": 330}, "k_outside_rule"),
        ({"linf": 58.5, "lc": 26.4}, "implausible_length_ratio"),
        ({"data": PLAICE.replace(1.028429723, np.nan)}, "old_index"),
    ],
)
def test_warnings(options, code):
    assert codes(plaice(**options).warnings) == [code]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"data": PLAICE.query("year != 2018")}, "none in 2018"),
        ({"data": PLAICE.replace(0.28033723, 0)}, "0 in 2007"),
        ({"data": PLAICE.drop(columns="mean_length")}, "needs a column mean_length"),
        ({"data": PLAICE.drop(columns="catch"), "rule": "chr", "lc": 240}, "needs a catch"),
        ({"previous_advice": None}, "required for Previous advice"),
        ({"k": 0.32}, "meant for a K below"),
        ({"k": None}, "required for K"),
        ({"lc": None}, "required for Lc"),
        ({"lc": 585}, "must be below"),
        ({"rule": "chr"}, "No year has a mean length above"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        plaice(**options)
