"""Columns of names, such as stages or boats, and regressions on them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array

from .arrays import Floats, floats

Codes = NDArray[np.intp]
_ABSENT = ("", "na", "n/a", "nan", "-", "?")


class Categories(NamedTuple):
    """Each row's place among the `levels`, or -1 if it is blank."""

    codes: Codes
    levels: list[str]

    def among(self, rows: NDArray[np.bool_]) -> "Categories":
        present, codes = np.unique(self.codes[rows], return_inverse=True)
        return Categories(codes, [self.levels[i] for i in present])


def spelling(value: object) -> str:
    """The same for "Ripe" and "ripe ", and for 3, 3.0 and "3"."""
    return _written(value).casefold()


def _written(value: object) -> str:
    return re.sub(r"^(\d+)\.0+$", r"\1", " ".join(str(value).split()))


def as_names(given: object) -> tuple[str, ...]:
    """From a list, or from text with commas between the names."""
    if given is None:
        return ()
    if isinstance(given, str):
        given = re.split(r"[,;|]", given.strip().removeprefix("[").removesuffix("]"))
        given = [part.strip().strip("'\"") for part in given]
    names = map(_written, given if isinstance(given, Iterable) else [given])
    return tuple(dict.fromkeys(name for name in names if name))


def categories(cells: pd.Series) -> Categories:
    """Numbers come first, in their order, and then names in that of the alphabet."""
    codes, values = pd.factorize(cells)
    written = {spelling(value): _written(value) for value in list(values)[::-1]}
    order = sorted(
        (name for name in written if name not in _ABSENT),
        key=lambda name: (int(name) if name.isdecimal() else np.inf, name),
    )
    place = {name: i for i, name in enumerate(order)}
    # A blank has the code -1, and so takes the last entry.
    recoded = np.array([*(place.get(spelling(value), -1) for value in values), -1])
    return Categories(recoded[codes], [written[name] for name in order])


class FactorDesign:
    """A sparse design with a column for each level, less the first of every factor but the first.

    `columns` has the range of columns of each factor.
    """

    def __init__(self, codes: Sequence[Codes], sizes: Sequence[int]) -> None:
        self.columns = [range(sizes[0])]
        for size in sizes[1:]:
            start = self.columns[-1].stop
            self.columns.append(range(start, start + size - 1))
        self.size = self.columns[-1].stop
        # A base level points to one column past the last, which is then dropped.
        self._places = [codes[0]] + [
            np.where(code == 0, self.size, columns.start + code - 1)
            for code, columns in zip(codes[1:], self.columns[1:], strict=True)
        ]
        rows = np.tile(np.arange(len(codes[0])), len(codes))
        entries = np.ones(len(rows)), (rows, np.concatenate(self._places))
        self.matrix = csr_array(entries, shape=(len(codes[0]), self.size + 1))[:, :-1]

    def cross_product(self, weights: Floats) -> Floats:
        """X′WX."""
        side = self.size + 1
        sums = np.zeros(side * side)
        for first in self._places:
            for second in self._places:
                sums += np.bincount(first * side + second, weights, side * side)
        return sums.reshape(side, side)[:-1, :-1]

    def variances(self, covariance: Floats) -> Floats:
        """The variance of each row's prediction."""
        padded = np.pad(covariance, (0, 1))
        return floats(sum(padded[a, b] for a in self._places for b in self._places))

    def marginal(self) -> Floats:
        """A row for each level of the first factor, averaged equally over those of the others."""
        rows = np.eye(len(self.columns[0]), self.size)
        for columns in self.columns[1:]:
            rows[:, columns.start : columns.stop] = 1 / (len(columns) + 1)
        return rows
