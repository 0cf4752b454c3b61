"""How the catches of several gillnets are read."""

import re
from itertools import takewhile

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.size.mesh_catches import MESH
from ...files import Column, Reading
from ...files.counts import count_column
from ...files.headings import standard_name
from ...files.length_classes import LENGTH, find_classes, read_lengths, screen_lengths
from ...files.screening import Wanted, screen
from ...files.table import Table
from ...files.text import is_value
from ...files.units import inches_factor

_MESH_WORDS = ("mesh size", "mesh", "malla", "maille", "malha", "mata jaring")
_MESH = Column(MESH, _MESH_WORDS)
_COUNT = Column(terms.COUNT, ("catch",), required=False, blank="zero")
_UNIT = r"[ _(\[]*(?:mm|cm|in|inch|inches|\")?[)\]]?"
_NET = re.compile(rf"(?:{'|'.join(_MESH_WORDS)}|m|x)?[ _.:=]*(\d+(?:[.,]\d+)?){_UNIT}", re.I)


class MeshTable:
    """Reads to `length_mid`, `mesh` and `count`, from a column for each net or a column of meshes."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        _find_row_of_meshes(reading)
        table = Table(reading, (LENGTH, _MESH, _COUNT))
        length = table.pick(LENGTH)
        assert length is not None
        headed = {i: _NET.fullmatch(table.headings[i]) for i in table.columns if i != length}
        nets = {i: float(match[1].replace(",", ".")) for i, match in headed.items() if match}
        if nets and not any(map(_MESH.match, table.headings)) and not reading.given("column.mesh"):
            reading.roles |= dict.fromkeys(nets, "Net")
            screen_lengths(table, [length], dict.fromkeys(nets, Wanted(_COUNT)))
            meshes, counts = np.array([list(nets.values())]), table.numbers(list(nets), _COUNT)
            single_fish = False
            _warn_of_other_counts(table)
        else:
            mesh, count = table.pick(_MESH), count_column(table, length, _COUNT)
            assert mesh is not None
            single_fish = count is None
            screen_lengths(table, [length], {} if count is None else {count: Wanted(_COUNT)})
            screen(table, {mesh: Wanted(_MESH)}, single_fish)
            meshes = table.numbers([mesh], _MESH)
            counts = np.ones(meshes.shape) if count is None else table.numbers([count], _COUNT)
        classes = find_classes(table, length, read_lengths(table, length), single_fish)
        if classes.plus_group:
            reading.assume("The open last class was taken to be as wide as the others.")
        sizes, net = np.unique(meshes.ravel(), return_inverse=True)
        catch = np.zeros((classes.of_row.max() + 1, len(sizes)))
        np.add.at(catch, (classes.of_row[:, None], net.reshape(meshes.shape)), counts)
        mid = classes.first_lower + classes.width * (np.arange(len(catch)) + 0.5)
        mid = np.round(mid * inches_factor(reading), 10)
        table.finish(("gear",))
        return pd.DataFrame(
            {
                "length_mid": np.repeat(mid, len(sizes)),
                "mesh": np.tile(sizes, len(mid)),
                "count": catch.ravel(),
            }
        )


def _find_row_of_meshes(reading: Reading) -> None:
    """Headings such as "50 mm" would pass for a row of data."""
    for number, row in enumerate(
        takewhile(lambda row: not is_value(row[0]), reading.rows[:10]), start=1
    ):
        is_headed = LENGTH.match(row[0])
        if is_headed and sum(map(is_value, row)) > 1 and reading.given("header_row") is None:
            reading.sheet = reading.sheet.with_options({"header_row": str(number)})


def _warn_of_other_counts(table: Table) -> None:
    others = [
        i
        for i in table.columns
        if i not in table.reading.roles and table.holds_values(i) and not table.is_serial(i)
        if standard_name(table.headings[i]) is None
    ]
    if others:
        text = f"These have no mesh size as their heading, and are not used: {table.names(others)}."
        table.reading.warn("count_passed_over", text)
