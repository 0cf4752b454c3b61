from ...core import glossary, multispecies
from ...core.doubt import codes
from ...core.multispecies import FoodWeb
from ...core.multispecies import food_web as terms
from ...core.sampling import NoSampling
from ...files import Column, ColumnTable
from ...ui import About, Axes, Choice, Equation, Example, MethodWidget, Number, TableInput, theme
from .. import references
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
            Equation(r"B = Y / F", "Mean biomass"),
            Equation(r"Q = M B", "Yearly flow to predators"),
            Equation(r"\rho = Q_{in} / (365\,B)", "Daily ration"),
            Equation(r"\eta = (Y + Q) / Q_{in}", "Food conversion"),
            Equation(
                r"O = 1 - \dfrac{1}{2} \sum_j |p_{aj} - p_{bj}|", "Diet overlap of groups a and b"
            ),
        ),
        explanation=(
            "Catch Y over fishing mortality F is a group's mean biomass B, and natural mortality "
            "M times that is what predators take from it in a year. Several predators share that "
            "flow in proportion to their biomass; Q_{in} is all that a group eats. A daily ration "
            "outside 3 to 6% of body weight, or a conversion outside 5 to 25%, points to a gap in "
            "the data. An assumed ration fills in the flows from foods that were not measured. "
            "Diet overlap, from the share p of each food j, runs from 0 to 1 and helps to decide "
            "which species share a box. Nothing is fitted, so there are no confidence limits."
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
        citations=(f"{references.PAULY_1984} Chapter 12.",),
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
        if not web.eats.any():
            return "Add the table of who eats whom, under Data, to see the flows."
        if self.plot == "overlap":
            return _of_overlap(web)
        doubts = set(codes(web.warnings))
        if doubts - {"unusual_ration", "unusual_conversion"}:
            return "The flows are incomplete or in doubt, so their totals are no guide: see the warning."
        if not web.total_catch:
            return "Nothing is caught, so all that the groups lose goes to natural deaths."
        taken = (
            f"Predators take {web.total_loss / web.total_catch:.2g} times as much as the fishery"
        )
        if doubts:
            return f"{taken}, but an unusual ration or conversion hints at a gap in the web."
        return f"{taken}, if they cause all natural deaths."


def _of_overlap(web: FoodWeb) -> str:
    if web.overlap is None:
        return "Fewer than two diets are known, so these data cannot tell which groups compete."
    group, other, overlap = web.overlap.nlargest(1, "overlap").to_numpy()[0]
    if overlap == 0:
        return "No two groups have any food in common."
    return f"The most alike in diet are {spoken(group)} and {spoken(other)}, which share {overlap:.0%} of it."
