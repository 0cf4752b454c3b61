"""The pieces of Markdown that the pages share. They read the same on GitHub and in the site."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from fishwidgets.analysis.declarations import Topic
from fishwidgets.app.whereabouts import file_of
from fishwidgets.core.terms import Term
from fishwidgets.widgets import own_topics

UNIT_WORDS = {"step": "time step"}


def all_methods() -> list[tuple[Topic, Any]]:
    return [(topic, method) for topic in own_topics() for method in topic.methods]


def plain(text: str) -> str:
    """Text that was not written as Markdown, with its marks escaped."""
    return re.sub(r"([\\*_<\[|$~])", r"\\\1", text)


def code(names: Iterable[Any]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def block(text: str, language: str = "text") -> str:
    return f"```{language}\n{text}\n```"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (headings, *rows)]
    rule = "|" + "".join("---|" for _ in headings)
    return "\n".join([lines[0], rule, *lines[1:]])


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def unit(term: Term) -> str:
    """A unit that comes from the data is named by its kind, in italics."""
    return re.sub(r"{(\w+)}", lambda kind: f"*{UNIT_WORDS.get(kind[1], kind[1])}*", term.unit)


def explanation(term: Term) -> str:
    """The help, less an opening that repeats the caption beside it."""
    text = term.help.removeprefix(f"{term.words}: ")
    return plain(text if text == term.help else text[0].upper() + text[1:])


def file_link(definition: Any, text: str = "") -> str:
    """From a page in docs/api."""
    path = file_of(definition)
    return f"[{text or f'`{path}`'}](../../{path})"
