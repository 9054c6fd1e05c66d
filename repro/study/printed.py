"""Following a pointer to the numbers that a document prints."""

import math
import re
from collections.abc import Sequence

from repro.extract.maths import numbers_on, read_working
from repro.extract.numbers import read_number
from repro.model.audit import Audit
from repro.model.document import Cell, Grid, Line
from repro.model.expression import Expression, evaluate, numbers_in
from repro.model.location import Location
from repro.model.number import Number
from repro.study.mistakes import Mistake, quoted
from repro.study.pointer import Pointer, ends_with, essence

MOST_NUMBERS_LISTED = 12
EXACT_STEP = 1e-6
NEARBY = 300
NUMBER_WORDS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
)
SPELLED = {word: float(value) for value, word in enumerate(NUMBER_WORDS.split(), 1)}
GARBLED = re.compile(r"\W*\d[\W\d]*")
BLANK = re.compile(r"[-–—_.:\s]*")


class PrintedNumbers:
    """The numbers of one document, by line and by cell.

    `garbled` gathers the cells pointed to that have figures and make no number, such as 38'18".
    """

    def __init__(self, audit: Audit) -> None:
        self.garbled: list[Cell] = []
        self._document = audit.document
        self._entries = {
            entry.cell.location.place: entry
            for table in audit.tables
            for row in table.rows
            for entry in row.entries
            if entry.number or entry.working
        }
        self._rows: dict[int, tuple[Grid, list[Cell]]] = {}
        for grid in audit.document.grids:
            for cell in (cell for row in grid.rows for cell in row):
                self._rows.setdefault(cell.location.line, (grid, []))[1].append(cell)
        self._on_line: dict[int, list[Number]] = {}

    def follow(self, pointers: Sequence[Pointer]) -> list[Number | None]:
        """One item for each place pointed to. None is blank, garbled, or not printed."""
        found: list[Number | None] = []
        for pointer in pointers:
            try:
                found.extend(self._follow(pointer))
            except Mistake as mistake:
                raise Mistake(
                    f"the pointer {quoted(pointer.text)} does not match {self._document.name}: "
                    f"{mistake}"
                ) from None
        return found

    def location_of(self, line: int) -> Location:
        lines = self._document.lines
        if not 1 <= line <= len(lines):
            raise Mistake(
                f"there is no line {line}; the text has {len(lines)}. "
                "Is this the text that the study was written for?"
            )
        return lines[line - 1].at()

    def cells_on(self, line: int) -> list[Cell]:
        return self._rows[line][1] if line in self._rows else []

    def _follow(self, pointer: Pointer) -> list[Number | None]:
        if not pointer.lines:
            return [None]
        if pointer.columns:
            return [
                self._in_cell(pointer, line, column)
                for line in pointer.lines
                for column in pointer.columns
            ]
        return [self._on(pointer, line) for line in pointer.lines]

    def _on(self, pointer: Pointer, line: int) -> Number:
        self.location_of(line)
        text = self._document.lines[line - 1]
        if line not in self._on_line:
            self._on_line[line] = numbers_on(text)
        spelled = _spelled_numbers(text) if pointer.has_words else []
        return self._chosen(pointer, line, self._on_line[line] + spelled)

    def _chosen(self, pointer: Pointer, line: int, numbers: list[Number]) -> Number:
        numbers = sorted(set(numbers), key=lambda number: number.place)
        fitting = [number for number in numbers if self._fits(pointer, number)]
        nth = pointer.nth or -1
        if abs(nth) <= len(fitting):
            return fitting[nth - 1 if nth > 0 else nth]
        if not numbers:
            raise Mistake(f"line {line} has no number there. Have the lines moved?")
        listed = ", ".join(
            f"#{position} {quoted(number.text)}"
            for position, number in enumerate(numbers[:MOST_NUMBERS_LISTED], 1)
        )
        raise Mistake(f"line {line} has {listed}. Point to one of these, or to another line.")

    def _fits(self, pointer: Pointer, number: Number) -> bool:
        if not pointer.has_words:
            return True
        text = self._document.lines[number.location.line - 1].text
        column = number.location.column
        itself = essence(number.text) if number.text.isalpha() else r"(?:frac|\d)*"
        after = re.escape(pointer.after.lstrip("0123456789"))
        return ends_with(text[max(column - NEARBY, 0) : column], pointer.before) and bool(
            re.match(itself + after, essence(text[column : column + NEARBY]))
        )

    def _in_cell(self, pointer: Pointer, line: int, column: int) -> Number | None:
        cell = self._cell(line, column, pointer.heading)
        entry = self._entries.get(cell.location.place)
        if BLANK.fullmatch(cell.text):
            return None
        working, number = (entry.working, entry.number) if entry else _read_cell(cell)
        if pointer.nth or pointer.has_words:
            inside = [*(numbers_in(working) if working else []), *filter(None, [number])]
            return self._chosen(pointer, line, inside)
        number = number or _worked_out(cell, working)
        if number is None and GARBLED.fullmatch(cell.text[:NEARBY]):
            self.garbled.append(cell)
        elif number is None:
            raise Mistake(
                f"cell {column} of line {line} is {quoted(cell.text)} and no number. "
                "Count the cells from 1, empty ones too."
            )
        return number

    def _cell(self, line: int, column: int, heading: str) -> Cell:
        self.location_of(line)
        if line not in self._rows:
            raise Mistake(
                f"line {line} is not a row of a table. Leave 'col' out, or move the line."
            )
        grid, cells = self._rows[line]
        if not 1 <= abs(column) <= len(cells):
            raise Mistake(f"line {line} has cells 1 to {len(cells)}. Point to one of these.")
        index = column - 1 if column > 0 else len(cells) + column
        if heading:
            above = [
                r[index].text for r in grid.rows if index < len(r) and r[0].location.line < line
            ]
            if heading not in essence(" ".join(above)):
                first = quoted(next(filter(None, above), ""))
                raise Mistake(f"column {column} is headed {first}. Have the columns moved?")
        return cells[index]


def _spelled_numbers(line: Line) -> list[Number]:
    return [
        Number(word[0], SPELLED[word[0].lower()], 1.0, line.at(word.start()))
        for word in re.finditer(r"[A-Za-z]+", line.text)
        if word[0].lower() in SPELLED
    ]


def _read_cell(cell: Cell) -> tuple[Expression | None, Number | None]:
    """A cell that no tidy table holds, such as one in a heading."""
    number = read_number(cell.text, cell.location)
    return (None, number) if number else read_working(cell.text, cell.location)


def _worked_out(cell: Cell, working: Expression | None) -> Number | None:
    """The value of a cell that prints arithmetic and no result, such as `160x2`."""
    value = evaluate(working) if working else math.nan
    if math.isnan(value):
        return None
    return Number(cell.text, value, 1.0 if value.is_integer() else EXACT_STEP, cell.location)
