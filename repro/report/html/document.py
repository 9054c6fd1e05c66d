"""The annotated document, as passages of text and tables in the order of the source."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from markupsafe import Markup

from repro.model.check import Status
from repro.model.document import Cell, Document, Grid, Line, TextBlock
from repro.model.location import Place
from repro.report.entries import Finding
from repro.report.formula import operands_of
from repro.report.html.marks import Marks
from repro.report.html.typeset import MATHS, Span, typeset

MAX_EXCERPT = 6
"""Passages shown for one finding."""
MAX_HEADINGS = 4

_HEADING = re.compile(r"#{1,6} ")
_ALIGNED_BY_SPACES = re.compile(r"\S {3,}\S|[-_=]{4}")
_FIGURE = re.compile(r"\W*\d[\d\W]*")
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
    heading_rows: int


class AnnotatedDocument:
    def __init__(self, document: Document, marks: Marks) -> None:
        self._marks = marks
        self._cells_on: dict[int, dict[int, tuple[ShownGrid, ShownRow]]] = {}
        grids = [self._grid(grid) for grid in document.grids if any(grid.rows)]
        passages = [passage for run in _runs_of_text(document) for passage in self._passages(run)]
        parts: list[Passage | ShownGrid] = [*passages, *grids]
        self.parts = sorted(parts, key=lambda part: part.line)
        self._passage_at = {passage.line: passage for passage in passages}
        self._anchors = sorted({*self._passage_at, *(r.line for grid in grids for r in grid.rows)})
        self._unclaimed = set(self._anchors)

    def anchor(self, line: int) -> int:
        """The line under which the passage or row that holds `line` is listed."""
        if found := self._row_at((line, 0)):
            return found[1].line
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
        """What is printed where the finding stands; a row comes with its table's heading."""
        check = finding.check
        numbers = [check.result, *(operands_of(check) if check.comparison else ())]
        places = {finding.location.place, *(n.location.place for n in numbers if n)}
        rows = [found for place in sorted(places) if (found := self._row_at(place))]
        lines = {line for line, _ in places}
        lines.update(range(check.location.line, check.location.last_line + 1)[:MAX_EXCERPT])
        if not rows or check.status is Status.UNREADABLE:
            rows = [found for line in sorted(lines) if (found := self._row_at((line, 0)))]
        anchors = sorted({self.anchor(line) for line in lines if line not in self._cells_on})
        parts: list[Passage | ShownGrid] = [
            self._passage_at[line] for line in anchors if line in self._passage_at
        ]
        for grid in {id(grid): grid for grid, _ in rows}.values():
            shown = {id(row) for row in (*grid.rows[: grid.heading_rows], *(r for _, r in rows))}
            parts.append(replace(grid, rows=[row for row in grid.rows if id(row) in shown]))
        return parts

    def _row_at(self, place: Place) -> tuple[ShownGrid, ShownRow] | None:
        """In HTML, one row may take many lines of the source, or many rows one line."""
        cells = self._cells_on.get(place[0])
        if not cells:
            return None
        return cells[max((column for column in cells if column <= place[1]), default=min(cells))]

    def _grid(self, grid: Grid) -> ShownGrid:
        columns = zip_longest(*grid.rows[1:] or grid.rows)
        of_words = {index for index, cells in enumerate(columns) if _is_words(cells)}
        sources = [row for row in grid.rows if row]
        rows = [
            ShownRow(_line_of(row), [self.cell(cell, n in of_words) for n, cell in enumerate(row)])
            for row in sources
        ]
        headings = grid.header_rows or self._count_headings(sources)
        shown = ShownGrid(rows[0].line, grid.location.page, rows, min(headings, MAX_HEADINGS))
        for source, row in zip(sources, rows, strict=True):
            for line, column in (cell.location.place for cell in source if cell.text):
                self._cells_on.setdefault(line, {})[column] = shown, row
        return shown

    def _count_headings(self, rows: list[list[Cell]]) -> int:
        """The top rows that hold no figures. The first may have some, if none enters a check."""
        for index, row in enumerate(rows):
            has_figures = any(_FIGURE.fullmatch(cell.text) for cell in row)
            if has_figures and (index or any(map(self._marks.in_cell, row))):
                return index
        return 1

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
