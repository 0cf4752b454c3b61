"""Recognising a column from its heading. The words themselves are in vocabulary.toml."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..core.terms import Term
from .vocabulary import (
    ALONE,
    COLUMN_OF,
    COLUMNS,
    FIRST_KNOWN,
    GROUP_OF,
    PLACES,
    QUALIFIERS,
    TIME_UNIT_OF,
    UNIT_OF,
)

WEIGHT_UNITS = ("g", "kg", "t", "lb")
# How well a heading fits: the term's own name, an alias, a word of the vocabulary, a stand-in.
EXACT, ALIAS, KNOWN, STAND_IN = 100, 50, 40, 10
_STAND_INS = {"effort": "effort_like", "year": "season"}
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_INCHES = re.compile(r'[(\[] ?(in\.?|") ?[)\]]|[ _.]in\.?$|"$', re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column that a table kind looks for.

    `aliases` are further headings, or names of standard ones such as "count". `blank` says what an
    empty cell or a dash is: "refused", "zero" or "missing" (NaN). `holds` is "number", "text" or
    "date".
    """

    term: Term
    aliases: tuple[str, ...] = ()
    required: bool = True
    blank: str = "refused"
    holds: str = "number"

    def match(self, heading: str) -> int:
        """How well a heading fits; 0 is not at all."""
        words = heading_words(heading)
        if not words:
            return 0
        if words == simplified(self.term.name):
            return EXACT
        names = [self.term.name, *self.aliases]
        if words in self._headings:
            return ALIAS
        if (standard := standard_name(heading)) is None:
            return 0
        if standard in names:
            return KNOWN - min(names.index(standard), 9)
        return STAND_IN if standard == _STAND_INS.get(self.term.name) else 0

    @cached_property
    def _headings(self) -> frozenset[str]:
        return frozenset(map(simplified, (self.term.name, self.term.label, *self.aliases)))

    @property
    def adds_up(self) -> bool:
        """Whether the values of several groups can be added: counts, catches and effort."""
        return self.blank == "zero" or self.term.name in ("catch", "effort")


def simplified(text: str) -> str:
    """Lower case, with no accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


def _words(text: str) -> list[str]:
    """Also split where a capital begins a word, as in "lenMark" and "fishID"."""
    return simplified(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2})", " ", text[:200])).split()


@lru_cache(maxsize=4096)
def heading_words(heading: str) -> str:
    """The heading without its unit."""
    words = _words(_BRACKETS.sub(" ", heading[:200]))
    return " ".join(words[:1] + [w for w in words[1:] if w not in UNIT_OF and w != "in"])


@lru_cache(maxsize=4096)
def group_kind(heading: str) -> str | None:
    """What kind of groups the heading names: "species", "sex", "site", "gear" or "season"."""
    words = heading_words(heading)
    bare = " ".join(word for word in words.split() if word not in QUALIFIERS)
    return GROUP_OF.get(words) or GROUP_OF.get(bare)


@lru_cache(maxsize=4096)
def standard_name(heading: str) -> str | None:
    words = heading_words(heading)
    if words in PLACES:
        return None
    name = group_kind(heading) or COLUMN_OF.get(words) or (words if words in COLUMNS else None)
    name = name or _name_within(words)
    if name is None and words in ("cm", "mm"):
        name = "length"
    if name is None and COLUMN_OF.get(words.rstrip(" 0123456789")) in ("index", "recruits"):
        name = COLUMN_OF[words.rstrip(" 0123456789")]
    if name == "length":
        inside = standard_name(" ".join(_BRACKETS.findall(heading)))
        return inside if inside in ("length_lower", "length_mid", "length_upper") else name
    return name


def was_known_at_first(heading: str) -> bool:
    words = heading_words(heading)
    within = (word for word in FIRST_KNOWN if word not in ALONE)
    return words in FIRST_KNOWN or any(f" {word} " in f" {words} " for word in within)


def _name_within(words: str) -> str | None:
    if re.fullmatch(r"(r|rec|recr) (at )?age ?\d+", words):
        return "recruits"
    for name, aliases in COLUMNS.items():
        if any(f" {alias} " in f" {words} " for alias in aliases if alias not in ALONE):
            return name
    return None


def heading_unit(heading: str) -> str:
    """ "cm" from "TL (cm)" or "length_cm"; other bracketed units, such as "1000 t", as written."""
    bracketed = [text.strip() for text in _BRACKETS.findall(heading)]
    if bracketed and re.search(r"\d|thousand|million", bracketed[-1]):
        return bracketed[-1][:24]
    words = _words(heading)
    known = [UNIT_OF[word] for word in (words[1:] or words) if word in UNIT_OF]
    if known:
        return known[-1]
    if _INCHES.search(heading):
        return "in"
    return bracketed[-1][:24] if bracketed else ""


def says_weight(heading: str) -> bool:
    return heading_unit(heading).split(" ")[-1] in WEIGHT_UNITS


def time_unit(heading: str) -> str:
    """ "months" from "Age (months)" or "age.mon"; empty if the heading names no unit of time."""
    words = _words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^age)", " ", heading))
    return next((TIME_UNIT_OF[word] for word in words if word in TIME_UNIT_OF), "")


def is_unit(text: str) -> bool:
    words = simplified(text)
    is_time = len(words) > 2 and words in TIME_UNIT_OF and words.endswith("s")
    known = words in UNIT_OF or words in ("n", "no", "yr", "in", "") or is_time
    return known or bool(_BRACKETS.fullmatch(text))
