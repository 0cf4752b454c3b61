"""Writing a Python script that repeats one call of a core function."""

import dataclasses
import datetime
import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

_WIDTH = 88


def as_script(
    function: Callable[..., Any], arguments: Mapping[str, Any], comments: Sequence[str] = ()
) -> str:
    """The script leaves the core function's result in `result`, and prints it."""
    if function.__module__.startswith("fishwidgets.core."):
        topic = function.__module__.split(".")[2]
        imports, called = {f"from fishwidgets.core import {topic}"}, f"{topic}.{function.__name__}"
    else:
        imports, called = (
            {f"from {function.__module__} import {function.__name__}"},
            function.__name__,
        )
    imports.add("from fishwidgets.core.console import spell_out_missing_symbols")
    tables, passed = [], []
    for name, value in arguments.items():
        if isinstance(value, pd.DataFrame) or dataclasses.is_dataclass(value):
            tables.append(f"{name} = {_table(value, imports)}")
            passed.append(f"    {name}={name},")
        else:
            passed.append(f"    {name}={_literal(value, 4)},")
        if getattr(value, "attrs", None):
            tables.append(f"{name}.attrs = {value.attrs!r}")
    remarks = [
        f"# {line}" for comment in comments for line in textwrap.wrap(_printable(comment), _WIDTH)
    ]
    printing = ["spell_out_missing_symbols()  # A Windows console lacks some.", "print(result)"]
    call = "\n".join([f"result = {called}(", *passed, ")", *printing])
    heading = "\n".join(sorted(imports, key=lambda line: (line.startswith("from"), line)))
    return "\n\n".join([heading, *tables, "\n".join([*remarks, call])]) + "\n"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _table(value: Any, imports: set[str]) -> str:
    if isinstance(value, pd.DataFrame):
        imports.add("import pandas as pd")
        lines = []
        for name, column in value.items():
            listing = _literal(column.tolist(), 4)
            dated = pd.api.types.is_datetime64_any_dtype(column)
            lines.append(f"    {name!r}: {f'pd.to_datetime({listing})' if dated else listing},")
        return "\n".join(["pd.DataFrame({", *lines, "})"])
    kind = type(value)
    imports.add(f"from {kind.__module__} import {kind.__name__}")
    lines = [
        f"    {f.name}={_literal(getattr(value, f.name), 4)}," for f in dataclasses.fields(value)
    ]
    return "\n".join([f"{kind.__name__}(", *lines, ")"])


def _literal(value: Any, indent: int) -> str:
    if isinstance(value, np.ndarray):
        value = (value[:, 0] if value.ndim == 2 and value.shape[1] == 1 else value).tolist()
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, datetime.date):
        return repr(value.isoformat()[:10])
    if isinstance(value, float):
        if not math.isfinite(value):
            return f"float({str(value)!r})"
        return repr(value).removesuffix(".0")
    if not isinstance(value, list | tuple):
        return repr(value)
    items = [_literal(item, indent + 4) for item in value]
    if sum(len(item) + 2 for item in items) < _WIDTH - 24:
        return f"[{', '.join(items)}]"
    lines = [""]
    for item in items:
        if lines[-1] and (item.startswith("[") or len(lines[-1] + item) > _WIDTH - indent - 6):
            lines.append("")
        lines[-1] += f"{item}, "
    margin = " " * indent
    return "[\n" + "".join(f"{margin}    {line.rstrip()}\n" for line in lines) + margin + "]"
