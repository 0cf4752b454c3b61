"""What a method's page shows of the project around it."""

from typing import Any

from ..analysis import Analysis
from ..analysis.project import Project
from ..analysis.project import card as cards
from ..analysis.project.project import rests_on_an_example
from ..analysis.project.readiness import missing_for, readiness
from ..analysis.project.stocks import follows_project
from ..core.arrays import listed
from ..core.glossary import CARD


def buttons(project: Project, analysis: Analysis, result: Any) -> list[dict[str, Any]]:
    offered = (
        {}
        if result is None or rests_on_an_example(analysis)
        else cards.offered_by(analysis, result)
    )
    if not offered:
        return []
    card, labels = project.card, listed([CARD[name].label for name in offered], 8)
    done = all(name in card and card[name].value == each.value for name, each in offered.items())
    label = "✓ On the card" if done else "Put on the card"
    help_text = f"Accept {labels} for {project.group_name}"
    return [{"key": "accept", "label": label, "help": help_text, "request": "accept", "done": done}]


def messages(project: Project, analysis: Analysis, result: Any) -> list[dict[str, Any]]:
    """`links` are buttons, each a label and the request that it makes."""
    method, card = analysis.method, project.card
    if not follows_project(analysis):
        links = []
        if project.stocks.can_serve(method, project.where):
            links.append(["Use my data", {"type": "hub", "wish": "follow"}])
        elif card and any(part in card for name in method.takes for part in cards.parts_of(name)):
            links.append(["Use the card", {"type": "hub", "wish": "card"}])
        if not links or not project.sources:
            return []
        what = "a table of its own" if analysis.entries.has_own_data else "its example"
        return [
            {
                "level": "info",
                "text": f"This page shows {what}, not {project.name}.",
                "links": links,
            }
        ]
    if result is None and (wanted := missing_for(analysis, project)[1]):
        givers = next(
            (each.givers for each in readiness(project, compute=False) if each.method is method), ()
        )
        labels = listed([CARD[name].label for name in wanted])
        links = [[giver.title, {"type": "go", "method": giver.name}] for giver in givers[:4]]
        text = f"The card has no {labels} for {project.group_name}. Type on this page"
        text += ", or estimate with:" if links else "."
        return [{"level": "info", "text": text, "links": links}]
    stale = [
        CARD[name].label
        for name in cards.taken_by(analysis)
        if name in card and card[name].out_of_date
    ]
    if stale:
        links = [["Stock card", {"type": "go", "method": "card"}]]
        return [
            {
                "level": "warning",
                "text": f"On the card, {listed(stale)} is out of date.",
                "links": links,
            }
        ]
    return []
