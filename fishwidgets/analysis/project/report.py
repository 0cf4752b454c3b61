"""One report on the stocks of a project, for someone who never saw the program."""

from collections.abc import Sequence

import pandas as pd

from ...core.errors import InputError
from ...core.glossary import CARD
from ...files import stock_report
from ...files.overview import overview_or_none
from ...files.stock_report import Chapter, Finding
from .. import exports, registry
from ..analysis import Analysis
from ..comparison import Comparison
from .card import Card
from .stocks import Stocks, name_of


def card_frame(card: Card) -> pd.DataFrame:
    rows = [
        [
            term.label,
            term.help,
            accepted.value,
            accepted.unit(name),
            accepted.lower,
            accepted.upper,
            f"{accepted.source}. Out of date: {accepted.out_of_date}"
            if accepted.out_of_date
            else accepted.source,
        ]
        for name, term in CARD.items()
        if (accepted := card.get(name))
    ]
    columns = ["Quantity", "Meaning", "Value", "Unit", "Lower 95%", "Upper 95%", "Source"]
    return pd.DataFrame(rows, columns=columns, dtype=object)


def _finding(analysis: Analysis) -> Finding | None:
    """None for a page that was opened, but never given all that it needs."""
    try:
        record, figure = exports.record(analysis), exports.figure(analysis, titled=False)
    except InputError:
        return None
    description = exports.figure_description(analysis, analysis.result, figure.axes)
    method = analysis.method
    picture = figure.as_bytes("png"), description
    return Finding(
        record,
        method.summary(),
        analysis.conclusion,
        method.headline,
        picture,
        method.about.assumptions,
    )


def _findings(analyses: Sequence[Analysis]) -> list[Finding]:
    order = {name: place for place, name in enumerate(registry.methods())}
    in_order = sorted(analyses, key=lambda analysis: order.get(analysis.method.name, len(order)))
    return list(filter(None, map(_finding, in_order)))


def _behind(card: Card, shown: Sequence[Analysis]) -> list[Analysis]:
    """The analyses that the card's values came from, where a page has since been changed."""
    on_pages = {analysis.method: analysis.outcome().result for analysis in shown}
    behind = {}
    for name, accepted in card.items():
        if (source := accepted.analysis) is not None:
            result = on_pages.get(source.method)
            if result is None or result.estimates[source.method.gives[name]] != accepted.value:
                behind[id(source)] = source
    return list(behind.values())


def as_html(
    name: str, stocks: Stocks, apart: Sequence[Analysis], comparisons: Sequence[Comparison]
) -> bytes:
    about_data = []
    for source in stocks.sources:
        overview = source.overview
        roles = ", ".join(f"{overview.heading(i)} ({role})" for role, i in overview.roles.items())
        about_data.append(
            f"{source.sheet.name}: {len(overview.body.rows):,} rows. Columns: {roles}."
        )
        about_data += overview.reading.notes
    chapters = []
    for group, stock in stocks.by_group.items():
        shown = list(stock.analyses.values())
        findings = _findings([*shown, *_behind(stock.card, shown)])
        if findings or stock.card:
            overviews = filter(
                None, (overview_or_none(s.chosen(dict(group))) for s in stocks.sources)
            )
            sizes = [
                f"{len(each.body.rows):,} rows of {each.reading.sheet.name}." for each in overviews
            ]
            title = name_of(group)
            chapters.append(
                Chapter(
                    title[0].upper() + title[1:],
                    sizes,
                    card_frame(stocks.card(dict(group))),
                    findings,
                )
            )
    if findings := _findings(apart):
        chapters.append(Chapter("Analyses of other tables", [], card_frame({}), findings))
    return stock_report.as_html(
        name, about_data, chapters, [each.part_of_report() for each in comparisons]
    )
