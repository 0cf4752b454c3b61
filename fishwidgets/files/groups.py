"""Columns that divide the rows into species, sexes, sites, gears or years, and choosing among them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from ..core.arrays import listed
from .body import Body
from .cells import is_absent, parse_label, rough_value
from .dates import are_days_without_year, is_date, is_month_alone, parse_date, year_of
from .headings import group_kind, heading_words, simplified, standard_name
from .layout import is_total
from .reading import POOLED, Ambiguous, Setting
from .vocabulary import PLACES, TOTALS

BLANK = "(blank)"
PLURALS = {
    "species": "species or stocks",
    "sex": "sexes",
    "site": "sites",
    "gear": "gears or fleets",
    "season": "seasons or surveys",
    "year": "years",
    "date": "years",
    "quarter": "quarters",
    "month": "months",
    "day": "days",
    "haul": "hauls",
    "other": "groups",
}
_MOST_VALUES = 300
_MOST_UNKNOWN_VALUES = 30
_SEXES = {"m", "f", "male", "female", "macho", "hembra", "jantan", "betina", "femelle", "femea"}
_LATIN_NAME = re.compile(r"[A-Z][a-z]*\.? ([a-z]{3,}(us|is|a|um|i|ae|ps|x|es|as|er|on)|spp?\.?)")
_RANGE = re.compile(r"(\d+(?:\.\d+)?)? ?(?:\.\.+|-|–|:|to) ?(\d+(?:\.\d+)?)?")


@dataclass(frozen=True)
class Group:
    """A column that tells groups apart. `kind` is a key of PLURALS; a date stands for its year."""

    column: int
    kind: str
    name: str

    @property
    def key(self) -> str:
        return f"where.{self.name}"

    def label_of(self, cell: str) -> str:
        if is_absent(cell):
            return BLANK
        return str(year_of(cell) or cell) if self.kind == "date" else cell


def how_to_choose(name: str) -> str:
    return f"Choose among them (where.{name}), or pool them on purpose (pool={name})."


@lru_cache(maxsize=4096)
def _spelling(label: str) -> str:
    """The same for "Bream" and "bream", and for "116" and "116.0"."""
    number = rough_value(label)
    words = unicodedata.normalize("NFKC", label).casefold().rstrip(".").split()
    return " ".join(words) if number is None else repr(number)


def _kind_of_dates(sample: list[str]) -> str:
    if all(map(is_month_alone, sample)):
        return "month"
    years = [year for cell in sample if (year := year_of(cell))]
    without_year = len(years) < 0.8 * len(sample) or are_days_without_year(sample)
    return "day" if without_year else "date"


def _kind_of(body: Body, column: int) -> str | None:
    heading, sample = body.headings[column], body.sample(column)
    standard = standard_name(heading)
    if not sample or is_date(heading):
        return None
    if standard in ("year", "quarter", "month", "haul"):
        return standard
    if standard == "date" or (standard is None and all(any(parse_date(c)) for c in sample[:5])):
        return _kind_of_dates(sample)
    repeats = len(set(sample)) <= max(len(sample) / 2, 1)
    if body.holds_values(column):
        # "stock" and "area" may as well head a biomass and a surface.
        is_measure = heading_words(heading) in ("stock", "area", "population", "survey")
        whole = not any((rough_value(cell) or 0) % 1 for cell in sample)
        kind = None if heading_words(heading) in PLACES else group_kind(heading)
        return kind if (whole or kind == "gear") and (repeats or not is_measure) else None
    if kind := group_kind(heading):
        return kind
    distinct = set(sample)
    if sum(bool(_LATIN_NAME.fullmatch(cell)) for cell in distinct) > 0.7 * len(distinct):
        return "species" if standard is None else None
    if heading_words(heading) in ("fish", "ikan") and repeats:
        return "species"
    if standard is None and len(_SEXES & set(map(simplified, distinct))) >= max(
        2, len(distinct) - 2
    ):
        return "sex"
    return "other" if repeats and len(distinct) <= _MOST_UNKNOWN_VALUES else None


class Groups:
    """Applies the options `where` and `pool` to a body, and then leaves out its totals.

    `totals` has, by column, the rows left out because that column alone called them a total.
    `wanted` has, for each choice, the cells that it keeps.
    """

    def __init__(self, body: Body) -> None:
        self.body, self.reading = body, body.reading
        self.by_column: dict[int, Group] = {}
        self.totals: dict[int, list[int]] = {}
        self.wanted: dict[Group, set[str]] = {}
        for column in body.columns:
            if kind := _kind_of(body, column):
                self.add(column, kind)
        self._settle_names()
        self._keep_chosen()
        body.leave_out_marked_rows()
        self._mark_totals()
        self._leave_out_totals()

    def add(self, column: int, kind: str = "other") -> Group:
        heading = self.body.headings[column]
        unique = heading and self.body.headings.count(heading) == 1
        name = heading if unique else self.reading.column_key(column)
        return self.by_column.setdefault(column, Group(column, kind, name))

    def is_chosen(self, group: Group) -> bool:
        return self.reading.given(group.key) is not None

    def labels(self, group: Group) -> list[str]:
        """Each row's group, in its most usual spelling."""
        cells = self.body.cells(group.column)
        label_of = self._label_of(group, Counter(cells))
        return [label_of[cell] for cell in cells]

    def sizes(self, group: Group) -> dict[str, int]:
        """The number of rows in each group: numbers in their order, names as they come."""
        counts = self.body.counts(group.column)
        sizes: Counter[str] = Counter()
        for cell, label in self._label_of(group, counts).items():
            sizes[label] += counts[cell]
        numbers = {label: rough_value(label) for label in sizes}
        order = sorted(sizes, key=lambda label: (label == BLANK, numbers[label] or 0))
        return {label: sizes[label] for label in order}

    def values(self, group: Group) -> list[str]:
        return [label for label in self.sizes(group) if label != BLANK]

    def summary(self, group: Group, most: int = 6) -> str:
        values = self.values(group)
        name = self.body.name(group.column)
        return f"{name} has {len(values)} {PLURALS[group.kind]}: {listed(values, most)}"

    def offer(self, group: Group) -> Setting:
        """The picker for a column."""
        choices = {
            label: f"{label} ({size:,} {'row' if size == 1 else 'rows'})"
            for label, size in self.sizes(group).items()
            if size > 1 or not is_total(label)
        }
        setting = Setting(group.key, group.name, "", choices | {POOLED: "All, pooled"}, True)
        return self.reading.settings.setdefault(group.key, setting)

    def ask(self, group: Group, code: str, question: str) -> None:
        self.offer(group)
        self.reading.ask_unless_saved(code, group.key, question[0].upper() + question[1:])

    def warn(self, group: Group, what_was_done: str = "They are pooled") -> None:
        self.offer(group)
        text = f"{self.summary(group)}. {what_was_done}. {how_to_choose(group.name)}"
        self.reading.warn(f"pooled_{group.kind}", text[0].upper() + text[1:], group.key)

    def ask_about_species(self, is_claimed: Callable[[int], bool]) -> None:
        for group in self.open_groups("species"):
            if not is_claimed(group.column):
                question = f"{self.summary(group, 30)}. Together they would describe none of them."
                self.ask(group, "pooled_species", question)

    def open_groups(self, *kinds: str) -> list[Group]:
        """Those with several values, no role, and no choice made in a column of their kind."""
        settled = {group.kind for group in self.by_column.values() if self.is_chosen(group)}
        if settled & {"year", "date"}:
            settled |= {"year", "date"}
        return [
            group
            for group in self.by_column.values()
            if group.kind in kinds
            and group.column not in self.reading.roles
            and not self.is_chosen(group)
            and group.kind not in settled & {"species", "year", "date"}
            and len(self.values(group)) > 1
        ]

    def _label_of(self, group: Group, counts: Counter[str]) -> dict[str, str]:
        labels = {cell: group.label_of(cell) for cell in counts}
        usual: dict[str, str] = {}
        for cell, _ in counts.most_common():
            usual.setdefault(_spelling(labels[cell]), labels[cell])
        return {cell: usual[_spelling(label)] for cell, label in labels.items()}

    def _settle_names(self) -> None:
        """Rewrite `pool`, and `where` in any spelling, as `where.` and the exact heading."""
        options = self.reading.sheet.options
        asked = {key: key.removeprefix("where.") for key in options if key.startswith("where.")}
        values = {name: options[key] for key, name in asked.items()}
        pool = options.get("pool", "")
        for name in [pool] if pool in self.body.headings else re.split(r"\s*[|,;]\s*", pool):
            if name:
                values.setdefault(name, POOLED)
        settled = {self._key_for(name): value for name, value in values.items()}
        if values:
            cleared = dict.fromkeys([*asked, "pool"], "")
            self.reading.sheet = self.reading.sheet.with_options(cleared | settled)

    def _key_for(self, name: str) -> str:
        body = self.body
        kind = standard_name(name)
        groups = self.by_column.values()
        for columns in (
            [i for i in body.columns if body.headings[i] == name],
            [i for i in body.columns if simplified(body.headings[i]) == simplified(name)],
            [group.column for group in groups if group.kind == kind],
            [group.column for group in groups if (group.kind, kind) == ("date", "year")],
            [i for i in body.columns if self.reading.column_key(i) == name],
        ):
            if columns:
                return self.add(columns[0]).key
        # Years may head the columns, and quarters may be written as fractions of a year.
        if kind in ("year", "quarter", "month"):
            return f"where.{kind}"
        headings = [heading for heading in body.headings if heading]
        key = f"where.{name}"
        self.reading.settings[key] = Setting(key, name, "", {"": "Forget this choice"})
        error = self.reading.ask(key, f"There is no column {name!r} to choose rows by.")
        error.args = (f"{error.question} The columns are: {', '.join(headings)}.",)
        raise error

    def _mark_totals(self) -> None:
        """Rows of "All" or "Both" are totals too, if they hold at least as much as the rest."""
        body = self.body
        for group in self.by_column.values():
            if group.kind == "date" or (group.kind == "other" and not self.is_chosen(group)):
                continue
            words = {cell for cell in body.counts(group.column) if cell[:1].isalpha()}
            certain = set(filter(is_total, words))
            likely = {w for w in words if heading_words(w).partition(" ")[0] in TOTALS["likely"]}
            cells = body.cells(group.column) if certain or likely else []
            if self.reading.sheet.first_rules or not self._looks_like_a_sum(cells, likely):
                likely = set()
            marks = certain | likely
            if marks and not marks.issuperset(cells):
                pairs = zip(body.rows, cells, strict=True)
                for row in (row for row, cell in pairs if cell in marks):
                    body.total_rows.setdefault(row, set()).add(group.column)

    def _looks_like_a_sum(self, labels: list[str], marks: set[str]) -> bool:
        marked = [label in marks for label in labels] if marks else []
        if not 0 < sum(marked) < len(marked):
            return False
        for column in self.body.columns:
            if column not in self.by_column and self.body.holds_values(column):
                sums = [0.0, 0.0]
                for is_marked, cell in zip(marked, self.body.cells(column), strict=True):
                    sums[is_marked] += rough_value(cell) or 0
                if 0 < 0.98 * sums[False] <= sums[True]:
                    return True
        return False

    def _keep_chosen(self) -> None:
        body = self.body
        chosen = [group for group in self.by_column.values() if self.is_chosen(group)]
        for group in chosen:
            self._choose(group)
        kept = []
        for group, cells in self.wanted.items():
            by_cell = body.index.rows_by_cell(group.column)
            kept.append(np.sort(np.concatenate([by_cell[cell] for cell in cells])))
        if kept:
            body.use_only(reduce(np.intersect1d, kept).tolist())
        if not body.rows:
            names = body.names(group.column for group in self.wanted)
            raise self.reading.ask(chosen[-1].key, f"No row fits all the choices in {names}.")

    def _leave_out_totals(self) -> None:
        body, groups = self.body, list(self.by_column.values())
        totals = body.total_rows
        # One total is a footer. Only a total that recurs is a group that could be chosen.
        times = Counter(column for columns in totals.values() for column in columns)
        recurring = {group.column for group in groups if times[group.column] > 1}
        dropped = self._drop_totals(lambda columns: columns <= recurring)
        narrowed = {group.column for group in self.wanted}
        for group in groups:
            if 1 < len(set(map(group.label_of, body.counts(group.column)))) <= _MOST_VALUES:
                self.offer(group)

        def is_all_that_was_chosen(column: int) -> bool:
            return all(column in totals.get(row, ()) for row in body.rows)

        standing = set(filter(is_all_that_was_chosen, narrowed))
        by_group = self._drop_totals(lambda columns: columns <= standing)
        for row in by_group:
            if len(totals[row]) == 1 and not totals[row] & narrowed:
                self.totals.setdefault(min(totals[row]), []).append(row)
        if dropped or by_group:
            self.reading.notes.append(f"Left out as totals: {body.row_names(dropped + by_group)}.")

    def _drop_totals(self, stays: Callable[[set[int]], bool]) -> list[int]:
        totals, rows = self.body.total_rows, self.body.rows
        if not totals:
            return []
        return self.body.keep(
            [i not in totals or bool(totals[i] and stays(totals[i])) for i in rows]
        )

    def _choose(self, group: Group) -> None:
        body, reading = self.body, self.reading
        setting, given = self.offer(group), reading.sheet.options[group.key]
        reading.settings[group.key] = setting._replace(value=POOLED)
        if given == POOLED:
            return
        counts = body.counts(group.column)
        label_of = self._label_of(group, counts)
        wanted = matching(
            given, label_of, lambda problem: reading.ask(group.key, problem), group.name
        )
        kept_labels = {label_of[cell] for cell in wanted}
        named = [label for label in setting.choices if label in kept_labels]
        reading.settings[group.key] = setting._replace(value="|".join(named))
        self.wanted[group] = wanted
        blanks = sum(counts[cell] for cell in counts.keys() - wanted if label_of[cell] == BLANK)
        reading.notes.append(
            f"Only rows with {listed(named)} in {body.name(group.column)} are used: "
            f"{sum(counts[cell] for cell in wanted):,} of {counts.total():,}."
        )
        if blanks > counts.total() / 2:
            reading.warn(
                "unlabelled_rows",
                f"{blanks:,} of the {counts.total():,} rows have nothing in {body.name(group.column)}, "
                "and are left out. If a blank means “as above”, fill the column down.",
            )


def matching(
    given: str, label_of: dict[str, str], question: Callable[[str], Ambiguous], name: str
) -> set[str]:
    """The cells that a `where` option keeps: it has values, or ranges such as 2019..2021."""

    def spelt(text: str) -> set[str]:
        wanted = _spelling(text)
        return {c for c, label in label_of.items() if wanted in (_spelling(c), _spelling(label))}

    def within(text: str) -> set[str]:
        if not (ends := _RANGE.fullmatch(text)):
            return set()
        low, high = float(ends[1] or -math.inf), float(ends[2] or math.inf)
        numbers = {cell: parse_label(label) for cell, label in label_of.items()}
        last = high + 0.999 if high > 1800 else high  # 2021.75 is in 2021.
        return {cell for cell, number in numbers.items() if number and low <= number[0] <= last}

    kept: set[str] = set()
    for piece in [given] if spelt(given) else given.split("|"):
        for part in [piece] if spelt(piece) else re.split(r"\s*[,;]\s*", piece.strip()):
            if not (cells := spelt(part) or within(part)):
                values = listed(dict.fromkeys(label_of.values()), 30)
                raise question(f"No row has {part!r} as its {name}. There are: {values}.")
            kept |= cells
    return kept
