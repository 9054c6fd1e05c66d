"""The tables on a sheet of rows, as CSV files and workbooks hold them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from repro.model.document import Cell, Grid, Line, TextBlock
from repro.read.cells import filled, grid_of, has_figure, is_figure, is_rule, without_rules

Rows = list[list[Cell]]

UNSIGNED = re.compile(r"[$£€]?[.,]?\d[\d.,]*")
OWED = re.compile(rf"\(({UNSIGNED.pattern})\)|({UNSIGNED.pattern})-")


def sheet_blocks(rows: Rows, name: str = "") -> list[TextBlock | Grid]:
    """Titles above a header and notes below the last row are text; empty rows are dropped."""
    blocks: list[TextBlock | Grid] = []
    for part in _tables_apart(rows):
        wide = [index for index, row in enumerate(part) if len(filled(row)) > 1]
        figures = [index for index, row in enumerate(part) if has_figure(row)]
        if not wide and not figures:
            blocks += map(_as_text, part)
            continue
        start = min(wide[:1] + figures[:1]) if wide else max(figures[0] - 1, 0)
        while wide and start and not _starts_at_margin(part[start - 1], part[start:]):
            start -= 1
        end = max(wide[-1:] + figures[-1:]) + 1
        title = " ".join(filled(row)[0].text for row in part[:start])
        blocks += map(_as_text, part[:start])
        body, ruled = without_rules(_with_minus_signs(part[start:end]))
        blocks += [grid_of(body, title or name, ruled=ruled)] if body else []
        blocks += map(_as_text, part[end:])
    return blocks


def _tables_apart(rows: Rows) -> Iterator[Rows]:
    """A new table starts after an empty row, where a header follows rows of figures."""
    part: Rows = []
    gap: int | None = None
    seen_figures = False
    for row in rows:
        if not filled(row):
            gap = len(part) if gap is None else gap
            continue
        if has_figure(row):
            gap, seen_figures = None, True
        elif len(filled(row)) > 1 and not is_rule(row):
            if gap is not None and seen_figures:
                yield part[:gap]
                part, seen_figures = part[gap:], False
            gap = None
        part.append(row)
    if part:
        yield part


def _with_minus_signs(rows: Rows) -> Rows:
    """Ledgers write `(4.50)` or `4.50-`, in a column whose other figures have no sign."""
    cells = [(index, cell.text) for row in rows for index, cell in enumerate(row)]
    unsigned = {index for index, text in cells if UNSIGNED.fullmatch(text)}
    columns = unsigned - {index for index, text in cells if text[:1] in "-−" and is_figure(text)}
    first = next((at for at, row in enumerate(rows) if _has_unsigned(row)), len(rows))
    return rows[:first] + [
        [with_minus(cell) if index in columns else cell for index, cell in enumerate(row)]
        for row in rows[first:]
    ]


def _has_unsigned(row: list[Cell]) -> bool:
    """A row of column numbers, `(1) (2) (3)`, stands above the first such row."""
    return any(UNSIGNED.fullmatch(cell.text) or re.search(r"\d[.,]\d", cell.text) for cell in row)


def with_minus(cell: Cell) -> Cell:
    owed = OWED.fullmatch(cell.text)
    return replace(cell, text=f"-{owed[1] or owed[2]}", original=cell.text) if owed else cell


def _starts_at_margin(row: list[Cell], below: Rows) -> bool:
    """A lone cell further right is a header over some columns, and not the title."""
    margin = min(_first_filled(other) for other in below[:20])
    return _first_filled(row) <= margin


def _first_filled(row: list[Cell]) -> int:
    return next(index for index, cell in enumerate(row) if cell.text)


def _as_text(row: list[Cell]) -> TextBlock:
    cell = filled(row)[0]
    return TextBlock([Line(cell.location.line, " " * cell.location.column + cell.text)])
