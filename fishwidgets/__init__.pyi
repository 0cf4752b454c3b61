# Written by `python -m tools.stubs`. Do not edit.
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import analysis as analysis
from . import app as app
from . import core as core
from . import datasets as datasets
from . import files as files
from . import plots as plots
from . import ui as ui
from . import widgets as widgets
from .analysis import Analysis as Analysis
from .analysis import register as register
from .analysis.project import Project as Project
from .analysis.project.practice import practice as practice
from .app.workbench import Workbench as Workbench
from .core import InputError as InputError
from .core.abundance.depletion import LeslieFit as _core_LeslieFit
from .core.abundance.equal_passes import RemovalEstimate as _core_RemovalEstimate
from .core.abundance.mark_recapture import PetersenEstimate as _core_PetersenEstimate
from .core.abundance.repeated_marking import SchnabelEstimate as _core_SchnabelEstimate
from .core.abundance.standardised_index import StandardisedIndex as _core_StandardisedIndex
from .core.abundance.survey import StandingStock as _core_StandingStock
from .core.advice.catch_rule_result import AdvisedCatch as _core_AdvisedCatch
from .core.advice.strategy_result import RuleTrial as _core_RuleTrial
from .core.assessment.indicators import LengthIndicators as _core_LengthIndicators
from .core.assessment.model.result import LengthModelFit as _core_LengthModelFit
from .core.assessment.result import StockAssessment as _core_StockAssessment
from .core.cohorts.assessed_stock import AssessedStock as _core_AssessedStock
from .core.cohorts.doubleday import SolvedCohort as _core_SolvedCohort
from .core.cohorts.length_structured import LengthCohort as _core_LengthCohort
from .core.cohorts.projected_stock import ProjectedStock as _core_ProjectedStock
from .core.cohorts.virtual_population import VirtualPopulation as _core_VirtualPopulation
from .core.growth.age_fit import GrowthCurveFit as _core_GrowthCurveFit
from .core.growth.age_key import AgeComposition as _core_AgeComposition
from .core.growth.age_plots import SeasonalGrowthFit as _core_SeasonalGrowthFit
from .core.growth.age_plots import VonBertalanffyPlotFit as _core_VonBertalanffyPlotFit
from .core.growth.birth_months import RecruitmentPattern as _core_RecruitmentPattern
from .core.growth.comparison import GrowthComparisonFit as _core_GrowthComparisonFit
from .core.growth.curve import GrowthCurveValues as _core_GrowthCurveValues
from .core.growth.elefan_fit import ElefanFit as _core_ElefanFit
from .core.growth.gulland_holt_plot import GullandHoltFit as _core_GullandHoltFit
from .core.growth.modes import LengthModesFit as _core_LengthModesFit
from .core.growth.munro_plot import MunroFit as _core_MunroFit
from .core.growth.powell_wetherall_fit import PowellWetherallFit as _core_PowellWetherallFit
from .core.growth.tag_fit import FabensFit as _core_FabensFit
from .core.growth.walford import FordWalfordFit as _core_FordWalfordFit
from .core.lobster.policy import PolicyComparison as _core_PolicyComparison
from .core.lobster.sweep import CullSizeSweep as _core_CullSizeSweep
from .core.mortality.age_based import CatchCurveFit as _core_CatchCurveFit
from .core.mortality.cumulative import CumulativeCatchCurveFit as _core_CumulativeCatchCurveFit
from .core.mortality.effort import EffortMortalityFit as _core_EffortMortalityFit
from .core.mortality.empirical import NaturalMortalityEstimate as _core_NaturalMortalityEstimate
from .core.mortality.length_converted import LengthCatchCurveFit as _core_LengthCatchCurveFit
from .core.mortality.length_trend import MeanLengthTrendFit as _core_MeanLengthTrendFit
from .core.mortality.longevity import MaximumAgeEstimate as _core_MaximumAgeEstimate
from .core.mortality.mean_size import MeanSizeEstimate as _core_MeanSizeEstimate
from .core.mortality.pseudo import PseudoCatchCurveFit as _core_PseudoCatchCurveFit
from .core.mortality.tagging import TagReturnsFit as _core_TagReturnsFit
from .core.mortality.two_mean_lengths import EbertEstimate as _core_EbertEstimate
from .core.multispecies.dynamics import Trajectories as _core_Trajectories
from .core.multispecies.food_web import FoodWeb as _core_FoodWeb
from .core.multispecies.joint_yield import JointYield as _core_JointYield
from .core.production.catch_only_fit import CatchOnlyFit as _core_CatchOnlyFit
from .core.production.dynamic import BiomassDynamicFit as _core_BiomassDynamicFit
from .core.production.equilibrium import SurplusYieldFit as _core_SurplusYieldFit
from .core.production.logistic import LogisticGrowthFit as _core_LogisticGrowthFit
from .core.production.potential import PotentialYields as _core_PotentialYields
from .core.production.recruitment import StockRecruitmentFit as _core_StockRecruitmentFit
from .core.production.schnute_regression import SchnuteFit as _core_SchnuteFit
from .core.production.state_space_result import StateSpaceFit as _core_StateSpaceFit
from .core.production.total_mortality import CsirkeCaddyFit as _core_CsirkeCaddyFit
from .core.size.allometry import LengthWeightFit as _core_LengthWeightFit
from .core.size.gillnet import GillnetFit as _core_GillnetFit
from .core.size.gillnet_shares import GillnetSelectFit as _core_GillnetSelectFit
from .core.size.maturity_ogive import MaturityFit as _core_MaturityFit
from .core.size.samples import LengthSummary as _core_LengthSummary
from .core.size.trawl import TrawlFit as _core_TrawlFit
from .core.yields.beverton_holt import YieldCurve as _core_YieldCurve
from .core.yields.by_age import AgeYieldCurve as _core_AgeYieldCurve
from .core.yields.length_based_spr import LbsprFit as _core_LbsprFit
from .core.yields.mixed_result import MixedYield as _core_MixedYield
from .core.yields.relative import RelativeYieldCurve as _core_RelativeYieldCurve
from .ui import MethodWidget as MethodWidget
from .widgets.abundance.cpue_standardisation import CpueStandardisation as _CpueStandardisation
from .widgets.abundance.leslie import Leslie as _Leslie
from .widgets.abundance.petersen import Petersen as _Petersen
from .widgets.abundance.removal import Removal as _Removal
from .widgets.abundance.schnabel import Schnabel as _Schnabel
from .widgets.abundance.swept_area import SweptArea as _SweptArea
from .widgets.advice.catch_advice import CatchAdvice as _CatchAdvice
from .widgets.advice.harvest_rule import HarvestRule as _HarvestRule
from .widgets.assessment.assessment import Assessment as _Assessment
from .widgets.assessment.length_indicators import LengthIndicators as _LengthIndicators
from .widgets.assessment.length_model import LengthModel as _LengthModel
from .widgets.cohorts.catch_at_age import CatchAtAge as _CatchAtAge
from .widgets.cohorts.catch_equation import CatchEquation as _CatchEquation
from .widgets.cohorts.length_vpa import LengthVpa as _LengthVpa
from .widgets.cohorts.projection import Projection as _Projection
from .widgets.cohorts.vpa import Vpa as _Vpa
from .widgets.growth.age_length_key import AgeLengthKey as _AgeLengthKey
from .widgets.growth.elefan import Elefan as _Elefan
from .widgets.growth.fabens import Fabens as _Fabens
from .widgets.growth.ford_walford import FordWalford as _FordWalford
from .widgets.growth.growth_comparison import GrowthComparison as _GrowthComparison
from .widgets.growth.growth_curve import GrowthCurve as _GrowthCurve
from .widgets.growth.growth_fit import GrowthFit as _GrowthFit
from .widgets.growth.gulland_holt import GullandHolt as _GullandHolt
from .widgets.growth.length_modes import LengthModes as _LengthModes
from .widgets.growth.munro import Munro as _Munro
from .widgets.growth.powell_wetherall import PowellWetherall as _PowellWetherall
from .widgets.growth.recruitment_pattern import RecruitmentPattern as _RecruitmentPattern
from .widgets.growth.seasonal_growth import SeasonalGrowth as _SeasonalGrowth
from .widgets.growth.von_bertalanffy_plot import VonBertalanffyPlot as _VonBertalanffyPlot
from .widgets.lobster.lobster import Lobster as _Lobster
from .widgets.lobster.lobster_cull_size import LobsterCullSize as _LobsterCullSize
from .widgets.mortality.catch_curve import CatchCurve as _CatchCurve
from .widgets.mortality.cumulative_catch_curve import CumulativeCatchCurve as _CumulativeCatchCurve
from .widgets.mortality.ebert import Ebert as _Ebert
from .widgets.mortality.effort_mortality import EffortMortality as _EffortMortality
from .widgets.mortality.length_catch_curve import LengthCatchCurve as _LengthCatchCurve
from .widgets.mortality.maximum_age import MaximumAge as _MaximumAge
from .widgets.mortality.mean_length_trend import MeanLengthTrend as _MeanLengthTrend
from .widgets.mortality.mean_size_mortality import MeanSizeMortality as _MeanSizeMortality
from .widgets.mortality.natural_mortality import NaturalMortality as _NaturalMortality
from .widgets.mortality.pseudo_catch_curve import PseudoCatchCurve as _PseudoCatchCurve
from .widgets.mortality.tag_returns import TagReturns as _TagReturns
from .widgets.multispecies.box_model import BoxModel as _BoxModel
from .widgets.multispecies.predator_prey import PredatorPrey as _PredatorPrey
from .widgets.multispecies.two_species_yield import TwoSpeciesYield as _TwoSpeciesYield
from .widgets.production.biomass_dynamic import BiomassDynamic as _BiomassDynamic
from .widgets.production.catch_only import CatchOnly as _CatchOnly
from .widgets.production.csirke_caddy import CsirkeCaddy as _CsirkeCaddy
from .widgets.production.logistic_growth import LogisticGrowth as _LogisticGrowth
from .widgets.production.potential_yield import PotentialYield as _PotentialYield
from .widgets.production.schnute import Schnute as _Schnute
from .widgets.production.state_space_production import StateSpaceProduction as _StateSpaceProduction
from .widgets.production.stock_recruitment import StockRecruitment as _StockRecruitment
from .widgets.production.surplus_yield import SurplusYield as _SurplusYield
from .widgets.size.gillnet_select import GillnetSelect as _GillnetSelect
from .widgets.size.gillnet_selection import GillnetSelection as _GillnetSelection
from .widgets.size.length_frequency import LengthFrequency as _LengthFrequency
from .widgets.size.length_weight import LengthWeight as _LengthWeight
from .widgets.size.maturity import Maturity as _Maturity
from .widgets.size.trawl_selection import TrawlSelection as _TrawlSelection
from .widgets.yields.age_yield import AgeYield as _AgeYield
from .widgets.yields.length_based_spr import Lbspr as _Lbspr
from .widgets.yields.relative_yield import RelativeYield as _RelativeYield
from .widgets.yields.thompson_bell import ThompsonBell as _ThompsonBell
from .widgets.yields.yield_per_recruit import YieldPerRecruit as _YieldPerRecruit

__version__: str

class LengthWeight(_LengthWeight):
    """Weight from length, the test of b = 3, and the condition factor."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        fit: Literal["log", "nonlinear", "isometric"] = ...,
        at_length: float | str | None = ...,
        at_weight: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        scale: Literal["linear", "log"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthWeightFit: ...

class LengthFrequency(_LengthFrequency):
    """Pool and rate samples, and raise them to the catch."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        merge: float | str = ...,
        pooling: Literal["raw", "percent", "square_root", "catch"] = ...,
        total_catch: float | str | None = ...,
        sample_catch: float | str | Iterable[float] | None = ...,
        catch_unit: Literal["kg", "t", "g", "fish"] = ...,
        a: float | str | None = ...,
        b: float | str | None = ...,
        months: float | str | None = ...,
        mean_error: Literal["samples", "fish"] = ...,
        first_length: float | str | None = ...,
        last_length: float | str | None = ...,
        class_weight: Literal["limits", "integral", "midpoint"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthSummary: ...

class Maturity(_Maturity):
    """The length or age at which half the fish are mature."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        against: Literal["length", "age"] = ...,
        mature_stages: str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MaturityFit: ...

class TrawlSelection(_TrawlSelection):
    """The length at first capture of a trawl."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        method: Literal["auto", "robust", "binomial", "logit", "summed"] = ...,
        mesh: float | str | None = ...,
        new_mesh: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_TrawlFit: ...

class GillnetSelect(_GillnetSelect):
    """Selection curves from the catches of two or more meshes, fitted together."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        form: Literal["lognormal", "normal_location", "normal_scale", "gamma"] = ...,
        power: Literal["equal", "mesh"] = ...,
        excluded: Iterable[float] | str = ...,
        excluded_meshes: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GillnetSelectFit: ...

class GillnetSelection(_GillnetSelection):
    """Curves from two meshes, and a corrected sample."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        sample: Any = ...,
        mesh_a: float | str = ...,
        mesh_b: float | str = ...,
        form: Literal["normal", "log", "lognormal"] = ...,
        method: Literal["auto", "binomial", "regression"] = ...,
        excluded: Iterable[float] | str = ...,
        net: Literal["a", "b", "both"] = ...,
        plot: Literal["curves", "corrected"] = ...,
        least_probability: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GillnetFit: ...

class GrowthFit(_GrowthFit):
    """How large fish grow and how fast, from aged fish, by least squares."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        model: Literal["von_bertalanffy", "gompertz", "logistic"] = ...,
        t0: float | str | None = ...,
        first_age: float | str | None = ...,
        last_age: float | str | None = ...,
        weighted: bool = ...,
        excluded: Iterable[float] | str = ...,
        standard_errors: Literal["auto", "classical", "robust"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GrowthCurveFit: ...

class GrowthComparison(_GrowthComparison):
    """Whether sexes or sites grow alike, and which curve suits them."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        fit_shown: Literal["von_bertalanffy", "linf", "k", "t0", "all", "gompertz", "logistic"] = ...,
        t0: float | str | None = ...,
        reported: str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GrowthComparisonFit: ...

class AgeLengthKey(_AgeLengthKey):
    """Numbers at age from many measured fish, some of them aged."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        sample: Any = ...,
        gaps: Literal["nearest", "drop"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_AgeComposition: ...

class GrowthCurve(_GrowthCurve):
    """Sizes, ages and growth rates from known growth parameters."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        k: float | str = ...,
        t0: float | str = ...,
        winf: float | str | None = ...,
        age: float | str | None = ...,
        length: float | str | None = ...,
        weight: float | str | None = ...,
        linf_2: float | str | None = ...,
        k_2: float | str | None = ...,
        t0_2: float | str | None = ...,
        surface_factor_2: float | str | None = ...,
        surface_factor: float | str = ...,
        b: float | str = ...,
        weight_rate: Literal["pauly", "length"] = ...,
        amplitude: float | str = ...,
        summer_point: float | str = ...,
        lmax: float | str | None = ...,
        wmax: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GrowthCurveValues: ...

class VonBertalanffyPlot(_VonBertalanffyPlot):
    """K and t₀ from sizes at age, for a trial L∞."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        linf: float | str | None = ...,
        winf: float | str | None = ...,
        weighted: bool = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_VonBertalanffyPlotFit: ...

class FordWalford(_FordWalford):
    """L∞ and K from each size plotted against the one before."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        regression: Literal["gm", "ols"] = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_FordWalfordFit: ...

class SeasonalGrowth(_SeasonalGrowth):
    """A growth curve that speeds up in summer and slows in winter."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_SeasonalGrowthFit: ...

class GullandHolt(_GullandHolt):
    """L∞ and K from the growth rates of tagged fish."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        linf: float | str | None = ...,
        winf: float | str | None = ...,
        with_temperature: bool = ...,
        temperature_mean: float | str | None = ...,
        temperature_summer: float | str | None = ...,
        temperature_winter: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_GullandHoltFit: ...

class Munro(_Munro):
    """K of each tagged fish, and the L∞ at which they agree best."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        linf: float | str | None = ...,
        winf: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MunroFit: ...

class Fabens(_Fabens):
    """L∞ and K from tagged fish, by nonlinear least squares."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        size: Literal["length", "weight"] = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        excluded: Iterable[float] | str = ...,
        standard_errors: Literal["auto", "classical", "robust"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_FabensFit: ...

class PowellWetherall(_PowellWetherall):
    """L∞ and Z/K from the right-hand side of a length-frequency sample."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        first_length: float | str | None = ...,
        last_length: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        weighting: Literal["auto", "fish_squared", "fish", "none"] = ...,
        limits: Literal["resampled", "regression"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_PowellWetherallFit: ...

class Elefan(_Elefan):
    """Growth from the modes of length samples taken through the year."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        search: Literal["none", "grid"] = ...,
        linf: float | str = ...,
        k: float | str = ...,
        t_anchor: float | str | None = ...,
        amplitude: float | str = ...,
        summer_point: float | str = ...,
        seasonal: bool = ...,
        resamples: Literal[0, 20, 50, 100, 200, 500, 1000] = ...,
        window: Literal[3, 5, 7, 9, 11, 13, 15, 17, 19, 21] = ...,
        regroup: float | str = ...,
        bars: Literal["restructured", "raw"] = ...,
        scan: Literal["none", "k", "surface"] = ...,
        linf_min: float | str | None = ...,
        linf_max: float | str | None = ...,
        k_min: float | str = ...,
        k_max: float | str = ...,
        max_age: float | str | None = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_ElefanFit: ...

class LengthModes(_LengthModes):
    """Age groups in length samples, by Bhattacharya or NORMSEP."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        step: Literal["fit", "peel", "link"] = ...,
        sample: float | str = ...,
        tool: Literal["click", "drag"] = ...,
        modes: float | str | None = ...,
        spread: Literal["constant_cv", "equal", "free"] = ...,
        line_from: float | str | None = ...,
        line_to: float | str | None = ...,
        means: Iterable[float] | str = ...,
        starts: Iterable[float] | str | None = ...,
        peeled: Iterable[float] | str | None = ...,
        links: Iterable[float] | str | None = ...,
        held: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthModesFit: ...

class RecruitmentPattern(_RecruitmentPattern):
    """When in the year young fish arise, from lengths and growth."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        k: float | str = ...,
        t0: float | str = ...,
        pooling: Literal["percent", "raw"] = ...,
        projection: Literal["interval", "midpoint"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_RecruitmentPattern: ...

class CatchCurve(_CatchCurve):
    """Total mortality from the decline of numbers with age."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        first_age: float | str | None = ...,
        last_age: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        estimator: Literal["auto", "regression", "poisson", "chapman_robson"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_CatchCurveFit: ...

class LengthCatchCurve(_LengthCatchCurve):
    """Total mortality from the decline of numbers with length."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        k: float | str = ...,
        m: float | str | None = ...,
        first_length: float | str | None = ...,
        last_length: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        equation: Literal["auto", "poisson", "pauly", "sparre"] = ...,
        ogive_anchor: Literal["observed", "fitted"] = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthCatchCurveFit: ...

class CumulativeCatchCurve(_CumulativeCatchCurve):
    """Z or Z/K from the numbers of fish above each length."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        k: float | str | None = ...,
        first_length: float | str | None = ...,
        last_length: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        equation: Literal["auto", "poisson", "jones", "sparre"] = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_CumulativeCatchCurveFit: ...

class PseudoCatchCurve(_PseudoCatchCurve):
    """Total mortality of fish that move deeper as they grow."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        winf: float | str = ...,
        k: float | str = ...,
        b: float | str = ...,
        first_depth: float | str | None = ...,
        last_depth: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        sizes: Literal["observed", "line"] = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_PseudoCatchCurveFit: ...

class MeanSizeMortality(_MeanSizeMortality):
    """Z or Z/K from the mean length or mean weight of the catch."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        winf: float | str = ...,
        k: float | str | None = ...,
        l_prime: float | str | None = ...,
        lc: float | str = ...,
        mean_length: float | str | None = ...,
        mean_weight: float | str = ...,
        age_first_capture: float | str = ...,
        t0: float | str = ...,
        wc: float | str = ...,
        equation: Literal["mean_length", "powell", "overall_length", "mean_weight", "overall_weight"] = ...,
        l_prime_rule: Literal["catch_curve", "mode"] = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MeanSizeEstimate: ...

class MeanLengthTrend(_MeanLengthTrend):
    """Total mortality, and when it changed, from yearly mean lengths."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        k: float | str = ...,
        l_prime: float | str = ...,
        changes: float | str = ...,
        change_year: float | str | None = ...,
        previous_change: float | str | None = ...,
        earliest_change: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MeanLengthTrendFit: ...

class MaximumAge(_MaximumAge):
    """A first guess at total mortality from the oldest fish."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        age_max: float | str = ...,
        sample_size: float | str | None = ...,
        age_first_capture: float | str = ...,
        coefficients: Literal["table", "exact"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MaximumAgeEstimate: ...

class Ebert(_Ebert):
    """Z and K from two mean lengths within one year."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        length_recruit: float | str = ...,
        l1: float | str = ...,
        l2: float | str = ...,
        t1: float | str = ...,
        t2: float | str = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_EbertEstimate: ...

class EffortMortality(_EffortMortality):
    """Natural mortality and catchability from Z at different efforts."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        known_m: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        z_from: Literal["table", "mean_length"] = ...,
        linf: float | str = ...,
        k: float | str = ...,
        l_prime: float | str = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_EffortMortalityFit: ...

class TagReturns(_TagReturns):
    """Z, F and M from the returns of one release of tagged fish."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        released: float | str = ...,
        periods_per_year: float | str | None = ...,
        reporting_rate: float | str = ...,
        first_period: float | str | None = ...,
        last_period: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        estimator: Literal["auto", "regression", "poisson"] = ...,
        release_period: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_TagReturnsFit: ...

class NaturalMortality(_NaturalMortality):
    """Natural mortality from growth, temperature and longevity."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str | None = ...,
        length_unit: Literal["cm", "mm"] = ...,
        k: float | str | None = ...,
        temperature: float | str | None = ...,
        z: float | str | None = ...,
        age_max: float | str | None = ...,
        estimator: Literal["pauly_length", "pauly_weight", "then_growth", "then_longevity", "hoenig", "rikhter_efanov", "lorenzen"] = ...,
        winf: float | str | None = ...,
        age_maturity: float | str | None = ...,
        weight: float | str | None = ...,
        schooling: bool = ...,
        coefficients: Literal["book", "alternative"] = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_NaturalMortalityEstimate: ...

class Petersen(_Petersen):
    """The number of fish, from the share of a sample that carries tags."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        tagged: float | str = ...,
        caught: float | str = ...,
        recaptured: float | str = ...,
        estimator: Literal["petersen", "bailey", "chapman", "inverse"] = ...,
        variance: Literal["seber", "book"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_PetersenEstimate: ...

class Schnabel(_Schnabel):
    """The size of a closed stock, from repeated marking and recapture."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        estimator: Literal["chapman", "schnabel", "schumacher"] = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_SchnabelEstimate: ...

class Removal(_Removal):
    """The number of fish in a closed stretch, from passes of equal effort."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        estimator: Literal["carle_strub", "zippin"] = ...,
        trial_pass: float | str = ...,
        trial_catch: float | str | None = ...,
        limits: Literal["likelihood", "symmetric"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_RemovalEstimate: ...

class Leslie(_Leslie):
    """The initial stock, from the fall in catch rate as it is fished down."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        cumulative: Literal["before", "middle"] = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LeslieFit: ...

class SweptArea(_SweptArea):
    """Biomass and F from a trawl survey, or from the annual catch."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        source: Literal["survey", "catch_and_f", "catch_and_biomass"] = ...,
        speed: float | str = ...,
        headrope: float | str = ...,
        spread: float | str = ...,
        retained: float | str = ...,
        annual_swept: float | str | None = ...,
        annual_catch: float | str | None = ...,
        f: float | str = ...,
        biomass: float | str = ...,
        limits: Literal["log", "symmetric"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_StandingStock: ...

class CpueStandardisation(_CpueStandardisation):
    """A yearly index of abundance from trips, allowing for boat or season."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        factors: str = ...,
        model: Literal["delta_lognormal", "lognormal"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_StandardisedIndex: ...

class CatchEquation(_CatchEquation):
    """F and numbers down one cohort, found by iteration."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        terminal_f: float | str = ...,
        m: float | str | Iterable[float] = ...,
        fishing_complete: bool = ...,
        shown: float | str | None = ...,
        first_guess: float | str = ...,
        second_guess: float | str = ...,
        stop_on: Literal["ratio", "root"] = ...,
        plot: Literal["iteration", "several_m"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_SolvedCohort: ...

class Vpa(_Vpa):
    """Past numbers and F, worked back from catch at age."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        m_table: Any = ...,
        weight_table: Any = ...,
        maturity_table: Any = ...,
        m: float | str | Iterable[float] = ...,
        terminal_f: float | str | Iterable[float] = ...,
        oldest_f: float | str | Iterable[float] | None = ...,
        solver: Literal["exact", "pope"] = ...,
        fishing_complete: bool = ...,
        weights: float | str | Iterable[float] | None = ...,
        maturity: float | str | Iterable[float] | None = ...,
        fbar_first_age: float | str | None = ...,
        fbar_last_age: float | str | None = ...,
        plot: Literal["totals", "at_age"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_VirtualPopulation: ...

class CatchAtAge(_CatchAtAge):
    """Spawners, F and recruits, tuned to surveys."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        survey: Any = ...,
        m_table: Any = ...,
        weight_table: Any = ...,
        maturity_table: Any = ...,
        m: float | str | Iterable[float] | None = ...,
        flat_age: float | str | None = ...,
        first_year: float | str | None = ...,
        plus_group: bool = ...,
        plot: Literal["stock", "residuals"] = ...,
        fbar_first_age: float | str | None = ...,
        fbar_last_age: float | str | None = ...,
        spawning_time: float | str = ...,
        peels: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_AssessedStock: ...

class LengthVpa(_LengthVpa):
    """Numbers and F by length, worked back from the catch at length."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        terminal_f: float | str = ...,
        terminal_e: float | str = ...,
        linf: float | str = ...,
        k: float | str = ...,
        m: float | str = ...,
        solver: Literal["exact", "jones"] = ...,
        plus_length: float | str | None = ...,
        a: float | str | None = ...,
        b: float | str | None = ...,
        m_over_k: float | str | None = ...,
        surface_factor: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthCohort: ...

class Projection(_Projection):
    """The stock and its catches in the years ahead, under F or a quota."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        f: float | str | Iterable[float] | None = ...,
        quota: float | str | Iterable[float] | None = ...,
        quota_years: str = ...,
        recruitment: float | str | Iterable[float] = ...,
        recruitment_is: Literal["median", "mean"] = ...,
        recruit_alpha: float | str = ...,
        recruit_beta: float | str = ...,
        sd_log_recruitment: float | str | Iterable[float] = ...,
        biomass_limit: float | str | None = ...,
        other_f: float | str | Iterable[float] | None = ...,
        plot: Literal["stock", "risk"] = ...,
        other_quota: float | str | Iterable[float] | None = ...,
        other_quota_years: str = ...,
        recruit_curve: Literal["constant", "beverton_holt", "ricker"] = ...,
        spawning_time: float | str = ...,
        years: float | str = ...,
        first_year: float | str | None = ...,
        m: float | str | Iterable[float] | None = ...,
        first_catch_known: bool = ...,
        plus_group: bool = ...,
        max_f: float | str = ...,
        runs: float | str = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_ProjectedStock: ...

class YieldPerRecruit(_YieldPerRecruit):
    """Beverton and Holt's yield against F and age at first capture."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        age_at_capture: float | str = ...,
        f: float | str | None = ...,
        m: float | str = ...,
        winf: float | str = ...,
        k: float | str = ...,
        t0: float | str = ...,
        age_at_recruitment: float | str | None = ...,
        plot: Literal["curves", "isopleths"] = ...,
        last_age: float | str | None = ...,
        share_age: float | str | None = ...,
        b: float | str = ...,
        surface_factor: float | str = ...,
        weight_rate: Literal["book", "length", "pauly"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_YieldCurve: ...

class RelativeYield(_RelativeYield):
    """Yield and biomass against exploitation and size at first capture."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        ogive: Any = ...,
        m_over_k: float | str = ...,
        lc_over_linf: float | str = ...,
        linf: float | str = ...,
        e: float | str | None = ...,
        selection: Literal["knife_edge", "logistic", "table"] = ...,
        selection_range: float | str = ...,
        ogive_sum: Literal["exact", "pauly_soriano"] = ...,
        plot: Literal["curves", "isopleths", "surface"] = ...,
        quantity: Literal["yield", "biomass"] = ...,
        floor: bool = ...,
        ceiling: bool = ...,
        azimuth: float | str = ...,
        elevation: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_RelativeYieldCurve: ...

class AgeYield(_AgeYield):
    """Yield and spawners per recruit, from weight and selection at age."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        m: float | str | Iterable[float] | None = ...,
        f: float | str | None = ...,
        plus_group: bool = ...,
        target_spr: float | str = ...,
        spawning_time: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_AgeYieldCurve: ...

class ThompsonBell(_ThompsonBell):
    """Yield, value and biomass for several species and fleets."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        species: Any = ...,
        fleets: Any = ...,
        relations: Any = ...,
        ogives: Any = ...,
        effort: float | str | Iterable[float] = ...,
        mesh: float | str | Iterable[float] = ...,
        linf: float | str = ...,
        k: float | str = ...,
        m: float | str = ...,
        a: float | str | None = ...,
        b: float | str | None = ...,
        recruits: float | str | None = ...,
        surface_factor: float | str = ...,
        plot: Literal["species", "fleets", "pairs", "size_groups", "size"] = ...,
        quantity: Literal["yields", "value", "catch"] = ...,
        class_weight: Literal["exact", "class_mean"] = ...,
        collect: bool = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_MixedYield: ...

class Lbspr(_Lbspr):
    """How much spawning is left, from the lengths of the catch."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        m_over_k: float | str = ...,
        l50: float | str = ...,
        l95: float | str = ...,
        cv_linf: float | str = ...,
        fit_by: Literal["year", "sample", "all"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LbsprFit: ...

class StockRecruitment(_StockRecruitment):
    """How the number of recruits depends on the parent stock."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        model: Literal["beverton_holt", "ricker"] = ...,
        estimator: Literal["lognormal", "regression"] = ...,
        lag: float | str | None = ...,
        at_spawners: float | str | None = ...,
        same_units: bool = ...,
        virgin_spawners: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_StockRecruitmentFit: ...

class SurplusYield(_SurplusYield):
    """MSY from catch and effort, taking each year as an equilibrium."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        model: Literal["schaefer", "fox", "asymptotic"] = ...,
        regression: Literal["gm", "ols"] = ...,
        asymptote: Literal["origin", "least_squares"] = ...,
        y_inf: float | str | None = ...,
        averaging: float | str = ...,
        price: float | str | None = ...,
        cost: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_SurplusYieldFit: ...

class Schnute(_Schnute):
    """r, K and next year's catch from yearly changes in the catch rate."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        next_effort: float | str | None = ...,
        pairs: Literal["overlapping", "independent"] = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_SchnuteFit: ...

class CsirkeCaddy(_CsirkeCaddy):
    """MSY and M from catch and total mortality, with no need of effort."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        relation: Literal["catch", "catch_rate"] = ...,
        virgin_rate: float | str | None = ...,
        b_inf: float | str | None = ...,
        linf: float | str | None = ...,
        full_length: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_CsirkeCaddyFit: ...

class BiomassDynamic(_BiomassDynamic):
    """MSY and stock status from catch and an index."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        index: Any = ...,
        model: Literal["schaefer", "fox"] = ...,
        future_catch: float | str | None = ...,
        years_ahead: float | str = ...,
        first_b_over_k: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        plot: Literal["all", "biomass", "fit", "residuals", "status", "ridge"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_BiomassDynamicFit: ...

class StateSpaceProduction(_StateSpaceProduction):
    """MSY and status, allowing for good and bad years."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        index: Any = ...,
        model: Literal["schaefer", "fox", "pella_tomlinson"] = ...,
        shape: float | str | None = ...,
        r_prior: float | str | Iterable[float] | None = ...,
        process_error: float | str | None = ...,
        plot: Literal["all", "biomass", "status", "residuals", "retrospective", "priors"] = ...,
        first_b_over_k: float | str | None = ...,
        index_error: float | str | None = ...,
        carrying_capacity_prior: str | None = ...,
        first_b_over_k_prior: float | str | Iterable[float] | None = ...,
        shape_prior: float | str | Iterable[float] | None = ...,
        error_ratio_prior: float | str | Iterable[float] | None = ...,
        peels: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_StateSpaceFit: ...

class CatchOnly(_CatchOnly):
    """A first MSY from catches alone, and how much of it was assumed."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        resilience: Literal["very_low", "low", "medium", "high"] = ...,
        process_error: float | str = ...,
        first_b_over_k_range: float | str | Iterable[float] = ...,
        last_b_over_k_range: float | str | Iterable[float] = ...,
        r_range: str | None = ...,
        carrying_capacity_range: str | None = ...,
        reduced_recruitment: bool = ...,
        runs: float | str = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_CatchOnlyFit: ...

class LogisticGrowth(_LogisticGrowth):
    """The rate of increase of a population that is filling its habitat."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        b_inf: float | str = ...,
        estimator: Literal["lognormal", "regression"] = ...,
        excluded: Iterable[float] | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LogisticGrowthFit: ...

class PotentialYield(_PotentialYield):
    """First guesses at yield from M, body weight or recruitment."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        m: float | str | None = ...,
        virgin_biomass: float | str = ...,
        w_max: float | str | None = ...,
        w_maturity: float | str | None = ...,
        ricker_a: float | str | None = ...,
        generation_time: float | str | None = ...,
        mean_weight: float | str | None = ...,
        ricker_alpha: float | str | None = ...,
        beverton_holt_beta: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_PotentialYields: ...

class CatchAdvice(_CatchAdvice):
    """Next year's catch from an index, by the rules of ICES."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        index: Any = ...,
        rule: Literal["rfb", "chr", "two_over_three"] = ...,
        previous_advice: float | str = ...,
        k: float | str | None = ...,
        linf: float | str | None = ...,
        lc: float | str | None = ...,
        reference_length: float | str | None = ...,
        target_harvest_rate: float | str | None = ...,
        stability_clause: bool = ...,
        buffer: bool = ...,
        index_trigger: float | str | None = ...,
        multiplier: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_AdvisedCatch: ...

class HarvestRule(_HarvestRule):
    """Try rules for setting quotas on a simulated stock, or play the manager yourself."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        rule: Literal["constant_rate", "constant_catch", "hockey_stick", "index_based", "manual"] = ...,
        quota: float | str | Iterable[float] | None = ...,
        next_quota: float | str | None = ...,
        harvest_rate: float | str | None = ...,
        biomass_trigger: float | str | None = ...,
        biomass_cutoff: float | str = ...,
        r: float | str = ...,
        steepness: float | str = ...,
        process_error: float | str = ...,
        observation_error: float | str = ...,
        stock: Literal["production", "age"] = ...,
        model: Literal["schaefer", "fox"] = ...,
        carrying_capacity: float | str = ...,
        unfished_recruits: float | str = ...,
        m: float | str | Iterable[float] | None = ...,
        first_b_over_k: float | str = ...,
        implementation_error: float | str = ...,
        max_change: float | str | None = ...,
        max_harvest_rate: float | str = ...,
        biomass_limit: float | str | None = ...,
        years: float | str = ...,
        runs: float | str = ...,
        game_years: float | str = ...,
        hide_truth: bool = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_RuleTrial: ...

class TwoSpeciesYield(_TwoSpeciesYield):
    """The joint yield of two species that affect each other."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        c1: float | str = ...,
        c2: float | str = ...,
        a: float | str = ...,
        b: float | str = ...,
        d: float | str = ...,
        e: float | str = ...,
        f_p: float | str | None = ...,
        f_q: float | str | None = ...,
        f_ratio: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_JointYield: ...

class PredatorPrey(_PredatorPrey):
    """A prey and its predator, or two competitors, under fishing."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        model: Literal["lotka_volterra", "larkin", "competition"] = ...,
        r1: float | str = ...,
        r2: float | str = ...,
        g: float | str = ...,
        c1: float | str = ...,
        c2: float | str = ...,
        a1: float | str = ...,
        a2: float | str = ...,
        m1: float | str = ...,
        m2: float | str = ...,
        f1: float | str = ...,
        f2: float | str = ...,
        n1: float | str = ...,
        n2: float | str = ...,
        years: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_Trajectories: ...

class BoxModel(_BoxModel):
    """Biomass and flows of a food web, from catches and mortalities."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        links: Any = ...,
        assumed_ration: float | str | None = ...,
        plot: Literal["diagram", "overlap"] = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_FoodWeb: ...

class Lobster(_Lobster):
    """What a new minimum size costs at first, and when it pays back."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        cull_size: float | str | Iterable[float] = ...,
        old_cull_size: float | str = ...,
        exploitation: float | str | Iterable[float] = ...,
        old_exploitation: float | str | None = ...,
        discount_rate: float | str = ...,
        phase_years: float | str = ...,
        recruitment: float | str | Iterable[float] = ...,
        recruitment_trend: float | str = ...,
        recruitment_cv: float | str = ...,
        seed: float | str = ...,
        table_year: float | str | None = ...,
        grades: Any = ...,
        size_exploitation: Any = ...,
        horizon: float | str = ...,
        area: Literal["27", "28", "29", "30", "31", "32", "33", "34", "35", "36", "38", "other"] = ...,
        moult: Literal["proportional", "rolling_wave"] = ...,
        price_unit: Literal["kg", "lb"] = ...,
        start: Literal["equilibrium", "sample", "stock"] = ...,
        recruits: float | str = ...,
        season_opens: str | None = ...,
        season_closes: str | None = ...,
        m: float | str | None = ...,
        season_days: float | str | None = ...,
        start_size: float | str | None = ...,
        max_size: float | str | None = ...,
        max_age: float | str | None = ...,
        growth: Literal["area", "linear", "power"] = ...,
        growth_male_a: float | str | None = ...,
        growth_male_b: float | str | None = ...,
        growth_immature_a: float | str | None = ...,
        growth_immature_b: float | str | None = ...,
        growth_mature_a: float | str | None = ...,
        growth_mature_b: float | str | None = ...,
        moult_male_a: float | str | None = ...,
        moult_male_b: float | str | None = ...,
        moult_female_a: float | str | None = ...,
        moult_female_b: float | str | None = ...,
        maturity_a: float | str | None = ...,
        maturity_b: float | str | None = ...,
        weight_male_a: float | str | None = ...,
        weight_male_b: float | str | None = ...,
        weight_female_a: float | str | None = ...,
        weight_female_b: float | str | None = ...,
        plot: Literal["payback", "grades", "stock"] = ...,
        shown_year: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_PolicyComparison: ...

class LobsterCullSize(_LobsterCullSize):
    """The minimum size and exploitation that are worth most today."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        discount_rate: float | str = ...,
        old_cull_size: float | str = ...,
        exploitation: float | str = ...,
        first_cull_size: float | str | None = ...,
        last_cull_size: float | str | None = ...,
        lowest_exploitation: float | str | None = ...,
        highest_exploitation: float | str | None = ...,
        rates_tried: float | str = ...,
        grades: Any = ...,
        size_exploitation: Any = ...,
        horizon: float | str = ...,
        area: Literal["27", "28", "29", "30", "31", "32", "33", "34", "35", "36", "38", "other"] = ...,
        moult: Literal["proportional", "rolling_wave"] = ...,
        price_unit: Literal["kg", "lb"] = ...,
        start: Literal["equilibrium", "sample", "stock"] = ...,
        recruits: float | str = ...,
        season_opens: str | None = ...,
        season_closes: str | None = ...,
        m: float | str | None = ...,
        season_days: float | str | None = ...,
        start_size: float | str | None = ...,
        max_size: float | str | None = ...,
        max_age: float | str | None = ...,
        growth: Literal["area", "linear", "power"] = ...,
        growth_male_a: float | str | None = ...,
        growth_male_b: float | str | None = ...,
        growth_immature_a: float | str | None = ...,
        growth_immature_b: float | str | None = ...,
        growth_mature_a: float | str | None = ...,
        growth_mature_b: float | str | None = ...,
        moult_male_a: float | str | None = ...,
        moult_male_b: float | str | None = ...,
        moult_female_a: float | str | None = ...,
        moult_female_b: float | str | None = ...,
        maturity_a: float | str | None = ...,
        maturity_b: float | str | None = ...,
        weight_male_a: float | str | None = ...,
        weight_male_b: float | str | None = ...,
        weight_female_a: float | str | None = ...,
        weight_female_b: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_CullSizeSweep: ...

class Assessment(_Assessment):
    """From one length-frequency file to the state of the stock."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        step: Literal["data", "growth", "natural", "curve", "model", "yield", "summary"] = ...,
        basis: Literal["model", "chain"] = ...,
        length_unit: Literal["cm", "mm"] = ...,
        linf: float | str | None = ...,
        k: float | str | None = ...,
        window: Literal[3, 5, 7, 9, 11, 13, 15, 17, 19, 21] = ...,
        regroup: float | str = ...,
        m: float | str | None = ...,
        temperature: float | str | None = ...,
        m_over_k: float | str = ...,
        m_cv: float | str | None = ...,
        first_length: float | str | None = ...,
        last_length: float | str | None = ...,
        excluded: Iterable[float] | str = ...,
        z: float | str | None = ...,
        lc: float | str | None = ...,
        l50: float | str | None = ...,
        l95: float | str | None = ...,
        effort: float | str = ...,
        new_lc: float | str | None = ...,
        spr_target: float | str = ...,
        given_cv: float | str | None = ...,
        linf_cv: float | str | None = ...,
        k_cv: float | str | None = ...,
        l50_cv: float | str | None = ...,
        resamples: float | str = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_StockAssessment: ...

class LengthModel(_LengthModel):
    """Growth, mortality and SPR from all samples at once."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        plot: Literal["fit", "priors"] = ...,
        m_over_k: float | str = ...,
        l50: float | str | None = ...,
        l95: float | str | None = ...,
        linf: float | str | None = ...,
        k: float | str | None = ...,
        m: float | str | None = ...,
        spr_target: float | str = ...,
        m_cv: float | str | None = ...,
        linf_cv: float | str | None = ...,
        k_cv: float | str | None = ...,
        l50_cv: float | str | None = ...,
        given_cv: float | str | None = ...,
        seed: float | str = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthModelFit: ...

class LengthIndicators(_LengthIndicators):
    """Lengths caught, against maturity, L∞ and the best size."""
    def __init__(
        self,
        data: Any = ...,
        *,
        example: str | None = ...,
        linf: float | str = ...,
        l50: float | str = ...,
        m_over_k: float | str = ...,
        lc: float | str | None = ...,
        read: Mapping[str, Any] | None = ...,
        layout: Any = ...,
    ) -> None: ...
    @property
    def result(self) -> _core_LengthIndicators: ...
