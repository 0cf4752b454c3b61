"""Values that follow from those of a stock card, and that some methods take in their place."""

from collections.abc import Callable, Mapping

_FORMULAS: dict[str, tuple[tuple[str, ...], Callable[..., float]]] = {
    "m_over_k": (("m", "k"), lambda m, k: m / k),
    "lc_over_linf": (("lc", "linf"), lambda lc, linf: lc / linf),
    "winf": (("a", "b", "linf"), lambda a, b, linf: a * linf**b),
    "f": (("z", "m"), lambda z, m: z - m),
    "e": (("z", "m"), lambda z, m: 1 - m / z),
}
PARTS = {name: parts for name, (parts, _) in _FORMULAS.items()}


def derived(values: Mapping[str, float]) -> dict[str, float]:
    """All that these values give. There is no F or E where M is above Z."""
    found = {
        name: formula(*(values[part] for part in parts))
        for name, (parts, formula) in _FORMULAS.items()
        if all(part in values for part in parts)
    }
    return {name: value for name, value in found.items() if value >= 0}
