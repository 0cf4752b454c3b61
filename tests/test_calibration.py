"""A quick part of the calibration benchmark: the typical setting of every method that is fast."""

import pytest
from scipy.stats import binom

from benchmarks.calibration import breaks, settings
from benchmarks.calibration.trials import scores
from fishwidgets.widgets import methods

TRIALS = 20
TYPICAL = [each for each in settings() if each.name == "typical" and not each.slow]


@pytest.mark.parametrize("setting", TYPICAL, ids=lambda setting: setting.function.__name__)
def test_limits_hold_the_truth_and_clean_data_are_seldom_warned_of(setting):
    """The goals are 85% and 20%. So few trials can only show a share that is far from those."""
    for score in scores(setting, TRIALS):
        assert score.refused <= 0.1
        if not setting.shortfall or score.meets_goal(setting):
            assert score.coverage >= binom.ppf(0.01, TRIALS, 0.85) / TRIALS
            assert score.warned <= binom.ppf(0.99, TRIALS, 0.2) / TRIALS
            # A median of 20 errs by about a fourteenth of the width of the 95% limits.
            assert abs(score.bias) <= setting.most_bias + 3 * score.width / 14


def test_every_method_that_gives_limits_has_its_three_settings():
    covered = {(setting.function, setting.name) for setting in settings()}
    for method in methods().values():
        if any(estimate.lower is not None for estimate in method().result.described()):
            missing = {(method.function, name) for name in ("typical", "small", "hard")} - covered
            assert not missing, method.name
    assert {broken.function for broken in breaks()} <= {m.function for m in methods().values()}
