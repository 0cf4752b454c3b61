"""Names in Thai, Japanese and other scripts that the figures' own font lacks."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from ..files.display import exportable
from .theme import FONT

# These have a box for every character.
_PLACEHOLDERS = ("Last Resort", "LastResort", ".LastResort", "Adobe Blank")
_chosen: dict[str, FT2Font] = {}


def fit_fonts(texts: Iterable[Text]) -> None:
    """Only texts that need further fonts get them, as each one slows all drawing of that text."""
    for text in texts:
        content = text.get_text()
        if not content.isprintable():
            text.set_text(content := exportable(content))
        if content.isascii():
            continue
        families = {_family_with(character) for character in content if not character.isascii()}
        if further := sorted(families - {FONT}):
            text.set_fontfamily([FONT, *further])


@cache
def _family_with(character: str) -> str:
    if not _chosen:
        _chosen[FONT] = FT2Font(font_manager.findfont(FONT))
    for family, font in _chosen.items():
        if font.get_char_index(ord(character)):
            return family
    for entry in _installed():
        with suppress(OSError, RuntimeError):
            font = FT2Font(entry.fname)
            if font.scalable and font.get_char_index(ord(character)):
                _chosen[entry.name] = font
                return entry.name
    return FONT


@cache
def _installed() -> list[font_manager.FontEntry]:
    """Upright, regular and sans-serif fonts first."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, and would miss one that was installed for this very purpose.
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    return sorted(
        (entry for entry in manager.ttflist if not entry.name.startswith(_PLACEHOLDERS)),
        key=lambda e: (e.style != "normal", e.weight != 400, "Sans" not in e.name, e.name),
    )
