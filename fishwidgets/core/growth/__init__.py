"""Growth: the von Bertalanffy curve, and its parameters from ages, tags or lengths."""

from .age_plots import (
    SeasonalGrowthFit,
    VonBertalanffyPlotFit,
    seasonal_growth,
    von_bertalanffy_plot,
)
from .curve import GrowthCurveValues, growth_curve
from .elefan_fit import ElefanFit, elefan
from .nonlinear import FabensFit, GrowthCurveFit, fabens, growth_fit
from .powell_wetherall_fit import PowellWetherallFit, powell_wetherall
from .tag_plots import GullandHoltFit, MunroFit, gulland_holt, munro
from .walford import FordWalfordFit, ford_walford

__all__ = [
    "ElefanFit",
    "FabensFit",
    "FordWalfordFit",
    "GrowthCurveFit",
    "GrowthCurveValues",
    "GullandHoltFit",
    "MunroFit",
    "PowellWetherallFit",
    "SeasonalGrowthFit",
    "VonBertalanffyPlotFit",
    "elefan",
    "fabens",
    "ford_walford",
    "growth_curve",
    "growth_fit",
    "gulland_holt",
    "munro",
    "powell_wetherall",
    "seasonal_growth",
    "von_bertalanffy_plot",
]
