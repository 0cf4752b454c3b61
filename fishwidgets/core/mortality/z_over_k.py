"""What the methods give that find Z/K from sizes, and Z only if K is known."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from .. import glossary as terms
from ..limits import as_fields
from ..results import Result


@dataclass(frozen=True)
class ZOverK(Result):
    suspects: ClassVar[str] = "the units of the sizes, and that K is per year"

    z: Annotated[float | None, terms.Z]
    z_se: float | None
    z_lower: float | None
    z_upper: float | None
    z_over_k: Annotated[float, terms.Z_OVER_K]
    z_over_k_se: float | None
    z_over_k_lower: float | None
    z_over_k_upper: float | None


def scaled_by_k(
    k: float | None,
    z_over_k: float,
    se: float | None = None,
    lower: float | None = None,
    upper: float | None = None,
) -> dict[str, Any]:
    """The fields of a ZOverK."""
    values = z_over_k, se, lower, upper
    return as_fields("z_over_k", *values) | as_fields("z", *values, times=k)
