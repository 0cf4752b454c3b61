"""Where the model does not fit, and so gives no verdict."""

import numpy as np
import pandas as pd

from ...doubt import Caution
from ..wording import SURE
from .fitting import Fit
from .posterior import Posterior
from .priors import Knowledge
from .samples import Samples

_FEWEST_FISH = 100
_DOME_GAIN = 5.0
# The share of the draws from which a dome is worth a word.
NOTABLE_DOME = 0.15
_SEASON_NEEDED = 0.5
_WIDEST_K = 4.0
# Fish grow half of the way to L∞ from one sample to the next.
_MOST_K_TIMES_GAP = 0.7
_MOST_DISPERSION, _MOST_SCHOOLING = 8.0, 0.9
_LATEST_MATURITY = 0.9
_CONFLICT_SD = 3.5
_LEAST_POSSIBLE = 0.025
_GIVEN_LABELS = {"linf": "L∞", "k": "K", "z": "Z", "lc": "Lc"}

# Why there is no verdict, by the code of the warning.
OBSTACLES = {
    "few_fish": "there are too few fish",
    "growth_outruns_samples": "the samples are too far apart for such fast growth",
    "no_modal_progress": "no mode can be followed from sample to sample",
    "dome_selection": "the gear seems to miss large fish",
    "poor_fit": "the model does not fit the samples",
    "given_conflicts": "the lengths contradict a value that was given",
    "matures_near_linf": "maturity and L∞ do not agree",
}


def cautions(
    samples: Samples, known: Knowledge, fit: Fit, found: Posterior, target: float
) -> list[str]:
    warnings = [*_of_growth(samples, known, fit, found.draws), *_of_given(fit)]
    if samples.fish < _FEWEST_FISH:
        text = f"There are only {samples.fish:.0f} fish; a verdict needs {_FEWEST_FISH}."
        warnings.append(Caution("few_fish", text))
    if _has_dome(fit, found, target):
        text = (
            "The lengths fit better if the gear misses large fish (a dome in its "
            "selection). The model takes the missing fish for dead, so SPR is too low. Use samples "
            "from a gear that keeps all large fish, and check any L∞ that you gave."
        )
        warnings.append(Caution("dome_selection", text))
    if fit.noise.dispersion > _MOST_DISPERSION or fit.noise.schooling > _MOST_SCHOOLING:
        text = (
            "The samples differ from the fitted curves far more than chance and schooling explain. "
            "Look in the residuals for mixed gears, sites or species, or for rounded lengths."
        )
        warnings.append(Caution("poor_fit", text))
    linf, l50 = found.draws[["linf", "l50"]].median()
    if l50 > _LATEST_MATURITY * linf:
        text = (
            f"The length at maturity ({l50:.3g}) is near or above L∞ ({linf:.3g}), so few fish "
            "would ever spawn. The gear may miss large fish, or the units may differ."
        )
        warnings.append(Caution("matures_near_linf", text))
    if found.possible < _LEAST_POSSIBLE:
        text = (
            "The lengths show a total mortality below M, so F would be negative and is taken as 0. "
            "Either fishing is light, or M is too high or L∞ too low."
        )
        warnings.append(Caution("m_above_z", text))
    return warnings


def _has_dome(fit: Fit, found: Posterior, target: float) -> bool:
    """Slight evidence is enough where a dome would reverse the verdict."""
    is_below, is_domed = found.draws["spr"] < target, found.is_domed
    if fit.dome_gain > _DOME_GAIN:
        return True
    if is_domed.mean() < NOTABLE_DOME:
        return False
    return bool(is_below[~is_domed].mean() >= SURE and is_below[is_domed].mean() < 0.5)


def _of_growth(samples: Samples, known: Knowledge, fit: Fit, draws: pd.DataFrame) -> list[str]:
    if known.k or len(samples.times) < 2:
        return []
    low, k, high = draws["k"].quantile([0.025, 0.5, 0.975])
    gap = samples.gap
    advice = "Give L∞ and K from aged or tagged fish."
    if fit.seasonal_weight >= _SEASON_NEEDED and k * gap > _MOST_K_TIMES_GAP:
        text = (
            f"At K {k:.3g}, fish would cross most of the lengths in the {365 * gap:.0f} days "
            f"between samples, and such a curve can fit anything. Sample more often. {advice}"
        )
        return [Caution("growth_outruns_samples", text)]
    if fit.seasonal_weight < _SEASON_NEEDED and not known.linf:
        text = (
            "No mode can be followed from sample to sample, so K, M and Z are little more than "
            f"guesses, and L∞ rests on the largest fish alone. {advice}"
        )
        return [Caution("no_modal_progress", text)]
    if high > _WIDEST_K * low:
        text = (
            f"The modes leave K anywhere from {low:.2g} to {high:.2g}, and M and Z with it. SPR "
            "needs only their ratios."
        )
        return [Caution("k_not_fixed", text)]
    return []


def _of_given(fit: Fit) -> list[str]:
    """A given value against what all else says of it."""
    best = fit.peaks[0]
    warnings: list[str] = []
    penalty = best.penalty
    misses = penalty.misses(best.logs + best.pull)
    for place, name in enumerate(penalty.names):
        if name not in penalty.given or name not in _GIVEN_LABELS:
            continue
        row, sd = penalty.rows[place], penalty.sd[place]
        spread = np.sqrt(max(sd**2 - row @ best.covariance @ row, 0.01 * sd**2))
        if abs(misses[place]) > _CONFLICT_SD * spread:
            text = (
                f"The lengths call for a {'higher' if misses[place] > 0 else 'lower'} "
                f"{_GIVEN_LABELS[name]} than the {np.exp(penalty.centres[place]):.3g} given. Check "
                "it and its unit, say how unsure it is, or leave it blank."
            )
            warnings.append(Caution("given_conflicts", text))
    return warnings
