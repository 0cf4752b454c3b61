from matplotlib.axes import Axes

from ...core import glossary, multispecies
from ...core.multispecies import FoodWeb
from ...core.multispecies import food_web as terms
from ...core.sampling import NoSampling
from ...files import Column, ColumnTable
from ...ui import About, Choice, Example, MethodWidget, Number, TableInput, theme
from ..common import PAULY
from .diagram import draw_web, spoken

_MOST_BARS = 15


class BoxModel(MethodWidget):
    """Biomass and flows of a food web, from catches and mortalities."""

    name = "box_model"
    title = "Box model"
    function = multispecies.box_model
    headline = ("total_biomass", "total_catch", "total_loss")
    sampling = NoSampling("The rows are the parts of one food web, and not a sample.")
    suits = ("parameters",)
    examples = (Example("bukit_merah", links="bukit_merah_links"),)
    about = About(
        equations=(
            "B = Y / F,   Q = M B",
            "Ration = ΣQ_{in} / (365 B),   conversion = (Y + Q) / ΣQ_{in}",
            "Diet overlap = 1 − ½ Σ |p_{aj} − p_{bj}|",
        ),
        explanation=(
            "Catch over F is a group's mean biomass, and M times that is what predators take from "
            "it in a year. Several predators share that flow in proportion to their biomass. A "
            "daily ration outside 3 to 6% of body weight, or a conversion outside 5 to 25%, points "
            "to a gap in the data. An assumed ration fills in the flows from foods that were not "
            "measured. Diet overlap, from 0 to 1, helps to decide which species share a box."
        ),
        assumptions=(
            "The system is in a steady state.",
            "All natural deaths are by predation, by the predators in the table.",
            "One F and one M hold for all species in a group.",
        ),
        bias=(
            "A predator that is left out, such as birds, inflates the ration of the others. Any "
            "error in F passes straight into biomass and flows."
        ),
        alternative="A trawl or acoustic survey gives biomass directly; enter it in place of F.",
        citations=(f"{PAULY} Equations 12.7 to 12.9.",),
    )

    data = TableInput(
        ColumnTable(
            Column(terms.GROUP, ("name", "species", "trophic group", "box"), holds="text"),
            Column(glossary.CATCH, blank="missing"),
            Column(glossary.F, ("fishing mortality",), blank="missing"),
            Column(terms.M, ("natural mortality",), blank="missing"),
            Column(terms.BIOMASS, ("standing stock",), required=False, blank="missing"),
            key="group",
        ),
        "Groups",
        "Yearly catch, F and M of each group. For an unfished group, leave catch and F blank and "
        "fill in a column headed biomass.",
    )
    links = TableInput(
        ColumnTable(
            Column(terms.PREDATOR, ("consumer", "eater", "to"), holds="text"),
            Column(terms.PREY, ("food", "eats", "from"), holds="text"),
            Column(terms.DIET, ("share", "percent", "proportion"), required=False, blank="missing"),
        ),
        "Who eats whom",
        "A row for each predator and prey. A prey need not be a group. The optional diet column, "
        "in percent or proportions, serves for diet overlap and to divide an assumed ration.",
        default=None,
        stock=True,
    )
    assumed_ration = Number(terms.RATION, default=None)
    plot = Choice(
        "Plot",
        {"diagram": "Diagram", "overlap": "Diet overlap"},
        "The boxes and flows, or the pairs of groups whose diets are most alike.",
        view=True,
    )

    def draw(self, axes: Axes, web: FoodWeb) -> None:
        if self.plot == "diagram":
            draw_web(axes, web)
            return
        axes.set_axis_on()
        axes.set(xlim=(0, 1), xlabel="Diet overlap", yticks=[])
        if web.overlap is None:
            axes.text(0.5, 0.5, "Fewer than two diets are known.", ha="center")
            axes.set_ylim(0, 1)
            return
        pairs = web.overlap.nlargest(_MOST_BARS, "overlap")
        places = range(0, -len(pairs), -1)
        axes.hlines(places, 0, pairs.overlap, color=theme.SKY, linewidth=18)
        for place, (group, other, overlap) in zip(places, pairs.to_numpy(), strict=True):
            text = f"{overlap:.2f}  {spoken(group)} and {spoken(other)}"
            axes.text(0.01, place, text, va="center")
        axes.set_ylim(-len(pairs), 1)

    def conclusion(self, web: FoodWeb) -> str:
        if self.plot != "diagram":
            return ""
        if not web.eats.any():
            return "Add the table of who eats whom, under Data, to see the flows."
        return (
            "Boxes show mean biomass B and yearly catch Y; arrows show the weight eaten in a year."
        )
