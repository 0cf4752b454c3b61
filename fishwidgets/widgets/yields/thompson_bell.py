from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import yields
from ...core.arrays import listed
from ...core.errors import InputError
from ...core.sampling import NoSampling
from ...core.yields import MixedYield, mixed, mixed_result
from ...core.yields.fleets import fleet_names
from ...core.yields.species import RECRUITS, B, K, M
from ...files.reading import Reading
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
)
from .. import references
from . import conclusions, mixed_plot, mixed_tables


def _fleets(widget: "ThompsonBell") -> list[str]:
    readings = widget.entries.readings
    return _fleets_in(readings.get("fleets"), readings.get("relations"))


@lru_cache(maxsize=8)
def _fleets_in(fleets: Reading | None, relations: Reading | None) -> list[str]:
    try:
        return fleet_names(*(None if each is None else each.value for each in (fleets, relations)))
    except InputError:
        return []


def _no_species_table(widget: "ThompsonBell") -> bool:
    return "species" not in widget.entries.readings


@lru_cache(maxsize=8)
def _lacked_by_one(species: Reading) -> list[str]:
    if species.value is None:
        return []
    gaps = species.value.reindex(columns=["a", "b"]).isna().sum()
    return list(gaps.index[gaps == 1])


def _one_species_lacks(name: str) -> Callable[["ThompsonBell"], bool]:
    return lambda widget: (
        _no_species_table(widget) or name in _lacked_by_one(widget.entries.readings["species"])
    )


def _has_own_species(widget: "ThompsonBell") -> bool:
    origin = widget.entries.origins.get("data")
    return not _no_species_table(widget) and origin is not None and origin.source != "example"


_EFFORT_LABEL = "Effort (1 = present)"
_OF_ONE_SPECIES: dict[str, Any] = {"stock": True, "when": _no_species_table}


class ThompsonBell(MethodWidget):
    """Yield, value and biomass for several species and fleets."""

    name = "thompson_bell"
    title = "Thompson and Bell prediction"
    function = yields.thompson_bell
    headline = ("total_yield", "total_value", "total_catch", "biomass_ratio", "msy", "f_factor_msy")
    sampling = NoSampling("F by length is the result of a VPA, and not a sample of observations.")
    suits = ("catch_at_age",)
    examples = (
        Example(
            "mixed_fishery",
            species="mixed_fishery_species",
            fleets="mixed_fishery_fleets",
            relations="mixed_fishery_relations",
            ogives="mixed_fishery_ogives",
        ),
        Example("hake_f_at_length", linf=130, k=0.1, m=0.28, a=1e-5, b=3, recruits=98237.80685),
    )
    takes: ClassVar = {"f_at_length": "data", **{name: name for name in mixed_tables.PARAMETERS}}
    takes_only_with = ("f_at_length", "a", "b")
    about = About(
        equations=(
            Equation(r"F_{gi} = x_g\,s_{gi}\,r_{gi}\,F_i", "A fleet's fishing mortality"),
            Equation(r"Z_i = M + \sum_g F_{gi}", "Total mortality"),
            Equation(r"N_{i+1} = N_i\,e^{-Z_i\,\Delta t_i}", "Fish that reach the next class"),
            Equation(r"C_{gi} = (N_i - N_{i+1})\,F_{gi} / Z_i", "Catch in numbers"),
            Equation(r"Y_{gi} = F_{gi}\,B_i", "Yield"),
        ),
        explanation=(
            "A length VPA run forwards. Each fleet g takes its share s of the F in length class "
            "i, times its effort x and its new over its present retention r. All fleets deplete "
            "the same fish, which spend the time Δt in a class. B is mean biomass: weight summed "
            "along the growth curve. Value is yield times price. The sliders set each fleet's "
            "effort, with 1 for the present. Along the curves the varied fleets change together, "
            "in the ratio of their sliders, and the effort shown is that of the highest; held "
            "fleets stay at their sliders. The curves are calculated, not fitted, so they have no "
            "confidence band."
        ),
        assumptions=(
            "Each species is in a steady state, and recruitment does not depend on spawners.",
            "Species share fleets, but do not eat or compete with each other.",
            "F is proportional to effort, and prices do not respond to landings.",
        ),
        bias=(
            "The model cannot show recruitment overfishing, and the MSY of the total can deplete "
            "one species. It gives the long run: a cut in effort first lowers the catch. Value is "
            "gross, with no costs."
        ),
        alternative="The two-species and predator-prey models let species affect each other.",
        citations=(references.GAYANILO_2005, references.THOMPSON_BELL_1934),
    )

    data = TableInput(
        mixed_tables.CLASSES,
        "F by length",
        "The present F per year of all fleets together, by species and lower class limit, as from "
        "a length VPA. The last class of a species runs to L∞. A column price is optional.",
    )
    species = TableInput(
        mixed_tables.SPECIES,
        "Species",
        "A row for each species: growth, M, a and b of W = a L^b, and the recruits to its first "
        "class. Use the same units for all; thousands of fish and kg give tonnes.",
        default=None,
        stock=True,
    )
    fleets = TableInput(
        mixed_tables.FLEETS,
        "Fleets",
        "A row for each fleet. Along the curves its effort is varied (yes), or held at its slider "
        "(no).",
        default=None,
        stock=True,
    )
    relations = TableInput(
        mixed_tables.RELATIONS,
        "Shares and prices",
        "The relations of species and fleets: a fleet's share of the catch in numbers, and its "
        "price per unit of yield, from a length up to its next row. Shares sum to 1 in each class.",
        default=None,
        stock=True,
    )
    ogives = TableInput(
        mixed_tables.OGIVES,
        "Ogives",
        "The lengths at which a fleet's present gear keeps 50% and 75% of a species. To change the "
        "selection, fill in new_l50 (and new_l75), or move the fleet's mesh slider.",
        default=None,
        stock=True,
    )
    effort = Numbers(
        mixed.EFFORT, per="fleet", labels=_fleets, sliders=True, default=1.0, follows_data=True
    )
    mesh = Numbers(
        mixed.MESH,
        per="fleet",
        labels=_fleets,
        sliders=True,
        default=1.0,
        follows_data=True,
        when=lambda widget: "ogives" in widget.entries.readings,
    )
    linf = Number(terms.LINF, **_OF_ONE_SPECIES)
    k = Number(K, **_OF_ONE_SPECIES)
    m = Number(M, **_OF_ONE_SPECIES)
    a = Number(terms.A, default=None, stock=True, span=(0.001, 0.05), when=_one_species_lacks("a"))
    b = Number(B, default=None, stock=True, when=_one_species_lacks("b"))
    recruits = Number(RECRUITS, default=None, **_OF_ONE_SPECIES)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True, **_OF_ONE_SPECIES)
    plot = Choice(
        "Split by",
        {
            "species": "Species",
            "fleets": "Fleet",
            "pairs": "Species and fleet",
            "size_groups": "Size group",
            "size": "Length class",
        },
        "Size groups are stacked as bands, with the largest fish darkest. Length classes are drawn "
        "at the set efforts, and all else against effort.",
        view=True,
    )
    quantity = Choice(
        "Showing",
        {"yields": "Yield", "value": "Value", "catch": "Catch in numbers"},
        "What the first panel shows. Value needs prices, and yield needs a and b.",
        view=True,
    )
    class_weight = Choice(
        "Weights",
        {"exact": "Exact", "class_mean": "Class mean (FiSAT)"},
        "The FiSAT II guide spreads fish evenly over each class, which overstates their weight.",
    )
    collect = Flag(
        "Add sent species",
        "Tick to add the next length VPA that is sent here as a further species. Otherwise it "
        "replaces all the tables.",
        view=True,
        when=_has_own_species,
    )

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        if "f_at_length" in values:
            adding = self.collect and _has_own_species(self)
            tables = self._tables_with(values) if adding else mixed_tables.new_fishery(values)
            return tables | {"a": None, "b": None}
        wanted = {name: value for name, value in values.items() if name in self.active_inputs()}
        if not wanted:
            raise InputError(
                f"Thompson and Bell has {listed(values)} in its species table, and nothing was "
                "sent. Send to the length VPA, whose F depends on growth and M, and from there on."
            )
        return wanted

    def _tables_with(self, values: Mapping[str, Any]) -> dict[str, Any]:
        if not self.has_tables or not _fleets(self):
            raise InputError("Mend the tables of Thompson and Bell first; nothing was sent.")
        tables = {name: self.entries[name] for name in self.entries.tables}
        for name in {"a", "b"} & set(self.active_inputs()):
            if (value := self.entries[name]) is not None:
                column = tables["species"].reindex(columns=[name]).fillna(value)
                tables["species"] = tables["species"].assign(**column)
        return mixed_tables.with_further_species(values, tables, _fleets(self)[0])

    def conclusion(self, model: MixedYield) -> str:
        return conclusions.of_mixed_yield(model)

    def notices(self, model: MixedYield) -> list[tuple[str, str]]:
        pairs = zip(model.roster.fleets, model.scenario.varied, strict=True)
        notes = []
        if held := [name for name, varied in pairs if not varied]:
            notes.append(f"Held at the set effort along the curves: {listed(held)}.")
        if mixed_plot.known_quantities(model, self.quantity)[0] == "yields" != self.quantity:
            notes.append("Value needs a price for every class that is caught, so yield is drawn.")
        return super().notices(model) + [("info", text) for text in notes]

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: Any, model: MixedYield) -> None:
        shown = mixed_plot.known_quantities(model, self.quantity)
        weight = self.unit(mixed_result.YIELD) or "numbers × weight"
        labels = {
            "catch": "Catch (unit of the recruits)",
            "mean_numbers": "Fish in the sea (unit of the recruits)",
            "yields": f"Yield ({weight})",
            "value": "Value (yield × price)",
            "biomass": f"Biomass ({weight})",
        }
        if self.plot == "size_groups":
            mixed_plot.name_size_groups(axes[0], model)
        for panel, quantity in zip(axes, shown, strict=True):
            if self.plot == "size":
                mixed_plot.draw_by_length(panel, model, quantity)
            else:
                mixed_plot.draw_against_effort(panel, model, quantity, self.plot)
            panel.set_ylim(bottom=0)
            panel.set_xlabel(self.label(terms.LENGTH) if self.plot == "size" else _EFFORT_LABEL)
            panel.set_ylabel(labels[quantity])
