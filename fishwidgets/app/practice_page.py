"""The page "Practice": its form, what the form or a link asks for, and the answers."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from ..analysis.inputs import Number
from ..analysis.project import Project
from ..analysis.project.practice import PracticeStock, stock_behind
from ..core.errors import InputError
from ..core.practice import FISHING, LIFE_HISTORIES, TROUBLES, Scenario
from ..core.practice.answers import MEANINGS
from ..core.practice.scenario import GIVEN, SAMPLE_SIZE, SEED
from .reveal import revealed

_SWITCH = {"": True, "1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}
_NUMBERS = {"seed": SEED, "sample_size": SAMPLE_SIZE, **GIVEN}
_USUAL = asdict(Scenario(seed=1))

Settings = Sequence[Sequence[str]]


def content(project: Project) -> dict[str, Any]:
    practice, truth = project.stocks.practice, revealed(project)
    answers = [
        [label, truth.text(name), meaning]
        for name, (label, _, meaning) in MEANINGS.items()
        if truth is not None
    ]
    return {
        "options": _USUAL | (dict(practice.options) if practice else {}),
        "lifeHistories": [[name, kind.label] for name, kind in LIFE_HISTORIES.items()],
        "fishing": [[name, history.label] for name, history in FISHING.items()],
        "troubles": [[name, *texts] for name, texts in TROUBLES.items()],
        "given": [[name, term.caption, term.unit] for name, term in GIVEN.items()],
        "open": project.name if practice else "",
        "replaces": project.name if project.sources else "",
        "answers": answers,
    }


def open_stock(project: Project, typed: Mapping[str, Any]) -> None:
    """`typed` are options as text, from the form or a link."""
    options = dict(typed)
    for name, value in typed.items():
        if name in TROUBLES:
            options[name] = _SWITCH.get(str(value).lower(), value)
        elif name in _NUMBERS:
            options[name] = Number(_NUMBERS[name], default=None).convert(value)
    PracticeStock(Scenario.of(options)).open_in(project)


def follow_link(project: Project, settings: Settings, has_method: bool) -> Settings:
    """Open the stock of ?practice=17&dome=1, if any. Returns the settings that are the method's."""
    given = {str(name): value for name, value in settings}
    if "practice" not in given:
        return settings
    seed = given.pop("practice")
    of_stock = _USUAL.keys() - {"seed", *GIVEN} if has_method else given.keys()
    open_stock(project, {name: given[name] for name in given.keys() & of_stock} | {"seed": seed})
    return [[name, value] for name, value in given.items() if name not in of_stock]


def tables(project: Project) -> tuple[str, bytes]:
    """The name and content of a zip file of the stock's tables, with no answers."""
    if project.stocks.practice is None:
        raise InputError("Open a practice stock first.")
    stock, buffer = stock_behind(project.stocks.practice), io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, table in stock.data_files().items():
            archive.writestr(name, table)
    return f"practice-{stock.scenario.seed}.zip", buffer.getvalue()
