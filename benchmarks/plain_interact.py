"""The baseline: a method's own computation and figure, behind plain `interact` and pyplot."""

import json

import ipywidgets
import matplotlib.pyplot as plt
from IPython import get_ipython

from fishwidgets.ui import figures, theme
from fishwidgets.widgets import method_named


def show(case):
    widget = method_named(case["method"])(**case["settings"])
    name, (width, height) = case["slider"], case["size"]
    start = getattr(widget, name, None)

    def redraw(value):
        value = round(value, 10)  # The browser may send 9.999999999999998 for 10.
        # A slider over a list scales every value, as it does on the page.
        scaled = [v * value / case["value"] for v in start] if isinstance(start, tuple) else value
        widget.page.handle({"type": "set", "name": name, "value": scaled})
        with theme.themed():
            size = (width / figures.DPI, height / figures.DPI)
            figure = plt.figure(figsize=size, dpi=figures.DPI, layout="constrained")
            axes = figures.add_panels(figure, widget.panels())
            figures.fill(axes, lambda panels: widget.draw(panels, widget.result))
            figures.place_legend(figure)
            plt.show()

    slider = ipywidgets.FloatSlider(**{key: case[key] for key in ("value", "min", "max", "step")})
    shown = ipywidgets.interactive(redraw, value=slider)
    shown.update()
    shown.add_class(f"case-{case['number']}")
    return shown


def chooser():
    """A box that takes a case as JSON, and shows it."""
    # The default, a tight box, would draw everything once more and flatter the comparison.
    get_ipython().run_line_magic(
        "config", "InlineBackend.print_figure_kwargs = {'bbox_inches': None}"
    )
    entry, stage = ipywidgets.Text(continuous_update=False), ipywidgets.Box()
    entry.observe(
        lambda change: stage.set_trait("children", [show(json.loads(change.new))]), "value"
    )
    return ipywidgets.VBox([entry, stage])
