"""Mortality, abundance and production say what their result means, and when to doubt it."""

import pandas as pd
import pytest

from fishwidgets import Analysis
from fishwidgets.widgets import abundance, mortality, production

METHODS = [method for topic in (mortality, abundance, production) for method in topic.TOPIC.methods]


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_the_first_example_works_and_no_example_with_a_warning_is_told_calmly(method):
    for place, example in enumerate(method.examples):
        analysis = Analysis(method.name, example=example.name)
        sentence = analysis.conclusion
        is_doubtful = any(words in sentence for words in ("At face value", "cannot", "too loosely"))
        assert 0 < len(sentence) <= 150
        assert is_doubtful or not analysis.warnings, sentence
        assert place > 0 or not (analysis.warnings or "cannot" in sentence), sentence


def test_wide_limits_are_doubted_without_a_warning():
    analysis = Analysis("petersen", tagged=100, caught=100, recaptured=7)
    assert not analysis.warnings
    assert "cannot fix" in analysis.conclusion


def test_a_halving_is_told_as_half_of_the_fish():
    halving = pd.DataFrame({"age": range(1, 7), "count": [307, 811, 403, 199, 101, 50]})
    assert Analysis("catch_curve", halving).conclusion.startswith("About 50% of")
