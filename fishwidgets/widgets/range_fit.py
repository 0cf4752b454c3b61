"""The base of methods that fit a range of points."""

from typing import ClassVar

from ..analysis.declarations import Changes
from ..ui import MethodWidget


class RangeFit(MethodWidget):
    """A fit to the points between the two inputs named in `ends`, less those in `excluded`."""

    ends: ClassVar[tuple[str, str]]

    def on_pick(self, key: float) -> Changes:
        """A point beyond the fitted range extends it; any other is left out or put back."""
        fit, error = self.outcome()
        first, last = self.ends
        if error is None and key not in self.entries["excluded"]:
            if key < getattr(fit, first):
                return {first: key}
            if key > getattr(fit, last):
                return {last: key}
        return super().on_pick(key)
