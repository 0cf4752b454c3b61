"""`widget.uncertainty`: the four analyses of uncertainty, for the widget's present inputs."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..core import uncertainty
from ..core.arrays import listed
from ..core.errors import InputError
from ..core.glossary import SEED
from ..core.terms import check_choice
from ..core.uncertainty import CV, Range, Study
from ..core.uncertainty.study import REPLICATES
from ..files.display import plain
from .inputs import Number

if TYPE_CHECKING:
    from .method import MethodWidget

KINDS = {
    "sensitivity": "Sensitivity",
    "jackknife": "Jackknife",
    "bootstrap": "Bootstrap",
    "monte_carlo": "Monte Carlo",
}
Settings = Mapping[str, Any]


def parse_spread(name: str, text: str) -> Range | CV:
    """ "10%" is a CV; "28 to 33" and "28..33" are ranges."""
    try:
        if text.strip().endswith("%"):
            return CV(float(text.strip()[:-1].replace(",", ".")) / 100)
        low, high = re.split(r"to|\.\.|–|(?<=\d)\s*-", text.replace(",", "."), maxsplit=1)
        return Range(float(low), float(high))
    except ValueError:
        raise InputError(
            f"The uncertainty of {name} is {text!r}. Write a range, as 28 to 33, or a CV, as 10%."
        ) from None


class Uncertainty:
    """An analysis that has been run goes into exports and saved files, until an input changes."""

    def __init__(self, widget: "MethodWidget") -> None:
        self._widget = widget
        self._done: dict[str, tuple[Any, Settings, Study]] = {}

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
        widget = self._widget
        return [
            name
            for name, item in widget.active_inputs().items()
            if isinstance(item, Number)
            and not (item.view or item.term.whole or widget.entries[name] is None)
        ]

    def joint_columns(self, draws: pd.DataFrame) -> dict[str, list[float]]:
        """The complete rows of those columns that are stock parameters here."""
        inputs = self._widget.inputs()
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
        return 200 if self._widget.is_slow() else 1000

    def work(self, kind: str, settings: Settings) -> Callable[[], Study]:
        """It holds the present inputs, so it may be done on another thread."""
        widget = self._widget
        widget.result  # noqa: B018  Refuses inputs that give no result.
        model = type(widget).function, widget.sampling.for_replicates(widget.arguments())
        if kind == "sensitivity":
            return partial(uncertainty.sensitivity, *model, self.parameters())
        if kind == "jackknife":
            return partial(uncertainty.jackknife, *model, widget.sampling)
        repeats = settings["replicates"], settings["seed"]
        if kind == "bootstrap":
            return partial(uncertainty.bootstrap, *model, widget.sampling, *repeats)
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
        widget = self._widget
        self._done[kind] = widget.outcome(), settings, study
        widget.enter(
            replace(widget.entries, uncertainty={**widget.entries.uncertainty, kind: settings})
        )

    def finished(self, kind: str, settings: Settings | None = None) -> Study | None:
        """The study for the present inputs and these settings, if it has been done."""
        widget = self._widget
        outcome, used, study = self._done.get(kind, (None, None, None))
        wanted = widget.entries.uncertainty.get(kind) if settings is None else settings
        return (
            study if widget.is_computed and outcome is widget.outcome() and used == wanted else None
        )

    def studies(self) -> list[Study]:
        """Every analysis that belongs to the present inputs; those of a reopened file are run."""
        return [
            self.run(kind, settings) for kind, settings in self._widget.entries.uncertainty.items()
        ]

    def saved(self) -> dict[str, Any]:
        """The settings, from which reopening repeats the results, and the results for people."""
        saved = {}
        for kind, settings in self._widget.entries.uncertainty.items():
            study = self.finished(kind)
            columns = {} if study is None else study.summary.to_dict("list")
            saved[kind] = {
                "settings": settings,
                "results": {k: plain(v) for k, v in columns.items()},
            }
        return saved


def settings_from_saved(saved: Mapping[str, Any]) -> dict[str, Settings]:
    try:
        settings: dict[str, Settings] = {
            check_choice("An analysis", k, *KINDS): dict(v["settings"]) for k, v in saved.items()
        }
        for each in settings.values():
            for name, text in each.get("vary", {}).items():
                parse_spread(name, text)
            pd.DataFrame(each.get("joint", {}), dtype=float)
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError("Its settings for the analyses of uncertainty cannot be read.") from None
    return settings
