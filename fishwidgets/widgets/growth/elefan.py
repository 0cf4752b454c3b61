from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import growth
from ...core.arrays import floats
from ...core.errors import InputError
from ...core.growth import ElefanFit
from ...core.growth import elefan_terms as own
from ...core.growth.elefan_fit import SearchedFish
from ...core.growth.elefan_peaks import WINDOW
from ...files import LengthTable
from ...files.display import readable
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Panels,
    TableInput,
    action,
)
from .. import references
from ..common import LENGTHS_MEANING
from ..size.wording import amount, finished, warns_of
from ..spans import linf_span
from . import elefan_plots as plots

# Classes x samples beyond which a scan takes long enough to need the background.
_LARGE_TABLE = {"k": 20_000, "surface": 2000}


def _by_hand(widget: "Elefan") -> bool:
    return widget.search == "none"


def _searching(widget: "Elefan") -> bool:
    return widget.search == "grid"


def _bootstrapping(widget: "Elefan") -> bool:
    return _searching(widget) and widget.resamples > 0


def _has_range(widget: "Elefan") -> bool:
    return _searching(widget) or widget.scan != "none"


class Elefan(MethodWidget):
    """Growth from the modes of length samples taken through the year."""

    name = "elefan"
    title = "ELEFAN"
    function = growth.elefan
    headline = ("rn", "linf", "k", "phi_prime", "amplitude")
    sampling = SearchedFish(no_jackknife="One fish more or less seldom moves a stepped score.")
    in_a_project: ClassVar = {"search": "grid"}
    suits = ("lengths",)
    examples = (Example("white_goby", linf=26.5, k=0.7, t_anchor=0.2),)
    gives: ClassVar = {"linf": "linf", "k": "k", "length_frequency": "data"}
    takes: ClassVar = {"linf": "linf", "k": "k", "length_frequency": "data"}
    about = About(
        equations=(
            Equation(
                r"L = L_\infty \left(1 - e^{-K (t - b + S_t - S_b)}\right)",
                "The curve of one cohort",
            ),
            Equation(r"S_t = \dfrac{C}{2\pi} \sin 2\pi (t - t_s)", "The seasons"),
            Equation(r"R_n = 10^{\mathrm{ESP}/\mathrm{ASP}} / 10", "The score"),
            Equation(r"\varphi' = \log_{10} K + 2 \log_{10} L_\infty", "Growth index"),
        ),
        explanation=(
            "Each count is compared with a moving average, which turns a sample into peaks and "
            "troughs. One cohort starts each year at the anchor b. The curves collect the points "
            "of the classes they cross (ESP), out of the sum of all peaks (ASP); a peak counts "
            "once. Click the samples to send the curve through that point, or a scan to adopt a "
            "value. The bootstrap draws the fish of each sample again and repeats the search. C is "
            "the swing of the seasons and tₛ their summer point. The curves have no band: a score "
            "is no likelihood, and a band from the bootstrap would hide a bias that is larger than "
            "it."
        ),
        assumptions=(
            "The modes are cohorts, one a year, and every year's cohort grows alike.",
            "All samples come from one population, and the gear does not shape the modes.",
            "Each sample counts the same, however few fish it has.",
        ),
        bias=(
            "Very different curves can score alike, along a ridge of equal φ′, and the best one "
            "changes with the window and the class width. With spread in growth, the search put L∞ 5% "
            "to 45% too high in simulations, and K 15% to 40% too low; φ′ suffers far less. The "
            "bootstrap shows sampling error only, not these biases. Fish that live a few months "
            "cannot be followed in monthly samples."
        ),
        alternative="Ages from otoliths, or tag returns, measure growth far more directly.",
        citations=(references.PAULY_DAVID_1981, references.BREY_1988),
    )

    data = TableInput(
        LengthTable(needs_dates=True), "Lengths", f"{LENGTHS_MEANING} Each sample needs a date."
    )
    search = Choice(
        "Curve",
        {"none": "Set by hand", "grid": "Best by search"},
        "Score the curve of the sliders, or search a whole range of curves.",
    )
    linf = Number(terms.LINF, span=linf_span, when=_by_hand)
    k = Number(own.K, when=_by_hand)
    t_anchor = Number(own.T_ANCHOR, default=None, stock=True, follows_data=True, when=_by_hand)
    amplitude = Number(own.AMPLITUDE, default=0.0, when=_by_hand)
    summer_point = Number(
        own.SUMMER_POINT, default=0.0, when=lambda widget: _by_hand(widget) and widget.amplitude > 0
    )
    seasonal = Flag(
        "Seasonal growth", "Search the amplitude C and the summer point too.", when=_searching
    )
    resamples = Choice(
        "Bootstrap refits",
        {0: "None"} | {count: f"{count} refits" for count in (20, 50, 100, 200, 500, 1000)},
        "Draw the fish again and repeat the search, to see the joint spread of L∞ and K.",
        when=_searching,
    )
    window = Choice(
        "Moving average", {n: f"{n} classes" for n in range(3, 23, 2)}, WINDOW.help, default=5
    )
    regroup = Number(own.REGROUP, default=1, follows_data=True)
    bars = Choice(
        "Bars",
        {"restructured": "Peaks, troughs", "raw": "As counted"},
        "The score always comes from the restructured samples.",
        view=True,
    )
    scan = Choice(
        "Scan of scores",
        {"none": "None", "k": "Over K", "surface": "Over L∞ and K"},
        "The best score for each K at this L∞, or for each pair. Click the scan to adopt a point.",
        when=lambda widget: not _bootstrapping(widget),
    )
    linf_min = Number(
        own.LINF_MIN, default=None, span=linf_span, follows_data=True, more=True, when=_has_range
    )
    linf_max = Number(
        own.LINF_MAX, default=None, span=linf_span, follows_data=True, more=True, when=_has_range
    )
    k_min = Number(own.K_MIN, default=0.1, more=True, when=_has_range)
    k_max = Number(own.K_MAX, default=3.0, more=True, when=_has_range)
    max_age = Number(own.MAX_AGE, default=None, follows_data=True, more=True)
    seed = Number(terms.SEED, default=1, more=True, when=_bootstrapping)

    def is_slow(self) -> bool:
        if _searching(self):
            return True
        return (
            self.scan != "none"
            and self.has_tables
            and self.data.counts.size > _LARGE_TABLE[self.scan]
        )

    def panels(self) -> Panels:
        beside = _bootstrapping(self) or self.scan != "none"
        return Panels(columns=2, widths=(3, 2)) if beside else Panels()

    def conclusion(self, fit: ElefanFit) -> str:
        if warns_of(fit, "no_modal_progress", "modes_outrun_curve", "one_date", "short_span"):
            return (
                "These samples cannot tell how fast the fish grow: no mode is followed far enough."
            )
        if warns_of(fit, "search_edge", "rival_curves"):
            return (
                "These samples cannot choose a growth curve: the best found is not to be relied on."
            )
        if _by_hand(self):
            return finished(
                f"Your curve collects {max(fit.esp, 0) / fit.asp:.0%} of the points in the peaks; "
                "no score can show that a curve is right",
                fit,
            )
        return finished(
            f"The modes are best followed by an L∞ of {amount(self, fit.linf)} and a K of "
            f"{readable(fit.k, 2)}; trust the growth index φ′ more than either",
            fit,
        )

    def draw(self, axes: Any, fit: ElefanFit) -> None:
        samples, beside = axes if isinstance(axes, list) else (axes, axes)
        plots.draw_samples(samples, fit, self.bars == "restructured")
        samples.set_ylabel(self.label(terms.LENGTH))
        if fit.joint_draws is not None:
            plots.draw_refits(beside, fit, *floats(fit.joint_draws[["linf", "k"]]).T)
            beside.set_xlabel(self.label(terms.LINF))
        elif fit.scanned is not None and self.scan == "k":
            plots.draw_k_scan(beside, fit, fit.scanned)
        elif fit.scanned is not None:
            plots.draw_surface(beside, fit, fit.scanned)
            beside.set_xlabel(self.label(terms.LINF))

    @action("Adjust by hand", when=lambda widget: _searching(widget) and widget.is_computed)
    def adopt(self) -> Changes:
        """Put the curve that the search found on the sliders."""
        curve = self.result.curve._asdict()
        return {"search": "none"} | {name: curve[name] for name in curve if name != "max_age"}

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """Anchor the curve at a point of the samples, or adopt a point of the scan."""
        fit = self.outcome().result
        changes = dict(self.adopt()) if _searching(self) else {}
        if panel == 0:
            if y >= fit.linf:
                raise InputError(
                    f"The curve never reaches {y:.3g}, as L∞ is {fit.linf:g}. Click lower down, or "
                    "raise L∞."
                )
            return changes | {"t_anchor": round(fit.curve.through(x, y).t_anchor, 3)}
        if fit.scanned is None:
            return {}
        # The nearest point that was scored, since its neighbours may score quite differently.
        linf, k = fit.scanned.nearest(*((fit.linf, x) if self.scan == "k" else (x, y)))
        return changes | {"linf": linf, "k": k, "t_anchor": None}

    def on_receive(self, values: Any) -> Changes:
        """An L∞ with no K, as from a Powell-Wetherall plot, calls for a K scan."""
        changes = dict(super().on_receive(values))
        if "linf" in values:
            changes |= {"search": "none", "t_anchor": None}
            changes |= {} if "k" in values else {"scan": "k"}
        return changes
