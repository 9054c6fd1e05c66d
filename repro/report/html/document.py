"""The annotated document, as passages of text and tables in the order of the source."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from markupsafe import Markup

from repro.model.document import Cell, Document, Grid, Line, TextBlock
from repro.report.entries import Finding
from repro.report.formula import operands_of
from repro.report.html.marks import Marks
from repro.report.html.typeset import MATHS, Span, typeset

MAX_EXCERPT = 6
"""Passages shown for one finding."""

_HEADING = re.compile(r"#{1,6} ")
_ALIGNED_BY_SPACES = re.compile(r"\S {3,}\S|[-_=]{4}")
_WORD = re.compile(r"[A-Za-z]{3}")


@dataclass(frozen=True, slots=True)
class Passage:
    """One line, or the lines of one formula. `style` is heading, typed or empty."""

    line: int
    page: int | None
    html: Markup
    style: str


@dataclass(frozen=True, slots=True)
class ShownCell:
    html: Markup
    is_words: bool
    first_reading: str | None


@dataclass(frozen=True, slots=True)
class ShownRow:
    line: int
    cells: list[ShownCell]


@dataclass(frozen=True, slots=True)
class ShownGrid:
    line: int
    page: int | None
    rows: list[ShownRow]


class AnnotatedDocument:
    def __init__(self, document: Document, marks: Marks) -> None:
        self._marks = marks
        grids = [self._grid(grid) for grid in document.grids if any(grid.rows)]
        passages = [passage for run in _runs_of_text(document) for passage in self._passages(run)]
        parts: list[Passage | ShownGrid] = [*passages, *grids]
        self.parts = sorted(parts, key=lambda part: part.line)
        self._passage_at = {passage.line: passage for passage in passages}
        self._row_at = {row.line: (grid, row) for grid in grids for row in reversed(grid.rows)}
        self._anchors = sorted({*self._passage_at, *self._row_at})
        self._unclaimed = set(self._anchors)

    def anchor(self, line: int) -> int:
        """The line under which the passage or row that holds `line` is listed."""
        return self._anchors[max(bisect_right(self._anchors, line) - 1, 0)] if self._anchors else 0

    def claim(self, line: int) -> bool:
        """True once for each anchor: the rows of a table in HTML may all be on one line."""
        is_first = line in self._unclaimed
        self._unclaimed.discard(line)
        return is_first

    def cell(self, cell: Cell, is_words: bool) -> ShownCell:
        html = typeset(cell.printed, self._marks.in_cell(cell))
        return ShownCell(html, is_words, cell.first_reading)

    def excerpt(self, finding: Finding) -> list[Passage | ShownGrid]:
        """What is printed where the finding stands; a row comes with its table's first row."""
        location = finding.check.location
        lines = [*range(location.line, location.last_line + 1)[:MAX_EXCERPT], finding.location.line]
        if finding.check.comparison:
            lines += [number.location.line for number in operands_of(finding.check)]
        anchors = sorted(set(map(self.anchor, lines)))
        parts: list[Passage | ShownGrid] = [
            self._passage_at[line] for line in anchors if line in self._passage_at
        ]
        if found := [self._row_at[line] for line in anchors if line in self._row_at]:
            grid, rows = found[0][0], [row for _, row in found]
            parts.append(
                replace(grid, rows=rows if grid.rows[0] in rows else [grid.rows[0], *rows])
            )
        return parts

    def _grid(self, grid: Grid) -> ShownGrid:
        columns = zip_longest(*grid.rows[1:] or grid.rows)
        of_words = {index for index, cells in enumerate(columns) if _is_words(cells)}
        rows = [
            ShownRow(_line_of(row), [self.cell(cell, n in of_words) for n, cell in enumerate(row)])
            for row in grid.rows
            if row
        ]
        return ShownGrid(rows[0].line, grid.location.page, rows)

    def _passages(self, run: list[Line]) -> Iterator[Passage]:
        for lines in _formulas_kept_whole(run):
            text = "\n".join(line.text for line in lines)
            heading = _HEADING.match(text)
            skipped = heading.end() if heading else 0
            spans: list[Span] = []
            offset = -skipped
            for line in lines:
                for span in self._marks.on_line(line):
                    spans.append(replace(span, start=span.start + offset, end=span.end + offset))
                offset += len(line.text) + 1
            is_typed = "$" not in text and _ALIGNED_BY_SPACES.search(text)
            style = "heading" if heading else "typed" if is_typed else ""
            yield Passage(lines[0].number, lines[0].page, typeset(text[skipped:], spans), style)


def _is_words(column: tuple[Cell | None, ...]) -> bool:
    texts = [cell.text for cell in column if cell and cell.text]
    return 2 * sum(bool(_WORD.search(text[:6])) for text in texts) > len(texts)


def _line_of(row: list[Cell]) -> int:
    """A label may be wrapped over several lines, so the last filled cell decides."""
    return next((cell for cell in reversed(row) if cell.text), row[0]).location.line


def _runs_of_text(document: Document) -> Iterator[list[Line]]:
    for block in document.blocks:
        if isinstance(block, TextBlock):
            yield [line for line in block.lines if line.text.strip()]


def _formulas_kept_whole(lines: list[Line]) -> Iterator[list[Line]]:
    text = "\n".join(line.text for line in lines)
    joints = {
        formula.start() + newline.start()
        for formula in MATHS.finditer(text)
        for newline in re.finditer("\n", formula[0])
    }
    group, end = [], -1
    for line in lines:
        group.append(line)
        end += len(line.text) + 1
        if end not in joints:
            yield group
            group = []
