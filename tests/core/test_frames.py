import numpy as np
import pandas as pd
import pytest

from fishwidgets import datasets
from fishwidgets.core import CatchAtAge, Cohort, InputError, LengthFrequency
from fishwidgets.core.catches import as_catches
from fishwidgets.core.mortality import length_catch_curve
from fishwidgets.core.sampling import Fish
from fishwidgets.core.uncertainty import bootstrap
from fishwidgets.widgets import methods

EXAMPLES = [
    pytest.param(method, example, id=f"{name}-{example.name}")
    for name, method in methods().items()
    for example in method.examples
    if any(item.kind == "table" for item in method.inputs().values())
]
OF_SEVERAL_SPECIES = ("maximum_age", "box_model", "thompson_bell")
DATES = ["2020-01-15", "2020-07-15"]


@pytest.mark.parametrize(("method", "example"), EXAMPLES)
def test_every_table_may_be_a_frame_and_a_wrong_one_is_refused(method, example):
    arguments = method(example=example.name).arguments()
    if "resamples" in arguments:
        arguments["resamples"] = min(arguments["resamples"], 20)
    tables = [name for name, item in method.inputs().items() if item.kind == "table"]
    sources = {tables[0]: example.name, **example.values}
    frames = {
        name: datasets.load(sources[name]) for name in tables if arguments.get(name) is not None
    }
    if frames:
        expected = method.function(**arguments).estimates
        assert method.function(**arguments | frames).estimates == pytest.approx(expected)
    for name in tables:
        for wrong in (pd.DataFrame({"x": [1, 2]}), pd.DataFrame(), [1, 2], "fish.csv"):
            with pytest.raises(InputError, match=r"the columns \w+"):
                method.function(**arguments | {name: wrong})
    for name, frame in frames.items():
        if method.name not in OF_SEVERAL_SPECIES:
            mixed = pd.concat([frame.assign(species="cod"), frame.assign(species="hake")])
            with pytest.raises(InputError, match="several species"):
                method.function(**arguments | {name: mixed})


def assert_same(found, expected):
    assert type(found) is type(expected)
    np.testing.assert_equal(vars(found), vars(expected))


@pytest.mark.parametrize("dates", [[], DATES, DATES[:1] * 2])
@pytest.mark.parametrize("plus_group", [False, True])
def test_lengths_return_from_their_frame(dates, plus_group):
    data = LengthFrequency(0.3, 0.1, [[0, 0], [3, 1], [2, 5]], dates, plus_group)
    assert_same(LengthFrequency.from_frame(data.to_frame()), data)


@pytest.mark.parametrize(
    ("heading", "first"), [("length_lower", 5), ("length", 5), ("length_mid", 4)]
)
def test_lengths_in_rows(heading, first):
    dates = pd.to_datetime([DATES[1], DATES[0], DATES[0], DATES[1], DATES[1]])
    frame = pd.DataFrame({heading: [7, 5, 9, 13, 7], "count": [1, 2, 3, 4, 5], "date": dates})
    expected = LengthFrequency(first, 2, [[2, 0], [0, 6], [3, 0], [0, 0], [0, 4]], DATES)
    assert_same(LengthFrequency.from_frame(frame), expected)


def test_single_fish_are_grouped():
    frame = pd.DataFrame({"length": [10.1, 11.9, 12.0, 25.3], "date": ["2020-01"] * 4})
    expected = LengthFrequency(10, 2, [2, 1, 0, 0, 0, 0, 0, 1], DATES[:1])
    assert_same(LengthFrequency.from_frame(frame), expected)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"length": [2, 4, 6], "frequency": [5, 9, 1]}, "with count"),
        ({"length_mid": [2, 4, 6]}, "with count"),
        ({"length": [2, 4, 6, 7], "count": 1}, "7 does not fit"),
        ({"length": [2, 2, 4], "count": [3, -1, 1]}, "-1 in data row 2"),
        ({"length": [2, None, 4]}, "data row 2"),
        ({"length": [12, 0, 14]}, "code for missing"),
        ({"length": ["2+", 4], "count": 1}, "only the highest"),
        ({"length": [2, 4], "date": "3/4/2020"}, "must hold dates"),
        ({"length": [2, 4], "2020-01": 1, "February": 2}, "'February'"),
    ],
)
def test_doubtful_lengths_are_refused(columns, cause):
    with pytest.raises(InputError, match=cause):
        LengthFrequency.from_frame(pd.DataFrame(columns))


@pytest.mark.parametrize("plus_group", [False, True])
def test_catches_in_each_layout(plus_group):
    data = CatchAtAge([1, 2, 3], [2000, 2001], [[1, 2], [3, 4], [5, 6]], plus_group)
    wide = data.to_frame()
    long = wide.melt("age", var_name="year", value_name="catch")
    for frame in (wide, wide.set_index("age"), wide.set_index("age").rename_axis(None), long[::-1]):
        assert_same(as_catches(frame), data)
    with pytest.raises(InputError, match="Age 1 in 2000 has 0 rows"):
        as_catches(long[1:])
    cohort = Cohort([1, 2, 3], [9, 5, 2], plus_group=plus_group)
    assert_same(as_catches(cohort.to_frame()), cohort)


def test_a_catch_matrix_on_its_side_is_refused():
    with pytest.raises(InputError, match="transpose"):
        as_catches(pd.DataFrame([[1, 2], [3, 4]], index=[2000, 2001], columns=[1, 2]))


def test_the_bootstrap_draws_fish_from_a_frame():
    frame = datasets.load("banded_grouper").rename(columns={"count": DATES[0]})
    first, second = (
        bootstrap(length_catch_curve, {"data": data, "linf": 30.9, "k": 0.51}, Fish(), 10).draws
        for data in (frame, LengthFrequency.from_frame(frame))
    )
    pd.testing.assert_frame_equal(first, second)
