"""The von Bertalanffy, Gompertz and logistic curves, fitted to one group of fish or to several.

A curve's parameters are its asymptote, its rate, and an age: t₀, or that of the inflexion.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from ..arrays import Floats, floats
from ..errors import InputError
from ..least_squares import minimise_profile, minimise_squares
from .observations import SizesAtAge
from .parameters import ABSURD_ASYMPTOTE, FASTEST_K, cannot_fix, too_fast
from .search import FLAT, STRAIGHT, best_rate, in_blocks

VON_BERTALANFFY = "von_bertalanffy"
MODELS = {VON_BERTALANFFY: "von Bertalanffy", "gompertz": "Gompertz", "logistic": "Logistic"}
_MOST_STARTING_AGES = 40
_TRIAL_STEPS = np.linspace(0, 1, 60)


def _shape(model: str, x: Floats) -> tuple[Floats, Floats]:
    """The share of the asymptote at x = rate x (age - its age), and the slope of that share.

    Unlike `length_at_age`, von Bertalanffy's goes negative before t₀, as least squares needs it to.
    """
    if model == "logistic":
        share = expit(x)
        return share, share * (1 - share)
    decay = np.exp(np.minimum(-x, 20))
    if model == "gompertz":
        share = np.exp(-decay)
        return share, share * decay
    return -np.expm1(np.minimum(-x, 20)), decay


def size_on(model: str, age: Floats, parameters: Floats) -> Floats:
    asymptote, rate, origin = parameters
    return asymptote * _shape(model, rate * (age - origin))[0]


def slopes_of(model: str, age: Floats, parameters: Floats) -> Floats:
    """Of the size at each age, in each of the three parameters."""
    asymptote, rate, origin = parameters
    share, slope = _shape(model, rate * (age - origin))
    steepness = asymptote * slope
    return np.array([share, steepness * (age - origin), -steepness * rate]).T


class MeansAtAge(NamedTuple):
    """All that least squares needs: the mean raised size at each age, and its weight."""

    age: Floats
    size: Floats
    weight: Floats


def means_at_age(sample: SizesAtAge) -> MeansAtAge:
    ages, place = np.unique(sample.age[sample.used], return_inverse=True)
    count, raised = sample.count[sample.used], sample.scale.raised(sample.size[sample.used])
    weight = floats(np.bincount(place, count))
    return MeansAtAge(ages, np.bincount(place, count * raised) / weight, weight)


def fit_curve(sample: SizesAtAge, model: str, t0: float | None = None) -> Floats:
    """The parameters of one curve through the raised sizes. `t0` fixes von Bertalanffy's."""
    means = means_at_age(sample)
    share = means.weight / means.weight.sum()
    overall, elapsed = float(share @ means.size), means.age - means.age[0]
    if (share * (means.size - overall)) @ elapsed <= 1e-12 * overall * elapsed[-1]:
        raise InputError(
            f"The data cannot fix {sample.scale.asymptote.label}: sizes do not rise with age. "
            "Check the columns, or try adding younger fish."
        )
    if model != VON_BERTALANFFY:
        return _sigmoid(sample, means, model)
    return _free(sample, means) if t0 is None else _through(sample, means, t0)


def _free(sample: SizesAtAge, means: MeansAtAge) -> Floats:
    """For each rate the curve is a linear regression, so only the rate is searched."""
    share, elapsed = means.weight / means.weight.sum(), means.age - means.age[0]
    overall = float(share @ means.size)

    def regress(rates: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean and variance of the share of growth done, and its covariance with size."""
        done = -np.expm1(-np.outer(rates, elapsed))
        mean = done @ share
        done -= mean[:, None]
        return mean, done**2 @ share, done @ (share * (means.size - overall))

    def correlation(rates: Floats) -> Floats:
        _, variance, covariance = regress(rates)
        return covariance / np.sqrt(variance)

    fastest = min(FLAT / elapsed[1], FASTEST_K)
    rate = best_rate(sample, in_blocks(correlation, len(share)), STRAIGHT / elapsed[-1], fastest)
    mean, variance, covariance = (float(part[0]) for part in regress(np.array([rate])))
    rise = covariance / variance
    asymptote = overall + rise * (1 - mean)
    return np.array([asymptote, rate, means.age[0] + np.log(rise / asymptote) / rate])


def _best_asymptotes(shares: Floats, means: MeansAtAge) -> tuple[Floats, Floats]:
    """For each row of shares, the asymptote, and the sum of squares that it explains."""
    product = shares @ (means.weight * means.size)
    asymptote = product / np.maximum(shares**2 @ means.weight, 1e-200)
    return asymptote, asymptote * product


def _through(sample: SizesAtAge, means: MeansAtAge, t0: float) -> Floats:
    elapsed = means.age - t0
    if elapsed[0] < 0 or (elapsed[0] == 0 and means.size[0] > 0):
        raise InputError(
            f"t₀ (t0) is {t0:g}, which leaves the fish of age {means.age[0]:g} no size. Set it "
            "below the youngest age, or leave it blank."
        )

    if (found := fit_one_rate([means], t0)) is not None:
        return found[0]

    # The slower search finds a peak beside an end of the range, or says why there is none.
    def fitted(rates: Floats) -> tuple[Floats, Floats]:
        return _best_asymptotes(-np.expm1(-np.outer(rates, elapsed)), means)

    explained = in_blocks(lambda rates: fitted(rates)[1], len(elapsed))
    fastest = min(FLAT / elapsed[elapsed > 0][0], FASTEST_K)
    rate = best_rate(sample, explained, STRAIGHT / elapsed[-1], fastest)
    return floats([fitted(floats([rate]))[0][0], rate, t0])


def fit_one_rate(groups: Sequence[MeansAtAge], t0: float) -> Floats | None:
    """Von Bertalanffy curves through `t0` with one rate, and each group's own asymptote.

    For a given rate those asymptotes are ratios of sums, so only the rate is searched.
    """
    age, size, weight, group = _joined(groups)
    elapsed = age - t0
    weights = weight[:, None] * (group[:, None] == np.arange(len(groups)))
    sizes = weights * size[:, None]

    def asymptotes(shares: Floats) -> Floats:
        return (shares @ sizes) / np.maximum(shares**2 @ weights, 1e-200)

    def squares(rates: Floats) -> Floats:
        shares = -np.expm1(-rates[:, None] * elapsed)
        return (asymptotes(shares)[:, group] * shares - size) ** 2 @ weight

    def slope(rate: float) -> float:
        shares = -np.expm1(-rate * elapsed)
        each = asymptotes(shares)[group]
        return float((each * shares - size) * each * (1 - shares) @ (weight * elapsed))

    slowest, fastest = STRAIGHT / elapsed.max(), min(FLAT / elapsed[elapsed > 0].min(), FASTEST_K)
    trials = slowest * (fastest / slowest) ** _TRIAL_STEPS
    rate = minimise_profile(in_blocks(squares, len(age)), slope, trials)
    if rate is None:
        return None
    return floats([[each, rate, t0] for each in asymptotes(-np.expm1(-rate * elapsed))])


def _joined(groups: Sequence[MeansAtAge]) -> tuple[Floats, Floats, Floats, NDArray[np.intp]]:
    """The ages, sizes and weights of all groups, and the group of each."""
    age, size, weight = (np.concatenate(columns) for columns in zip(*groups, strict=True))
    return age, size, weight, np.repeat(np.arange(len(groups)), [len(each.age) for each in groups])


def _sigmoid(sample: SizesAtAge, means: MeansAtAge, model: str) -> Floats:
    parameters = floats(_best_sigmoid(model, floats(means).tobytes()))
    asymptote, rate, inflexion = parameters
    if not 0 < asymptote < ABSURD_ASYMPTOTE * means.size.max() or rate <= 0:
        raise InputError(cannot_fix(sample, "growth shows no sign of slowing"))
    if rate > FASTEST_K or _shape(model, rate * (_binned(means).age[1] - inflexion))[1] < 1e-4:
        raise InputError(too_fast(sample, "sizes rise in one step, which leaves the rate unknown"))
    return parameters


def _binned(means: MeansAtAge) -> MeansAtAge:
    if len(means.age) < _MOST_STARTING_AGES:
        return means
    bins = np.arange(0, len(means.age), len(means.age) // _MOST_STARTING_AGES + 1)
    weight = np.add.reduceat(means.weight, bins)
    age, size = (np.add.reduceat(means.weight * values, bins) / weight for values in means[:2])
    return MeansAtAge(age, size, weight)


@lru_cache(maxsize=16)
def _best_sigmoid(model: str, means_as_bytes: bytes) -> tuple[float, ...]:
    """From the best node of a grid. It is remembered, as a change of t₀ leaves it the same."""
    means = MeansAtAge(*np.frombuffer(means_as_bytes).reshape(3, -1))
    span = float(np.ptp(means.age))
    age, size, weight = _binned(means)
    grid = np.meshgrid(np.geomspace(0.3, 60, 20) / span, age[0] + span * np.linspace(-1, 1.5, 26))
    rates, origins = (part.ravel() for part in grid)
    shares = _shape(model, rates[:, None] * (age - origins[:, None]))[0]
    asymptotes, explained = _best_asymptotes(shares, MeansAtAge(age, size, weight))
    start = floats([[part[explained.argmax()] for part in (asymptotes, rates, origins)]])
    return tuple(fit_together(model, [means], start)[0].tolist())


def fit_together(
    model: str,
    groups: Sequence[MeansAtAge],
    start: Floats,
    shared: Collection[int] = (),
    fixed: Collection[int] = (),
) -> Floats:
    """A row of parameters for each group, from the rows of `start`.

    The columns in `shared` have one value for all groups, and those in `fixed` stay as they are.
    """
    links = parameter_links(len(groups), shared, fixed)
    held = np.where(links.any(axis=2), 0, start)
    age, size, weight, group = _joined(groups)
    root, place = np.sqrt(weight), links.argmax(axis=2)[group]
    rows, columns = np.nonzero(links.sum(axis=2)[group])
    cells = rows, place[rows, columns]

    def misfit(values: Floats) -> Floats:
        return root * (size_on(model, age, (held + links @ values)[group].T) - size)

    def jacobian(values: Floats) -> Floats:
        slopes = slopes_of(model, age, (held + links @ values)[group].T) * root[:, None]
        by_free = np.zeros((len(age), len(values)))
        by_free[cells] = slopes[rows, columns]
        return by_free

    first = np.einsum("gp,gpf->f", start, links) / links.sum(axis=(0, 1))
    return held + links @ minimise_squares(misfit, jacobian, first)


def parameter_links(groups: int, shared: Collection[int], fixed: Collection[int]) -> Floats:
    """How each group's three parameters move with those that are estimated: a 1 or a 0."""
    places = np.arange(3 * groups).reshape(groups, 3)
    for column in shared:
        places[:, column] = column
    free = sorted(
        {place for column in range(3) if column not in fixed for place in places[:, column]}
    )
    return (places[:, :, None] == free).astype(float)
