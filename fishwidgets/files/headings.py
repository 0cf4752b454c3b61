"""Recognising a column from its heading."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ..core.terms import Term

# Earlier entries win when a heading contains words of several: "lower length" is a lower limit.
_HEADINGS = {
    "other": "id, fish id, fish no, fish number, specimen, serial, record, row, tag, tag no, sample, "
    "sample no, station, haul, site, gear, vessel, sex, species, notes, remarks, comment, "
    "cumulative, cum, depth, maturity stage, stage, sd, se",
    "index": "cpue, index, catch per unit effort, catch per effort, catch rate, c f, cpua",
    "length_lower": "lower, lower limit, from, l1, min, min length, length min, inferior",
    "length_upper": "upper, upper limit, to, l2, max, max length, length max, superior",
    "length_mid": "mid, midpoint, midpoints, midlength, midlengths, ml, class mark, centre, center",
    "probability": "probability, prob, p, retained, retention, selectivity, selection",
    "effort": "effort, esfuerzo, esforco, trips, boat days, days fished, hours fished",
    "count": "count, counts, frequency, frequencies, freq, n, no, nos, num, number, numbers, "
    "no of, individuals, frecuencia, frequence, frequencia, effectif, nombre, numero, anzahl, frekuensi",
    "catch": "catch, catches, landings, landing, landed, yield, harvest, captura, capturas, captures",
    "weight": "weight, weights, wt, w, mass, bw, tw, peso, poids, gewicht, berat",
    "length": "length, lengths, len, l, tl, fl, sl, cl, lt, size, class, talla, longitud, longueur, "
    "taille, comprimento, lange, laenge, panjang",
    "date": "date, dates, fecha, datum, tanggal, sampled",
    "age": "age, ages, edad, idade, alter, umur",
    "month": "month, months, mes, mois, monat, bulan",
    "quarter": "quarter, qtr, trimester, trimestre",
    "year": "year, years, yr, ano, annee, jahr, tahun, season",
    "day": "day, dia, jour",
}
_ALIASES = {name: aliases.split(", ") for name, aliases in _HEADINGS.items()}
_EXACT = {alias: name for name, aliases in _ALIASES.items() for alias in (name, *aliases)}
# These mean something as a whole heading, but too little as one word among others.
_WHOLE_ONLY = re.compile(r"[nplw]|no|l[12]|to|from|min|max|sample|row|tag")
_UNITS = {
    "mm": "mm",
    "millimetres": "mm",
    "millimeters": "mm",
    "cm": "cm",
    "centimetres": "cm",
    "centimeters": "cm",
    "g": "g",
    "grams": "g",
    "kg": "kg",
    "t": "t",
    "mt": "t",
    "tons": "t",
    "tonnes": "t",
    "lb": "lb",
    "lbs": "lb",
}
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")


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
        names = [self.term.name, *self.aliases]
        if words == simplified(self.term.name):
            return 100
        if words and words in (simplified(name) for name in (*names, self.term.label)):
            return 50
        standard = standard_name(heading)
        return 40 - names.index(standard) if standard in names else 0


def simplified(text: str) -> str:
    """Lower case, with no accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


@lru_cache(maxsize=4096)
def heading_words(heading: str) -> str:
    """The heading without its unit."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", _BRACKETS.sub(" ", heading[:200]))
    words = simplified(spaced).split()
    return " ".join(words[:1] + [word for word in words[1:] if word not in _UNITS and word != "in"])


@lru_cache(maxsize=4096)
def standard_name(heading: str) -> str | None:
    words = heading_words(heading)
    if words in _EXACT:
        name = _EXACT[words]
    else:
        found = (
            name
            for name, aliases in _ALIASES.items()
            if any(
                f" {alias} " in f" {words} "
                for alias in aliases
                if not _WHOLE_ONLY.fullmatch(alias)
            )
        )
        name = next(found, "length" if words in ("cm", "mm") else "")
    if name == "length":
        inside = standard_name(" ".join(_BRACKETS.findall(heading)))
        return inside if inside in ("length_lower", "length_mid", "length_upper") else name
    return name or None


def heading_unit(heading: str) -> str:
    """ "cm" from "TL (cm)" or "length_cm"; other bracketed units, such as "1000 t", as written."""
    bracketed = [text.strip() for text in _BRACKETS.findall(heading)]
    if bracketed and re.search(r"\d|thousand|million", bracketed[-1]):
        return bracketed[-1][:24]
    words = simplified(heading).split()
    known = [_UNITS[word] for word in words[len(words) > 1 :] if word in _UNITS]
    return known[-1] if known else bracketed[-1][:24] if bracketed else ""


def is_unit(text: str) -> bool:
    return simplified(text) in {*_UNITS, "n", "no", "yr", "years", ""} or bool(
        _BRACKETS.fullmatch(text)
    )
