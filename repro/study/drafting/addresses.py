"""Writing the pointer to a printed number: the reverse of following one."""

import re
from collections.abc import Iterator
from itertools import groupby

from repro.model.audit import Audit
from repro.model.location import Place
from repro.model.number import Number
from repro.study.mistakes import Mistake
from repro.study.pointer import parse_pointers
from repro.study.printed import PrintedNumbers

MOST_NUMBERS_TRIED = 40
SYMBOL_BEFORE = re.compile(r"(?<![\w\\/.])([A-Za-z]\w{0,11}(?:_\{\w+\})?'?)[ $]*=[ $]*$")
OPERATOR_AFTER = re.compile(r" *(?:[-+*/^×÷]|x |\\times|\\div|\\cdot)")


class Addresses:
    """Every pointer that it gives has been followed, and leads back to its number."""

    def __init__(self, audit: Audit) -> None:
        self._lines = audit.document.lines
        self._text = PrintedNumbers(audit)

    def of_number(self, number: Number) -> str | None:
        return next((text for text in self._guesses(number) if self._leads_to(text, number)), None)

    def of_cells(self, numbers: list[Number]) -> list[str] | None:
        """As few pointers as will do for the values of some cells, one a row."""
        cells = [(number.location.line, self._column_of(number.place)) for number in numbers]
        for (line, column), number in zip(cells, numbers, strict=True):
            if not self._leads_to(f"{line} col {column}", number):
                return None
        return [
            f"{_ranges([line for line, _ in run])} col {column}"
            for column, run in groupby(cells, key=lambda cell: cell[1])
        ]

    def symbol_of(self, number: Number) -> str:
        """The symbol that a number is set equal to: h for `h = 50`, and none for `h = 50 × 2`."""
        line, column = number.place
        text = self._lines[line - 1].text
        match = SYMBOL_BEFORE.search(text[max(column - 40, 0) : column])
        if not match or OPERATOR_AFTER.match(text, column + len(number.text)):
            return ""
        return re.sub(r"[{}]", "", match[1])

    def _guesses(self, number: Number) -> Iterator[str]:
        line, column = number.location.line, self._column_of(number.place)
        place = f"{line} col {column}" if column else str(line)
        if symbol := self.symbol_of(number):
            yield f"{place} {symbol} = ?"
        if not column:
            yield f"{place} = ?"
        else:
            yield place
        yield from (f"{place} #{nth}" for nth in range(1, MOST_NUMBERS_TRIED))

    def _column_of(self, place: Place) -> int:
        """The printed cell that holds a place, from 1; or 0 outside a table."""
        cells = enumerate(self._text.cells_on(place[0]), 1)
        return max(
            (n for n, cell in cells if cell.text and cell.location.place <= place), default=0
        )

    def _leads_to(self, text: str, number: Number) -> bool:
        try:
            (found,) = self._text.follow(parse_pointers(text))
        except Mistake:
            return False
        return found is not None and (found.place, found.value) == (number.place, number.value)


def _ranges(lines: list[int]) -> str:
    runs = [
        [line for _, line in run] for _, run in groupby(enumerate(lines), lambda p: p[1] - p[0])
    ]
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
