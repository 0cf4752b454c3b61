"""What each result on yield means, in a sentence."""

from ...core.doubt import codes
from ...core.results import Result
from ...core.yields import AgeYieldCurve, LbsprFit, MixedYield, RelativeYieldCurve
from ...core.yields.per_recruit import PerRecruit

SPR_LIMIT, SPR_TARGET = 0.2, 0.4
# These warnings tell of the curve's shape, or of an idle input, and cast no doubt on the numbers.
_NO_DOUBT = {"no_maximum", "depleted_at_maximum", "idle_fleet"}
_IN_DOUBT = "The inputs are in doubt (see the warning), so do not manage by these figures yet."
_NEAR = 0.05


def _is_in_doubt(result: Result) -> bool:
    return not _NO_DOUBT.issuperset(codes(result.warnings))


def of_per_recruit(model: PerRecruit) -> str:
    if _is_in_doubt(model):
        return _IN_DOUBT
    return _against_the_peak("F", model.present_f, model.f_max, model.f_01)


def of_age_yield(model: AgeYieldCurve, target_spr: float) -> str:
    if _is_in_doubt(model) or model.spr is None or model.present_f is None:
        return of_per_recruit(model)
    side = "less than" if model.spr < target_spr else "at least"
    left = f"This F leaves {model.spr:.0%} of the unfished spawning, {side} the target of {target_spr:.0%}"
    if model.f_max is not None and model.present_f > model.f_max:
        return f"{left}; less fishing would also give more yield per recruit."
    return f"{left}."


def of_relative_yield(model: RelativeYieldCurve, e: float | None) -> str:
    if _is_in_doubt(model):
        return _IN_DOUBT
    return _against_the_peak("E", e, model.e_max, model.e_at_f01)


def _against_the_peak(
    symbol: str, present: float | None, peak: float | None, cautious: float | None
) -> str:
    if cautious is None:
        return (
            "Yield per recruit never levels off, so it cannot tell how hard is too hard: it "
            "ignores the loss of spawners."
        )
    guide = f"the cautious {symbol} of {cautious:.3g}"
    if present is None:
        top = "has no peak" if peak is None else f"peaks at {symbol} = {peak:.3g}"
        return f"Yield per recruit {top}, but that ignores spawners; fishing beyond {guide} adds little."
    if peak is not None and present > peak:
        return "Fish are caught before they have grown: less fishing would give more yield per recruit."
    if present > cautious:
        return f"Fishing is beyond {guide}: more would add little yield per recruit, and cost spawners."
    return f"Fishing is within {guide}; whether enough spawners are left, yield per recruit cannot tell."


def of_mixed_yield(model: MixedYield) -> str:
    if model.total_yield is None or model.biomass_ratio is None:
        return (
            "Without weights there is only the catch in numbers, which cannot tell the best effort."
        )
    if _is_in_doubt(model):
        return _IN_DOUBT
    left = f"In the long run this effort leaves {model.biomass_ratio:.0%} of the unfished biomass"
    if model.msy is None or model.f_factor_msy is None:
        return f"{left}; yield has no peak along these curves, so they show no best effort."
    if model.scenario.factor == 0 or model.total_yield == 0:
        course = f"yield peaks at {model.f_factor_msy:.2g} times the present effort"
    elif abs(change := model.f_factor_msy / model.scenario.factor - 1) < _NEAR:
        course = "it is close to the effort of top yield"
    else:
        fleets = "" if model.scenario.varied.all() else " by the varied fleets"
        course = (
            f"{abs(change):.0%} {'more' if change > 0 else 'less'}{fleets} would land "
            f"{model.msy / model.total_yield - 1:.0%} more"
        )
    if "depleted_at_maximum" in codes(model.warnings):
        return f"{left}; {course}, but that leaves a species depleted."
    return f"{left}; {course}, if recruitment holds."


def of_lbspr(fit: LbsprFit) -> str:
    last = fit.periods[-1]
    lengths = "These lengths" if len(fit.periods) == 1 else f"The lengths of {last.name}"
    doubts = {
        *codes(last.fit.cautions),
        *({"linf_too_low", "wide_classes"} & {*codes(fit.warnings)}),
    }
    if fit.spr is None or fit.spr_lower is None or fit.spr_upper is None or "not_fixed" in doubts:
        return f"{lengths} cannot tell how much spawning is left."
    if doubts:
        return (
            f"{lengths} suggest that {fit.spr:.0%} of spawning is left, but the fit is in doubt: "
            "see the warning."
        )
    limit, target = f"the limit of {SPR_LIMIT:.0%}", f"the target of {SPR_TARGET:.0%}"
    if fit.spr_upper < SPR_LIMIT:
        place = f"below {limit}"
    elif fit.spr_lower > SPR_TARGET:
        place = f"above {target}"
    elif fit.spr_upper > SPR_TARGET:
        place = f"which may be above or below {target}"
    elif fit.spr_lower < SPR_LIMIT:
        place = f"below {target} and perhaps below {limit}"
    else:
        place = f"between {limit} and {target}"
    return (
        f"If L∞ and M/K are right and the stock is steady, {fit.spr:.0%} of unfished spawning is "
        f"left, {place}."
    )
