"""Growth: the von Bertalanffy curve, and its parameters from ages, tags or lengths."""

from .age_fit import GrowthCurveFit, growth_fit
from .age_plots import (
    SeasonalGrowthFit,
    VonBertalanffyPlotFit,
    seasonal_growth,
    von_bertalanffy_plot,
)
from .curve import GrowthCurveValues, growth_curve
from .elefan_fit import ElefanFit, elefan
from .gulland_holt_plot import GullandHoltFit, gulland_holt
from .munro_plot import MunroFit, munro
from .powell_wetherall_fit import PowellWetherallFit, powell_wetherall
from .tag_fit import FabensFit, fabens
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
