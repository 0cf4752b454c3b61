"""Growth: the von Bertalanffy curve, and its parameters from ages, tags or lengths."""

from .age_fit import GrowthCurveFit, growth_fit
from .age_key import AgeComposition, age_length_key
from .age_plots import (
    SeasonalGrowthFit,
    VonBertalanffyPlotFit,
    seasonal_growth,
    von_bertalanffy_plot,
)
from .birth_months import RecruitmentPattern, recruitment_pattern
from .comparison import GrowthComparisonFit, growth_comparison
from .curve import GrowthCurveValues, growth_curve
from .elefan_fit import ElefanFit, elefan
from .gulland_holt_plot import GullandHoltFit, gulland_holt
from .modes import LengthModesFit, length_modes
from .munro_plot import MunroFit, munro
from .powell_wetherall_fit import PowellWetherallFit, powell_wetherall
from .tag_fit import FabensFit, fabens
from .walford import FordWalfordFit, ford_walford

__all__ = [
    "AgeComposition",
    "ElefanFit",
    "FabensFit",
    "FordWalfordFit",
    "GrowthComparisonFit",
    "GrowthCurveFit",
    "GrowthCurveValues",
    "GullandHoltFit",
    "LengthModesFit",
    "MunroFit",
    "PowellWetherallFit",
    "RecruitmentPattern",
    "SeasonalGrowthFit",
    "VonBertalanffyPlotFit",
    "age_length_key",
    "elefan",
    "fabens",
    "ford_walford",
    "growth_comparison",
    "growth_curve",
    "growth_fit",
    "gulland_holt",
    "length_modes",
    "munro",
    "powell_wetherall",
    "recruitment_pattern",
    "seasonal_growth",
    "von_bertalanffy_plot",
]
