"""A frame as two small images: the axes, which seldom change, and the data over them."""

from typing import NamedTuple

import numpy as np

from . import png

# A colour with this many pixels is seen as a colour, and is kept exactly. The others are mostly the
# soft edges of lines, and may become a neighbour that differs by less than a step, out of 255.
_PIXELS_OF_A_TRUE_COLOUR = 50
_STEPS = (16, 24)
# A colour scale, which is drawn with the axes, has few pixels of each colour and must stay smooth.
_STEPS_OF_BACKDROP = (3, 5)


class Layers(NamedTuple):
    """PNG images. `backdrop` is the very same object for as long as the axes stay the same."""

    backdrop: bytes
    data: bytes


def layer(frame: np.ndarray, beneath: np.ndarray | None = None) -> bytes:
    """The pixels of `frame` that differ from those `beneath`, or else all. Both are RGBA."""
    pixels = frame.view(np.uint32).ravel()
    white = np.uint32(0xFFFFFFFF)
    places = np.flatnonzero(
        pixels != (white if beneath is None else beneath.view(np.uint32).ravel())
    )
    rest = white if beneath is None else np.uint32(0)
    steps = _STEPS_OF_BACKDROP if beneath is None else _STEPS
    if (reduced := _palette(pixels[places], steps)) is None:
        whole = np.full_like(pixels, rest)
        whole[places] = pixels[places]
        return png.encode(whole.view(np.uint8).reshape(frame.shape))
    colours, choices = reduced
    indices = np.zeros(pixels.size, np.uint8)
    indices[places] = choices + 1
    palette = np.append(rest, colours).view(np.uint8).reshape(-1, 4)
    return png.encode_indexed(indices.reshape(frame.shape[:2]), palette)


def _palette(pixels: np.ndarray, steps: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray] | None:
    """At most 255 colours, and each pixel's place among them. None if that would show."""
    # Filled areas are long runs of one colour, which need be sorted only once each.
    starts = np.flatnonzero(np.diff(pixels, prepend=~pixels[:1]))
    lengths = np.diff(starts, append=pixels.size)
    colours, of_run = np.unique(pixels[starts], return_inverse=True)
    counts = np.bincount(of_run, lengths, colours.size)
    commonest_first = np.argsort(-counts, kind="stable")
    for step in steps:
        coarse = (colours.view(np.uint8) // step).view(np.uint32).astype(np.int64)
        groups = np.where(counts >= _PIXELS_OF_A_TRUE_COLOUR, -1 - np.arange(colours.size), coarse)
        kept, first = np.unique(groups[commonest_first], return_index=True)
        if kept.size <= 255:
            of_colour = np.searchsorted(kept, groups).astype(np.uint8)
            return colours[commonest_first[first]], np.repeat(of_colour[of_run], lengths)
    return None
