"""What both assessments take from other methods: values, and their limits as a CV."""

from collections.abc import Mapping
from typing import Any

from ...analysis.declarations import Changes
from ...core.assessment.model.priors import cv_of_limits

_CV_INPUTS = {"linf": "linf_cv", "k": "k_cv", "m": "m_cv", "l50": "l50_cv"}
# An M that comes with no limits is most likely from an empirical equation.
_CV_WITHOUT_LIMITS = {"m": 0.3}

TAKES = (
    {name: name for name in ("linf", "k", "m", "l50", "l95")}
    | {f"{name}_{end}": cv for name, cv in _CV_INPUTS.items() for end in ("lower", "upper")}
    | {"length_frequency": "data"}
)


def received(takes: Mapping[str, str], values: Mapping[str, Any]) -> Changes:
    changes = {takes[n]: v for n, v in values.items() if takes[n] not in _CV_INPUTS.values()}
    for name, cv_input in _CV_INPUTS.items():
        if name in values:
            cv = cv_of_limits(
                values[name], values.get(f"{name}_lower"), values.get(f"{name}_upper")
            )
            changes[cv_input] = _CV_WITHOUT_LIMITS.get(name) if cv is None else cv
    return changes
