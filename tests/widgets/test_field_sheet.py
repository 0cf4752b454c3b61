"""Tables as their owners keep them, clicks, and hand-offs."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishwidgets
from fishwidgets import Analysis, InputError, datasets
from fishwidgets.core import abundance, mortality, size
from fishwidgets.core.doubt import codes
from tests.ui.stand_in import Visitor

FISH, STAGES = datasets.load("simulated_staged_fish"), ["III", "IV", "V"]
YEARS = 2015 + np.arange(200) % 8
SHEET = pd.DataFrame(
    {
        "Date": [f"{1 + i % 28}/03/{year}" for i, year in enumerate(YEARS)],
        "Site": "Reef",
        "Gear": "gillnet",
        "Species": "Mullet",
        "TL (cm)": FISH.length,
        "Weight (g)": (0.01 * FISH.length**3).round(),
        "Sex": ["F", "F", "F", "M"] * 50,
        "Maturity": FISH.stage,
        "Age": FISH.age.where(FISH.index % 3 > 0),
    }
)


def test_maturity_reads_a_field_sheet():
    with pytest.raises(InputError, match="I, II, III, IV and V"):
        _ = Analysis("maturity", SHEET).result
    assert "pooled_sex" in codes(Analysis("maturity", SHEET, mature_stages=STAGES).warnings)
    females = Analysis("maturity", SHEET, mature_stages="III,IV,V", read={"where.sex": "F"})
    expected = size.maturity(FISH[SHEET.Sex == "F"], mature_stages=STAGES)
    assert females.result.estimates == approx(expected.estimates)
    assert females.replace(against="age").result.fish == 100
    assert Analysis("maturity", SHEET.assign(Age=None), mature_stages=STAGES).result.fish == 200


@pytest.mark.parametrize(
    "others", [{"N": [9, 12, 10, 8]}, {"Total": [9, 12, 10, 8]}, {"Immature": [8, 8, 3, 1]}]
)
def test_maturity_reads_classes(others):
    mature = [1, 4, 7, 7]
    classes = pd.DataFrame(
        {"Length": ["10-15", "15-20", "20-25", "25-30"], "Mature": mature, **others}
    )
    plain = {"length_mid": [12.5, 17.5, 22.5, 27.5], "count": [9, 12, 10, 8], "mature": mature}
    assert Analysis("maturity", classes).result.l50 == approx(
        size.maturity(pd.DataFrame(plain)).l50
    )


def test_the_trend_takes_exact_lengths_from_a_field_sheet_or_else_classes():
    growth = {"linf": 80, "k": 0.2, "l_prime": 30, "changes": 0}
    fish = pd.DataFrame({"year": YEARS, "length": FISH.length})
    expected = mortality.mean_length_trend(fish, **growth).z
    assert Analysis("mean_length_trend", SHEET, **growth).result.z == approx(expected)
    classes = pd.crosstab(fish.length // 2 * 2, fish.year).reset_index()
    assert Analysis("mean_length_trend", classes, **growth).result.z == approx(expected, rel=0.02)


def test_gillnets_may_be_headed_by_their_mesh_or_listed_by_fish():
    nets = datasets.load("simulated_gillnets")
    expected = size.gillnet_select(nets).optimum
    wide = nets.set_axis(["Mid length", "50 mm", "60 mm", "70 mm", "80 mm", "95 mm"], axis=1)
    assert Analysis("gillnet_select", wide).result.optimum == approx(expected)
    rows = nets.set_axis(["Length", 50, 60, 70, 80, 95], axis=1).melt(
        "Length", var_name="Mesh (mm)"
    )
    fish = rows.loc[rows.index.repeat(rows.pop("value"))].reset_index(drop=True)
    found = Analysis("gillnet_select", fish, read={"class_width": "1"})
    assert found.result.optimum == approx(expected)


def test_a_logbook_with_dates_and_its_own_headings():
    trips = datasets.load("simulated_trips")
    months = np.where(trips.season == "wet", 1, 7)
    logbook = pd.DataFrame(
        {
            "Date": [
                f"{year}-{month:02}-20" for year, month in zip(trips.year, months, strict=True)
            ],
            "Vessel": trips.boat,
            "Hours": trips.effort,
            "Catch (kg)": trips.catch,
        }
    )
    found = Analysis("cpue_standardisation", logbook, factors="vessel, month")
    expected = abundance.cpue_standardisation(trips, ["boat", "season"])
    assert found.result.estimates == approx(expected.estimates)
    assert not found.warnings


def test_a_species_with_no_zeros_among_others_is_warned_of():
    trips = datasets.load("simulated_trips").assign(species=["cod", "hake"] * 120)
    for rows, expected in ((trips, []), (trips[trips.catch > 0], ["trips_without_the_species"])):
        cod = Analysis("cpue_standardisation", rows, read={"where.species": "cod"})
        assert codes(cod.warnings) == expected


def test_marked_samples_are_put_in_order_of_date():
    days = ["2020-05-03", "2020-05-01", "2020-05-02"]
    samples = pd.DataFrame({"Date": days, "Catch": [40, 20, 30], "Recaptures": [8, 0, 4]})
    assert Analysis("schnabel", samples).result.n == approx((30 * 20 + 40 * 46) / 13)


@pytest.mark.parametrize(
    ("method", "click", "changes"),
    [
        ("Maturity", (1, 0, 1.2), {"mature_stages": ["II", *STAGES]}),
        ("CpueStandardisation", (1, 0, 0), {"factors": ["season"]}),
        ("GillnetSelect", (0, 30, 2.6), {"excluded_meshes": {7}}),
        ("GillnetSelect", (1, 30.4, 2), {"excluded": {30.5}}),
        ("Removal", (0, 2.2, 70.3), {"trial_pass": 2, "trial_catch": 70}),
        ("MeanLengthTrend", (1, 2009.04, 0.5), {"change_year": 2009}),
    ],
)
def test_clicks(method, click, changes):
    assert getattr(fishwidgets, method)().on_click(*click) == changes


def test_a_dragged_bar_is_a_what_if_that_leaves_the_data_alone():
    visitor = Visitor(fishwidgets.Removal()).wait()
    widget = visitor.widget
    data, n0 = widget.data, widget.result.n0
    visitor.drag(0, (4, 10), (4, 20), (3.2, 40))
    assert (widget.trial_pass, widget.trial_catch) == (4, data["catch"].iloc[3] + 30)
    assert widget.data.equals(data)
    assert widget.result.n0 == n0
    assert widget.conclusion(widget.result).startswith("What if pass 4")
    assert visitor.ask("action", name="clear_trial").widget.trial_catch is None


def test_a_dragged_change_is_held_short_of_another_that_is_held():
    visitor = Visitor(fishwidgets.MeanLengthTrend(changes=2, previous_change=2005)).wait()
    assert visitor.drag(1, (2012, 0.5), (2015, 0.5)).widget.change_year == 2015
    assert visitor.drag(1, (2015, 0.5), (2002, 0.5)).widget.change_year == 2005.1


def test_maturity_is_handed_on():
    ogive = Analysis("maturity")
    spr = ogive.send_to("lbspr")
    assert (spr.l50, spr.l95) == (ogive.result.l50, ogive.result.l95)
    by_age = ogive.replace(against="age")
    assert by_age.send_to("natural_mortality").age_maturity == by_age.result.age50
