import numpy as np
import pandas as pd

from fishwidgets import BoxModel, PredatorPrey, TwoSpeciesYield
from fishwidgets.widgets.multispecies.web_layout import place_boxes, route
from tests.ui.stand_in import Visitor

DIETS = {
    "zooplankton": ["phytoplankton"],
    "benthos": ["detritus", "phytoplankton"],
    "anchovy": ["zooplankton", "phytoplankton"],
    "slipmouths": ["benthos", "zooplankton"],
    "shrimps": ["benthos", "detritus"],
    "squid": ["anchovy", "lizardfish", "shrimps"],
    "lizardfish": ["anchovy", "slipmouths", "squid", "lizardfish"],
    "sharks and large groupers": ["lizardfish", "squid", "slipmouths", "benthos"],
}


def own_web():
    groups = pd.DataFrame({"Species": list(DIETS), "Catch (t)": 2.0 ** np.arange(8, 0, -1)})
    links = [(predator, prey) for predator, diet in DIETS.items() for prey in diet]
    return BoxModel(
        groups.assign(fishing_mortality=0.5, natural_mortality=1.5),
        links=pd.DataFrame(links, columns=["predator", "prey"]),
    )


def test_a_users_web_has_boxes_apart_and_arrows_that_cross_none():
    widget = own_web()
    web = widget.result
    centres, half = place_boxes(web.eats)
    gaps = (np.abs(centres[:, None] - centres) / half).max(axis=2)
    assert (gaps[~np.eye(len(gaps), dtype=bool)] > 2).all()
    for prey, predator in np.argwhere(web.eats):
        mutual = bool(web.eats[predator, prey])
        path = route(prey, predator, centres, half, mutual)
        assert ((np.abs(path[:, None] - centres) / half).max(axis=2) > 0.999).all()
        assert mutual or centres[predator, 1] > centres[prey, 1]
    (axes,) = widget.figure.axes
    assert len(axes.collections[0].get_paths()) == len(axes.texts) == len(web.names)


def test_a_page_with_no_maximum_says_so_and_still_draws():
    visitor = Visitor(TwoSpeciesYield(c1=75, c2=75))
    assert not visitor.stale
    assert "no maximum" in visitor.messages("warning")[0]
    assert "no guide" in visitor.parts["status"]["conclusion"]


def test_the_sentence_names_the_survivor():
    widget = PredatorPrey(model="competition", f1=0.6)
    assert "species 2 persists" in widget.conclusion(widget.result)
