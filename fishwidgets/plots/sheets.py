"""What lies under the pointer in a 3-D panel."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Floats
from . import mpl
from .mpl import Axes


class Sheet(NamedTuple):
    """A surface in a 3-D panel, by the nodes of its grid."""

    x: Floats
    y: Floats
    z: Floats


def read_out_on(axes: Axes, sheets: Sequence[Sheet]) -> None:
    """In a 3-D panel, `readout` gets the x and y of the first of `sheets` under the pointer."""
    vars(axes)["fishwidgets_sheets"] = sheets


def place_under(panel: Axes, pixel: Floats) -> tuple[float, float] | None:
    places = (_place_on(sheet, panel, pixel) for sheet in vars(panel).get("fishwidgets_sheets", ()))
    return next(filter(None, places), None)


def _place_on(sheet: Sheet, panel: Any, pixel: Floats) -> tuple[float, float] | None:
    """The x and y of the part of a sheet that is seen at a pixel: the nearest, where it folds."""
    across, up, depth = mpl.proj_transform(*map(np.ravel, sheet), panel.get_proj())
    offsets = panel.transData.transform(np.column_stack([across, up])) - pixel
    node = np.arange(sheet.x.size).reshape(sheet.x.shape)
    a, b, c, d = node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]
    triangles = np.hstack([np.reshape(half, (3, -1)) for half in ((a, b, c), (a, c, d))]).T
    # Each corner's weight is the area that the pixel makes with the other two corners.
    second, third = (offsets[np.roll(triangles, -turn, axis=1)] for turn in (1, 2))
    areas = second[..., 0] * third[..., 1] - second[..., 1] * third[..., 0]
    with np.errstate(all="ignore"):
        weights = areas / areas.sum(axis=1, keepdims=True)
    hits = np.flatnonzero((weights > -1e-9).all(axis=1))
    if not hits.size:
        return None
    seen = hits[(weights[hits] * depth[triangles[hits]]).sum(axis=1).argmin()]
    x, y = (float(weights[seen] @ np.ravel(values)[triangles[seen]]) for values in sheet[:2])
    return x, y
