"""A figure of every method, drawn by the method itself from its first example."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PIL import Image

from fishwidgets import Analysis
from fishwidgets.analysis.declarations import Topic
from fishwidgets.analysis.registry import method_named
from fishwidgets.plots.figures import whole_figure
from fishwidgets.widgets import own_topics

from .markdown import all_methods, paragraphs, plain, table

WIDTH, HEIGHT, PIXEL_RATIO, COLOURS = 760, 440, 1.25, 256


def picture_name(method: Any) -> str:
    return f"gallery/{method.name}.png"


def _picture(method: Any) -> Image.Image:
    analysis = Analysis(method)
    hooks, result = analysis.hooks, analysis.result
    figure = whole_figure(hooks.panels(), lambda axes: hooks.draw(axes, result), "", WIDTH, HEIGHT)
    drawn = Image.open(io.BytesIO(figure.as_bytes("png", PIXEL_RATIO))).convert("RGB")
    return drawn.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def write_pictures(docs: Path, again: Sequence[str] | None) -> None:
    """Those that are missing, and those of the methods named in `again`; if that is empty, all."""
    named = [method_named(name) for name in again or ()]
    for _, method in all_methods():
        path = docs / picture_name(method)
        if again == [] or method in named or not path.exists():
            path.parent.mkdir(exist_ok=True)
            _picture(method).save(path, optimize=True)


def _row(topic: Topic, method: Any) -> list[str]:
    title, anchor = plain(method.title), f"{topic.name}.md#{method.name}"
    lines = [
        f"**[{title}]({anchor})**",
        plain(method.summary()),
        f"[`{method.name}`](api/{anchor})",
        f"Example: {plain(method.examples[0].dataset.title)}",
    ]
    return [f"![{title}]({picture_name(method)})", "<br>".join(lines)]


def page() -> str:
    sections = (
        paragraphs(
            f"## {topic.title}",
            table(["Figure", "Method"], (_row(topic, method) for method in topic.methods)),
        )
        for topic in own_topics()
    )
    return paragraphs(
        "# Gallery",
        "Each figure is what a method draws for its first example, whose source its page gives. A "
        "title leads to the method's use and limits, and its name to its inputs and estimates. To "
        "choose one, see [Which method?](which-method.md)",
        *sections,
    )
