import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.doubt import codes
from fishwidgets.core.growth import fabens, length_modes, recruitment_pattern

PIKE, GOBY = datasets.load("heming_pike"), datasets.load("white_goby")
DATES = ["2020-01-01", "2020-03-01"]


def exact(*groups, fish=1000):
    """Counts in classes of 1 from 0 to 50, for groups of mean, sd and share."""
    shares = sum(p * np.diff(norm.cdf(np.arange(51), mean, sd)) for mean, sd, p in groups)
    return np.round(fish * shares)


def test_the_pike_match_mixdist():
    fit = length_modes(PIKE, means=[23, 33, 41, 51, 61])
    modes = fit.tables["modes"]
    assert (fit.modes, fit.deviance) == (5, approx(18.0651, rel=1e-4))
    assert list(modes.mean_length) == approx([22.7996, 33.2932, 41.2282, 52.2267, 64.8054], 1e-4)
    assert list(modes.proportion) == approx([0.092405, 0.50956, 0.26019, 0.11392, 0.02393], 1e-4)
    assert (modes.sd[0], modes.mean_length_se[0]) == approx((2.26732, 0.4642), rel=1e-3)
    assert length_modes(PIKE, modes=5).deviance <= fit.deviance + 1e-4


def test_the_goby_by_likelihood_and_by_a_line():
    modes = length_modes(GOBY, modes=1).tables["modes"]
    assert [*modes.mean_length[[2, 5]], modes.sd[2]] == approx([11.0717, 12.5243, 1.28943], 1e-4)
    line = length_modes(GOBY, modes=1, peeled="1958-10-15: 7 15").tables["modes"].iloc[2]
    assert (line.mean_length, line.sd) == approx((11.2613, 1.25272), rel=1e-4)
    assert np.isnan(line.mean_length_se)


@pytest.mark.parametrize(
    ("spread", "sds"), [("constant_cv", (1, 2, 3)), ("equal", (2, 2, 2)), ("free", (2, 1, 3))]
)
def test_known_groups_are_found_and_peeled(spread, sds):
    groups = list(zip((10, 20, 30), sds, (0.5, 0.3, 0.2), strict=True))
    fit = length_modes(LengthFrequency(0, 1, exact(*groups, fish=5000)), spread=spread)
    assert fit.tables["modes"][["mean_length", "sd", "proportion"]].to_numpy() == approx(
        np.array(groups), rel=0.02
    )
    assert not fit.warnings
    peeling = fit.shown.peeling
    while line := peeling.suggestion(fit.shown.likeliest):
        peeling = peeling.without(line)
    assert [group.mean for group in peeling.groups] == approx([10, 20, 30], rel=0.02)


def test_an_open_class_holds_the_tail():
    counts = exact((20, 3, 1))
    data = LengthFrequency(0, 1, [*counts[:22], counts[22:].sum()], plus_group=True)
    assert length_modes(data).first_mean == approx(20, rel=0.002)


def test_links():
    first = exact((10, 1, 0.4), (16, 1, 0.3), (40, 1, 0.3))
    data = LengthFrequency(0, 1, np.c_[first, exact((20, 1, 0.5), (30, 1, 0.5))], DATES)

    def linked(links):
        fit = length_modes(data, spread="equal", links=links)
        return fit.increments.round().to_numpy().tolist(), codes(fit.warnings)

    assert linked(None) == ([[16, 20, 60]], [])
    assert linked("2020-03-01: 30 > 2020-01-01: 10.4") == ([[10, 30, 60]], [])
    assert linked("2020-01-01: 25 > 2020-03-01: 30") == ([], ["link_lost"])
    assert linked("no links") == ([], [])


def test_linked_modes_give_the_simulated_growth():
    fit = fabens(length_modes(datasets.load("simulated_cohorts")).increments)
    assert (fit.linf, fit.k) == approx((40, 0.5), rel=0.12)


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        (exact((20, 2, 0.5), (23, 2.3, 0.5)), "modes_overlap"),
        (exact((20, 2, 0.99), (40, 4, 0.01)), "small_mode"),
        (exact((10, 0.3, 0.5), (30, 0.9, 0.5)), "narrow_mode"),
        (exact((10, 1, 0.5), (30, 3, 0.5)) * 0.37, "not_counts"),
        (exact((10, 1, 0.3), (20, 2, 0.3), (40, 2, 0.4)), "poor_fit"),
    ],
)
def test_warnings(counts, code):
    assert code in codes(length_modes(LengthFrequency(0, 1, counts), modes=2).warnings)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"modes": 4}, "too few for the 8 parameters"),
        ({"modes": 2, "means": [9]}, "1 starting means"),
        ({"means": [90]}, "cannot start at 90"),
        ({"sample": 13}, "at most 12"),
        ({"starts": "1958: 9"}, "must name a sample"),
        ({"peeled": "1958-10-15: 8 10"}, "three points"),
        ({"peeled": "1958-10-15: 8"}, "a first and a last"),
        ({"links": "1958-10-15: 8"}, "must be written like"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        length_modes(GOBY, **options)


def test_recruitment_of_the_goby():
    months = recruitment_pattern(GOBY, linf=26.5, k=0.7).months
    expected = [12.8788, 13.7528, 15.4855, 13.6066, 9.01517, 5.7366]
    assert list(months.percent[:6]) == approx(expected, rel=1e-4)
    assert (months.percent_above_lowest[7], months.percent_above_lowest.sum()) == (0, approx(100))
    raw = recruitment_pattern(GOBY, linf=26.5, k=0.7, pooling="raw", projection="midpoint")
    assert list(raw.percent[:3]) == approx([17.0698, 11.5929, 19.3975], rel=1e-4)


def test_fish_born_in_april_trace_back_to_april():
    dates = pd.date_range("2021-01-15", periods=12, freq="30D")
    age = (dates - pd.Timestamp("2020-04-15")).days.to_numpy() / 365.25
    lengths = (40 * (1 - np.exp(-0.5 * (age + 0.2)))).round(1)
    rows = pd.DataFrame({"length_lower": lengths, "count": 1, "date": dates})
    empty = pd.DataFrame({"length_lower": np.arange(100, 300) / 10, "count": 0, "date": dates[0]})
    fit = recruitment_pattern(pd.concat([rows, empty]), linf=40, k=0.5, t0=-0.2)
    assert (fit.peak_month, fit.peak_percent, fit.warnings) == (4, approx(100), ())


def test_doubts_about_recruitment():
    fit = recruitment_pattern(GOBY.iloc[:, :4], linf=15, k=0.2)
    assert codes(fit.warnings) == ["past_linf", "few_months", "slow_classes"]
    with pytest.raises(InputError, match="reach L∞"):
        recruitment_pattern(GOBY, linf=9, k=0.7)
    with pytest.raises(InputError, match="need a date"):
        recruitment_pattern(PIKE, linf=90, k=0.2)
