"""A practice stock as files and as a project."""

import os
import zlib
from dataclasses import asdict, replace
from pathlib import Path

from ...core.errors import InputError
from ...core.practice import Scenario, SimulatedStock
from ...files.folders import write_files
from ...files.reading import POOLED
from ...files.saved import Practice
from ...files.sheet import from_bytes
from .project import Project

_UNITS = {
    "fish.csv": {"length": "cm", "weight": "g"},
    "catch_effort.csv": {"catch": "t", "effort": "days"},
    "catch_at_age.csv": {"catch": "thousands"},
}


class PracticeStock(SimulatedStock):
    """`fish`, `catch_effort` and `catch_at_age` are the data, and `answers` the truth."""

    def save(
        self, folder: str | os.PathLike[str], *, answers: bool = True, overwrite: bool = False
    ) -> None:
        """Write the three tables as CSV and, with `answers`, answers.json."""
        files = self.data_files() | ({"answers.json": self.answers_file()} if answers else {})
        write_files(Path(folder).expanduser(), files, overwrite)

    def project(self) -> Project:
        """All three tables. In `Workbench(stock.project())`, Reveal shows the truth."""
        project = Project()
        self.open_in(project)
        return project

    def open_in(self, project: Project) -> None:
        """In place of the project's data."""
        for number, (name, content) in enumerate(self.data_files().items()):
            project.open(replace(from_bytes(content, name), units=_UNITS[name]), add=number > 0)
        # The sexes of a practice stock are alike in everything.
        project.choose({"sex": POOLED})
        project.stocks.practice = Practice(asdict(self.scenario), self.checksum)

    @property
    def checksum(self) -> int:
        return zlib.crc32(b"".join(self.data_files().values()))


def practice(
    seed: int,
    *,
    life_history: str = "medium",
    fishing: str = "managed",
    sample_size: int = 3000,
    dome: bool = False,
    uneven_recruitment: bool = False,
    ageing_error: bool = False,
    creep: bool = False,
    linf: float | None = None,
    k: float | None = None,
    m: float | None = None,
    f: float | None = None,
) -> PracticeStock:
    """A simulated stock with a known truth. Each `seed` gives another, the same on every machine.

    `life_history` is "medium", "short" or "long". `fishing` is "managed" (overfished, cut back,
    then steady), "steady", "rising" or "cut" (overfished until two years ago). `sample_size` is
    the number of fish measured and aged.

    Four things can go wrong: with a `dome` large fish get away, `uneven_recruitment` gives strong
    and weak year classes, `ageing_error` misreads ages, and with `creep` a day's fishing takes more
    each year. The fish and the fishing stay those of the seed.

    `linf` (cm), `k`, `m` and the last year's `f` (all per year) are drawn unless they are given.
    """
    scenario = Scenario(
        seed,
        life_history=life_history,
        fishing=fishing,
        sample_size=sample_size,
        dome=dome,
        uneven_recruitment=uneven_recruitment,
        ageing_error=ageing_error,
        creep=creep,
        linf=linf,
        k=k,
        m=m,
        f=f,
    )
    return PracticeStock(scenario)


def stock_behind(saved: Practice) -> PracticeStock:
    """A project keeps the options and not the answers, so they are worked out again."""
    stock = PracticeStock(Scenario.of(dict(saved.options)))
    if stock.checksum != saved.checksum:
        raise InputError(
            "These options do not give the tables that the project began with, so its truth is "
            "not known. Open it in the version of fishwidgets that made it."
        )
    return stock
