"""Limits on input. They lie far above real use, and past one the refusal is quick."""

from repro.model.errors import InputError

MEGABYTE = 1_000_000

MAX_TEXT_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_LINES = 1_000_000
MAX_COLUMNS = 500
MAX_CELLS = 1_000_000


def check_size(size: int, limit: int, what: str = "the file") -> None:
    if size > limit:
        raise InputError(
            f"{what} is {size / MEGABYTE:,.0f} MB, over the limit of {limit // MEGABYTE} MB; "
            "split it into parts"
        )


def check_lines(count: int) -> None:
    if count > MAX_LINES:
        raise InputError(f"more lines than the limit of {MAX_LINES:,}; split the file into parts")


def check_table(rows: int, columns: int, line: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"the table at line {line} is over the limit of {MAX_COLUMNS} columns")
    if rows * columns > MAX_CELLS:
        raise InputError(f"the table at line {line} is over the limit of {MAX_CELLS:,} cells")
