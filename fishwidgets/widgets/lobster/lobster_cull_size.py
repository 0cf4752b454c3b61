from ...core import lobster
from ...core.doubt import codes
from ...core.lobster import CullSizeSweep, fishery, market, sweep
from ...ui import About, Axes, Equation, Example, MethodWidget, Number, mpl, theme
from .. import references
from .fishery import ASSUMPTIONS, BIAS, CULL_SPAN, FUNDY, FisheryWidget


class _Range(MethodWidget):
    discount_rate = Number(market.DISCOUNT_RATE, default=0.1)
    old_cull_size = Number(fishery.OLD_CULL_SIZE, span=CULL_SPAN)
    exploitation = Number(fishery.EXPLOITATION)
    first_cull_size = Number(sweep.FIRST_CULL_SIZE, default=None, span=CULL_SPAN)
    last_cull_size = Number(sweep.LAST_CULL_SIZE, default=None, span=(81, 140))
    lowest_exploitation = Number(sweep.LOWEST, default=None, more=True)
    highest_exploitation = Number(sweep.HIGHEST, default=None, more=True)
    rates_tried = Number(sweep.RATES_TRIED, default=4, more=True)


class LobsterCullSize(FisheryWidget, _Range):
    """The minimum size and exploitation that are worth most today."""

    name = "lobster_cull_size"
    title = "Lobster: the best cull size"
    function = lobster.lobster_cull_size
    headline = ("best_cull_size", "present_value", "gain_percent", "first_year_percent")
    examples = (
        Example("lobster_fundy", **FUNDY, horizon=6),
        Example(
            "lobster_lfa34", area="34", old_cull_size=81, exploitation=0.83, grades="lobster_grades"
        ),
    )
    about = About(
        equations=(Equation(r"V = \sum_t R_t\,/\,(1 + d)^{t - 1}", "Present value"),),
        explanation=(
            "Each rule starts from the same stock, takes effect at once, and is followed to the "
            "horizon. Its revenue R in each year t is discounted at the rate d. A near horizon or "
            "a high discount rate favours a small minimum (cull) size, since the loss comes "
            "first. Shotton's Table 7 is headed as 20 years but sums six; over twenty, the "
            "largest size that he tried is the best. Nothing is fitted, so there is no confidence "
            "band."
        ),
        assumptions=ASSUMPTIONS,
        bias=f"{BIAS} The best rule may land almost nothing in its first year.",
        alternative="The page on a change of rule follows any one of these year by year.",
        citations=(f"{references.SHOTTON_1989} Tables 7 and 8.",),
    )

    def is_slow(self) -> bool:
        first = self.first_cull_size or self.old_cull_size or 0
        culls = self.last_cull_size - first if self.last_cull_size else 21
        return bool(self._cells() * culls * self.rates_tried > 8e6)

    def conclusion(self, result: CullSizeSweep) -> str:
        best, doubts = f"{result.best_cull_size:g} mm", set(codes(result.warnings))
        if "best_on_edge" in doubts:
            return (
                f"The best size is not known: {best} earns most, but is at the end of those tried."
            )
        if doubts - {"best_pair_on_edge"}:
            return f"A minimum size of {best} earns most, but that is in doubt: see the warning."
        gain, loss = result.gain_percent, -(result.first_year_percent or 0)
        against = "" if gain is None else f" ({gain:+.3g}% against the present rule)"
        cost = f", but costs {loss:.3g}% of the first year's revenue" if loss > 1e-6 else ""
        return f"Over {self.horizon} years a minimum size of {best} earns most{against}{cost}."

    def draw(self, axes: Axes, result: CullSizeSweep) -> None:
        shades = mpl.colormaps[theme.SEQUENTIAL]
        for i, (rate, values) in enumerate(zip(result.rates, result.values, strict=True)):
            if i == result.present_rate:
                axes.plot(
                    result.culls, values, "o-", color=theme.BLUE, ms=5, label="Present exploitation"
                )
            else:
                colour = shades(0.9 - 0.7 * i / len(result.rates))
                axes.plot(
                    result.culls,
                    values,
                    color=colour,
                    lw=1.5,
                    zorder=1.5,
                    label=f"Exploitation {rate:.3g}",
                )
        old = [result.old_present_value] * 2
        axes.plot(result.culls[[0, -1]], old, "--", color=theme.INK, lw=1.5, label="Present rule")
        axes.plot(
            result.best_cull_size,
            result.present_value,
            "*",
            color=theme.RED,
            ms=17,
            label="Best size",
        )
        axes.xaxis.set_major_locator(mpl.MaxNLocator(integer=True, min_n_ticks=1))
        axes.set(xlabel="New minimum size (mm)", ylabel="Present value of the revenue")
