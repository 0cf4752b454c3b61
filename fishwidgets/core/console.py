"""Printing where the console lacks some symbols, as Windows' cp1252 lacks ∞ and Greek."""

import codecs
import sys
import unicodedata

_SPELLINGS = {
    "∞": "inf",
    "−": "-",
    "–": "-",
    "—": "-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "≠": "!=",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "∫": "integral",
    "√": "sqrt",
    "→": "->",
    "′": "'",
    "’": "'",
    "°": "deg",
    "♀": "female",
    "♂": "male",
    "½": "1/2",
    "\N{COMBINING MACRON}": "bar",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "hat",
    "λ": "lambda",
}


def _spelled(character: str, before: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    name = unicodedata.name(character, "")
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        letter = name.split()[3]
        return letter.lower() if character.islower() else letter.title()
    plain = unicodedata.normalize("NFKC", character).replace("−", "-")
    if not plain.isascii():
        return character.encode("ascii", "backslashreplace").decode()
    # 10⁴ must not become 104.
    return f"^{plain}" if _is_raised(character) and not _is_raised(before) else plain


def _is_raised(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    return _spelled(text[at], text[at - 1] if at else " "), at + 1


def spell_out_missing_symbols() -> None:
    """From here on, L∞ is printed as Linf where it must be, and never as L? or as an error."""
    codecs.register_error("fishwidgets.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="fishwidgets.spell_out")
