"""How a table with any number of indices of abundance is read."""

from ...core.production.indices import is_precision
from ...core.production.terms import INDEX
from ...files import Column, ColumnTable
from ...files.columns import Found
from ...files.headings import heading_words, simplified
from ...files.table import Table
from .yearly import INDEX_HEADINGS, OPTIONAL_EFFORT, OPTIONAL_INDEX, YEAR


class IndexTable(ColumnTable):
    """Reads one index as `index`, and several as `index_NAME`, named by their headings.

    A table of years alone, with no `others`, may head its indices with the names of fleets.
    """

    def __init__(self, *others: Column) -> None:
        self.of_indices_alone = not others
        single = Column(INDEX, INDEX_HEADINGS, blank="missing") if not others else OPTIONAL_INDEX
        super().__init__(YEAR, *others, single, key="year")

    def find(self, table: Table) -> Found:
        several = self._index_columns(table)
        if len(several) < 2 or table.reading.given("column.index") is not None:
            return super().find(table)
        others = [
            c for c in self.columns if c.term.name not in ("index", OPTIONAL_EFFORT.term.name)
        ]
        found = ColumnTable(*others).find(table)
        names = [_name_of(table.headings[i]) for i in several]
        for name, column in zip(names, several, strict=True):
            if name == "index" or names.count(name) > 1:
                name = f"{name}_{table.reading.column_key(column).lower()}"
            heading = table.headings[column]
            term = INDEX.but(name=name, label=heading, unit="")
            sought = Column(term, (heading_words(heading),), required=False, blank="missing")
            if (picked := table.pick(sought, among=[column])) is not None:
                found[sought] = picked
        return found

    def _index_columns(self, table: Table) -> list[int]:
        candidates = [
            i
            for i in table.columns
            if table.headings[i] and table.holds_values(i) and not is_precision(table.headings[i])
        ]
        headed = [i for i in candidates if _says_index(table.headings[i])]
        if headed or not self.of_indices_alone:
            return headed
        has_years = any(map(YEAR.match, table.headings))
        return [i for i in candidates if has_years and i in table.unclaimed()]


def _says_index(heading: str) -> bool:
    return simplified(heading).startswith("index") or OPTIONAL_INDEX.match(heading) > 0


def _name_of(heading: str) -> str:
    words = simplified(heading).replace(" ", "_")
    return words if words.startswith("index") else f"index_{words}"
