"""Where each printed number lives in the workbook."""

import re
from collections import Counter
from dataclasses import dataclass, field

from repro.model.audit import Audit
from repro.model.check import Check
from repro.model.expression import Expression, numbers_in, symbols_in
from repro.model.location import Place
from repro.model.number import Number
from repro.model.table import Table
from repro.report.workbook.formulas import Address
from repro.report.workbook.wiring import Wiring

ABOUT, GIVENS, STATEMENTS = "About", "Givens", "Statements"
GIVEN_COLUMN = 1
LIVE_COLUMN = 4
FIRST_OPERAND_COLUMN = 8
MOST_OPERAND_CELLS = 200
FIRST_TABLE_ROW = 2
LONGEST_SHEET_NAME = 31


@dataclass(slots=True)
class TableSheet:
    """`columns` gives each column's place. A `computed` one has its printed figures beside it."""

    name: str
    table: Table
    columns: list[int] = field(default_factory=list)
    computed: list[bool] = field(default_factory=list)


@dataclass(slots=True)
class Layout:
    """`cells` holds the home of each shared number. Any other is written where it is used."""

    cells: dict[Place, Address] = field(default_factory=dict)
    givens: list[Number] = field(default_factory=list)
    statements: list[tuple[Check, Expression]] = field(default_factory=list)
    tables: list[TableSheet] = field(default_factory=list)


def lay_out(audit: Audit, wiring: Wiring) -> Layout:
    layout = Layout()
    taken = {name.casefold() for name in (ABOUT, GIVENS, STATEMENTS, "History")}
    for table in audit.tables:
        sheet = TableSheet(sheet_name(table.name, taken), table)
        place_table(sheet, wiring, layout.cells)
        layout.tables.append(sheet)
    for check in audit.checks:
        place_statement(check, wiring, layout)
    place_givens(wiring, layout)
    return layout


def sheet_name(wanted: str, taken: set[str]) -> str:
    stem = re.sub(r"[^\w .-]", "-", wanted) or "table"
    name, number = stem[:LONGEST_SHEET_NAME], 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem[: LONGEST_SHEET_NAME - len(str(number)) - 1]}-{number}"
    taken.add(name.casefold())
    return name


def place_table(sheet: TableSheet, wiring: Wiring, cells: dict[Place, Address]) -> None:
    position = 1
    for index in range(len(sheet.table.columns)):
        numbers = [row.entries[index].number for row in sheet.table.rows]
        computed = any(number and number.place in wiring.values for number in numbers)
        sheet.columns.append(position)
        sheet.computed.append(computed)
        for row, number in enumerate(numbers, FIRST_TABLE_ROW):
            if number:
                cells.setdefault(number.place, Address(sheet.name, row, position))
        position += 2 if computed else 1


def place_statement(check: Check, wiring: Wiring, layout: Layout) -> None:
    if check.formula is None or symbols_in(check.formula):
        return
    place = check.result.place if check.result else None
    gives_result = place is not None and wiring.computed_by.get(place) is check
    if check.table and (place in layout.cells or not gives_result):
        return
    layout.statements.append(
        (check, wiring.formulas[place] if place and gives_result else check.formula)
    )
    if place and gives_result:
        layout.cells.setdefault(place, Address(STATEMENTS, len(layout.statements), LIVE_COLUMN))


def place_givens(wiring: Wiring, layout: Layout) -> None:
    """An input gets a cell of its own if it is copied, or if several formulas use it."""
    formulas = {id(formula): formula for formula in wiring.formulas.values()}
    formulas |= {id(formula): formula for _, formula in layout.statements}
    uses: Counter[Place] = Counter()
    inputs: dict[Place, Number] = {}
    for formula in formulas.values():
        numbers = {number.place: number for number in numbers_in(formula)}
        uses.update(numbers.keys())
        inputs |= numbers
    copied = {
        number.place
        for place, formula in wiring.formulas.items()
        if place not in wiring.computed_by
        for number in numbers_in(formula)
    }
    for place, number in sorted(inputs.items()):
        is_shared = uses[place] > 1 or place in copied
        if is_shared and place not in layout.cells and place not in wiring.formulas:
            layout.givens.append(number)
            layout.cells[place] = Address(GIVENS, len(layout.givens), GIVEN_COLUMN)
