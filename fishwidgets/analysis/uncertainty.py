"""`analysis.uncertainty`: the four studies of uncertainty."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from ..core import uncertainty
from ..core.arrays import listed
from ..core.errors import InputError
from ..core.glossary import SEED
from ..core.terms import check_choice
from ..core.uncertainty import CV, Range, Study
from ..core.uncertainty.study import REPLICATES
from ..files.display import plain
from .calculation import Calculation
from .inputs import Number
from .study_settings import KINDS, Settings, parse_spread
from .study_settings import settings_from_saved as settings_from_saved


class Uncertainty:
    """Each study is worked out once for the analysis, and remembered."""

    def __init__(self, analysis: Calculation) -> None:
        self._analysis = analysis

    @property
    def analysis(self) -> Calculation:
        return self._analysis

    def sensitivity(self) -> Study:
        return self.run("sensitivity", {})

    def jackknife(self) -> Study:
        return self.run("jackknife", {})

    def bootstrap(self, replicates: int | None = None, seed: int = 1) -> Study:
        return self.run("bootstrap", {"replicates": replicates, "seed": seed})

    def monte_carlo(
        self,
        vary: Mapping[str, str | Range | CV] | None = None,
        joint: pd.DataFrame | None = None,
        replicates: int | None = None,
        seed: int = 1,
    ) -> Study:
        """`vary` is like {"linf": "28 to 33", "m": "30%"}; `joint` like another study's `draws`."""
        settings: dict[str, Any] = {"replicates": replicates, "seed": seed}
        settings["vary"] = {name: str(how) for name, how in (vary or {}).items()}
        if joint is not None:
            settings["joint"] = self.joint_columns(joint)
            if not settings["joint"]:
                raise InputError(f"The joint draws have no column for {listed(self.parameters())}.")
        return self.run("monte_carlo", settings)

    def parameters(self) -> list[str]:
        """The numeric inputs that can be varied."""
        analysis = self.analysis
        return [
            name
            for name, item in analysis.hooks.active_inputs().items()
            if isinstance(item, Number)
            and not (item.view or item.term.whole or analysis.entries[name] is None)
        ]

    def joint_columns(self, draws: pd.DataFrame) -> dict[str, list[float]]:
        """The complete rows of those columns that are stock parameters here."""
        inputs = self.analysis.method.inputs()
        names = [name for name in self.parameters() if name in draws and inputs[name].stock]
        return {str(name): column.tolist() for name, column in draws[names].dropna().items()}

    def run(self, kind: str, settings: Settings) -> Study:
        settings = self.completed(kind, settings)
        study = self.finished(kind, settings) or self.work(kind, settings)()
        self.keep(kind, settings, study)
        return study

    def completed(self, kind: str, settings: Settings) -> Settings:
        if check_choice("The analysis", kind, *KINDS) in ("sensitivity", "jackknife"):
            return {}
        replicates = settings.get("replicates")
        return {
            **settings,
            "replicates": self.default_replicates
            if replicates is None
            else int(REPLICATES.check(replicates)),
            "seed": int(SEED.check(settings.get("seed", 1))),
        }

    @property
    def default_replicates(self) -> int:
        return 200 if self.analysis.hooks.is_slow() else 1000

    def work(self, kind: str, settings: Settings) -> Callable[[], Study]:
        """It holds the present inputs, so it may be done on another thread."""
        analysis = self.analysis
        analysis.result  # noqa: B018  Refuses inputs that give no result.
        model = (
            analysis.method.function,
            analysis.method.sampling.for_replicates(analysis.hooks.arguments()),
        )
        if kind == "sensitivity":
            return partial(uncertainty.sensitivity, *model, self.parameters())
        if kind == "jackknife":
            return partial(uncertainty.jackknife, *model, analysis.method.sampling)
        repeats = settings["replicates"], settings["seed"]
        if kind == "bootstrap":
            return partial(uncertainty.bootstrap, *model, analysis.method.sampling, *repeats)
        vary = {name: parse_spread(name, text) for name, text in settings.get("vary", {}).items()}
        joint = pd.DataFrame(settings["joint"]) if settings.get("joint") else None
        if unknown := [
            n for n in [*vary, *settings.get("joint", ())] if n not in self.parameters()
        ]:
            raise InputError(
                f"{listed(unknown)} cannot be varied. Choose from: {', '.join(self.parameters())}."
            )
        return partial(uncertainty.monte_carlo, *model, vary, joint, *repeats)

    def keep(self, kind: str, settings: Settings, study: Study) -> None:
        self.analysis.finished_studies[kind] = settings, study

    def finished(self, kind: str, settings: Settings | None = None) -> Study | None:
        """The study with these settings, or else the entries' own, if it has been done."""
        used, study = self.analysis.finished_studies.get(kind, (None, None))
        wanted = self.analysis.entries.uncertainty.get(kind) if settings is None else settings
        return study if used == wanted else None

    def studies(self) -> list[Study]:
        """Every analysis that belongs to the present inputs; those of a reopened file are run."""
        return [
            self.run(kind, settings) for kind, settings in self.analysis.entries.uncertainty.items()
        ]

    def saved(self) -> dict[str, Any]:
        """The settings, from which reopening repeats the results, and the results for people."""
        saved = {}
        for kind, settings in self.analysis.entries.uncertainty.items():
            study = self.finished(kind)
            columns = {} if study is None else study.summary.to_dict("list")
            saved[kind] = {
                "settings": settings,
                "results": {k: plain(v) for k, v in columns.items()},
            }
        return saved
