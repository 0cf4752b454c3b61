"""Telling which file of a folder of Lowestoft files is which."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from ..core.arrays import listed
from ..core.errors import InputError
from . import lowestoft
from .sheet import Sheet, from_bytes, read_file

_OTHER = "something else"
# The codes inside the files are often copied from one to the next, so the usual names come first.
_NAMES = {
    ("cn", "canum"): lowestoft.CATCH,
    ("sw", "west"): "weights",
    ("nm", "natmor"): "natural mortality",
    ("mo", "matprop"): "maturity",
    ("cw", "weca", "lw", "dw", "lf", "la", "caton", "pf", "fprop", "pm", "mprop"): _OTHER,
}
_HEAD_BYTES = 3000


def sheets_in(
    folder: Path, wanted: Mapping[str, str], given: Collection[str] = ()
) -> dict[str, Sheet]:
    """`wanted` maps tables to what their files hold. Those `given` come from elsewhere.

    The first is required, and remarks on the files that were and were not used.
    """
    found: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        if path.is_file() and (holds := _holds(path)):
            found.setdefault(holds, []).append(path)
    first, sheets = next(iter(wanted)), {}
    for table, holds in wanted.items():
        paths = [] if table in given else found.get(holds, [])
        if len(paths) > 1:
            raise InputError(
                f"The folder {folder.name} has several Lowestoft files of {holds}: "
                f"{listed([path.name for path in paths])}. Give the right one as {table}."
            )
        if paths:
            sheet = from_bytes(read_file(paths[0]), paths[0].name)
            sheets[table] = replace(sheet, rows=lowestoft.marked(sheet.rows, holds))
        elif table == first:
            raise InputError(f"The folder {folder.name} has no Lowestoft file of {holds}.")
    used = {sheet.name: wanted[table] for table, sheet in sheets.items()}
    remark = f"From {folder.name}: {listed([f'{n} ({holds})' for n, holds in used.items()])}."
    if unused := sorted(p.name for paths in found.values() for p in paths if p.name not in used):
        remark += f" Not used: {listed(unused, 20)}."
    return sheets | {first: replace(sheets[first], remarks=[remark])}


def _holds(path: Path) -> str:
    """Empty if it is no Lowestoft file."""
    try:
        with path.open("rb") as file:
            head = "\n".join(file.read(_HEAD_BYTES).decode("latin-1").splitlines())
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    stated = lowestoft.stated_by(head)
    if stated in ("", lowestoft.SURVEY):
        return stated
    words = re.findall(r"[a-z]+", path.stem.lower())
    for names, holds in _NAMES.items():
        if not set(names).isdisjoint(words):
            return holds
    title, codes = head.lower().split("\n")[:2]
    of_the_catch = re.search(r"catch|landing|discard", title) or codes.split()[1:2] == ["3"]
    return _OTHER if stated == "weights" and of_the_catch and "stock" not in title else stated
