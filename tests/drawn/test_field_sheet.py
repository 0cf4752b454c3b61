import numpy as np
from scipy.special import expit
from scipy.stats import norm

import fishwidgets
from tests.drawn.bands import bells_between, delta_band, drawn_band, has_band
from tests.drawn.marks import drawn, same


def has_bubbles(panel, label, x, y):
    bubbles = panel.take(label, panel.axes.collections)
    same(bubbles.get_offsets(), np.column_stack([x, y]))
    return bubbles.get_sizes()


def has_ticks(panel, labels, ticked):
    panel.has_line(None, 0, range(len(labels)))
    panel.has_line(None, 0, ticked)
    assert [text.split()[0] for text in panel.texts()] == labels


def test_maturity():
    with drawn(fishwidgets.Maturity()) as (fit, panel, stages):
        panel.has_curve("Fitted curve", lambda x: expit(fit.slope * (x - fit.l50)))
        x, lower, upper = drawn_band(panel)
        same(
            [np.interp(0.5, edge, x) for edge in (upper, lower)],
            [fit.l50_lower, fit.l50_upper],
            1e-3,
        )
        panel.has_drop_line("Half mature", fit.l50, 0.5)
        classes = fit.classes
        sizes = has_bubbles(
            panel, "Classes, sized by number", classes.length, classes.mature / classes["count"]
        )
        assert sizes.argmax() == classes["count"].argmax()
        has_ticks(stages, ["I", "II", "III", "IV", "V"], [2, 3, 4])


def test_gillnet_select():
    with drawn(fishwidgets.GillnetSelect(form="normal_location")) as (fit, nets, residuals):
        length, net = np.meshgrid(fit.length_mid, range(5), indexing="ij")
        left, right, bottom, top = nets.rectangles("Catch")
        same((left + right) / 2, length[fit.used].ravel())
        same(top - bottom, 0.85 * (fit.catch / fit.catch.max(axis=0))[fit.used].ravel())
        x, y = nets.line("Selection").reshape(2, 5, -1)
        peaks = fit.selection_factor * fit.meshes[:, None]
        same(y, np.arange(5)[:, None] + 0.85 * np.exp(-(((x - peaks) / fit.sd) ** 2) / 2))
        # The multinomial information in the optimum and the spread.
        best, catch = [fit.optimum, fit.sd], fit.catch[fit.used]
        z = (length[fit.used] - peaks.T) / fit.sd
        slopes = np.stack([z * peaks.T / fit.optimum, z**2]) / fit.sd
        shares = np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum(axis=1, keepdims=True)
        slopes -= (slopes * shares).sum(axis=2, keepdims=True)
        information = np.einsum("icn,jcn,cn,c->ij", slopes, slopes, shares, catch.sum(axis=1))
        widening = ((fit.optimum_upper - fit.optimum) / norm.ppf(0.975)) ** 2
        covariance = np.linalg.inv(information) * widening / np.linalg.inv(information)[0, 0]
        for row, ratio in enumerate(fit.meshes / fit.meshes[0]):
            band = delta_band(lambda x, o, s, r=ratio: (x - r * o) / s, best, covariance, np.inf)
            has_band(
                nets, lambda x, r=row, b=band: r + 0.85 * np.array(bells_between(b)(x)), within=1e-3
            )
        for label, cells in (
            ("More than fitted", fit.catch > fit.fitted),
            ("Fewer than fitted", fit.catch <= fit.fitted),
        ):
            has_bubbles(residuals, label, length[cells], net[cells])


def test_schnabel():
    with drawn(fishwidgets.Schnabel(excluded=[3])) as (estimate, line, running):
        samples = estimate.samples
        line.has_points(samples.marked, samples.recaptured / samples.caught, samples.period != 3)
        ends = line.has_curve("Fit, with slope 1/N", lambda marked: marked / estimate.n)
        line.has_band("95% band", ends, ends / estimate.n_upper, ends / estimate.n_lower)
        running.has_whiskers(
            None, samples.period, samples.n_lower, samples.n_upper.fillna(2.5 * estimate.n)
        )
        running.has_line("Estimate so far", samples.period, [*samples.n[:-1], estimate.n])


def test_removal():
    widget = fishwidgets.Removal(example="bluehead_wrasse", trial_pass=3, trial_catch=1)
    other = fishwidgets.Analysis("removal", widget.data.assign(catch=[8, 5, 1])).result
    with drawn(widget) as (fit, panel):
        panel.has_bars("Catch", [1, 2, 3], [8, 5, 4])
        panel.has_curve("Fitted", lambda i: fit.n0 * fit.p * (1 - fit.p) ** (i - 1))
        panel.has_band("95% band", [1, 2, 3], *fit.band)
        panel.has_level("What if", 1)
        panel.has_curve(None, lambda i: other.n0 * other.p * (1 - other.p) ** (i - 1))


def test_cpue_standardisation():
    with drawn(fishwidgets.CpueStandardisation(factors=["season"])) as (fit, panel, factors):
        years = fit.years
        panel.has_line("Standardised", years.year, years["index"])
        panel.has_line("Total catch over effort", years.year, years.nominal / years.nominal.mean())
        panel.has_band("95% band", years.year, years.index_lower, years.index_upper)
        has_ticks(factors, ["boat", "season"], [1])


def test_mean_length_trend():
    with drawn(fishwidgets.MeanLengthTrend(excluded=[2018])) as (fit, means, rates):
        years = fit.years
        means.has_points(years.year, years.mean_length, years.year != 2018)
        has_bubbles(means, "Number of fish", years.year, years.mean_length)
        means.passes_through("Fit", years.year, years.fitted)
        x, lower, upper = means.band("95% band")
        same(np.interp(years.year, x, (lower + upper) / 2), years.fitted, 1e-3)
        equilibrium = 0.2 * (80 - years.mean_length) / (years.mean_length - 30)
        rates.has_line("Z if at equilibrium", years.year, equilibrium)
        ends = [2000, fit.change_year, fit.change_year, 2024]
        rates.has_line("Fitted Z", ends, [fit.z_first, fit.z_first, fit.z, fit.z])
        rates.has_line("Change", fit.change_year, (fit.z_first + fit.z) / 2)
