from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import size
from ...core.sampling import Fish
from ...core.size import LengthSummary
from ...core.size.rating import MONTHS
from ...core.size.samples import MERGE, SAMPLE_CATCH, TOTAL_CATCH
from ...files import LengthTable
from ...files.display import readable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    marks,
    mpl,
    theme,
)
from .. import references
from ..common import LENGTHS_MEANING
from ..spans import length_span
from .wording import amount, finished, warns_of

_A = terms.A.but(
    span=(0.001, 0.05), help="Factor of W = a L^b, for grams and the length unit of the data."
)
_OF_THE_MEAN = "The mean, SD and standard error leave out classes with midpoints {} this."
_FIRST = terms.FIRST_LENGTH.but(label="Mean from length", help=_OF_THE_MEAN.format("below"))
_LAST = terms.LAST_LENGTH.but(label="Mean up to length", help=_OF_THE_MEAN.format("above"))


def _by_catch(widget: Any) -> bool:
    return widget.pooling == "catch"


class LengthFrequency(MethodWidget):
    """Pool and rate samples, and raise them to the catch."""

    name = "length_frequency"
    title = "Length frequencies"
    function = size.length_frequency
    headline = ("fish", "mean_length", "rating", "raising_factor", "fish_caught")
    sampling = Fish(no_jackknife="Length classes are parts of one sample, not observations.")
    suits = ("lengths",)
    examples = (
        Example("simulated_monthly_lengths", total_catch=20, catch_unit="t", a=0.01, b=3),
        Example("white_goby", total_catch=100, a=0.01, b=3, mean_error="fish"),
        Example("white_goby_august", total_catch=100, a=0.01, b=3),
    )
    gives: ClassVar = {
        "length_frequency": "pooled",
        "catch_at_length": "catch_at_length",
        "a": "a",
        "b": "b",
    }
    takes: ClassVar = {"a": "a", "b": "b", "length_frequency": "data"}
    about = About(
        equations=(
            Equation(r"\bar{L} = \sum N_i L_i / n", "Mean length"),
            Equation(r"\mathrm{SE} = \mathrm{SD} / \sqrt{n}", "Its standard error"),
            Equation(
                r"w_i = a\,(L_{\mathrm{lower}}^{b} + L_{\mathrm{upper}}^{b}) / 2",
                "Weight of a fish in a class",
            ),
            Equation(r"R = C / \sum N_i w_i", "Raising factor"),
        ),
        explanation=(
            "Of n fish, N are in the class with midpoint L, and C is the catch. Samples from a "
            "whole year even out the pulses of recruitment. Added as they are, the largest samples "
            "decide the pool; they can instead count equally, by the square root of their size, or "
            "by the catch that each stands for. Raising turns the pool into the numbers caught at "
            "each length, which a length VPA needs. The rating, after Munro and Thompson, goes by "
            "the numbers of fish and of months. In the examples a, b and the catch are assumed. No "
            "curve is fitted, so there is no band."
        ),
        assumptions=(
            "Each sample is a random one from the catch.",
            "For the rating: a wide range of lengths, and monthly samples of like size.",
        ),
        bias=(
            "Fish from one haul are alike, so the standard error from one or two samples is too "
            "small. The gear's selection is still in the sample."
        ),
        alternative="FiSAT II takes a class's weight as the mean of a L^b over it; see More settings.",
        citations=(
            f"{references.PAULY_1984} Chapter 5, program FB 13 and Example 7.3.",
            references.MUNRO_THOMPSON_1973,
            references.GAYANILO_2005,
        ),
    )

    data = TableInput(LengthTable(years="kept"), "Lengths", LENGTHS_MEANING)
    merge = Number(MERGE, default=1, follows_data=True)
    pooling = Choice(
        "Weigh samples",
        {
            "raw": "By their fish",
            "percent": "Equally (percent)",
            "square_root": "By root of their fish",
            "catch": "By their catch",
        },
        "How much each sample counts in the pool.",
    )
    total_catch = Number(
        TOTAL_CATCH,
        span=(1, 1000),
        default=None,
        stock=True,
        follows_data=True,
        when=lambda w: not _by_catch(w),
    )
    sample_catch = Numbers(
        SAMPLE_CATCH,
        per="sample",
        labels=lambda widget: widget.data.sample_names,
        span=(0, 1000),
        default=None,
        stock=True,
        follows_data=True,
        when=_by_catch,
    )
    catch_unit = Choice(
        "Unit of the catch",
        {"kg": "Kilograms", "t": "Tonnes", "g": "Grams", "fish": "Numbers of fish"},
        "A catch by weight needs a and b.",
    )
    a = Number(_A, default=None, stock=True)
    b = Number(terms.B, default=None, stock=True)
    months = Number(MONTHS, default=None, follows_data=True)
    mean_error = Choice(
        "Error of the mean",
        {"samples": "Between samples", "fish": "From the fish (book)"},
        "With three or more samples, their scatter sets the error if it is more than sd / √n.",
        formerly="fish",
        more=True,
    )
    first_length = Number(_FIRST, default=None, span=length_span, follows_data=True, more=True)
    last_length = Number(_LAST, default=None, span=length_span, follows_data=True, more=True)
    class_weight = Choice(
        "Class weight",
        {"limits": "Mean of limits", "integral": "Mean over class", "midpoint": "At the midpoint"},
        "Pauly averages the weights at both limits; FiSAT II averages over the whole class.",
        more=True,
    )

    def conclusion(self, summary: LengthSummary) -> str:
        is_of_all = bool(summary.in_mean.all())
        mean = f"{'The' if is_of_all else 'In your range,'} fish average {amount(self, summary.mean_length)}"
        if warns_of(summary, "weight_unit", "catch_below_sample"):
            return f"{mean}, but do not use the raised catch: a unit seems to be wrong."
        if summary.mean_weight is not None and is_of_all:
            mean += f" and {readable(summary.mean_weight)} g"
        if warns_of(summary, "poor_sample"):
            return f"{mean}, but too few fish or months were sampled to estimate mortality well."
        if summary.rating is None:
            return finished(f"{mean}; the sample cannot be rated for estimating mortality", summary)
        return finished(
            f"{mean}; for estimating mortality the sample rates as {summary.verdict}", summary
        )

    def _has_several_samples(self) -> bool:
        return self.data is not None and self.data.counts.shape[1] > 1

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(2, 3)) if self._has_several_samples() else Panels()

    def draw(self, axes: Any, summary: LengthSummary) -> None:
        if summary.data.counts.shape[1] > 1:
            self._draw_pool(axes[0], summary)
            self._draw_samples(axes[1], summary)
        else:
            self._draw_pool(axes, summary)

    def _draw_pool(self, axes: Axes, summary: LengthSummary) -> None:
        pooled, data = summary.pooled, summary.data
        density = 100 * pooled.total / summary.fish / pooled.width
        marks.bars(axes, pooled.mid, density, 0.94 * pooled.width, color=theme.BLUE, label="Pooled")
        # The limits are those of the original classes, so that they hold while classes merge.
        top = 105 * (data.counts @ summary.factors).max() / summary.fish / data.width
        axes.plot([summary.mean_length] * 2, [0, top], color=theme.RED, label="Mean")
        axes.set_xlim(
            data.lower[0] - data.width / 2, max(data.upper[-1] + 4 * data.width, pooled.upper[-1])
        )
        axes.set_xlabel(self.label(terms.LENGTH))
        axes.set_ylabel(f"Percent of fish per {self.unit(terms.LENGTH) or 'unit of length'}")

    def _draw_samples(self, axes: Axes, summary: LengthSummary) -> None:
        """Each sample's histogram stands on its date, scaled to its own fullest class."""
        data, names = summary.pooled, summary.data.sample_names
        days = [day.toordinal() for day in data.dates] or range(len(names))
        x = np.array(days, dtype=float) - days[0]
        room = 0.85 * (float(np.median(np.diff(np.sort(x)))) or 1)
        fullest = data.counts.max(axis=0)
        reach = x + room * data.counts / np.where(fullest > 0, fullest, 1)
        outlines = np.vstack([x, np.repeat(reach, 2, axis=0), x]).T
        edges = np.repeat(data.edges, 2)
        corners = np.stack([outlines, np.broadcast_to(edges, outlines.shape)], axis=-1)
        shape = mpl.PathPatch(
            mpl.Path.make_compound_path_from_polys(corners), color=theme.SKY, linewidth=0
        )
        shape.set_label("Samples")
        axes.add_artist(shape)
        axes.plot(
            x, summary.sample_moments[1], "o", color=theme.RED, markersize=5, label="Sample mean"
        )
        shown = slice(None, None, -(-len(x) // 4))
        monthly = data.dates and len({day.day for day in data.dates}) == 1
        labels = [f"{day:%b %Y}" for day in data.dates] if monthly else names
        marks.ticks(axes.xaxis, x[shown], labels[shown])
        axes.set_xlim(x.min() - room / 2, x.max() + 1.2 * room)
        axes.set_ylim(data.lower[0], summary.data.upper[-1] + summary.data.width)
        axes.set_ylabel(self.label(terms.LENGTH))
