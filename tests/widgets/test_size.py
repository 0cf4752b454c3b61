import pandas as pd
import pytest

import fishwidgets as fw
from fishwidgets import datasets
from tests.ui.stand_in import sent


def test_a_and_b_raise_a_catch_that_goes_on_to_a_length_vpa():
    relation = fw.LengthWeight()
    lengths = sent(relation, fw.LengthFrequency())
    assert (lengths.a, lengths.b) == (relation.result.a, relation.result.b)
    vpa = sent(lengths, fw.LengthVpa())
    assert vpa.data.total == pytest.approx(lengths.result.catch_at_length.total)


def test_the_pool_goes_on_to_a_catch_curve():
    lengths = fw.LengthFrequency(example="white_goby", pooling="percent", merge=2)
    curve = sent(lengths, fw.LengthCatchCurve())
    assert curve.data.width == 4
    assert curve.data.total == pytest.approx(lengths.result.classes.pooled.to_numpy())


@pytest.mark.parametrize("linf", [22, 40])
def test_the_trawl_ogive_goes_on_to_yield_per_recruit(linf):
    trawl = fw.TrawlSelection()
    model = sent(trawl, fw.RelativeYield())
    model.linf = linf
    assert model.selection == "table"
    assert list(model.ogive.probability) == pytest.approx(list(trawl.result.ogive.probability))
    assert 0 < model.result.e_05 < 1


def test_a_codend_trial_reads_from_lower_limits_and_plain_headings():
    data = datasets.load("simulated_codend")
    mine = pd.DataFrame(
        {"Lower limit (cm)": data.length_mid - 0.5, "Escaped": data.cover, "Retained": data.codend}
    )
    assert fw.TrawlSelection(mine).result.lc == fw.TrawlSelection(data).result.lc


def test_percentages_retained_are_read_as_fractions():
    data = pd.DataFrame({"Length": ["10-12", "12-14", "14-16"], "Retained (%)": [20, 50, 80]})
    assert fw.TrawlSelection(data).result.lc == pytest.approx(13)


def test_gillnets_may_be_headed_by_their_mesh():
    data = datasets.load("volta_tilapia").set_axis(["Midpoint", "Mesh 7.6", "Mesh 10.2"], axis=1)
    widget = fw.GillnetSelection(data, mesh_a=7.6, mesh_b=10.2, form="log")
    assert widget.result.optimum_a == pytest.approx(19.936, abs=5e-4)
    assert any("Mesh 7.6" in text for text in widget.warnings)


def test_a_class_given_twice_is_refused():
    data = datasets.load("ponyfish_retention")
    with pytest.raises(fw.InputError, match="given twice"):
        fw.TrawlSelection(pd.concat([data, data[:1]], ignore_index=True))
