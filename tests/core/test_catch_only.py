import numpy as np
import pytest

from benchmarks.calibration.state_space import stock
from fishwidgets import Analysis, datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.production import catch_only

CATCHES = datasets.load("south_atlantic_albacore")[["year", "catch"]]
RANGES = {"first_b_over_k_range": (0.8, 1), "last_b_over_k_range": (0.2, 0.6)}


def albacore(data=CATCHES, **options):
    return catch_only(data, **{"resilience": "medium", **RANGES, **options})


@pytest.mark.parametrize(
    ("last", "msy", "limits", "status", "prior", "overlap", "warned"),
    [
        ("0.01,0.4", 20.4, [16.0, 24.2], 0.594, 0.41, 0.70, []),
        ("0.2,0.6", 23.3, [17.3, 30.8], 0.953, 0.80, 0.80, []),
        ("0.5,0.9", 48.9, [23.4, 256], 1.608, 1.40, 0.72, ["wide_limits"]),
    ],
)
def test_albacore(last, msy, limits, status, prior, overlap, warned):
    """Means over 20 seeds of a separate implementation."""
    fit = albacore(last_b_over_k_range=last)
    assert [fit.msy, fit.b_over_b_msy] == pytest.approx([msy, status], rel=0.03)
    assert [fit.msy_lower, fit.msy_upper] == pytest.approx(limits, rel=0.06)
    assert fit.prior_b_over_b_msy == pytest.approx(prior)
    assert fit.prior_overlap == pytest.approx(overlap, abs=0.03)
    assert codes(fit.warnings) == warned
    assert last.replace(",", " to ") in fit.notes[0]


def test_it_agrees_with_catchmsy_of_fishmethods():
    fit = albacore(process_error=0, reduced_recruitment=False)
    assert [fit.msy, fit.msy_lower, fit.msy_upper] == pytest.approx([22.71, 17.58, 27.45], rel=0.02)


def test_narrow_true_ranges_recover_the_stock():
    arguments, truth = stock(np.random.default_rng(0), process=0, errors=())
    last = truth["b_over_b_msy"] / 2
    fit = catch_only(
        **arguments,
        r_range=(0.4, 0.4),
        carrying_capacity_range=(500, 2000),
        first_b_over_k_range=(1, 1),
        last_b_over_k_range=(last - 0.02, last + 0.02),
        process_error=0,
        reduced_recruitment=False,
    )
    assert {name: fit.estimates[name] for name in truth} == pytest.approx(truth, rel=0.01)
    assert fit.years.f_over_f_msy.iloc[-1] == fit.f_over_f_msy


def test_few_runs_are_warned_of_and_follow_the_seed():
    first, same, other = (albacore(runs=3000, seed=seed) for seed in (1, 1, 2))
    assert codes(first.warnings) == ["few_runs_kept"]
    assert first.msy == same.msy != other.msy


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"data": CATCHES.drop(index=5)}, "from 1971 to 1973"),
        ({"data": CATCHES[:9]}, "at least 10 years"),
        ({"resilience": None}, "required for resilience"),
        ({"last_b_over_k_range": None}, "required for Last stock"),
        ({"last_b_over_k_range": (0.6, 0.2)}, "reversed"),
        ({"last_b_over_k_range": (0.4, 0.4)}, "Widen it"),
        ({"first_b_over_k_range": (0.8, 1.2)}, "at most 1"),
        ({"carrying_capacity_range": (20, 40)}, "contradict the catches"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        albacore(**options)


def test_the_ranges_of_the_example_never_stand_for_the_users():
    with pytest.raises(InputError, match="last_b_over_k_range"):
        _ = Analysis("catch_only", CATCHES, resilience="low", first_b_over_k_range="0.8,1").result
