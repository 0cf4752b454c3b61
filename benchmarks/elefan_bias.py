"""Bias of the length-based methods on simulated stocks: `python -m benchmarks.elefan_bias`."""

import numpy as np
import pandas as pd

from fishwidgets.core.growth import elefan, powell_wetherall
from fishwidgets.core.yields import lbspr
from tests.simulated_stock import Stock

SEEDS = 20


def ratios(stock, true_spr, seed):
    """Each estimate over its true value."""
    data = stock.samples(seed)
    growth, plot = elefan(data, search="grid"), powell_wetherall(data)
    fixed = elefan(data, search="grid", linf_min=stock.linf, linf_max=stock.linf)
    fit = lbspr(data, linf=stock.linf, m_over_k=stock.m / stock.k, l50=stock.l50, l95=stock.l95)
    return {
        "`elefan` L∞": growth.linf / stock.linf,
        "`elefan` K": growth.k / stock.k,
        "`elefan` K L∞²": 10**growth.phi_prime / (stock.k * stock.linf**2),
        "`elefan` K, given the true L∞": fixed.k / stock.k,
        "`powell_wetherall` L∞": plot.linf / stock.linf,
        "`powell_wetherall` Z/K": plot.z_over_k * stock.k / (stock.f + stock.m),
        "`lbspr` F/M": fit.f_over_m * stock.m / stock.f,
        "`lbspr` SPR": fit.spr / true_spr,
    }


def main():
    columns = {}
    for f_over_m in (0.25, 1, 2):
        stock = Stock(f=f_over_m * Stock.m)
        true_spr = stock.spr()
        errors = 100 * (pd.DataFrame([ratios(stock, true_spr, seed) for seed in range(SEEDS)]) - 1)
        columns[f"F/M {f_over_m}"] = {
            name: "{:+.0f}% ({:+.0f} to {:+.0f})".format(*np.percentile(values, [50, 10, 90]))
            for name, values in errors.items()
        }
    print("| Median error (10th to 90th percentile) |", " | ".join(columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for name, cells in pd.DataFrame(columns).iterrows():
        print(f"| {name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
