import numpy as np
import pytest

from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.size import length_frequency, sample_rating, sampled_months
from fishwidgets.files import LengthTable
from tests.reference import check, dataset

GOBY = dataset("white_goby", LengthTable())
AUGUST = dataset("white_goby_august", LengthTable())
GROUPER = dataset("banded_grouper", LengthTable())
# 100 small fish, no fish, and 400 large ones.
APART = LengthFrequency(
    10, 2, [[100, 0, 0], [0, 0, 400]], ["2020-01-15", "2020-02-15", "2020-03-15"]
)


def test_example_7_3():
    result = length_frequency(AUGUST, a=0.01, b=3, total_catch=100)
    check(
        "pauly-7.3",
        sample_weight=result.sample_weight,
        mean_weight=result.mean_weight,
        raising_factor=result.raising_factor,
    )
    assert result.catch_at_length.total == pytest.approx(AUGUST.total * 100_000 / 2530)


@pytest.mark.parametrize(("rule", "grams"), [("midpoint", 2439.88), ("integral", 2469.92)])
def test_other_class_weights(rule, grams):
    assert length_frequency(AUGUST, a=0.01, b=3, class_weight=rule).sample_weight == pytest.approx(
        grams
    )


def test_the_mean_of_a_range():
    short, whole = (
        length_frequency(GROUPER, first_length=12, last_length=end) for end in (26, None)
    )
    check(
        "pauly-5.3-ii-means",
        n_without=short.fish_in_mean,
        mean=[short.mean_length, whole.mean_length],
        sd=[short.sd, whole.sd],
        se_without=short.mean_length_se,
    )


def test_table_5_8():
    samples = length_frequency(GOBY).samples
    means = samples.mean_length
    check(
        "pauly-table-5.8",
        total=samples["count"],
        mean=means,
        l1=means[:3].mean(),
        l2=means[-3:].mean(),
    )


@pytest.mark.parametrize(
    ("options", "small"),
    [
        ({"pooling": "raw"}, 1 / 5),
        ({"pooling": "percent"}, 1 / 2),
        ({"pooling": "square_root"}, 1 / 3),
        ({"pooling": "catch", "sample_catch": [9000, 0, 1000], "catch_unit": "fish"}, 0.9),
    ],
)
def test_pooling(options, small):
    result = length_frequency(APART, **options)
    assert result.pooled.total == pytest.approx([500 * small, 500 * (1 - small)])
    assert result.mean_length == pytest.approx(13 - 2 * small)
    assert result.pooled.dates == APART.dates


@pytest.mark.parametrize(
    "options",
    [
        {"total_catch": 1.2, "catch_unit": "t", "pooling": "square_root"},
        {"total_catch": 1.2e6, "catch_unit": "g"},
        {"sample_catch": 100, "pooling": "catch"},
    ],
)
def test_the_raised_catch_weighs_what_was_landed(options):
    catch = length_frequency(GOBY, a=0.01, b=3, **options).catch_at_length
    assert catch.total @ (0.005 * (catch.lower**3 + catch.upper**3)) == pytest.approx(1.2e6)


def test_merging_classes_changes_no_estimate():
    fine, coarse = (length_frequency(AUGUST, merge=n, a=0.01, b=3, total_catch=100) for n in (1, 2))
    assert (coarse.pooled.width, list(coarse.classes["count"])) == (4, [139, 202, 9])
    assert coarse.estimates == fine.estimates


def test_the_error_of_a_weighted_mean_matches_simulation():
    random, shares = np.random.default_rng(0), GROUPER.total / GROUPER.total.sum()
    draws = (random.multinomial([40, 900], shares).T for _ in range(400))
    results = [length_frequency(GROUPER.with_counts(counts), pooling="percent") for counts in draws]
    spread = np.std([result.mean_length for result in results])
    assert np.mean([result.mean_length_se for result in results]) == pytest.approx(spread, rel=0.1)


@pytest.mark.parametrize(
    ("sizes", "scores"),
    [
        ((1, 99), [0, 0, 0, 0, 0]),
        ((100, 499), [0, 0, 1, 2, 2]),
        ((500, 999), [1, 1, 2, 3, 4]),
        ((1000, 1499), [1, 2, 3, 4, 5]),
        ((1500, 10**6), [2, 3, 4, 5, 5]),
    ],
)
def test_table_5_5(sizes, scores):
    for fish in sizes:
        for columns in ((1, 2, 4, 6, 12), (1, 3, 5, 11, 30)):
            assert [sample_rating(fish, months).score for months in columns] == scores


def test_the_rating_counts_months_that_have_fish():
    assert length_frequency(GOBY).verdict == "excellent (5+)"
    assert sampled_months(APART) == 2
    assert "no dates" in length_frequency(GROUPER).absent["rating"]
    assert length_frequency(GROUPER, months=6).verdict == "good"


def test_percentages_have_no_rating_and_no_error():
    result = length_frequency(GOBY.with_counts(GOBY.counts / 7))
    assert (result.rating, result.mean_length_se) == (None, None)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (GOBY, {}, "44 to 350 fish"),
        (AUGUST, {}, "not usable"),
        (AUGUST, {"a": 0.01, "b": 3, "total_catch": 1}, "smaller than the sample"),
        (AUGUST, {"a": 1e-5, "b": 3, "total_catch": 100}, "a must be for grams"),
        (LengthFrequency(10, 2, [5, 5], plus_group=True), {}, "open class 12+"),
        (
            LengthFrequency(10, 2, [[5, 5]], ["2019-01-01", "2021-01-01"]),
            {"total_catch": 99, "catch_unit": "fish"},
            "over a year",
        ),
    ],
)
def test_warnings(data, options, message):
    assert any(message in text for text in length_frequency(data, **options).warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"total_catch": 5}, "needs both a and b"),
        ({"pooling": "catch"}, "catch of each sample"),
        ({"sample_catch": 5}, "with pooling by catch"),
        ({"pooling": "catch", "sample_catch": 5, "catch_unit": "fish"}, "2020-02-15, but no fish"),
        ({"pooling": "catch", "sample_catch": 0, "catch_unit": "fish"}, "catch is 0"),
        ({"first_length": 50}, "no fish from the first"),
        ({"merge": 1.5}, "whole number"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        length_frequency(APART, **options)
