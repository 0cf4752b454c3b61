"""A surface of percentages in three dimensions, with its contours on the floor and the ceiling."""

from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...plots.sheets import Sheet, read_out_on
from ...ui import marks, theme

# Far enough from the surface, which spans 0 to 100, to be seen past it.
FLOOR, CEILING = -70.0, 150.0
_LEVELS = np.linspace(0, 100, 11)
_TICKS = range(0, 101, 25)


def draw_surface(
    axes: Any, x: Floats, y: Floats, percent: Floats, *, floor: bool, ceiling: bool
) -> None:
    grid = np.meshgrid(x, y)
    surface = Sheet(*(values[::3, ::2] for values in (*grid, percent)))
    sheets, colours = [surface], {"cmap": theme.SEQUENTIAL, "vmin": 0, "vmax": 100}
    # The view is always from above, so the floor is behind the surface and the ceiling before it.
    axes.computed_zorder = False
    axes.plot_surface(
        *surface, rstride=1, cstride=1, linewidth=0, antialiased=False, zorder=2, **colours
    )
    if floor:
        axes.contourf(*grid, percent.clip(0, 100), _LEVELS, offset=FLOOR, zorder=1, **colours)
        sheets.append(surface._replace(z=np.full_like(surface.z, FLOOR)))
    if ceiling:
        axes.contour(
            *grid, percent, _LEVELS[1:-1], offset=CEILING, linewidths=1.2, zorder=3, **colours
        )
        sheets.append(surface._replace(z=np.full_like(surface.z, CEILING)))
    read_out_on(axes, sheets)
    marks.ticks(axes.zaxis, _TICKS, map(str, _TICKS))
    axes.set_zlim(FLOOR if floor else 0, CEILING if ceiling else 100)
    axes.zaxis.set_rotate_label(False)
    axes.zaxis.label.set_rotation(90)
    axes.set_box_aspect((1.3, 1.3, 1.2 if floor or ceiling else 0.8))
