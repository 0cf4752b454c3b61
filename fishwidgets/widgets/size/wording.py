"""Parts of the sentence above the plot, for the methods of size and of growth."""

from ...analysis.method import Method
from ...core import glossary as terms
from ...core.doubt import codes
from ...core.results import Result
from ...core.terms import Term
from ...files.display import readable


def amount(page: Method, value: float | None, term: Term = terms.LENGTH) -> str:
    """A number with its unit, if the data have one."""
    return f"{readable(value)} {page.unit(term)}".strip()


def warns_of(result: Result, *wanted: str) -> bool:
    return not set(wanted).isdisjoint(codes(result.warnings))


def finished(statement: str, result: Result) -> str:
    """A sentence that does not pass over a warning."""
    return f"{statement}, but see the warning." if result.warnings else f"{statement}."


def is_wide(lower: float | None, upper: float | None, times: float) -> bool:
    """Whether limits are missing, or the upper is over so many `times` the lower."""
    return lower is None or upper is None or upper > times * lower
