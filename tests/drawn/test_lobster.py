import numpy as np

import fishwidgets
from tests.drawn.marks import drawn, same


def check_steps(panel, label, year, values):
    panel.has_line(label, np.column_stack([year - 0.5, year + 0.5]).ravel(), values.repeat(2))


def check_shading(panel, year, base, values):
    steps = np.column_stack([year - 0.5, year + 0.5]).ravel()
    for label, side in (("Loss", np.minimum), ("Gain", np.maximum)):
        (corners,) = panel.shapes(label)
        edge, foot = side(base, values).repeat(2), base.repeat(2)
        outline = np.column_stack([np.r_[steps, steps[::-1]], np.r_[edge, foot[::-1]]])
        same(np.unique(corners, axis=0), np.unique(outline, axis=0))


def check_stack(panel, layers):
    """Each layer is a bar from the axis, partly hidden by those of the layers below it."""
    order = {bar.get_label(): bar.get_zorder() for bar in panel.axes.patches}
    shown = [label for label in layers if label in order or layers[label].any()]
    assert all(np.diff([order[label] for label in shown]) < 0)
    for label in shown:
        panel.has_bars(label, layers.index, layers.cumsum(axis=1)[label])


def test_lobster():
    with drawn(fishwidgets.Lobster()) as (run, yearly, to_date):
        years = run.tables["years"]
        check_steps(yearly, "New rule", years.year, years.revenue)
        check_steps(yearly, "Present rule", years.year, years.old_revenue)
        check_shading(yearly, years.year, years.old_revenue, years.revenue)
        check_steps(to_date, "New rule", years.year, years.cumulative_gain)
        check_shading(to_date, years.year, 0 * years.year, years.cumulative_gain)
        to_date.has_line("Break-even", run.break_even_year, 0)


def test_lobster_grades():
    with drawn(fishwidgets.Lobster(plot="grades")) as (run, landed, earned):
        years, grades = run.tables["years"], run.tables["by_year_and_grade"]
        for panel, column in ((landed, "yield"), (earned, "revenue")):
            layers = grades.pivot(index="year", columns="grade", values=column)
            check_stack(panel, layers[grades.grade.unique()])
            panel.has_line("Present rule", years.year, years[f"old_{column}"])


def test_lobster_stock():
    classes = ["male", "immature", "mature", "berried"]

    def in_year_3(run):
        return run.tables["sizes"].query("year == 3").set_index("length")[classes]

    unchanged = in_year_3(fishwidgets.Lobster(cull_size=81).result)
    with drawn(fishwidgets.Lobster(plot="stock", shown_year=3)) as (run, sizes, berried):
        check_stack(sizes, in_year_3(run).rename(columns=str.title))
        sizes.has_line("Present rule", unchanged.index, unchanged.sum(axis=1))
        assert list(sizes.texts()) == ["Year 3"]
        years = run.tables["years"]
        berried.has_line("New rule", years.year, years.berried)
        berried.has_line("Present rule", years.year, years.old_berried)


def test_lobster_cull_size():
    with drawn(fishwidgets.LobsterCullSize()) as (sweep, panel):
        for rate, rules in sweep.tables["rules"].groupby("exploitation"):
            label = "Present exploitation" if np.isclose(rate, 0.8) else f"Exploitation {rate:.3g}"
            panel.has_line(label, rules.cull_size, rules.present_value)
        panel.has_level("Present rule", sweep.old_present_value)
        panel.has_line("Best size", sweep.best_cull_size, sweep.present_value)
