"""Body proportions that bear on mesh selection."""

from dataclasses import dataclass
from typing import Annotated

import pandas as pd

from ..results import Result
from ..tables import as_frame, column
from ..terms import Term

GIRTH_FACTOR = Term("girth_factor", "Girth factor", "", "Greatest girth over total length.")
DEPTH_RATIO = Term("depth_ratio", "Depth ratio", "", "Standard length over greatest body depth.")


@dataclass(frozen=True)
class BodyShape(Result):
    girth_factor: Annotated[float, GIRTH_FACTOR]
    depth_ratio: Annotated[float, DEPTH_RATIO]
    means: dict[str, float]


def body_shape(data: pd.DataFrame) -> BodyShape:
    """The girth factor and the depth ratio, as ratios of means.

    `data` has `total_length`, `standard_length`, `girth` and `depth` of each fish, in one unit.

    Pauly 1984, ICLARM Studies and Reviews 8, Example 3.3.
    """
    data = as_frame(data, "data", "total_length", "standard_length", "girth", "depth")
    means = {
        name: float(column(data, Term(name, name, above=0)).mean())
        for name in ("total_length", "standard_length", "girth", "depth")
    }
    return BodyShape(
        girth_factor=means["girth"] / means["total_length"],
        depth_ratio=means["standard_length"] / means["depth"],
        means=means,
    )
