"""Where the truth of a practice stock belongs on each method's plot."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..analysis.entries import Entries
from ..core.arrays import Floats
from ..core.practice.truth import Truth
from ..plots.true_curve import across, draw

Panels = Sequence[Axes]
Overlay = Callable[[Panels, Truth, Entries, Any], None]


def _curve(panel: Axes, function: Callable[[Floats], Floats]) -> None:
    x = across(panel)
    draw(panel, x, function(x))


def _length_weight(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[0], truth.life.weight)


def _maturity(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[0], truth.maturity_at_age if fit.against == "age" else truth.life.maturity)


def _length_at_age(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[0], truth.life.length)


def _size_at_age(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[0], truth.weight_at_age if entries["size"] == "weight" else truth.life.length)


def _year_classes(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    """On an axis of calendar years."""
    dates = across(panels[0], 20)
    for age in range(int(3 / truth.life.k) + 1):
        draw(panels[0], dates, truth.life.length(dates - truth.years[-1] + age))


def _true_slope(panel: Axes, age: Floats, ordinate: Floats, z: float) -> None:
    """From the start of the fitted line, so that only the slopes differ."""
    draw(panel, age, ordinate[0] - z * (age - age[0]))


def _catch_curve(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _true_slope(panels[0], fit.age[fit.used], fit.fitted[fit.used], truth.answers["z"])


def _length_catch_curve(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    age = fit.relative_age[fit.used]
    _true_slope(panels[0], age, fit.line(age), truth.answers["z"])
    if fit.ogive is not None:
        lengths = np.linspace(fit.data.lower[0], fit.data.upper[-1], 80)
        draw(panels[1], lengths, truth.gear.selection(lengths))


def _lbspr(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if len(fit.periods) == 1:
        _curve(panels[1], truth.gear.selection)
        _curve(panels[1], truth.life.maturity)


def _length_model(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if entries["plot"] == "fit":
        if fit.birthdays.size and len(fit.samples.times) > 1:
            _year_classes(panels, truth, entries, fit)
        draw(panels[1], [truth.answers["spr"]] * 2, [0, 1])


def _assessment(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if entries["step"] == "summary":
        draw(panels[0], [truth.answers["spr"]] * 2, [0, panels[0].dataLim.y1])


def _vpa(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if entries["plot"] == "totals" and fit.n.shape[1] > 1:
        draw(panels[0], truth.years, truth.numbers)
        draw(panels[1], truth.years, truth.mean_f)


def _production(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    """With no Bmsy the plots are of an index, which has no true scale."""
    view = entries["plot"]
    if fit.b_msy is not None and view in ("all", "biomass"):
        draw(panels[0], truth.years, truth.population.biomass)
    if fit.b_msy is not None and view in ("all", "status"):
        draw(panels[1 if view == "all" else 0], truth.b_over_b_msy, truth.f_over_f_msy)


def _catch_only(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    draw(panels[0], truth.years, truth.b_over_b_msy)


def _surplus_yield(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[0], truth.lasting_yield)


def _schnute(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    _curve(panels[1], truth.lasting_yield)


def _yield_per_recruit(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if entries["plot"] == "curves":
        age = entries["age_at_recruitment"]
        _curve(
            panels[0], lambda f: truth.yield_per_recruit(f, entries["t0"] if age is None else age)
        )
        _curve(panels[1], truth.biomass_ratio)


def _relative_yield(panels: Panels, truth: Truth, entries: Entries, fit: Any) -> None:
    if entries["plot"] == "curves":
        _curve(panels[0], truth.relative_yield)
        _curve(panels[1], lambda e: truth.biomass_ratio(truth.f_at(e)))


OVERLAYS: dict[str, Overlay] = {
    "length_weight": _length_weight,
    "maturity": _maturity,
    "growth_fit": _size_at_age,
    "growth_comparison": _length_at_age,
    "growth_curve": _length_at_age,
    "seasonal_growth": _length_at_age,
    "elefan": _year_classes,
    "catch_curve": _catch_curve,
    "length_catch_curve": _length_catch_curve,
    "lbspr": _lbspr,
    "length_model": _length_model,
    "assessment": _assessment,
    "vpa": _vpa,
    "biomass_dynamic": _production,
    "state_space_production": _production,
    "catch_only": _catch_only,
    "surplus_yield": _surplus_yield,
    "schnute": _schnute,
    "yield_per_recruit": _yield_per_recruit,
    "relative_yield": _relative_yield,
}
