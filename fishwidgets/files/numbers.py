"""Deciding, for a whole column, whether "1,823" and "1.823" have thousands or decimals."""

from collections.abc import Mapping

from .cells import Number
from .reading import Reading

_CHOICES = {"point": "Point: 1,823 is thousands", "comma": "Comma: 1,823 is a decimal"}


def evident_marks(numbers: Mapping[str, Number]) -> dict[str, str]:
    """The decimal marks that some cell proves, each with such a cell."""
    marks = {}
    for text, number in numbers.items():
        if number.with_comma is None:
            marks["point"] = text
        elif number.with_point is None:
            marks["comma"] = text
    return marks


def decimal_mark(
    reading: Reading, numbers: Mapping[str, Number], elsewhere: set[str], place: str, counts: bool
) -> str:
    """ "point" or "comma". `elsewhere` has the marks that other columns prove."""
    doubtful = [
        text
        for text, (point, comma, _) in numbers.items()
        if point is not None and comma is not None and point != comma
    ]
    if not doubtful:
        return "point"
    if chosen := reading.setting("decimal", "Decimal mark", _CHOICES):
        return chosen
    if len(evident := set(evident_marks(numbers)) or elsewhere) == 1:
        return next(iter(evident))

    example = doubtful[0]
    plain = [
        n.with_point for n in numbers.values() if n.with_point == n.with_comma and n.with_point
    ]
    # Beside 950 the cell 1,823 is hardly a decimal; beside an ungrouped 2500 it may be anything.
    like_thousands = bool(plain) and (counts or max(plain) >= 100) and max(plain) < 1000
    with_commas = ["," in text for text in doubtful]
    if not evident and all(with_commas) and like_thousands:
        decision = f"In {place}, the comma in {example} was read as thousands."
        if counts:
            reading.notes.append(decision)
        else:
            reading.assume(decision, "decimal")
        return "point"
    if not evident and not any(with_commas):
        grouping_is_likely = like_thousands or reading.sheet.delimiter == "semicolon"
        if not grouping_is_likely:
            return "point"
    raise reading.ask(
        "decimal", f"In {place}, {example} may have a decimal mark or a thousands separator."
    )
