import numpy as np
import pytest

import fishwidgets
from tests.drawn.marks import drawn, floats, same


def check_trials(panel, result, x, column, given):
    trials = result.tables["convergence"]
    panel.has_strokes(
        "Terminal F × 0.5 to 2", np.tile(x, trials.terminal_f_factor.nunique()), trials[column]
    )
    panel.has_line("Your terminal F", x, given)


def test_catch_equation():
    with drawn(fishwidgets.CatchEquation(example="moroccan_sardine")) as (
        solved,
        search,
        rates,
        numbers,
    ):
        cohort, steps = solved.tables["cohort"], solved.tables["iterations"]
        shown = cohort.loc[cohort.f[:-1].idxmax()]
        steps = steps[steps.year == shown.year]
        rates.has_line("Exact F", cohort.year, cohort.f)
        rates.has_line(None, shown.year, shown.f)
        numbers.has_line("Numbers", cohort.year, cohort.numbers)

        def root_of_ratio(f):
            return np.sqrt(f / (f + 0.2) * np.expm1(f + 0.2))

        observed = np.sqrt(shown.catch_over_survivors)
        search.has_curve("Catch equation", root_of_ratio)
        search.has_level("Observed", observed)
        search.has_line("Guesses", [0.3, 1.3], root_of_ratio(floats([0.3, 1.3])))
        x = floats(steps[["from_f1", "from_f2", "f", "f"]])
        y = root_of_ratio(x)
        y[:, 2] = observed
        search.has_strokes("Iterations", x, y)


def test_catch_equation_for_several_m():
    with drawn(fishwidgets.CatchEquation(plot="several_m")) as (solved, curves, *others):
        for m, table in solved.root_curves.groupby("m"):
            curves.passes_through(None, table.f, table.root_of_ratio)
            same(curves.texts()[f" M = {m:g}"], table.iloc[-1, 1:])
        for panel in others:
            panel.unchecked.clear()


@pytest.mark.parametrize("example", ["cod", "moroccan_sardine"])
def test_vpa(example):
    with drawn(fishwidgets.Vpa(example=example)) as (stock, numbers, rates):
        totals = stock.tables["totals"]
        check_trials(numbers, stock, totals.year, "numbers", totals.numbers)
        check_trials(rates, stock, totals.year, "mean_f", totals.mean_f)


def test_vpa_with_biomass():
    cod = fishwidgets.Vpa()
    numbers_at_age = cod.result.tables["numbers"]
    weights = np.linspace(0.5, 8, len(numbers_at_age))
    mature = np.linspace(0, 1, len(numbers_at_age))
    maturity = numbers_at_age.copy()
    maturity.iloc[:, 1:] = mature[:, None] * np.ones(maturity.shape[1] - 1)
    widget = fishwidgets.Vpa(
        cod.data,
        m=0.2,
        terminal_f=0.3,
        oldest_f=0.3,
        weights=list(weights),
        maturity_table=maturity,
    )
    with drawn(widget) as (stock, numbers, rates, biomass):
        totals = stock.tables["totals"]
        check_trials(numbers, stock, totals.year, "numbers", totals.numbers)
        check_trials(rates, stock, totals.year, "mean_f", totals.mean_f)
        rates.has_line("F of chosen ages", totals.year, stock.f.mean(axis=0))
        biomass.has_line("Biomass", totals.year, weights @ stock.n)
        biomass.has_line("Spawners", totals.year, (weights * mature) @ stock.n)


def test_vpa_at_age():
    with drawn(fishwidgets.Vpa(plot="at_age")) as (stock, numbers, rates):
        n, f = (stock.tables[name].set_index("age") for name in ("numbers", "fishing_mortality"))
        for panel, expected in ((numbers, 100 * n.div(n.max(axis=1), axis=0)), (rates, f)):
            years, ages, values = panel.mesh()
            same(years[:-1] + 0.5, expected.columns)
            same(ages[:-1] + 0.5, expected.index)
            same(values, expected)


@pytest.mark.parametrize(("inputs", "rate"), [({}, "f"), ({"m_over_k": 2.8}, "e")])
def test_length_vpa(inputs, rate):
    with drawn(fishwidgets.LengthVpa(**inputs)) as (cohort, numbers, rates):
        classes = cohort.tables["classes"]
        mid = classes.length_lower + 3
        numbers.has_bars("Catch", mid, classes.catch)
        check_trials(numbers, cohort, classes.length_lower, "numbers", classes.numbers)
        check_trials(rates, cohort, mid, rate, classes[rate])


def check_fans(panel, result, quantity):
    fans = result.tables["percentiles"].groupby(["policy", "quantity"])
    main, other = (fans.get_group((policy, quantity)) for policy in ("main", "other"))
    panel.has_band("90% of runs", main.year, main.p5, main.p95)
    panel.has_band("50% of runs", main.year, main.p25, main.p75)
    panel.has_line("Median", main.year, main.p50)
    panel.has_line("Other policy", other.year, other.p50)
    panel.has_strokes("90% of its runs", [other.year, other.year], [other.p5, other.p95])


def test_projection():
    with drawn(fishwidgets.Projection(other_f=0.5, runs=200)) as (result, stock, catch):
        stock.has_level("Limit", 140_000)
        check_fans(stock, result, "stock")
        check_fans(catch, result, "catch")


def test_projection_risk():
    widget = fishwidgets.Projection(plot="risk", quota=70_000, other_f=0.5, runs=200)
    with drawn(widget) as (result, rates, chances):
        check_fans(rates, result, "full_f")
        main, other = result.tables["totals"], result.tables["other_totals"]
        assert main.quota_failure.max() > 0
        chances.has_line("Below limit", main.year, main.below_limit)
        chances.has_line("Quota fails", main.year, main.quota_failure.fillna(0))
        chances.has_line("Below limit, other", other.year, other.below_limit)


def test_projection_with_fixed_recruitment():
    with drawn(fishwidgets.Projection(sd_log_recruitment=0, biomass_limit=None)) as (
        result,
        stock,
        catch,
    ):
        totals = result.tables["totals"]
        stock.has_line("Policy", totals.year, totals.biomass)
        catch.has_line("Policy", totals.year, totals.catch_biomass)


def test_catch_at_age():
    widget = fishwidgets.CatchAtAge(peels=2, first_year=2000)
    residuals = fishwidgets.CatchAtAge(widget.analysis, plot="residuals")
    with drawn(widget) as (fit, *panels):
        totals, peeled = fit.totals, fit.retrospective.query("peel > 0")
        ends = peeled.groupby("peel").last()
        for panel, name in zip(panels, ("ssb", "fbar", "recruits"), strict=True):
            panel.has_band(
                "95% limits", totals.year, totals[f"{name}_lower"], totals[f"{name}_upper"]
            )
            panel.has_line("Estimate", totals.year, totals[name])
            panel.has_strokes("Without the last years", peeled.year, peeled[name])
            panel.has_line(None, ends.year, ends[name])
    with drawn(residuals) as (fit, panel):
        rows = dict(zip(panel.axes.get_yticks(), panel.axes.get_yticklabels(), strict=True))
        for label, sign in (("More than fitted", 1), ("Fewer than fitted", -1)):
            part = fit.residuals[sign * fit.residuals.residual > 0]
            bubbles = panel.take(label, panel.axes.collections)
            x, y = floats(bubbles.get_offsets()).T
            same(x, part.year)
            names = [f"{row.fleet} {row.age:g}" for row in part.itertuples()]
            assert [rows[height].get_text() for height in y] == names
            sizes = bubbles.get_sizes()
            same(sizes / sizes.max(), part.standardised.abs() / part.standardised.abs().max())
