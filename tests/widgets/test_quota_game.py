from fishwidgets import Analysis, HarvestRule
from tests.ui.stand_in import Visitor


def test_the_truth_is_hidden_until_the_last_year_and_a_saved_game_goes_on(tmp_path):
    visitor = Visitor(HarvestRule(quota=70, game_years=3, seed=7)).ask("action", name="play")
    visitor.set("next_quota", "60").ask("action", name="fish").ask("action", name="fish")
    result = visitor.widget.result
    assert visitor.widget.quota == (60, 60)
    assert {estimate.name for estimate in result.described()} == {"last_survey", "total_catch"}
    assert [list(table) for table in result.tables.values()] == [
        ["year", "survey", "quota", "catch"]
    ]
    visitor.widget.save(tmp_path / "game.json")
    visitor = Visitor(HarvestRule(tmp_path / "game.json")).ask("click", x=0.8, y=0.5)
    assert len(visitor.widget.quota) == 3
    assert len(visitor.widget.result.rules) == 5
    assert visitor.ask("action", name="fish").widget.result.years.shape[0] == 3
    assert visitor.ask("action", name="leave").widget.result.final_stock_upper


def test_the_script_keeps_the_stock_secret_until_the_game_ends():
    game = Analysis("harvest_rule", example="quota_game", r=0.437, carrying_capacity=1234)
    for going in (game, game.replace(quota=[50], hide_truth=True)):
        assert "0.437" not in going.script
        assert "1234" not in going.script
        exec(going.script, namespace := {})
        assert namespace["result"].fishery.population.r == 0.437
    assert "r=0.437" in game.replace(quota=[50, 50], game_years=2, hide_truth=True).script


def test_a_trial_that_starts_too_low_says_that_it_cannot_tell():
    assert "cannot tell" in Analysis("harvest_rule", first_b_over_k=0.1, runs=100).conclusion
