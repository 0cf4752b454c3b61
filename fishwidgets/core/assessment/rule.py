"""Another length at first capture and effort, tried on the stock as it was found."""

from typing import Any, NamedTuple

from . import wording
from .status import Status

_USUAL_LC_FACTOR = 1.2


class Rule(NamedTuple):
    new_lc: float | None
    effort: float
    spr_target: float

    def tried_on(self, now: Status) -> dict[str, Any]:
        """The fields of the result that depend on the rule."""
        # Until the user names a rule, the page shows what a larger mesh would do.
        larger = min(_USUAL_LC_FACTOR * now.lc, (now.lc + now.linf) / 2)
        new_lc = self.new_lc or (larger if self.effort == 1 else now.lc)
        present, other = now.yield_with(1, now.lc), now.yield_with(self.effort, new_lc)
        new_spr = float(now.spr_with(self.effort, new_lc))
        new_yield = other / present if present else None
        return {
            "new_lc": new_lc,
            "effort": self.effort,
            "spr_target": self.spr_target,
            "new_spr": new_spr,
            "new_yield": new_yield,
            "outlook": wording.outlook(now, self.effort, new_lc, new_spr, new_yield),
        }
