import numpy as np

import fishwidgets
from fishwidgets.core.advice.closed_loop import RULES
from tests.drawn.marks import drawn, same


def test_harvest_rule():
    with drawn(fishwidgets.HarvestRule(runs=100)) as (trial, stock, catch, compared):
        for panel, runs in ((stock, trial.history.stock), (catch, trial.history.catch)):
            years = np.arange(1, len(runs) + 1)
            panel.has_band("95% of runs", years, *np.percentile(runs, [2.5, 97.5], axis=1))
            panel.has_band("50% of runs", years, *np.percentile(runs, [25, 75], axis=1))
            panel.has_strokes("Single runs", np.tile(years, 3), runs[:, :3].T)
            panel.has_line("Median", years, np.median(runs, axis=1))
        stock.has_level("Limit", 200)
        for row in trial.rules.itertuples():
            compared.has_line(RULES[row.rule], 100 * row.risk, row.mean_catch)
        compared.has_line(None, 100 * trial.risk, trial.mean_catch)


def test_the_game_shows_only_surveys_and_catches():
    with drawn(fishwidgets.HarvestRule(rule="manual", quota=[50, 70])) as (game, stock, catch):
        stock.has_line("Survey", [1, 2, 3], [*game.years.survey, game.last_survey])
        same(stock.rectangles("Danger zone")[3], 200)
        catch.has_bars("Landed", [1, 2], game.years.catch)
        catch.has_line("Quota", [1, 2], [50, 70])
        catch.has_bars("Next quota", 3, 70)


def test_the_end_of_the_game():
    widget = fishwidgets.HarvestRule(rule="manual", quota=[50, 70], game_years=2)
    with drawn(widget) as (game, stock, scores):
        stock.has_line("Your true stock", [1, 2, 3], [*game.years.stock, game.final_stock])
        stock.has_line("Survey", [1, 2, 3], game.history.seen[:, 0])
        stock.has_level("Limit", 200)
        for row in game.rules.sort_values("score").itertuples():
            same(scores.rectangles(None)[1], 2 * row.mean_catch)
            same(scores.rectangles(None)[1], row.score)
            if row.rule != "manual":
                same(stock.line(RULES[row.rule])[1, -1], row.final_stock)
