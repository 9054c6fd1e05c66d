"""Markdown or HTML whose place on the page is known, into a document."""

from dataclasses import dataclass, field, replace

from repro.model.document import Document, Grid, Line
from repro.model.location import Box
from repro.read import limits
from repro.read.text import read_text


@dataclass(frozen=True, slots=True)
class Passage:
    """If it is a table, `cell_boxes` has the boxes of its filled cells, row by row."""

    text: str
    page: int
    box: Box | None = None
    cell_boxes: list[Box | None] = field(default_factory=list)


def add_passages(document: Document, passages: list[Passage]) -> None:
    origins: list[Passage] = []
    for passage in passages:
        for text in [*passage.text.splitlines(), ""]:
            origins.append(passage)
            document.lines.append(Line(len(origins), text, passage.page, passage.box))
        limits.check_lines(len(origins))
    document.blocks = read_text(document.lines) if document.lines else []
    for grid in document.grids:
        _place(grid, origins)


def _place(grid: Grid, origins: list[Passage]) -> None:
    table = origins[grid.location.line - 1]
    grid.location = replace(grid.location, page=table.page, bbox=table.box)
    is_matched = len(table.cell_boxes) == sum(bool(cell.text) for row in grid.rows for cell in row)
    boxes = iter(table.cell_boxes if is_matched else ())
    for row in grid.rows:
        for n, cell in enumerate(row):
            passage = origins[cell.location.line - 1]
            box = (next(boxes, None) or passage.box) if cell.text else None
            row[n] = replace(cell, location=replace(cell.location, page=passage.page, bbox=box))
