"""The reference of every method: its function, widget, inputs and estimates."""

import ast
import inspect
import textwrap
from dataclasses import fields
from typing import Any, get_type_hints

from fishwidgets.analysis.declarations import Topic
from fishwidgets.analysis.inputs import Choice, Input, Numbers, TableInput
from fishwidgets.app.whereabouts import function_name, widget_name
from fishwidgets.core.results import COMPANIONS
from fishwidgets.core.terms import Term
from fishwidgets.widgets import own_topics

from .markdown import (
    all_methods,
    block,
    code,
    explanation,
    file_link,
    paragraphs,
    plain,
    table,
    unit,
)

UNITS = (
    "A unit in italics, such as *length*, is that of your data. An estimate with an error has the "
    "further attributes shown: for `z`, `_se` is its standard error `z_se`, and `_lower` and "
    "`_upper` are its 95% limits."
)


def signature(function: Any, name: str = "") -> str:
    """The types are as the source writes them, which is short, and the same in every Python."""
    node: Any = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    written = {item.arg: item.annotation for item in ast.walk(node.args) if hasattr(item, "arg")}
    parts: list[str] = []
    for item in inspect.signature(function).parameters.values():
        if item.name == "self":
            continue
        if item.kind is item.KEYWORD_ONLY and not any(part.startswith("*") for part in parts):
            parts.append("*")
        stars = {item.VAR_POSITIONAL: "*", item.VAR_KEYWORD: "**"}.get(item.kind, "")
        default = "" if item.default is item.empty else f" = {item.default!r}"
        parts.append(f"{stars}{item.name}: {ast.unparse(written[item.name])}{default}")
    name = name or function.__name__
    returned = ast.unparse(node.returns)
    end = ")" if returned == "None" else f") -> {returned}"
    line = f"{name}({', '.join(parts)}{end}"
    return line if len(line) <= 88 else "\n".join([f"{name}(", *(f"    {p}," for p in parts), end])


def _meaning(term: Term) -> str:
    return f"**{plain(term.caption)}**<br>{explanation(term)}".removesuffix("<br>")


def _default(item: Input) -> str:
    if item.required:
        return "required"
    return "blank" if item.initial in (None, (), "") else f"`{item.initial}`"


def _input_row(name: str, item: Input) -> list[str]:
    remarks = [_meaning(item.term)]
    if isinstance(item, TableInput):
        remarks.append("[A table](../data.md).")
    if isinstance(item, Choice):
        choices = (f"`{value}` ({plain(label)})" for value, label in item.choices.items())
        remarks.append(f"One of {', '.join(choices)}.")
    if isinstance(item, Numbers):
        remarks.append(f"One value, or one for each {item.per}.")
    if item.when is not None:
        remarks.append("Used with some settings only.")
    if item.view:
        remarks.append("For the page only.")
    return [f"`{name}`", " ".join(remarks), unit(item.term), _default(item)]


def _estimates(result: Any) -> str:
    present = {item.name for item in fields(result)}
    rows = [
        [
            f"`{name}`",
            _meaning(term),
            unit(term),
            code(f"_{part}" for part in COMPANIONS if f"{name}_{part}" in present),
        ]
        for name, term in result.estimate_terms().items()
    ]
    return table(["Estimate", "Meaning", "Unit", "Error"], rows)


def _tables(result: Any) -> str:
    titled = (f"`{name}` ({plain(title)})" for name, title in result.table_titles().items())
    text = ", ".join(titled)
    return text and f"Tables: {text}."


def _section(topic: Topic, method: Any) -> str:
    result = get_type_hints(method.function)["return"]
    facts = [
        f"- Widget: `{widget_name(method)}`, in {file_link(method)}",
        f"- Function: `{function_name(method)}`, in {file_link(method.function)}",
        f"- Examples: {code(example.name for example in method.examples)}",
        f"- [Use, limits and checks](../{topic.name}.md#{method.name})",
    ]
    inputs = [_input_row(name, item) for name, item in method.inputs().items()]
    return paragraphs(
        f"## `{method.name}`",
        f"**{plain(method.title)}.** {plain(method.summary())}",
        "\n".join(facts),
        block(signature(method.function), "python3"),
        block(inspect.getdoc(method.function) or ""),
        table(["Widget's input", "Meaning", "Unit", "Default"], inputs),
        _estimates(result),
        _tables(result),
    )


def _index() -> str:
    rows = [
        [
            f"[`{method.name}`]({topic.name}.md#{method.name})",
            file_link(method.function, f"`{function_name(method).removeprefix('fishwidgets.')}`"),
            file_link(method, f"`{method.__name__}`"),
        ]
        for topic, method in sorted(all_methods(), key=lambda pair: pair[1].name)
    ]
    topics = ", ".join(f"[{topic.title}]({topic.name}.md)" for topic in own_topics())
    return paragraphs(
        "# API reference",
        "\n".join(
            [
                "- [Analysis, Project, Workbench, `practice` and `register`](python.md)",
                "- [The command line](command-line.md)",
                f"- Methods by topic: {topics}",
            ]
        ),
        "A method's name leads to its inputs and estimates; its function and widget lead to their "
        "files. Both are found under `fishwidgets`. `fishwidgets list METHOD` says the same in a "
        "terminal.",
        table(["Method", "Function", "Widget"], rows),
    )


def pages() -> dict[str, str]:
    texts = {"api/index.md": _index()}
    for topic in own_topics():
        sections = (_section(topic, method) for method in topic.methods)
        texts[f"api/{topic.name}.md"] = paragraphs(f"# {topic.title} API", UNITS, *sections)
    return texts
