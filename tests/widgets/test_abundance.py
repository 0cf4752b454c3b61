import pandas as pd
import pytest

import fishwidgets as fw

SAN_MIGUEL = 1787.57


def survey(columns):
    return fw.SweptArea(pd.DataFrame([columns]), speed=2, headrope=17)


@pytest.mark.parametrize(
    "columns",
    [
        {"Area (km²)": 840, "CPUE (kg/hr)": 33.5},
        {"Area (ha)": 84_000, "Catch rate (t/h)": 0.0335},
        {"area_km2": 840, "catch_kg": 16.75, "duration_min": 30},
        {"area_ha": 84_000, "catch_rate_t_per_hour": 0.0335},
    ],
)
def test_a_survey_is_converted_from_the_units_in_its_headings(columns):
    widget = survey(columns)
    assert widget.result.biomass == pytest.approx(SAN_MIGUEL, abs=0.005)
    assert not widget.warnings


def test_units_that_are_assumed_are_stated():
    assert "Catch rate was taken to be in kg/h" in " ".join(
        survey({"area": 840, "cpue": 33.5}).notes
    )


def test_a_rate_that_is_not_per_hour_is_refused():
    with pytest.raises(fw.InputError, match="must be per hour"):
        survey({"area": 840, "cpue (kg/day)": 800})


def test_typed_counts_get_sebers_standard_error_and_the_books_example_its_own():
    assert fw.Petersen(tagged=120, caught=100, recaptured=75).result.n_se == pytest.approx(
        5.56, abs=0.005
    )
    assert fw.Petersen(example="tigerfish").result.n_se == pytest.approx(5680, abs=0.5)


def test_leslie_reads_catches_alone():
    assert fw.Leslie(pd.DataFrame({"Catch": [8, 5, 4]})).result.n0 == pytest.approx(
        25.05, abs=0.005
    )
