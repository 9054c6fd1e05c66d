"""Equations that a page sets out with a table, to stack their fractions."""

import re
from itertools import zip_longest

from repro.model.document import Cell
from repro.read.cells import STROKE

MAX_ROWS = 3
"""A numerator, a stroke and a denominator."""

BRACE = re.compile(r"[{}]")


def fraction(numerator: str, denominator: str) -> str:
    """A proper fraction gets a space in front, which keeps 4 1/2 from becoming 41/2."""
    if re.fullmatch(r"\d\d?/\d\d?", f"{numerator}/{denominator}"):
        return f" {numerator}/{denominator}"
    return f"(({numerator})/({denominator}))"


def formula_of(rows: list[list[Cell]], is_stacked: bool, is_inner: bool) -> str:
    """The table as one line of text, or nothing if it is a table of data.

    `is_stacked` says that a border or a cell beside both shows two rows to be a fraction.
    """
    if len(rows) > MAX_ROWS:
        return ""
    columns = [
        [cell.text for cell in column if cell and cell.text] for column in zip_longest(*rows)
    ]
    lone = [column[0] for column in columns if len(column) == 1]
    joins = any("=" in (text if len(rows) == 1 else text[0] + text[-1]) for text in lone)
    is_equation = joins and not any(map(BRACE.fullmatch, lone))
    if not is_equation and not (is_inner and len(columns) == 1):
        return ""
    parts = []
    for column in filter(None, columns):
        has_stroke = len(column) == MAX_ROWS and STROKE.fullmatch(column[1])
        if has_stroke or (len(column) == 2 and is_stacked):
            parts.append(fraction(column[0], column[-1]))
        elif len(column) == 1:
            parts += column
        else:
            return ""
    return " ".join(" ".join(parts).split())
