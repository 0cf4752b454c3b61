"""Writing a set of files into a folder without harming what is there."""

from collections.abc import Mapping
from pathlib import Path

from ..core.arrays import listed
from ..core.errors import InputError


def write_files(folder: Path, files: Mapping[str, bytes], overwrite: bool = False) -> None:
    """`files` are by their path within the folder. If one is in the way, none is written."""
    try:
        in_the_way = [
            name
            for name, content in files.items()
            if (folder / name).exists() and (folder / name).read_bytes() != content
        ]
        if in_the_way and not overwrite:
            raise InputError(
                f"{folder} already has {listed(in_the_way, 4)}, with other contents. Nothing was "
                "written. Choose another folder, or replace them with --overwrite (overwrite=True)."
            )
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {error.filename or folder}: {error.strerror}.") from None
