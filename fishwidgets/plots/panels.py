"""How a figure is divided."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Panels:
    """The axes that `draw` receives: one Axes, or a list of them row by row."""

    rows: int = 1
    columns: int = 1
    widths: tuple[float, ...] | None = None
    heights: tuple[float, ...] | None = None
    share_x: bool = False
    three_d: bool = False

    def fitted_to(self, width: float) -> "Panels":
        """On a narrow screen a row of panels is stacked."""
        stack = width < 560 and self.rows == 1
        return Panels(rows=self.columns, three_d=self.three_d) if stack else self
