"""The kinds of input that a method can declare. Each is a trait, and becomes a control."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from traitlets import TraitType

from ..core.errors import InputError
from ..core.terms import Term, check_choice
from ..files.cells import parse_number
from ..files.reading import TableKind

Span = tuple[float, float]
REQUIRED: Any = object()


class Input(TraitType[Any, Any]):
    """Options that every input takes:

    - `default`: its value unless given; None makes it optional. With none it is required.
    - `stock`: it describes the user's stock, so an example's value is flagged beside the user's
      data. True unless there is a default.
    - `follows_data`: it returns to its default when other data are opened.
    - `formerly`: its value in an analysis that was saved before the method had this input.
    - `view`: it changes the plot only, and is not passed to the core function.
    - `more`: its control is under "More settings".
    - `overrides`: while it has a value, that stands in for an estimate, and is marked so.
    - `shown`: a function of the widget; while False, the control is hidden but still counts.
    - `when`: a function of the widget; while False, the input is hidden and not passed on.
    """

    kind = ""
    name: str

    def __init__(
        self,
        term: Term,
        *,
        default: Any = REQUIRED,
        stock: bool | None = None,
        follows_data: bool = False,
        formerly: Any = None,
        view: bool = False,
        more: bool = False,
        overrides: bool = False,
        shown: Callable[[Any], bool] | None = None,
        when: Callable[[Any], bool] | None = None,
    ) -> None:
        self.required = default is REQUIRED
        self.optional = default is None
        self.initial = None if self.required else default
        super().__init__(default_value=self.initial, allow_none=True)
        self.term, self.follows_data, self.view, self.more = term, follows_data, view, more
        self.stock = self.required if stock is None else stock
        self.overrides, self.shown, self.when = overrides, shown, when
        self.formerly = formerly

    def __set_name__(self, owner: type, name: str) -> None:
        self.term = self.term.but(name=name)

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj.entries[self.name]

    def set(self, obj: Any, value: Any) -> None:
        obj.update(**{self.name: value})

    def convert(self, value: Any) -> Any:
        """The trait's value, from a Python value or typed text. The range is not yet checked."""
        blank = value is None or (isinstance(value, str) and value.strip().lower() in ("", "none"))
        if blank and self.optional:
            return None
        return self._convert(value)

    def _convert(self, value: Any) -> Any:
        raise NotImplementedError

    def check(self, value: Any) -> None:
        """Raise InputError if a converted value is out of range."""

    def is_active(self, widget: Any) -> bool:
        return self.when is None or self.when(widget)

    def _number(self, value: Any) -> float:
        if isinstance(value, str):
            if not value.strip():
                raise InputError(f"{self.term.mention} is blank. Enter a number.")
            parsed = parse_number(value.strip())
            readings = (
                {v for v in parsed[:2] if v is not None} if parsed and not parsed.unit else set()
            )
            if len(readings) > 1 and "," in value:
                raise InputError(
                    f"{self.term.mention} is {value!r}, where the comma may mark decimals or "
                    "thousands. Write it with a decimal point, or with no separator."
                )
            if parsed and readings:
                return readings.pop() if parsed.with_point is None else parsed.with_point
        elif np.issubdtype(type(value), np.number) and -1e300 < value < 1e300:
            return float(value)
        raise InputError(f"{self.term.mention} must be a number, but is {str(value)[:40]!r}.")

    def _numbers(self, value: Any) -> tuple[float, ...]:
        if isinstance(value, str):
            text = value.strip().strip("[]()")
            # Commas separate values, unless something else does: "0,1; 0,3".
            marks = r"[;\s]+" if re.search(r";|\d\s+[\d.]", text) else r"[,\s]+"
            value = [part for part in re.split(marks, text) if part]
        elif not isinstance(value, Iterable) or (isinstance(value, np.ndarray) and not value.ndim):
            value = [value.item() if isinstance(value, np.ndarray) else value]
        return tuple(self._number(item) for item in value)


class Number(Input):
    """A slider with a box. `span` is where the slider starts, or a function of the widget."""

    kind = "number"

    def __init__(
        self, term: Term, *, span: Span | Callable[[Any], Span] | None = None, **options: Any
    ) -> None:
        super().__init__(term, **options)
        self.span = span or term.span

    def _convert(self, value: Any) -> Any:
        number = self._number(value)
        return int(number) if self.term.whole and number.is_integer() else number

    def check(self, value: Any) -> None:
        self.term.check(value)


class Numbers(Number):
    """One value, or one for each of `labels(widget)`, which are called `per`: "age", "year".

    The one slider scales them all. With `sliders`, each has a slider of its own.
    """

    kind = "numbers"

    def __init__(
        self,
        term: Term,
        *,
        per: str,
        labels: Callable[[Any], Sequence[str]],
        sliders: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(term, **options)
        self.per, self.labels, self.sliders = per, labels, sliders

    def _convert(self, value: Any) -> Any:
        numbers = self._numbers(value)
        if not numbers:
            raise InputError(f"{self.term.mention} is blank. Enter a number.")
        return numbers[0] if len(numbers) == 1 else numbers

    def check(self, value: Any) -> None:
        """Left to the core function, which can name the age or year of a bad value."""


class Picks(Input):
    """The ages or lengths of the points that are left out. A click on the plot toggles one."""

    kind = "text"

    def __init__(self, help: str, **options: Any) -> None:
        term = Term("", "Left out", help=f"{help} Click a point on the plot to add or remove it.")
        super().__init__(term, default=(), follows_data=True, **options)

    def _convert(self, value: Any) -> Any:
        return () if value is None else tuple(sorted(set(self._numbers(value))))


class Text(Input):
    kind = "text"

    def __init__(self, label: str, help: str, **options: Any) -> None:
        super().__init__(Term("", label, help=help), **options)

    def _convert(self, value: Any) -> Any:
        return str(value).strip()


class Choice(Input):
    """`choices` maps each value to its label. The first is the default unless another is given."""

    kind = "choice"

    def __init__(self, label: str, choices: Mapping[Any, str], help: str, **options: Any) -> None:
        options.setdefault("default", next(iter(choices)))
        super().__init__(Term("", label, help=help), **options)
        self.choices = choices

    def _convert(self, value: Any) -> Any:
        by_text = {str(choice): choice for choice in self.choices}
        return by_text[check_choice(self.name, str(value).strip(), *by_text)]


class Steps(Choice):
    """The step of a long page that is on show, as a row of buttons."""

    kind = "steps"

    def __init__(self, steps: Mapping[str, str], **options: Any) -> None:
        super().__init__(
            "Step", steps, "Each step passes its results to the next.", view=True, **options
        )


class Flag(Input):
    kind = "flag"

    def __init__(self, label: str, help: str, **options: Any) -> None:
        options.setdefault("default", False)
        super().__init__(Term("", label, help=help), **options)

    def _convert(self, value: Any) -> Any:
        text = str(value).strip().lower()
        if text not in ("true", "yes", "1", "false", "no", "0"):
            raise InputError(f"{self.term.mention} is {value!r}, but must be true or false.")
        return text in ("true", "yes", "1")


class TableInput(Input):
    """A table, read by `table_kind`. `meaning` says what its numbers are.

    `selects` are the values that other inputs take when this table is given, so that it is used.
    `template` names the dataset to download as a template, if no example fills this table.
    """

    kind = "table"

    def __init__(
        self,
        table_kind: TableKind,
        label: str,
        meaning: str,
        *,
        selects: Mapping[str, Any] | None = None,
        template: str = "",
        **options: Any,
    ) -> None:
        super().__init__(Term("", label, help=meaning), **options)
        self.table_kind, self.selects, self.template = table_kind, selects or {}, template
