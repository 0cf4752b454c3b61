import math
import tomllib

import numpy as np
import pandas as pd
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.lobster import lobster, lobster_cull_size, season_length
from fishwidgets.core.lobster.biology import AREAS, COEFFICIENTS
from tests import reference

PRINTED = {
    case["id"]: case["printed"]
    for case in tomllib.loads((reference.CASES / "lobster.toml").read_text("utf-8"))["case"]
}
GRADES = datasets.load("lobster_grades")
LFA_34 = {"area": 34, "grades": GRADES, "old_cull_size": 81, "exploitation": 0.83}
FUNDY = LFA_34 | {
    "area": 35,
    "moult": "rolling_wave",
    "grades": datasets.load("lobster_fundy_grades"),
    "exploitation": 0.8,
}
MOULTS = pytest.mark.parametrize("moult", ["proportional", "rolling_wave"])


def run(**changes):
    return lobster(**LFA_34 | {"cull_size": 85} | changes)


def sizes(**columns):
    return pd.DataFrame({"length_lower": [81, 86, 91]} | columns)


def graded(row, **cells):
    grades = GRADES.copy()
    grades.loc[row, list(cells)] = list(cells.values())
    return grades


def test_table_5():
    rates = datasets.load("lobster_lfa27_rates")
    table = run(
        area=27, old_cull_size=70, cull_size=70, exploitation=0.62, size_exploitation=rates
    ).sizes.query("year == 1 and length <= 92")
    computed = {
        "males": table.yield_male,
        "immature": table.yield_immature,
        "mature": table.yield_mature,
    }
    reference.check("shotton-table-5", **computed)
    for name, printed in PRINTED["shotton-table-5"].items():
        assert computed[name].round(1).tolist() == printed


def test_age_by_size_holds_the_animals_behind_table_5():
    rates = datasets.load("lobster_lfa27_rates")
    lfa_27 = {"area": 27, "old_cull_size": 70, "exploitation": 0.62, "size_exploitation": rates}
    table = run(**lfa_27, cull_size=76, table_year=1).age_by_size
    males = table[(table["class"] == "male") & (table.length <= 92)]
    f = -np.log(np.where(males.length < 81, 0.38, 0.18))
    z = f + 0.1 * 61 / 365
    kilograms = males.total * f / z * (1 - np.exp(-z)) * 0.000566e-3 * males.length**3.078
    assert kilograms.round(1).tolist() == PRINTED["shotton-table-5"]["males"]
    # A tenth of the recruits is 70 mm long, and those that survive and do not moult stay so.
    assert males.age_1.tolist() == [1000] * 10 + [0] * 13
    staying = 0.38 * math.exp(-0.1) * (1 - 3.77 * math.exp(-0.019 * 70))
    assert males.filter(like="age_").iloc[0].tolist() == pytest.approx(
        1000 * staying ** np.arange(5)
    )
    with pytest.raises(InputError, match="only 20 years"):
        run(table_year=21)


@pytest.mark.parametrize("cull_size", [81, 82])
def test_the_sweep_by_year_and_grade_is_table_8(cull_size):
    table = lobster_cull_size(**FUNDY, horizon=6, last_cull_size=82).by_year_and_grade
    rows, printed = (
        table[table.cull_size == cull_size],
        PRINTED[f"shotton-table-8-cull-{cull_size}"],
    )
    for column, name, gap in (("yield", "weight", 1.2), ("revenue", "revenue", 6)):
        by_grade = rows[column].to_numpy().reshape(6, -1)[:, 1:]
        np.testing.assert_allclose(by_grade, printed[f"{name}_by_grade"], rtol=0, atol=gap)
    np.testing.assert_allclose(
        rows.groupby("year").discounted.sum(), printed["discounted"], rtol=2e-4
    )


def test_proportional_moult():
    ten, twenty = run(horizon=10), run()
    reference.check(
        "shotton-proportional-clean",
        weight_by_grade_81=ten.by_grade(ten.old)[0][0, 1:],
        weight_85=ten.years["yield"],
        revenue_85=ten.years.revenue,
        discounted_10_years=[ten.old_present_value, ten.present_value],
        discounted_20_years=[twenty.old_present_value, twenty.present_value],
    )


def test_rolling_wave():
    six, twenty = lobster_cull_size(**FUNDY, horizon=6), lobster_cull_size(**FUNDY)
    reference.check(
        "shotton-rolling-clean",
        discounted_6_years=six.cull_sizes.present_value,
        discounted_20_years=twenty.cull_sizes.present_value,
        weight_year_20=twenty.cull_sizes.last_year_yield,
        weight_by_grade_81=run(**FUNDY).by_year_and_grade.old_yield[1:6],
    )
    assert (six.best_cull_size, twenty.best_cull_size) == (98, 101)
    assert "largest tried" in twenty.warnings[0]
    assert "largest tried" not in " ".join(six.warnings)


@pytest.mark.parametrize(
    ("case", "settings", "kilograms", "revenue", "total"),
    [
        ("shotton-table-6-cull-81", LFA_34, 7, 42, "discounted_10_years"),
        ("shotton-table-6-cull-85", LFA_34, 3, 13, "discounted_10_years"),
        ("shotton-table-8-cull-81", FUNDY, 1.2, 6, "discounted_total"),
        ("shotton-table-8-cull-82", FUNDY, 1.2, 6, "discounted_total"),
    ],
)
def test_tables_6_and_8_differ_only_by_the_original_programs_quirks(
    case, settings, kilograms, revenue, total
):
    given, printed = reference.inputs(case), PRINTED[case]
    result = lobster(**settings, cull_size=given["cull_size"], horizon=given["years"])
    landed, earned = (table[:, 1:] for table in result.by_grade(result.new))
    assert np.abs(landed - printed["weight_by_grade"]).max() < kilograms
    assert np.abs(earned - printed["revenue_by_grade"]).max() < revenue
    assert result.present_value == pytest.approx(
        printed[total], rel=4e-4 if settings is LFA_34 else 1e-4
    )


def test_table_7_is_six_years_and_a_little_high():
    printed = PRINTED["shotton-table-7"]["discounted_total"]
    excess = printed - lobster_cull_size(**FUNDY, horizon=6).cull_sizes.present_value
    assert excess.between(9, 23).all()


def test_the_moult_examples():
    def left(moult, chance, years):
        result = run(
            moult=moult, exploitation=0, m=0, moult_male_a=chance, moult_male_b=0, recruits=130_000
        )
        return result.new.numbers[0, 0, :years, 0]

    reference.check(
        "shotton-moult-examples",
        proportional_60=left("proportional", 0.6, 5),
        rolling_60=left("rolling_wave", 0.6, 3).round(8),
        rolling_30=left("rolling_wave", 0.3, 5).round(8),
    )


@MOULTS
@pytest.mark.parametrize("area", [27, 34, 35])
def test_with_no_deaths_and_no_limits_animals_are_conserved(moult, area):
    roomy = {"max_age": 6, "max_size": 230, "start_size": 81}
    ages = run(area=area, moult=moult, exploitation=0, m=0, **roomy).ages
    assert ages.male.to_numpy() == pytest.approx(10_000, rel=1e-12)
    females = ages.immature + ages.mature + ages.berried
    assert females.to_numpy() == pytest.approx(10_000, rel=1e-12)


@MOULTS
@pytest.mark.parametrize("cull", [81, 88])
def test_with_no_change_every_year_is_the_same(moult, cull):
    result = run(moult=moult, old_cull_size=cull, cull_size=cull)
    assert np.ptp(result.new.numbers, axis=0).max() < 1e-9
    assert np.ptp(result.years.revenue) < 1e-8
    assert (result.gain, result.break_even_year) == (0, None)
    assert "earn the same" in result.absent["break_even_year"]


def test_the_managers_answer_follows_from_the_reference_revenues():
    revenue = np.array(reference.recomputed("shotton-proportional-clean")["revenue_85"])
    old = 324614 / (1.1 ** -np.arange(10)).sum()
    to_date = np.cumsum((revenue - old) / 1.1 ** np.arange(10))
    result = run(horizon=10)
    assert result.first_year_percent == pytest.approx(100 * (revenue[0] / old - 1), abs=1e-3)
    assert result.cumulative_gain == pytest.approx(to_date, abs=1)
    assert (result.recovery_year, result.break_even_year) == (2, np.argmax(to_date > 0) + 1)
    assert "below the present" in run(horizon=2).absent["break_even_year"]


def test_an_early_gain_that_is_lost_again_is_no_break_even():
    result = run(old_cull_size=90, cull_size=81)
    assert result.first_year_percent > 0 > result.gain
    assert (result.recovery_year, result.break_even_year) == (None, None)


def test_one_size_by_hand_and_berried_females_are_spared():
    data = pd.DataFrame({"length_lower": [100], "male": [50], "female": [0], "berried": [70]})
    result = run(data=data, start="stock", season_opens="1 Dec", season_closes="1 Jun")
    f = -math.log(0.17)
    z = f + 0.1 * 183 / 365
    kilograms = 50 * f / z * (1 - math.exp(-z)) * 0.000566 * 100**3.078 / 1000
    assert result.years["yield"][0] == pytest.approx(kilograms)
    assert result.years.revenue[0] == pytest.approx(6 * kilograms)
    assert result.ages.query("year == 2 and age == 2").mature.item() == pytest.approx(
        70 * math.exp(-0.1)
    )
    assert "Set recruits to match" in result.warnings[0]


def test_a_sample_of_the_equilibrium_gives_the_equilibriums_answer():
    steady = run(max_age=12)
    first = steady.sizes.query("year == 1")
    females = first.immature + first.mature + first.berried
    data = pd.DataFrame({"length_lower": first.length, "male": first.male, "female": females})
    sampled = run(data=data * [1, 0.01, 0.01], max_age=12)
    assert sampled.years.revenue.to_numpy() == pytest.approx(steady.years.revenue, rel=1e-3)


def test_wide_unsexed_classes_are_spread_and_small_animals_are_reported():
    data = pd.DataFrame({"length_lower": [75, 80, 85], "count": [10, 100, 50]})
    result = run(data=data, start="stock")
    assert result.sizes.male[:10].tolist() == pytest.approx([10] * 4 + [5] * 5 + [0])
    assert "not used: 30 of 160" in result.notes[0]


def test_a_phased_rule_is_a_list_by_year():
    phased = run(phase_years=4, old_exploitation=0.83, exploitation=0.63)
    listed = run(
        cull_size=[82, 83, 84, 85], old_exploitation=0.83, exploitation=[0.78, 0.73, 0.68, 0.63]
    )
    pd.testing.assert_frame_equal(phased.years, listed.years)
    assert "not counted" in run(phase_years=4, horizon=2).notes[0]


def test_a_late_change_is_an_early_one_delayed():
    late = run(cull_size=[81] * 10 + [85]).years.revenue
    expected = reference.recomputed("shotton-proportional-clean")["revenue_85"]
    assert late[10:].to_numpy() == pytest.approx(expected, rel=6e-6)


def test_a_maximum_size_in_the_new_rule_alone():
    spared = pd.DataFrame({"length_lower": [110], "exploitation": 0, "old_exploitation": 0.83})
    result = run(size_exploitation=spared)
    assert result.old_present_value == pytest.approx(run().old_present_value)
    assert not result.sizes.query("length >= 110").yield_male.any()


def test_recruitment_by_year_by_trend_and_at_random():
    steady = run().years.revenue
    assert run(recruitment=[1, 2]).years.revenue[5:].to_numpy() == pytest.approx(2 * steady[5:])
    falling = run(recruitment_trend=-0.03).years.revenue
    assert falling[19] / falling[18] == pytest.approx(0.97)
    noisy = run(recruitment_cv=0.3, horizon=100, cull_size=81)
    recruits = noisy.ages.query("age == 1").male
    assert (recruits.mean(), recruits.std()) == pytest.approx((10_000, 3000), abs=700)
    assert noisy.gain == 0
    values = [run(recruitment_cv=0.3, seed=seed).present_value for seed in (1, 1, 2)]
    assert values[0] == values[1] != values[2]


def test_prices_per_pound_and_no_discounting():
    assert run(price_unit="lb").present_value == pytest.approx(511662 * 2.2046226, rel=2e-6)
    flat = run(discount_rate=0)
    assert flat.present_value == pytest.approx(flat.years.revenue.sum())


@pytest.mark.parametrize(
    ("opens", "closes", "days"),
    [
        (335, 152, 183),
        ("1 Dec", "June 1", 183),
        ("05-16", "15 July", 61),
        ("2 Jan", "1 Jan", 365),
        (9, 9, 1),
    ],
)
def test_season_from_its_dates(opens, closes, days):
    assert season_length(opens, closes) == days


@pytest.mark.parametrize("limits", [{"exploitation": 0.4}, {"max_size": 105, "max_age": 20}])
def test_the_yield_reported_lost_is_what_lifting_the_limits_adds(limits):
    cut = run(**limits, horizon=40)
    whole = run(**limits | {"max_size": 350, "max_age": 50}, horizon=50)
    lost = 100 * (1 - cut.years["yield"].iloc[-1] / whole.years["yield"].iloc[-1])
    assert cut.lost_yield_percent == pytest.approx(lost, abs=0.02)
    assert "lost off the last age" in cut.warnings[0]
    assert not whole.warnings


def test_the_example_loses_under_one_percent():
    assert not run().warnings


def test_every_rule_of_the_sweep_is_a_run_of_the_model():
    sweep = lobster_cull_size(**LFA_34, last_cull_size=90)
    rule = sweep.rules.iloc[7]
    single = run(cull_size=rule.cull_size, exploitation=rule.exploitation, old_exploitation=0.83)
    assert rule.exploitation == 0.63
    assert rule.present_value == pytest.approx(single.present_value)
    best = sweep.rules.loc[sweep.rules.present_value.idxmax()]
    assert (sweep.joint_cull_size, sweep.joint_exploitation) == (best.cull_size, best.exploitation)


@pytest.mark.parametrize("area", AREAS[:-1])
def test_what_an_area_borrows_is_named(area):
    said = " ".join(run(area=area).notes)
    assert ("growth, season and start size from LFA 34" in said) == (28 <= int(area) <= 33)
    assert ("maturity from LFA 31" in said) == (area == "32")


def test_coefficients_that_are_entered_replace_the_areas():
    fundy = run(**FUNDY)
    entered = {name: getattr(fundy, name) for name in COEFFICIENTS}
    for area in (32, "other"):
        result = run(**FUNDY | {"area": area}, growth="power", **entered)
        assert (result.present_value, result.warnings) == (fundy.present_value, ())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"exploitation": 83}, "Exploitation is 83, but must be below 1"),
        ({"exploitation": [0.8, -0.1]}, "for year 2 is -0.1"),
        ({"old_exploitation": 1}, "old_exploitation.*below 1"),
        ({"cull_size": 80}, "80 mm, below the start size of 81"),
        ({"old_cull_size": 70}, "old_cull_size.*below the start size"),
        ({"cull_size": 161}, "above the last size"),
        ({"cull_size": 82.5}, "whole number"),
        ({"cull_size": []}, "empty list"),
        ({"growth_mature_a": 7}, "shrinks an animal of 141 mm.*growth_mature_a"),
        ({"area": 35, "max_size": 260}, "shrinks an animal of 240 mm"),
        ({"growth_male_a": 0, "growth_male_b": 1}, "a millimetre or more"),
        ({"max_size": 81}, "above the start size"),
        ({"grades": graded(1, length_upper=90)}, "chix .* and quarters .* overlap"),
        ({"grades": graded(1, length_upper=87)}, "chix .* and quarters .* leave a gap"),
        ({"grades": graded(1, length_upper=70)}, "before it starts"),
        ({"grades": graded(5, length_upper=150)}, "151 to 160 mm"),
        ({"grades": GRADES[2:]}, "81 to 89 mm"),
        ({"grades": GRADES.assign(price=0)}, "price is zero"),
        ({"area": 37}, "must be one of"),
        ({"area": "other", "m": 0.2}, "Enter season_days, start_size"),
        ({"max_ages": 3}, "no parameter max_ages"),
        ({"season_opens": "1 Dec"}, "both its dates"),
        ({"season_opens": "31 Nov", "season_closes": "1 Jun"}, "season_opens is '31 Nov'"),
        ({"season_opens": 1, "season_closes": 9, "season_days": 20}, "season of 9 days"),
        ({"start": "sample"}, "give a table"),
        ({"data": sizes(male=1)}, "no column 'female'"),
        ({"data": sizes(count=1, length_lower=[8, 9, 10])}, "in mm"),
        ({"data": sizes(count=1, length_lower=[150, 160, 170])}, "reach 179 mm"),
        ({"data": sizes(count=1, length_lower=[81, 86, 93])}, "one width"),
        ({"size_exploitation": sizes(exploitation=1.2)}, "below 1"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"first_cull_size": 95, "last_cull_size": 90}, "first_cull_size.* is 95, above"),
        ({"first_cull_size": 75}, "below the start size"),
        ({"lowest_exploitation": 0.9, "highest_exploitation": 0.5}, "is 0.9, above"),
        ({"exploitation": 0}, "none is best"),
    ],
)
def test_refusals_of_the_sweep(changes, message):
    with pytest.raises(InputError, match=message):
        lobster_cull_size(**LFA_34 | changes)
