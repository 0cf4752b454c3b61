"""The terms that topics share, and the estimates that stand above each method's plot."""

from fishwidgets.core import glossary
from fishwidgets.core.terms import Term

from .markdown import all_methods, explanation, paragraphs, plain, table, unit


def _entries() -> dict[str, tuple[Term, list[str]]]:
    """By caption and name: the term, and links to the methods whose main result it is."""
    shared = [term for term in vars(glossary).values() if isinstance(term, Term)]
    entries: dict[str, tuple[Term, list[str]]] = {
        f"{term.caption} {term.name}": (term, []) for term in shared
    }
    for topic, method in all_methods():
        terms = method.estimate_terms()
        for name in method.headline:
            term = terms[name].but(name=name)
            _, links = entries.setdefault(f"{term.caption} {name}", (term, []))
            links.append(f"[`{method.name}`]({topic.name}.md#{method.name})")
    return entries


def page() -> str:
    entries = _entries()
    rows = [
        [
            f"**{plain(term.caption)}**<br>`{term.name}`",
            explanation(term),
            unit(term),
            ", ".join(by),
        ]
        for term, by in (entries[key] for key in sorted(entries, key=str.casefold))
    ]
    return paragraphs(
        "# Glossary",
        "The terms that topics share, and every method's main results, each with its name in Python "
        "and on the command line. A unit in italics, such as *length*, is that of your data. The "
        "[API reference](api/index.md) explains every other input and estimate.",
        table(["Term", "Meaning", "Unit", "A main result of"], rows),
    )
