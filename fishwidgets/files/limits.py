"""How large an input may be."""

from ..core.errors import InputError

MEGABYTE = 1024 * 1024
MAX_BYTES = 25 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 20_000_000
MAX_UNPACKED_BYTES = 250 * MEGABYTE
# A saved analysis holds its tables as text, so it may be much larger than they were.
MAX_SAVED_BYTES = 250 * MEGABYTE


def check_bytes(name: str, size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise InputError(
            f"{name} is {size / MEGABYTE:.1f} MB, and the limit is {limit // MEGABYTE} MB. Remove "
            "the columns that are not needed, or group the fish into classes."
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS + 1:
        raise InputError(
            f"{name} has {rows:,} rows, and the limit is 2 million. Group the fish into classes."
        )
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{name} spans {rows:,} rows and {columns:,} columns; the limits are {MAX_COLUMNS:,} "
            f"columns and {MAX_CELLS:,} cells. Delete stray cells and columns that are not needed."
        )
