from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...core import lobster
from ...core.lobster import CullSizeSweep, fishery, market, sweep
from ...ui import About, Example, MethodWidget, Number, theme
from .fishery import ASSUMPTIONS, BIAS, CULL_SPAN, FUNDY, SHOTTON, FisheryWidget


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
    headline = (
        "best_cull_size",
        "present_value",
        "gain_percent",
        "joint_cull_size",
        "joint_exploitation",
    )
    examples = (
        Example("lobster_fundy", **FUNDY, horizon=6),
        Example(
            "lobster_lfa34", area="34", old_cull_size=81, exploitation=0.83, grades="lobster_grades"
        ),
    )
    about = About(
        equations=("Present value = Σ revenue_{t} / (1 + d)^{t − 1}",),
        explanation=(
            "Each rule starts from the same stock, takes effect at once, and is followed to the "
            "horizon. A near horizon or a high discount rate favours a small cull size, since the "
            "loss comes first. Shotton's Table 7 is headed as 20 years but sums six; over twenty, "
            "the largest size that he tried is the best."
        ),
        assumptions=ASSUMPTIONS,
        bias=f"{BIAS} The best rule may land almost nothing in its first year.",
        alternative="The page on a change of rule follows any one of these year by year.",
        citations=(f"{SHOTTON} Table 7.",),
    )

    def is_slow(self) -> bool:
        first = self.first_cull_size or self.old_cull_size or 0
        culls = self.last_cull_size - first if self.last_cull_size else 21
        return bool(self._cells() * culls * self.rates_tried > 8e6)

    def conclusion(self, result: CullSizeSweep) -> str:
        gain = result.gain_percent
        against = "" if gain is None else f", {gain:+.3g}% against the present rule"
        loss = -(result.first_year_percent or 0)
        cost = f" It costs {loss:.3g}% of the first year's revenue." if loss > 1e-6 else ""
        return (
            f"Up to year {self.horizon}, the best cull size tried is {result.best_cull_size:g} mm"
            f"{against}.{cost}"
        )

    def draw(self, axes: Axes, result: CullSizeSweep) -> None:
        shades = colormaps[theme.SEQUENTIAL]
        for i, (rate, values) in enumerate(zip(result.rates, result.values, strict=True)):
            if i == result.present_rate:
                axes.plot(result.culls, values, "o-", color=theme.BLUE, ms=5, label="Present rate")
            else:
                colour = shades(0.9 - 0.7 * i / len(result.rates))
                axes.plot(
                    result.culls, values, color=colour, lw=1.5, zorder=1.5, label=f"Rate {rate:.3g}"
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
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set(xlabel="New cull size (mm)", ylabel="Present value")
