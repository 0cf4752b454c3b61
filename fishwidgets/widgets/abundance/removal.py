import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.declarations import Changes
from ...core import abundance
from ...core.abundance import RemovalEstimate
from ...core.errors import InputError
from ...core.sampling import Arguments, Resampler, Sampling
from ...core.terms import Term
from ...ui import About, Choice, Example, MethodWidget, Number, TableInput, marks, theme
from .removal_table import RemovalTable

_TRIAL_PASS = Term("trial_pass", "What if: pass", "", "Which pass to try.", at_least=1, whole=True)
_TRIAL_CATCH = Term(
    "trial_catch",
    "What if: its catch",
    "",
    "Another catch for that pass, to see how much the estimate rests on it. A click on the plot "
    "sets both. The results stay those of the data.",
    at_least=0,
    whole=True,
)


class _Passes(Sampling):
    @property
    def unit(self) -> str:
        return "the catches of a stock of the fitted size"

    def why_no_jackknife(self, arguments: Arguments) -> str:
        return "Each pass depends on those before it, so none can be left out."

    def resampler(self, arguments: Arguments, result: RemovalEstimate) -> tuple[int, Resampler]:
        shares = np.append(result.fitted_catch / result.n0, 0)

        def draw(random: np.random.Generator) -> Arguments:
            return {
                "data": pd.DataFrame({"catch": random.multinomial(int(result.n0), shares)[:-1]})
            }

        return int(result.catch.sum()), draw


class Removal(MethodWidget):
    """The number of fish in a closed stretch, from passes of equal effort."""

    name = "removal"
    title = "Removal estimate"
    function = abundance.removal
    headline = ("n0", "p", "chi_square", "p_value")
    sampling = _Passes()
    suits = ("survey",)
    examples = (Example("simulated_passes"), Example("bluehead_wrasse"))
    about = About(
        equations=("catch of pass i = N_{0} p (1 − p)^{i − 1}",),
        explanation=(
            "If every pass takes the same share p of the fish that are left, the catches fall by "
            "a steady ratio, and that ratio tells how many were never caught. Zippin's estimate "
            "is the most likely N₀. Carle and Strub's averages over p, and is steadier with few "
            "fish. χ² tests the steady fall."
        ),
        assumptions=(
            "No fish enter or leave, and every pass has the same effort.",
            "All fish are equally easy to catch, and stay so.",
        ),
        bias=(
            "The easy fish go first, so expect N₀ to be too low even when χ² passes. With few "
            "fish or a low p, the upper limit is too low."
        ),
        alternative="Leslie depletion allows unequal effort, and catches in weight.",
        citations=("Zippin 1956, 1958.", "Carle and Strub 1978."),
    )

    data = TableInput(RemovalTable(), "Removals", "The number of fish in each pass, in order.")
    estimator = Choice(
        "Estimator",
        {"carle_strub": "Carle and Strub", "zippin": "Zippin"},
        "They agree when most fish are caught. Zippin's runs high when the catches fall slowly.",
    )
    trial_pass = Number(
        _TRIAL_PASS, default=1, span=lambda w: (1, len(w.data)), view=True, follows_data=True
    )
    trial_catch = Number(
        _TRIAL_CATCH,
        default=None,
        span=lambda w: (0, 1.25 * w.data["catch"].max()),
        view=True,
        follows_data=True,
    )

    def _trial(self, estimate: RemovalEstimate) -> RemovalEstimate | None:
        """None if the catches would not fall."""
        if self.trial_pass > len(estimate.catch):
            raise InputError(f"There is no pass {self.trial_pass} (trial_pass).")
        catch = estimate.catch.copy()
        catch[self.trial_pass - 1] = self.trial_catch
        try:
            return abundance.removal(pd.DataFrame({"catch": catch}), self.estimator)
        except InputError:
            return None

    def draw(self, axes: Axes, estimate: RemovalEstimate) -> None:
        passes = np.arange(1, len(estimate.catch) + 1)
        marks.bars(axes, passes, estimate.catch, 0.7, color=theme.SKY, label="Catch")
        axes.plot(passes, estimate.fitted_catch, "o-", color=theme.RED, label="Fitted")
        if self.trial_catch is not None:
            trial = self._trial(estimate)
            top = self.trial_pass + np.array([-0.35, 0.35])
            axes.plot(top, [self.trial_catch] * 2, color=theme.INK, lw=3, label="What if")
            if trial is not None:
                axes.plot(passes, trial.fitted_catch, "--", color=theme.INK, lw=1.5)
        shown = passes[:: 1 + len(passes) // 15]
        marks.ticks(axes.xaxis, shown, map(str, shown))
        axes.set(xlabel="Pass", ylabel="Fish caught", ylim=(0, 1.3 * estimate.catch.max()))

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if not (self.has_tables and 1 <= round(x) <= len(self.data)):
            return {"trial_catch": None}
        return {"trial_pass": round(x), "trial_catch": max(round(y), 0)}

    def conclusion(self, estimate: RemovalEstimate) -> str:
        found = f"There were about {estimate.n0:,.0f} fish"
        if self.trial_catch is None or self.trial_pass > len(estimate.catch):
            return f"{found}, and the passes took {estimate.catch.sum() / estimate.n0:.0%} of them."
        trial = self._trial(estimate)
        outcome = (
            f"the estimate would be {trial.n0:,.0f}" if trial else "there would be no estimate"
        )
        return f"{found}; with {self.trial_catch:,} in pass {self.trial_pass}, {outcome}."
