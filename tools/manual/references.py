"""The list of works, with the methods that cite each."""

from fishwidgets.widgets import references

from .markdown import all_methods, paragraphs, plain

READ = (
    references.DOUBLEDAY_1975,
    references.GAYANILO_2005,
    references.MARSHALL_1978,
    references.PAULY_1984,
    references.SHOTTON_1989,
)
MOST_LINKS = 8


def works() -> list[str]:
    return sorted(
        (text for name, text in vars(references).items() if name.isupper()), key=str.lower
    )


def _item(work: str) -> str:
    links = [
        f"[`{method.name}`]({topic.name}.md#{method.name})"
        for topic, method in all_methods()
        if any(work in citation for citation in method.about.citations)
    ]
    users = ", ".join(links) if len(links) <= MOST_LINKS else f"{len(links)} methods"
    return f"- {plain(work)} Cited by {users}." if links else f"- {plain(work)}"


def page() -> str:
    return paragraphs(
        "# References",
        "Elsewhere the manual names a work by author and year. A method's About tab gives the "
        "chapter or program, and each example names the source of its data.",
        "## Works that were read",
        "The methods that come from these five were written from their text. Of the FiSAT II guide, "
        "only the part on yield prediction was read.",
        "\n".join(_item(work) for work in works() if work in READ),
        "## Works cited at second hand",
        "None of these was read. Their methods follow the account in one of the five above, or the "
        "formulas in common use. Most citations were compared with the reference list of Pauly "
        "1984 or of another program. Some details are from memory, and a few entries are "
        "incomplete. Check a citation against the work before you pass it on.",
        "Where an example's data reached Pauly 1984 from an earlier report, the example names both; "
        "that report is not listed here.",
        "\n".join(_item(work) for work in works() if work not in READ),
    )
