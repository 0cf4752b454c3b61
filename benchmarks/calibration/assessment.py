"""The linked assessment. Its 600 runs take about half an hour, even with only 20 replicates each."""

from functools import cache, partial

from fishwidgets.core.assessment import assessment
from tests.simulated_stock import Stock

from .trials import Setting

_SHORTFALL = "each step inherits the error of the one before. Give growth and M from other work."
_FAST = Stock(linf=20, k=1.2, m=2, f=3, sl50=7, sl95=9, l50=12, l95=14)
_true_spr = cache(Stock.spr)


def monthly_samples(stock, random, **sampling):
    data = stock.samples(random.integers(2**32), recruits=20_000, **sampling)
    arguments = {"data": data, "l50": stock.l50, "l95": stock.l95, "resamples": 20}
    return arguments, {"spr": _true_spr(stock)}


SETTINGS = [
    Setting(assessment, name, description, simulate, shortfall=_SHORTFALL, slow=True)
    for name, description, simulate in (
        ("typical", "F/M 1, 12 × 300 fish", partial(monthly_samples, Stock())),
        ("small", "F/M 1, 12 × 80 fish", partial(monthly_samples, Stock(), fish_per_month=80)),
        ("hard", "K 1.2, F/M 1.5", partial(monthly_samples, _FAST, width=1.0)),
    )
]
