"""Errors, limits and verdicts of the length model, the classical chain and LBSPR.

python -m benchmarks.assessment_bias [STOCKS]

It prints the tables of docs/assessment.md. The model was developed on other seeds than these.
"""

import sys
from typing import NamedTuple

import numpy as np

from fishwidgets.core import InputError
from fishwidgets.core.assessment import assessment, length_model
from fishwidgets.core.assessment.model.checks import OBSTACLES
from fishwidgets.core.assessment.wording import CANNOT_TELL, SURE
from fishwidgets.core.doubt import codes
from fishwidgets.core.yields import lbspr

from .schooling_stock import varied_stock

SEED, TARGET = 2027, 0.4
# Changes to the stock, and to the sampling.
STRAINS = {
    "Dome: a fish 0.2 L∞ past full selection is kept 61% as often": ({"dome": 0.2}, {}),
    "Seasonal growth, amplitude 0.8": ({"amplitude": 0.8}, {}),
    "F doubled two years ago": ({"earlier_f": 0.5}, {}),
    "Only 25 fish a month": ({}, {"fish": 25}),
}


class Outcome(NamedTuple):
    """`result` is None for a refusal, and `is_below` None where there is no verdict."""

    result: object
    is_below: bool | None
    truth: dict


def by_model(data, **known):
    result = length_model(data, **known)
    return result, None if result.side is None else result.side == "below"


def by_chain(data, **known):
    result = assessment(data, basis="chain", resamples=20, **known)
    is_silent = result.verdict.startswith(CANNOT_TELL)
    return result, None if is_silent else result.chance_below_target >= SURE


def by_lbspr(data, **known):
    result = lbspr(data, fit_by="all", **known)
    if result.spr_lower is None or result.spr_lower < TARGET < result.spr_upper:
        return result, None
    return result, result.spr < TARGET


def outcome(method, data, truth, **known):
    try:
        return Outcome(*method(data, **known), truth)
    except InputError:
        return Outcome(None, None, truth)


def stocks(count, stream, changes=None, sampling=None):
    for number in range(count):
        random = np.random.default_rng([SEED, stream, number])
        stock = varied_stock(number, random, **changes or {})
        truth = {"spr": stock.spr(), "linf": stock.linf, "k": stock.k}
        yield stock, stock.samples(random, **sampling or {}), truth


def life_history(stock):
    return {"linf": stock.linf, "k": stock.k, "m": stock.m, **stock.maturity}


def errors(outcomes):
    return np.array([each.result.spr - each.truth["spr"] for each in outcomes if each.result])


def share(flags):
    return f"{np.mean(list(flags)):.0%}"


def held(outcomes, name):
    def holds(each):
        found = each.result.estimates if each.result else {}
        lower, upper = found.get(f"{name}_lower"), found.get(f"{name}_upper")
        return lower is not None and lower <= each.truth[name] <= upper

    return share(map(holds, outcomes))


def verdicts(outcomes):
    """The shares that are right and wrong."""
    pairs = [(each.is_below, each.truth["spr"] < TARGET) for each in outcomes]
    right = share(said == true for said, true in pairs)
    return right, share(said is not None and said != true for said, true in pairs)


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(*cells):
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))


def print_goals(count):
    rows = {}
    random = np.random.default_rng(SEED)
    for stock, data, truth in stocks(count, 0):
        exact, maturity = life_history(stock), stock.maturity
        chain = outcome(by_chain, data, truth, **maturity)
        from_elefan = {"linf": chain.result.linf if chain.result else data.longest, "m_over_k": 1.5}
        true_ratio = {"linf": stock.linf, "m_over_k": stock.m_over_k}
        inexact = exact | {
            name: exact[name] * random.lognormal(0, sd)
            for name, sd in (("linf", 0.05), ("k", 0.1), ("m", 0.3))
        }
        stated = {"linf_cv": 0.05, "k_cv": 0.1, "m_cv": 0.3}
        growth = {"linf": stock.linf, "k": stock.k, "given_cv": 0.004, **maturity}
        found = {
            ("Maturity", "`length_model`"): outcome(by_model, data, truth, **maturity),
            ("Maturity", "ELEFAN and catch curve"): chain,
            ("Maturity", "`lbspr`"): outcome(by_lbspr, data, truth, **from_elefan, **maturity),
            ("Growth and M too", "`length_model`"): outcome(by_model, data, truth, **exact),
            ("Growth and M too", "Catch curve"): outcome(by_chain, data, truth, **exact),
            ("Growth and M too", "`lbspr`"): outcome(
                by_lbspr, data, truth, **true_ratio, **maturity
            ),
            ("Growth, with a CV near 0", "`length_model`"): outcome(
                by_model, data, truth, **growth
            ),
            ("Growth and M, with CVs near 0", "`length_model`"): outcome(
                by_model, data, truth, **growth, m=stock.m, m_cv=0.01
            ),
            ("Growth and M in error", "`length_model`"): outcome(by_model, data, truth, **inexact),
            ("In error, with CVs", "`length_model`"): outcome(
                by_model, data, truth, **inexact, **stated
            ),
        }
        for label, each in found.items():
            rows.setdefault(label, []).append(each)

    limits = ("Limits hold SPR", "L∞", "K")
    print_heading("Given", "Method", "Error of SPR", *limits, "Right", "Wrong", "Refused")
    for (given, method), outcomes in rows.items():
        has_growth = method != "`lbspr`"
        print_row(
            given,
            method,
            f"{np.median(np.abs(errors(outcomes))):.3f}",
            held(outcomes, "spr"),
            *(held(outcomes, name) if has_growth else "" for name in ("linf", "k")),
            *verdicts(outcomes),
            share(each.result is None for each in outcomes),
        )
    return rows["Maturity", "`length_model`"], rows["Growth and M too", "`length_model`"]


def print_strain(label, given, outcomes):
    answered = [each.result for each in outcomes if each.result]
    print_row(
        label,
        given,
        f"{np.median(np.abs(errors(outcomes))):.2f}",
        f"{np.mean(errors(outcomes)):+.2f}",
        held(outcomes, "spr"),
        *verdicts(outcomes),
        share(not OBSTACLES.keys().isdisjoint(codes(result.warnings)) for result in answered),
    )


def main(count):
    alone, given = print_goals(count)
    print_heading(
        "Stocks",
        "Given",
        "Error of SPR",
        "Mean bias",
        "Limits hold SPR",
        "Right",
        "Wrong",
        "Warned",
    )
    print_strain("As above", "Maturity", alone)
    print_strain("", "Growth and M too", given)
    print_strain(
        "As above, K 0.35 to 1.75", "Maturity", [o for o in alone if 0.3 < o.truth["k"] < 2]
    )
    for stream, (label, changes) in enumerate(STRAINS.items(), 1):
        alone, given = [], []
        for stock, data, truth in stocks(count, stream, *changes):
            alone.append(outcome(by_model, data, truth, **stock.maturity))
            given.append(outcome(by_model, data, truth, **life_history(stock)))
        print_strain(label, "Maturity", alone)
        print_strain("", "Growth and M too", given)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 96)
