"""The base of the methods that choose their own estimator until they are given points."""

from typing import Any

from ...analysis.declarations import Changes
from ..range_fit import RangeFit


class ChosenFit(RangeFit):
    """A program that names its points gets the book's regression. On the page, choosing points
    keeps the estimator that is on show, through the result's `choices`.
    """

    def on_pick(self, key: float) -> Changes:
        return {**self._choices_to_keep(), **super().on_pick(key)}

    def on_set(self, name: str, value: Any) -> Changes:
        is_point = name in (*self.ends, "excluded")
        return {**(self._choices_to_keep() if is_point else {}), name: value}

    def _choices_to_keep(self) -> Changes:
        fit, error = self.outcome()
        if error is not None:
            return {}
        return {name: value for name, value in fit.choices.items() if self.entries[name] != value}
