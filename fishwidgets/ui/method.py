"""MethodWidget: a method's inputs as traits, and a page, around its present analysis."""

import inspect
import os
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Self

import ipywidgets
from traitlets import Bunch

from ..analysis import Analysis
from ..analysis.calculation import changed_inputs
from ..analysis.entries import Entries, Settings
from ..analysis.method import Method, Outcome
from ..analysis.uncertainty import Uncertainty
from ..core.errors import InputError
from ..core.uncertainty import Study
from ..files import saved
from ..plots.mpl import Figure
from .still import Still, still_of

__all__ = ["MethodWidget", "Outcome"]


class MethodWidget(Method, ipywidgets.Box):
    """Base of every method. docs/architecture.md says what a subclass declares.

    `data` is a path, a DataFrame, a saved file or an Analysis; with none, the `example` of that name
    or the first is loaded. Keywords set inputs. `read` has reading options, such as
    {"sheet": "2019"}; those for a further table are written "table_name.sheet".
    """

    analysis: Analysis

    def __init__(
        self,
        data: Any = None,
        *,
        example: str | None = None,
        read: Mapping[str, Any] | None = None,
        **inputs: Any,
    ) -> None:
        # Not with the class, which an analysis with no page needs too.
        from .page import Page

        layout = inputs.pop("layout", {"width": "100%"})
        if not isinstance(data, Analysis):
            first = Analysis(type(self), data, example=example, read=read, **inputs)
        elif issubclass(type(self), data.method):
            first = Analysis.of(type(self), data.entries) if data.method is not type(self) else data
            first = first.replace(read=read, **inputs)
        else:
            raise InputError(f"That is an analysis of {data.method.name}, not of {self.name}.")
        self.lock = threading.RLock()
        self.analysis = first.owned_by(self)
        self.uncertainty = _KeptUncertainty(self)
        self.page: Page = Page(self)
        self._still = Still(self, lambda: self)
        self.page.view.on_push.append(self._still.touch)
        super().__init__(children=[self.page.view], layout=layout)
        try:
            if not (isinstance(data, Analysis) or self.is_slow()):
                self.result  # noqa: B018  Bad arguments are refused here, where they were given.
        except InputError:
            self.close()
            raise

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__init__ is MethodWidget.__init__:
            cls.__signature__ = _signature(cls)
        else:
            cls.__signature__ = None

    @property
    def warnings(self) -> list[str]:
        """The result's warnings, with those about the tables and about an example's values."""
        return self.analysis.warnings

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out, by the method and in reading the tables."""
        return self.analysis.notes

    @property
    def figure(self) -> Figure:
        """The plot, as a matplotlib figure."""
        return self.analysis.figure

    @property
    def script(self) -> str:
        """Python that repeats this analysis with the core function alone."""
        return self.analysis.script

    def save(self, path: str | os.PathLike[str], table: str | None = None) -> None:
        """Write .json (to reopen), .xlsx, .html, .png, .svg, or .csv (`table`, or the estimates)."""
        self.analysis.save(path, table)

    def update(self, **inputs: Any) -> None:
        """Set several inputs, and redraw once."""
        with self.lock:
            self.set_analysis(self.analysis.replace(**inputs))

    def enter(self, entries: Entries) -> None:
        with self.lock:
            self.set_analysis(self.analysis.with_entries(entries))

    def set_analysis(self, analysis: Analysis) -> None:
        """Make `analysis` the present one: the one way in which anything changes."""
        with self.lock:
            before, self.analysis = self.entries, analysis.owned_by(self)
            changed = changed_inputs(before, self.entries)
            self.page.changed(changed)
            for name in changed:
                old, new = before[name], self.entries[name]
                self.notify_change(Bunch(name=name, old=old, new=new, owner=self, type="change"))

    def as_saved(self) -> saved.Analysis:
        return self.analysis.as_saved()

    def computation(self) -> Callable[[], Outcome]:
        return self.analysis.computation()

    def accept(self, outcome: Outcome) -> None:
        self.analysis.accept(outcome)

    @classmethod
    def for_drawing(cls, entries: Entries) -> Self:
        """The same as `Analysis.of(cls, entries).hooks`."""
        return Analysis.of(cls, entries).hooks  # type: ignore[return-value]

    def close(self) -> None:
        if "page" in vars(self):
            self._still.close()
            self.page.close()
            super().close()

    def _ipython_display_(self) -> None:
        self._still.display(self.title)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return super()._repr_mimebundle_(**options) | still_of(self)

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in self.entries.values.items())
        return f"{self.__class__.__name__}({settings})"


class _KeptUncertainty(Uncertainty):
    """A study that is run goes into the widget's exports and saved files, until an input changes."""

    def __init__(self, widget: MethodWidget) -> None:
        self._widget = widget

    @property
    def analysis(self) -> Analysis:
        return self._widget.analysis

    def keep(self, kind: str, settings: Settings, study: Study) -> None:
        super().keep(kind, settings, study)
        entries = self._widget.entries
        self._widget.enter(replace(entries, uncertainty={**entries.uncertainty, kind: settings}))


def _signature(method: type[MethodWidget]) -> inspect.Signature:
    """With the inputs as keywords, so that a notebook completes them."""
    _, *usual, others = inspect.signature(MethodWidget.__init__).parameters.values()
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=item.initial)
        for name, item in method.inputs().items()
        if name not in [parameter.name for parameter in usual]
    ]
    return inspect.Signature([*usual, *keywords, others])
