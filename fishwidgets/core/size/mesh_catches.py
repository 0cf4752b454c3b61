"""The catches of several gillnets, by length class and mesh."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, floats
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..tables import as_frame, column, numbers_in, numbers_with_plus, wrong_table
from ..terms import Term

MESH = Term("mesh", "Mesh", "", "Size of the mesh, in any one unit.", above=0)
_LENGTHS = ("length_lower", "length_mid", "length")
_MOST_NETS = 40


class MeshCatches(NamedTuple):
    """`lengths` has a sample for each of the `meshes`, which rise."""

    lengths: LengthFrequency
    meshes: Floats


def as_mesh_catches(data: object) -> MeshCatches:
    frame = as_frame(data, "data", _LENGTHS)
    heading = next(name for name in _LENGTHS if name in frame)
    lengths, _ = numbers_with_plus(frame[heading], heading)
    if "mesh" in frame:
        rows = frame[[heading, "count"] if "count" in frame else [heading]]
        counts = numbers_in(frame["count"], "count") if "count" in frame else np.ones(len(frame))
        meshes = column(frame, MESH)
    else:
        found = {h: re.fullmatch(r"(?:mesh_)?(\d+(?:\.\d+)?)", str(h)) for h in frame.columns}
        nets = {h: MESH.check(match[1]) for h, match in found.items() if match}
        if not nets:
            wanted = "length_mid, with mesh and count or with one for each net, such as mesh_13.5"
            raise wrong_table(frame, "data", wanted)
        rows = frame[[heading]].assign(count=1)
        counts = np.concatenate([numbers_in(frame[h], h) for h in nets])
        meshes, lengths = (
            np.repeat(floats(list(nets.values())), len(frame)),
            np.tile(lengths, len(nets)),
        )
    classes = as_length_frequency(rows)
    sizes, net = np.unique(meshes, return_inverse=True)
    if len(sizes) > _MOST_NETS:
        raise InputError(f"There are {len(sizes)} different meshes. Is that the right column?")
    place = np.floor((lengths - classes.first_lower) / classes.width + 1e-9 + _slack(rows))
    table = np.zeros((len(classes.counts), len(sizes)))
    np.add.at(table, (place.astype(int), net), counts)
    return MeshCatches(classes.with_counts(table), sizes)


def _slack(rows: pd.DataFrame) -> float:
    """A stated class limit may have been rounded down; the length of a single fish is exact."""
    return 0.01 if "count" in rows else 0.0
