import json

import pandas as pd
import pytest

from fishwidgets import InputError, Lobster, LobsterCullSize, datasets
from fishwidgets.app.cli import main
from fishwidgets.core.lobster.biology import COEFFICIENTS
from tests import reference
from tests.ui.stand_in import Visitor


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "18.2% lower in year 1, is back in year 2, and has repaid the loss by year 3"),
        ({"horizon": 2}, "the loss is not repaid; over 2 years the new rule loses"),
        ({"max_age": 2}, "in doubt"),
        ({"old_cull_size": 85}, "earn the same"),
        ({"old_cull_size": 90, "cull_size": 81}, "not back at the horizon"),
    ],
)
def test_the_sentence_answers_the_manager(changes, words):
    widget = Lobster(**changes)
    assert words in widget.conclusion(widget.result)


@pytest.mark.parametrize("method", [Lobster, LobsterCullSize])
def test_every_coefficient_has_a_control(method):
    assert set(COEFFICIENTS) <= set(method.inputs())


def test_the_area_fills_blank_coefficients_and_leaves_those_entered():
    visitor = Visitor(Lobster()).set("maturity_b", "0.2").set("area", "27")
    assert visitor.control("start_size")["placeholder"] == "auto 70"
    assert (visitor.widget.result.maturity_a, visitor.widget.result.maturity_b) == (21.8, 0.2)


def test_opening_size_frequencies_starts_from_them():
    visitor = Visitor(Lobster()).open(datasets.describe("lobster_sizes").path.read_bytes())
    assert visitor.widget.start == "sample"
    assert not visitor.stale
    assert "from the example" in visitor.messages("warning")[0]


def test_an_area_from_the_command_line(capsys):
    settings = ["area=35", "moult=rolling_wave", "exploitation=0.8", "cull_size=90"]
    main(["run", "lobster", "--json", *(f"--set={setting}" for setting in settings)])
    years = json.loads(capsys.readouterr().out)["tables"]["years"]
    expected = reference.recomputed("shotton-rolling-clean")["weight_year_20"][9]
    assert years["yield"][-1] == pytest.approx(expected, rel=6e-6)


@pytest.mark.parametrize("heading", ["Price ($/lb)", "price per lb"])
def test_prices_headed_per_pound_are_not_taken_per_kilogram(heading):
    grades = pd.DataFrame({"Grade": ["small", "large"], "From": [81, 95], heading: [6, 8]})
    with pytest.raises(InputError, match="headed as per lb"):
        Lobster(grades=grades)
    assert Lobster(grades=grades, price_unit="lb").result.market.prices[0] == pytest.approx(
        13.2277, rel=1e-5
    )
