"""What each result on cohorts means, in a sentence."""

from ...core import CatchAtAge
from ...core.cohorts import AssessedStock, LengthCohort, ProjectedStock, VirtualPopulation
from ...core.doubt import codes
from ...files.display import readable

_IN_DOUBT = "These figures are in doubt: see the warning before you use them."
_UNSETTLED = (
    "These catches cannot tell the size of the stock: it hangs on the terminal F that you assumed."
)
# A projection reports these as its outcome, and they cast no doubt on it.
_OUTCOMES = {"quota_missed", "quota_needs_heavy_f", "f_not_used", "risk_without_variation"}


def of_vpa(stock: VirtualPopulation) -> str:
    if stock.converged_until is None:
        return _UNSETTLED
    if stock.warnings:
        return _IN_DOUBT
    until = f"{stock.converged_until:g}"
    if not isinstance(stock.data, CatchAtAge):
        share = stock.data.catch.sum() / stock.total_numbers[0]
        until = until if stock.data.calendar else f"age {until}"
        return (
            f"If M is right, fishing took {share:.0%} of this cohort; after {until} its numbers "
            "hang on the terminal F that you assumed."
        )
    settled = stock.total_numbers[stock.times <= stock.converged_until]
    if len(settled) == 1:
        return f"The catches settle the numbers only in {until}; later ones hang on the assumed terminal F."
    return (
        f"If M is right, numbers in {until} were {settled[-1] / settled[0]:.0%} of those in "
        f"{stock.times[0]:g}; later years hang on the terminal F that you assumed."
    )


def of_length_vpa(cohort: LengthCohort, unit: str) -> str:
    if "not_converged" in codes(cohort.warnings):
        return _UNSETTLED
    if cohort.warnings:
        return _IN_DOUBT
    # The rate of the last class is the one that was assumed.
    hardest = cohort.lower[cohort.e[:-1].argmax()]
    lengths = f"{hardest:g} to {hardest + cohort.width:g} {unit}".strip()
    return (
        f"If the stock is steady and M is right, fishing takes {cohort.mean_e:.0%} of the recruits, "
        f"and bears hardest on lengths {lengths}."
    )


def of_catch_at_age(result: AssessedStock) -> str:
    ssb, years, doubts = result.series["ssb"].value, result.data.years, codes(result.warnings)
    if "wide_limits" in doubts:
        return f"These catches and surveys cannot tell the size of the stock in {years[-1]:g}."
    spawners = f"in {years[-1]:g} are {ssb[-1] / ssb.mean():.0%} of their mean since {years[0]:g}"
    if doubts:
        return f"The fit says that spawners {spawners}, but it is in doubt: see the warning."
    return (
        f"Spawners {spawners}, and F at ages {result.fbar_first_age:g} to {result.fbar_last_age:g} "
        f"is {result.fbar / result.series['fbar'].value.mean():.0%} of its mean."
    )


def of_projection(result: ProjectedStock) -> str:
    if not _OUTCOMES.issuperset(codes(result.warnings)):
        return _IN_DOUBT
    is_random, last_year = result.main.stock.shape[1] > 1, f"{result.calendar[-1]:g}"
    first = float(result.main.stock_fan[2, 0])
    end = (
        f"{result.final_stock / first:.0%} of its start" if first else readable(result.final_stock)
    )
    course = f"By {last_year} the stock is {'typically ' if is_random else ''}at {end}"
    if result.other_final_stock is not None and first:
        course += f" (other policy: {result.other_final_stock / first:.0%})"
    if result.quota_failure:
        return (
            f"{course}, but the quota cannot be taken{_how_often(result.quota_failure, is_random)}."
        )
    if result.risk is None:
        return f"{course}, if the starting numbers and the recruitment are right."
    if not is_random:
        fate = "falls below" if result.risk else "stays above"
        return f"{course} and {fate} its limit; fixed recruitment cannot tell the risk."
    other = "" if result.other_risk is None else f" (other: {_percent(result.other_risk)})"
    return (
        f"{course}; it falls below its limit in {_percent(result.risk)} of futures{other}, if the "
        "starting numbers are right."
    )


def _how_often(share: float, is_random: bool) -> str:
    return f" in {_percent(share)} of futures" if is_random else ""


def _percent(share: float) -> str:
    return "under 1%" if 0 < share < 0.01 else f"{share:.0%}"
