import math

import numpy as np
import pandas as pd

from ...analysis.declarations import Changes
from ...core import abundance
from ...core.abundance import RemovalEstimate
from ...core.doubt import codes
from ...core.errors import InputError
from ...core.sampling import Arguments, Resampler, Sampling
from ...core.terms import Term
from ...ui import (
    About,
    Axes,
    Choice,
    Drag,
    Equation,
    Example,
    MethodWidget,
    Number,
    TableInput,
    action,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, about, cannot_fix
from .removal_table import RemovalTable

_TRIAL_PASS = Term("trial_pass", "What if: pass", "", "Which pass to try.", at_least=1, whole=True)
_TRIAL_CATCH = Term(
    "trial_catch",
    "What if: its catch",
    "",
    "Another catch for that pass, to see how much the estimate rests on it. Dragging a bar "
    "sets both. The results stay those of the data.",
    at_least=0,
    whole=True,
)


# A bar can be dragged to this many times the largest catch.
_HIGHEST_TRIAL = 1.25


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
        equations=(Equation(r"C_i = N_0\,p\,(1 - p)^{i - 1}", "The catch expected in pass i"),),
        explanation=(
            "If every pass takes the same share p of the fish that are left, the catches fall by a "
            "steady ratio, and that ratio tells how many were never caught. Zippin's estimate is "
            "the most likely N₀. Carle and Strub's averages over p, and is steadier with few fish. "
            "χ² tests the steady fall. The limits of N₀ span the stocks that the likelihood does "
            "not reject, so they reach further up than down."
        ),
        assumptions=(
            "No fish enter or leave, and every pass has the same effort.",
            "All fish are equally easy to catch, and stay so.",
        ),
        bias=(
            "The easy fish go first, so expect N₀ to be too low even when χ² passes. With few fish "
            "or a low p, Carle and Strub's N₀ is a few percent too low."
        ),
        alternative="Leslie depletion allows unequal effort, and catches in weight.",
        citations=(references.ZIPPIN_1956, references.ZIPPIN_1958, references.CARLE_STRUB_1978),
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
        span=lambda w: (0, _HIGHEST_TRIAL * w.data["catch"].max()),
        view=True,
        follows_data=True,
    )

    limits = Choice(
        "Limits",
        {"likelihood": "Likelihood ratio", "symmetric": "Symmetric"},
        "Symmetric limits are the customary ones, but with few fish they often fall short of N₀.",
        more=True,
    )

    @action("Clear the what-if", when=lambda widget: widget.trial_catch is not None)
    def clear_trial(self) -> Changes:
        """Show only the catches of the data."""
        return {"trial_catch": None}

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

        def data_and_fit() -> None:
            marks.bars(axes, passes, estimate.catch, 0.7, color=theme.SKY, label="Catch")
            axes.plot(passes, estimate.fitted_catch, "o-", color=theme.RED, label="Fitted")
            if (band := estimate.band) is not None:
                marks.band(axes, passes, *band)

        marks.still(axes, (estimate.catch.tobytes(), estimate.n0), data_and_fit)
        if self.trial_catch is not None:
            trial = self._trial(estimate)
            top = self.trial_pass + np.array([-0.35, 0.35])
            axes.plot(top, [self.trial_catch] * 2, color=theme.INK, lw=3, label="What if")
            if trial is not None:
                axes.plot(passes, trial.fitted_catch, "--", color=theme.INK, lw=1.5)
        shown = passes[:: 1 + len(passes) // 15]
        marks.ticks(axes.xaxis, shown, map(str, shown))
        highest = max(_HIGHEST_TRIAL * estimate.catch.max(), self.trial_catch or 0)
        axes.set(xlim=(0.45, len(passes) + 0.55), ylim=(0, 1.04 * highest))
        axes.set(xlabel="Pass", ylabel="Fish caught")

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if not (self.has_tables and 1 <= round(x) <= len(self.data)):
            return {"trial_catch": None}
        return {"trial_pass": round(x), "trial_catch": max(round(y), 0)}

    def on_drag(self, drag: Drag) -> Changes:
        """The top of the bar moves as far as the pointer does."""
        catch, chosen = self.result.catch, round(drag.start_x)
        if not 1 <= chosen <= len(catch):
            return {}
        is_tried = self.trial_catch is not None and chosen == self.trial_pass
        top = (self.trial_catch if is_tried else catch[chosen - 1]) + drag.y - drag.start_y
        highest = math.floor(_HIGHEST_TRIAL * catch.max())
        return {"trial_pass": chosen, "trial_catch": round(min(max(top, 0), highest))}

    def _is_trying(self, estimate: RemovalEstimate) -> bool:
        return self.trial_catch is not None and self.trial_pass <= len(estimate.catch)

    def notices(self, estimate: RemovalEstimate) -> list[tuple[str, str]]:
        text = "Drag a bar up or down to see how much N₀ rests on it. Your data do not change."
        if self._is_trying(estimate):
            text = (
                "The black bar and dashed line are a what-if. The estimates are still those of "
                "the data."
            )
        return [*super().notices(estimate), ("info", text)]

    def conclusion(self, estimate: RemovalEstimate) -> str:
        if self._is_trying(estimate):
            trial = self._trial(estimate)
            outcome = "there would be no estimate"
            if trial is not None:
                outcome = f"the estimate would be {trial.n0:,.0f}, not {estimate.n0:,.0f}"
            return (
                f"What if pass {self.trial_pass} had caught {self.trial_catch:,} fish, not "
                f"{estimate.catch[self.trial_pass - 1]:,.0f}? Then {outcome}."
            )
        upper = None if "not_fixed" in codes(estimate.warnings) else estimate.n0_upper
        if are_wide(estimate.n0_lower, upper):
            return cannot_fix("These catches", estimate.n0_lower, upper, "fish")
        finding = (
            f"there were about {about(estimate.n0)} fish, and the passes took "
            f"{percent(estimate.catch.sum() / estimate.n0)} of them"
        )
        return hedged(finding, estimate, DOUBTS)
