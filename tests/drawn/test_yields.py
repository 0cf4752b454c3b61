import numpy as np
import pytest
from mpl_toolkits.mplot3d import Axes3D, proj3d

import fishwidgets
from tests.drawn.marks import drawn, same, surface_of
from tests.ui.stand_in import Visitor


def check_per_recruit(yields, biomass, model, present_f):
    curve = model.tables["curve"]
    yields.passes_through(None, curve.f, curve.yield_per_recruit)
    yields.has_line("Peak, Fmax", model.f_max, model.max_yield)
    yields.has_line("Cautious, F0.1", model.f_01, model.yield_at_f01)
    biomass.passes_through("Exploitable fish", curve.f, curve.biomass_ratio)
    yields.has_upright("Present F", present_f)
    biomass.has_upright("Present F", present_f)


def percent_of_highest(table, x, y, value):
    return surface_of(
        table.assign(percent=100 * table[value] / table[value].max()), x, y, "percent"
    )


def test_yield_per_recruit():
    with drawn(fishwidgets.YieldPerRecruit(f=0.8, share_age=1)) as (model, yields, biomass):
        check_per_recruit(yields, biomass, model, 0.8)
        biomass.passes_through(
            "Share of old fish", [0, 0.8], [model.unfished_share_above, model.share_above]
        )


def test_yield_per_recruit_isopleths():
    with drawn(fishwidgets.YieldPerRecruit(f=0.8, plot="isopleths")) as (model, panel):
        panel.has_isopleths(
            percent_of_highest(
                model.tables["isopleths"], "f", "age_at_capture", "yield_per_recruit"
            )
        )
        panel.has_level("Present age at capture", 0.26)
        panel.has_line("Present F", 0.8, 0.26)


def test_age_yield():
    with drawn(fishwidgets.AgeYield(example="haddock_spawners", target_spr=0.35)) as (
        model,
        yields,
        biomass,
    ):
        check_per_recruit(yields, biomass, model, 0.3)
        biomass.passes_through("Spawners (SPR)", model.tables["curve"].f, model.tables["curve"].spr)
        biomass.has_line("Spawning target", model.f_spr, 0.35)


def knife_edge_yield(e, c=0.38, m_over_k=1.9):
    """Beverton and Holt's Y′/R."""
    u, m = 1 - c, (1 - e) / m_over_k
    return e * u**m_over_k * (1 - 3 * u / (1 + m) + 3 * u**2 / (1 + 2 * m) - u**3 / (1 + 3 * m))


def test_relative_yield():
    with drawn(fishwidgets.RelativeYield(e=0.45)) as (model, yields, biomass):
        yields.has_curve(None, knife_edge_yield)
        for label, e in (
            ("Peak, Emax", model.e_max),
            ("Near peak, E0.1", model.e_01),
            ("Cautious, F0.1", model.e_at_f01),
        ):
            yields.has_line(label, e, knife_edge_yield(e))
        biomass.has_line(None, model.tables["curve"].e, model.tables["curve"].biomass_ratio)
        biomass.has_line("Half left, E0.5", model.e_05, 0.5)
        yields.has_upright("Present E", 0.45)
        biomass.has_upright("Present E", 0.45)


QUANTITIES = pytest.mark.parametrize(
    ("quantity", "column"), [("yield", "relative_yield"), ("biomass", "biomass_ratio")]
)


def check_relative_isopleths(panel, model, column, e, lc_over_linf):
    panel.has_isopleths(percent_of_highest(model.tables["isopleths"], "e", "lc_over_linf", column))
    panel.has_level("Present size at capture", lc_over_linf)
    panel.has_line("Present E", e, lc_over_linf)


@QUANTITIES
def test_relative_yield_isopleths(quantity, column):
    with drawn(fishwidgets.RelativeYield(e=0.45, plot="isopleths", quantity=quantity)) as (
        model,
        panel,
    ):
        check_relative_isopleths(panel, model, column, 0.45, 0.38)


@QUANTITIES
def test_relative_yield_surface(quantity, column, monkeypatch):
    # A 3D surface has no public way to read its corners back.
    surfaces = []
    monkeypatch.setattr(Axes3D, "plot_surface", lambda _, *grid, **style: surfaces.append(grid))
    with drawn(fishwidgets.RelativeYield(plot="surface", quantity=quantity)) as (model, panel):
        grid, curve = model.tables["isopleths"], model.tables["curve"]
        e, c, height = surfaces[-1]
        same(height, percent_of_highest(grid, "e", "lc_over_linf", column)(e, c))
        e, c, height = panel.take("Present size at capture", panel.axes.lines).get_data_3d()
        same(c, 0.38)
        same(height, 100 * np.interp(e, curve.e, curve[column]) / grid[column].max(), within=1e-3)


def test_the_surface_its_floor_and_its_ceiling_are_read_out_under_the_pointer():
    visitor = Visitor(fishwidgets.RelativeYield(plot="surface", floor=True, ceiling=True)).wait()
    plot, highest = visitor.widget.page.plot, visitor.widget.result.yield_surface.max()
    (axes,) = plot.axes
    for e, c, height in ((0.5, 0.32, None), (0.25, 0.59, None), (0.2, 0.1, -70), (0.8, 0.9, 150)):
        caught = knife_edge_yield(e, c)
        seen = proj3d.proj_transform(e, c, height or 100 * caught / highest, axes.get_proj())
        x, y = axes.transData.transform(seen[:2]) / plot.figure.bbox.size
        text = visitor.ask("hover", x=x, y=1 - y).parts["readout"]
        assert text.startswith(f"E {e:.2f}, Lc/L∞ {c:.2f}: yield")
        assert float(text.split()[6].rstrip(",")) == pytest.approx(caught, rel=5e-3)
    assert visitor.ask("hover", x=0.01, y=0.01).parts["readout"] == ""


def parts_of(model, split, column):
    """The curve of each species, fleet or pair, by its label. Biomass belongs to no fleet."""
    if split == "species":
        table = model.tables["species_curves"]
        labels = table.species
    elif column == "biomass":
        return {}
    else:
        table = model.tables["fleet_curves"]
        labels = table.fleet if split == "fleets" else table.species + ", " + table.fleet
    return {label: rows.groupby("f_factor")[column].sum() for label, rows in table.groupby(labels)}


@pytest.mark.parametrize(
    ("plot", "quantity", "column"),
    [("species", "yields", "yield"), ("fleets", "value", "value"), ("pairs", "catch", "catch")],
)
def test_thompson_bell(plot, quantity, column):
    with drawn(fishwidgets.ThompsonBell(plot=plot, quantity=quantity)) as (model, caught, left):
        curve = model.tables["curve"]
        for panel, name in ((caught, column), (left, "biomass")):
            panel.passes_through("Total", curve.f_factor, curve[name])
            for label, part in parts_of(model, plot, name).items():
                panel.passes_through(label, part.index, part)
            panel.has_drop_line("Set effort", 1, model.tables["by_species"][name].sum())
        if quantity == "yields":
            caught.has_line("Maximum", model.f_factor_msy, model.msy)
        if quantity == "value":
            caught.has_line("Maximum", model.f_factor_max_value, model.max_value)
        left.has_line("Half of unfished", model.f_factor_half_biomass, model.unfished_biomass / 2)


def test_thompson_bell_by_size_group():
    with drawn(fishwidgets.ThompsonBell(plot="size_groups")) as (model, caught, left):
        groups = model.size_curves.query("f_factor == 1")
        names = ["Hake 6–30", "Hake 30–54", "Hake 54–72", "Hake 72+"]
        assert [band.get_label() for band in caught.axes.patches][:4] == names
        shades = [
            caught.take(key.get_label(), [key]).get_facecolor() for key in caught.axes.patches
        ]
        for panel, name in ((caught, "yield"), (left, "biomass")):
            same(panel.axes.collections[0].get_facecolor(), shades)
            edge = 0
            for corners, expected in zip(panel.shapes(None), groups[name], strict=True):
                (x, lower), (_, upper) = (half.T for half in np.split(corners, 2))
                same(lower, edge)
                edge = upper[::-1]
                same((edge - lower)[x == 1], expected)
            panel.has_line("Total", x, edge)
            panel.has_drop_line("Set effort", 1, groups[name].sum())
        caught.has_line("Maximum", model.f_factor_msy, model.msy)
        left.has_line("Half of unfished", model.f_factor_half_biomass, model.unfished_biomass / 2)


def test_thompson_bell_by_size():
    with drawn(fishwidgets.ThompsonBell(plot="size", effort=0.7)) as (model, caught, left):
        for species, classes in model.tables["by_length"].groupby("species"):
            for panel, column in ((caught, "yield"), (left, "biomass")):
                x, y = panel.line(species)
                same(x[1:-1:2], classes.length_lower)
                same(y[1:-1], classes[column].repeat(2))


def logistic(at_50, at_95):
    return lambda length: 1 / (1 + 19 ** ((at_50 - length) / (at_95 - at_50)))


def check_composition(panel, fit):
    table = fit.tables["composition"]
    last = table[table.period == table.period.iloc[-1]]
    mid = last.length_lower + fit.data.width / 2
    panel.has_bars("Catch", mid, last["count"])
    # The model's classes reach past those of the data.
    lengths, fitted = panel.line("Fitted")
    same(fitted[np.isin(lengths, mid)], last.fitted)
    panel.has_band("95% band", lengths, *fit.fitted_band())
    unfished = fit.groups.catch_shares(0, fit.sl50, fit.sl95)
    panel.has_line("If unfished", lengths, last["count"].sum() * unfished)


def test_lbspr():
    with drawn(fishwidgets.Lbspr()) as (fit, lengths, ogives):
        check_composition(lengths, fit)
        ogives.has_curve("Mature", logistic(66, 70))
        x = ogives.has_curve("Selected", logistic(fit.sl50, fit.sl95))
        ogives.has_band("95% band", x, *fit.selection_band(x))


def test_lbspr_by_year():
    with drawn(fishwidgets.Lbspr(example="lbspr_rising_effort")) as (fit, lengths, years):
        check_composition(lengths, fit)
        fits = fit.tables["fits"]
        years.has_whiskers(None, range(len(fits)), fits.spr_lower, fits.spr_upper)
        years.has_line("Spawning left, SPR", range(len(fits)), fits.spr)
        years.has_level("Target 0.4", 0.4)
        years.has_level("Limit 0.2", 0.2)
        assert years.x_names().items() <= dict(enumerate(fits.period)).items()
