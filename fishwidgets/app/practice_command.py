"""`fishwidgets practice`: one stock, or one for each student of a class."""

import argparse
import hashlib
import re
import unicodedata
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd

from ..core.errors import InputError
from ..core.practice import Scenario, SimulatedStock
from ..core.practice.answers import MEANINGS
from ..core.terms import Term
from ..files import text
from ..files.folders import write_files
from ..files.sheet import read_file

STUDENTS = Term("students", "Students", at_least=1, at_most=1000, whole=True)
_DEVICES_OF_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_UNITS = (
    "Lengths are in cm, weights in g and ages in years; catch in tonnes, effort in days and catch "
    "at age in thousands of fish. The sexes are alike, and may be pooled."
)


def practice(arguments: argparse.Namespace) -> None:
    given = {field.name: getattr(arguments, field.name) for field in fields(Scenario)}
    scenario = Scenario.of({name: value for name, value in given.items() if value is not None})
    folder = Path(arguments.output).expanduser()
    if arguments.students is None and arguments.names is None:
        stock = SimulatedStock(scenario)
        files = stock.data_files() | {"answers.json": stock.answers_file()}
        done = f"{stock!r}.\nWrote {', '.join(files)} in {folder}."
    else:
        names = (
            _numbered(arguments.students) if arguments.names is None else _named(arguments.names)
        )
        files = class_files(scenario, names)
        done = (
            f"Wrote {len(names)} folders to hand out in {folder / 'students'}.\n"
            f"Keep {folder / 'answers.csv'}, and the seed, to yourself."
        )
    write_files(folder, files, arguments.overwrite)
    print(done, _UNITS, sep="\n")


def _numbered(count: str) -> list[str]:
    return [f"student-{number + 1:02}" for number in range(int(STUDENTS.check(count)))]


def _named(file: str) -> list[str]:
    path = Path(file).expanduser()
    lines = text.decode(read_file(path), path.name, "cp1252")[0].splitlines()
    # Systems differ in whether an accent is one character with its letter, or two.
    names = [unicodedata.normalize("NFC", " ".join(line.split())) for line in lines if line.strip()]
    if not names:
        raise InputError(f"{path.name} has no names. Write one student's name on each line.")
    STUDENTS.check(len(names), f" in {path.name}")
    return names


def _folder_name(name: str) -> str:
    """With nothing that some system forbids in one."""
    safe = "-".join(re.sub(r"""[\x00-\x1f<>:"'/\\|?*.,;]""", " ", name).split())[:60]
    if not safe:
        raise InputError(
            f"{name!r} cannot be the name of a student's folder. Use letters or digits."
        )
    return f"{safe}-" if _DEVICES_OF_WINDOWS.fullmatch(safe) else safe


def seed_of(name: str, class_seed: int) -> int:
    """It cannot be guessed without the class's seed, and stays when other students come or go."""
    digest = hashlib.sha256(f"{class_seed} {name}".encode()).digest()
    return int.from_bytes(digest[:4])


def class_files(scenario: Scenario, names: list[str]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    owners: dict[str, str] = {}
    rows = []
    for name in names:
        folder = _folder_name(name)
        if folder.casefold() in owners:
            raise InputError(
                f"{owners[folder.casefold()]!r} and {name!r} would share a folder. Add an initial "
                "or a number to one of them."
            )
        owners[folder.casefold()] = name
        stock = SimulatedStock(replace(scenario, seed=seed_of(name, scenario.seed)))
        files |= {f"students/{folder}/{file}": data for file, data in stock.data_files().items()}
        answers = {key: stock.answers[key] for key in MEANINGS}
        rows.append({"student": name, "folder": folder, "seed": stock.scenario.seed, **answers})
    sheet = pd.DataFrame(rows).to_csv(index=False, lineterminator="\n")
    # With the mark by which Excel knows UTF-8.
    return files | {"answers.csv": sheet.encode("utf-8-sig")}
