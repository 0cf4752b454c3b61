"""Writes fishwidgets/__init__.pyi, from which editors learn each method's keywords and result.

python -m tools.stubs
"""

import typing
from pathlib import Path

import fishwidgets
from fishwidgets.analysis.inputs import Choice, Flag, Number, Numbers, Picks, TableInput
from fishwidgets.widgets import own_topics

PATH = Path(fishwidgets.__file__).with_suffix(".pyi")


def type_of(item):
    if isinstance(item, TableInput):
        return "Any"
    if isinstance(item, Choice):
        return f"Literal[{', '.join(map(repr, item.choices))}]".replace("'", '"')
    kinds = {
        Numbers: "float | str | Iterable[float]",
        Number: "float | str",
        Picks: "Iterable[float] | str",
        Flag: "bool",
    }
    kind = next((text for own, text in kinds.items() if isinstance(item, own)), "str")
    return f"{kind} | None" if item.optional else kind


def class_text(method):
    result = typing.get_type_hints(method.function)["return"]
    keywords = [f"{name}: {type_of(item)} = ..." for name, item in method.inputs().items()]
    keywords = [text for text in keywords if not text.startswith("data:")]
    first = ["self", "data: Any = ...", "*", "example: str | None = ..."]
    last = ["read: Mapping[str, Any] | None = ...", "layout: Any = ..."]
    lines = [
        f"class {method.__name__}({private(method)}):",
        f'    """{method.summary()}"""',
        "    def __init__(",
        *(f"        {text}," for text in (*first, *keywords, *last)),
        "    ) -> None: ...",
        "    @property",
        f"    def result(self) -> {private(result)}: ...",
    ]
    return "\n".join(lines), {method, result}


def private(kind):
    return f"_{kind.__name__}" if "widgets." in kind.__module__[11:] else f"_core_{kind.__name__}"


def text():
    classes = [class_text(method) for topic in own_topics() for method in topic.methods]
    used = {kind for _, kinds in classes for kind in kinds}
    imports = [f"from {k.__module__} import {k.__name__} as {private(k)}" for k in used]
    imports += [f"from fishwidgets import {p} as {p}" for p in fishwidgets._PACKAGES]
    imports += [f"from fishwidgets.{m} import {n} as {n}" for n, m in fishwidgets._HOMES.items()]
    head = [
        "# Written by `python -m tools.stubs`. Do not edit.",
        "from collections.abc import Iterable, Mapping",
        "from typing import Any, Literal",
        "",
        *sorted(
            line.replace("from fishwidgets.", "from .").replace("from fishwidgets ", "from . ")
            for line in imports
        ),
        "",
        "__version__: str",
    ]
    return "\n\n".join(["\n".join(head), *(code for code, _ in classes)]) + "\n"


if __name__ == "__main__":
    PATH.write_text(text(), encoding="utf-8")
