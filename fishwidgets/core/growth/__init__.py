"""Growth: the von Bertalanffy curve, and its parameters from ages, tags or lengths."""

from .age_plots import (
    SeasonalGrowthFit,
    VonBertalanffyPlotFit,
    seasonal_growth,
    von_bertalanffy_plot,
)
from .curve import GrowthCurveValues, growth_curve
from .nonlinear import FabensFit, GrowthCurveFit, fabens, growth_fit
from .tag_plots import GullandHoltFit, MunroFit, gulland_holt, munro
from .walford import FordWalfordFit, ford_walford

__all__ = [
    "FabensFit",
    "FordWalfordFit",
    "GrowthCurveFit",
    "GrowthCurveValues",
    "GullandHoltFit",
    "MunroFit",
    "SeasonalGrowthFit",
    "VonBertalanffyPlotFit",
    "fabens",
    "ford_walford",
    "growth_curve",
    "growth_fit",
    "gulland_holt",
    "munro",
    "seasonal_growth",
    "von_bertalanffy_plot",
]
