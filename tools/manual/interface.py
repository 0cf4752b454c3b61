"""The reference of what all methods share: the classes of the package, and the command line."""

import argparse
import inspect
from typing import Any

import fishwidgets
from fishwidgets.app.cli import _parser
from fishwidgets.core.results import Result

from .api import signature
from .markdown import block, file_link, paragraphs, plain, table

# The members that are meant for users. The others serve the pages.
SHARED = "result warnings notes figure script save"
MEMBERS = {
    fishwidgets.Analysis: f"{SHARED} conclusion replace send_to by uncertainty with_study",
    fishwidgets.MethodWidget: f"{SHARED} update close",
    fishwidgets.Project: "open choose compare card accept set_value update_card save report",
    fishwidgets.Workbench: "show",
    Result: "estimates tables summary",
}


def _docstring(definition: Any) -> str:
    return inspect.cleandoc(definition.__doc__ or "")


def _member(owner: type, name: str) -> str:
    member = getattr(owner, name)
    call = block(signature(member), "python3") if inspect.isfunction(member) else ""
    return paragraphs(f"### `{owner.__name__}.{name}`", call, _docstring(member))


def _class(owner: Any) -> str:
    call = "" if owner is Result else block(signature(owner.__init__, owner.__name__), "python3")
    members = (_member(owner, name) for name in MEMBERS[owner].split())
    return paragraphs(
        f"## `{owner.__name__}`", f"In {file_link(owner)}.", call, _docstring(owner), *members
    )


def _function(function: Any, guide: str) -> str:
    return paragraphs(
        f"## `{function.__name__}`",
        f"In {file_link(function)}. See {guide}.",
        block(signature(function), "python3"),
        _docstring(function),
    )


def python_page() -> str:
    return paragraphs(
        "# Classes and functions",
        "All but `Result` are imported from `fishwidgets`. Input that allows no result raises "
        "`fishwidgets.InputError`, whose message names the cause.",
        *map(_class, MEMBERS),
        _function(fishwidgets.practice, "[Practice stocks](../practice.md)"),
        _function(fishwidgets.register, "[A method of your own](../own-method.md)"),
    )


def _written(option: argparse.Action) -> str:
    value = "" if option.nargs == 0 else str(option.metavar or option.dest.upper())
    return " ".join([*option.option_strings[-1:], value]).strip()


def _help(text: str | None) -> str:
    return plain((text or "").replace("%%", "%"))


def _command(name: str, purpose: str | None, parser: argparse.ArgumentParser) -> str:
    options = [option for option in parser._actions if option.dest != "help"]
    places = [
        f"[{_written(option)}]" if option.nargs == "?" else _written(option)
        for option in options
        if not option.option_strings
    ]
    return paragraphs(
        f"## `{name}`",
        f"To {_help(purpose)}:",
        block(" ".join(["fishwidgets", name, *places, "[OPTIONS]"])),
        table(["Argument", "Meaning"], ([f"`{_written(o)}`", _help(o.help)] for o in options)),
    )


def command_line_page() -> str:
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    return paragraphs(
        "# Command line",
        "Refused input exits with 2 and one message on standard error. "
        "[Getting started](../getting-started.md#on-the-command-line) has examples.",
        *(_command(c.dest, c.help, commands.choices[c.dest]) for c in commands._choices_actions),
    )
