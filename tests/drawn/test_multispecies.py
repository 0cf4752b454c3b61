import numpy as np
import pytest
from matplotlib.textpath import TextPath

import fishwidgets
from tests.drawn.marks import drawn, same


def test_two_species_yield():
    def of_p(f_p, f_q):
        return f_p * (200 - 100 * f_p - 25 * f_q)

    def of_q(f_p, f_q):
        return f_q * (100 - 50 * f_q + 25 * f_p)

    with drawn(fishwidgets.TwoSpeciesYield(f_p=0.8, f_q=0.6, f_ratio=0.5)) as (
        model,
        surface,
        along,
    ):
        # Contours run straight between the nodes of a grid, and so cut the curve a little.
        surface.has_isopleths(lambda p, q: 100 * (of_p(p, q) + of_q(p, q)) / model.msy, slack=0.1)
        surface.has_curve("Fixed ratio", lambda f: f / 2)
        surface.has_line("Top yield, MSY", model.f_p_msy, model.f_q_msy)
        surface.has_line("F entered", 0.8, 0.6)

        def while_both_live(formula):
            return lambda f: np.where(of_p(f, f / 2) >= -1e-6, formula(f, f / 2), np.nan)

        along.has_curve(None, while_both_live(lambda p, q: of_p(p, q) + of_q(p, q)))
        along.has_curve("Species P", while_both_live(of_p))
        along.has_curve("Species Q", while_both_live(of_q))
        along.has_level("Level of top yield", model.msy)


GROWTH_RATES = {
    "lotka_volterra": lambda n1, n2: (0.9 - 0.02 * n2, -0.5 + 0.005 * n1),
    "larkin": lambda n1, n2: (0.9 - 0.005 * n1 - 0.02 * n2, 0.3 - 0.03 * n2 + 0.005 * n1),
    "competition": lambda n1, n2: (
        0.9 - (0.02 * n1 + 0.005 * n2),
        0.3 - 0.5 * (0.02 * n1 + 0.005 * n2),
    ),
}


@pytest.mark.parametrize("model", GROWTH_RATES)
def test_predator_prey(model):
    with drawn(fishwidgets.PredatorPrey(model=model, f1=0.1)) as (run, in_time, phase):
        path = run.tables["trajectory"]
        first, second = (
            ("Species 1", "Species 2") if model == "competition" else ("Prey", "Predator")
        )
        in_time.has_line(first, path.time, path.n1)
        in_time.has_line(second, path.time, path.n2)
        phase.has_line(None, path.n1, path.n2)
        phase.has_line("Start", 60, 30)
        phase.has_line("Equilibrium", run.n1_equilibrium, run.n2_equilibrium)
        for species in (0, 1):
            isocline = phase.line(None)
            same(GROWTH_RATES[model](*isocline)[species], 0)


def test_box_model():
    with drawn(fishwidgets.BoxModel()) as (web, panel):
        groups, flows = web.tables["groups"], web.tables["flows"]
        boxes = np.array(panel.shapes("Mean biomass B, yearly catch Y")).mean(axis=1)
        for group, box, (text, place) in zip(
            groups.itertuples(), boxes, panel.texts().items(), strict=True
        ):
            same(place, box)
            assert " ".join(text.split()).startswith(group.group.replace("_", " "))
            words = text.split()
            for letter, value in (("B", group.biomass), ("Y", group.catch)):
                assert (letter in words) == (value > 0)
                if value > 0:
                    same(float(words[words.index(letter) + 1]), value, within=5e-3)

        def group_at(point):
            return groups.group[np.hypot(*(boxes - point).T).argmin()]

        known, unknown = flows.dropna(subset="flow"), flows[flows.flow.isna()]
        for label, links in (("Eaten in a year", known), ("Not known", unknown)):
            arrows = panel.take(label, panel.axes.collections)
            joined = [(group_at(shaft[0]), group_at(shaft[-1])) for shaft in arrows.get_segments()]
            assert joined == list(zip(links.prey, links.predator, strict=True))
            stamps = panel.take(None, panel.axes.collections)
            heads = stamps.get_offsets()[: len(links)]
            assert [group_at(head) for head in heads] == list(links.predator)
            if links is known:
                check_flows(arrows, stamps, known.flow)


def check_flows(arrows, stamps, flows):
    """The figures on the arrows are outlines of letters, stamped after all else."""
    same(np.corrcoef(arrows.get_linewidths(), np.sqrt(flows))[0, 1], 1)
    for outline, flow in zip(stamps.get_paths()[-len(flows) :], flows, strict=True):
        assert any(spells(outline, text) for text in (f"{flow:.3g}", f"{flow:#.3g}")), flow


def spells(outline, text):
    """Whether it has the shape of this text, at any size and place."""
    letters = TextPath((0, 0), text).vertices
    if letters.shape != outline.vertices.shape:
        return False
    return np.corrcoef(letters[:, 1], outline.vertices[:, 1])[0, 1] > 1 - 1e-9


def test_box_model_overlap():
    with drawn(fishwidgets.BoxModel(plot="overlap")) as (web, panel):
        pairs = web.tables["overlap"]
        bars = panel.take(None, panel.axes.collections).get_segments()
        length_at = {end[1]: end[0] - start[0] for start, end in bars}
        texts = panel.texts()
        assert len(bars) == len(pairs)
        for group, other, overlap in pairs.itertuples(index=False):
            _, place = texts[f"{overlap:.2f}  {group} and {other}".replace("_", " ")]
            same(length_at[place], overlap)
