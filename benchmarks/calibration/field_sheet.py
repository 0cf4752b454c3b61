"""Staged fish, gillnet trials, repeated marking, removals, logbooks and mean lengths."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core.abundance import cpue_standardisation, removal, schnabel
from fishwidgets.core.mortality import mean_length_trend
from fishwidgets.core.size import gillnet_select, maturity

from .abundance import removals
from .trials import Break, Setting


def staged_fish(random, fish=300, l50=30, l95=38, mean=32, mature_stages=("III", "IV", "V")):
    """Stage V is spent, and is found mostly in the largest fish."""
    length = (mean * random.lognormal(0, 0.25, fish)).round(1)
    mature = length > random.logistic(l50, (l95 - l50) / np.log(19), fish)
    size = length + random.normal(0, 4, fish)
    stage = np.where(
        mature,
        np.array(["III", "IV", "V"])[np.digitize(size, [35, 42])],
        np.where(size < 25, "I", "II"),
    )
    data = pd.DataFrame({"length": length, "stage": stage})
    return {"data": data, "mature_stages": mature_stages}, {"l50": l50, "l95": l95}


def gillnets(random, fish=1500, meshes=(5, 6, 7, 8, 9.5), schooling=0.0, tangled=0.0):
    """Lognormal curves with their peak at four times the mesh."""
    length = np.arange(12.5, 50)
    selection = np.exp(-(np.log(length[:, None] / (4 * np.array(meshes))) ** 2) / (2 * 0.12**2))
    expected = np.exp(-(((length - 26) / 9) ** 2) / 2)[:, None] * (selection + tangled)
    expected *= random.lognormal(0, schooling, expected.shape)
    catch = random.poisson(fish * expected / expected.sum())
    data = pd.DataFrame(catch, columns=[f"mesh_{mesh:g}" for mesh in meshes])
    data.insert(0, "length_mid", length)
    return {"data": data}, {"optimum": 4 * meshes[0]}


def marking(random, stock=1000, samples=8, caught=60, newcomers=0):
    marked, rows = 0, []
    for sample in range(samples):
        catch = random.poisson(caught)
        recaptured = random.hypergeometric(marked, stock + sample * newcomers - marked, catch)
        marked += catch - recaptured
        rows.append((catch, recaptured))
    return {"data": pd.DataFrame(rows, columns=["caught", "recaptured"])}, {"n": stock}


def logbook(random, trips=1000, years=8, boats=10, odds=1.0):
    """The rate of a trip with a catch halves, while effort moves to the better boats."""
    year = np.arange(trips) % years
    time = year / (years - 1)
    boat = (boats * random.beta(1 + time, 2 - time)).astype(int)
    wet, power = random.integers(2, size=trips), np.linspace(-0.6, 0.6, boats)
    effort = random.integers(4, 12, trips)
    rate = 5 * 0.5**time * np.exp(power[boat] + 0.3 * (wet - 0.5) + random.normal(0, 0.6, trips))
    has_catch = random.logistic(size=trips) < odds - 0.5 * time + power[boat] / 2
    data = pd.DataFrame(
        {
            "year": 2010 + year,
            "boat": boat,
            "season": np.where(wet, "wet", "dry"),
            "effort": effort,
            "catch": np.where(has_catch, rate * effort, 0),
        }
    )
    truth = 0.5 * (1 + np.exp(-odds)) / (1 + np.exp(0.5 - odds))
    return {"data": data, "factors": ("boat", "season")}, {"last_over_first": truth}


def mean_lengths(random, years=25, fish=150, before=0.3, after=0.7, since=12):
    """Fish are drawn by their time since reaching L′, from survivors counted on a fine grid."""
    ages, rows = np.arange(0.01, 50, 0.02), []
    for year in range(years):
        exposed = np.minimum(ages, max(year - (years - 1 - since), 0))
        survivors = np.exp(-after * exposed - before * (ages - exposed))
        count = random.integers(fish // 2, 3 * fish // 2)
        drawn = random.choice(ages, count, p=survivors / survivors.sum())
        rows.append((2000 + year, (80 - 50 * np.exp(-0.2 * drawn)).mean(), count))
    data = pd.DataFrame(rows, columns=["year", "mean_length", "count"])
    return {"data": data, "linf": 80, "k": 0.2, "l_prime": 30}, {"z": after}


SETTINGS = [
    Setting(maturity, "typical", "L50 30, L95 38, 300 fish", staged_fish),
    Setting(maturity, "small", "60 fish", partial(staged_fish, fish=60)),
    Setting(maturity, "hard", "200 fish, mostly adults", partial(staged_fish, fish=200, mean=42)),
    Setting(gillnet_select, "typical", "5 meshes, 1500 fish", gillnets),
    Setting(
        gillnet_select, "small", "3 meshes, 120 fish", partial(gillnets, fish=120, meshes=(5, 6, 7))
    ),
    Setting(gillnet_select, "hard", "catches scatter by 0.3", partial(gillnets, schooling=0.3)),
    Setting(schnabel, "typical", "N 1000, 8 samples of 60", marking),
    Setting(
        schnabel,
        "small",
        "N 300, 5 samples of 25",
        partial(marking, stock=300, samples=5, caught=25),
        shortfall="with few recaptures the estimate is right on average, but its median is low.",
    ),
    Setting(
        schnabel,
        "hard",
        "N 200, 6 samples of 50",
        partial(marking, stock=200, samples=6, caught=50),
    ),
    Setting(
        removal,
        "typical",
        "N₀ 300, 3 passes of 50%",
        partial(removals, stock=300, periods=3, share=0.5),
    ),
    Setting(
        removal,
        "small",
        "N₀ 50, 3 passes of 50%",
        partial(removals, stock=50, periods=3, share=0.5),
    ),
    Setting(
        removal,
        "hard",
        "N₀ 400, 4 passes of 28%",
        partial(removals, stock=400, periods=4, share=0.28),
    ),
    Setting(cpue_standardisation, "typical", "1000 trips, 8 years, 10 boats", logbook),
    Setting(
        cpue_standardisation,
        "small",
        "150 trips, 5 years, 3 boats",
        partial(logbook, trips=150, years=5, boats=3),
    ),
    Setting(
        cpue_standardisation,
        "hard",
        "600 trips, few zeros (Firth)",
        partial(logbook, trips=600, odds=3.5),
    ),
    Setting(mean_length_trend, "typical", "Z 0.3 to 0.7, 25 years of 150 fish", mean_lengths),
    Setting(
        mean_length_trend,
        "small",
        "12 years of 50 fish",
        partial(mean_lengths, years=12, fish=50, since=6),
    ),
    Setting(
        mean_length_trend,
        "hard",
        "Z 0.8 to 0.4, 6 years ago",
        partial(mean_lengths, before=0.8, after=0.4, since=6),
    ),
]

BREAKS = [
    Break(
        maturity,
        "spent fish taken as immature",
        partial(staged_fish, mature_stages=("III", "IV")),
        ("large_immature_stage",),
    ),
    Break(
        gillnet_select,
        "5% of all sizes tangle",
        partial(gillnets, tangled=0.05, fish=5000),
        ("poor_fit",),
    ),
    Break(
        schnabel,
        "the stock grows by a third each sample",
        partial(marking, caught=150, newcomers=333),
        ("not_closed",),
    ),
    Break(
        removal,
        "catchability falls by 25% a pass",
        partial(removals, periods=5, share=0.4, wariness=0.75),
        ("uneven_capture",),
    ),
    Break(
        mean_length_trend,
        "Z has not changed",
        partial(mean_lengths, after=0.3),
        ("simpler_model", "short_period"),
    ),
]
