"""An expression as a spreadsheet formula. Only numbers, cells and our own words ever enter one."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xlsxwriter.utility import xl_rowcol_to_cell

from repro.model.expression import Constant, Expression, Operation, Symbol
from repro.model.number import Number

LONGEST_FORMULA = 8192
SHORTEST_RANGE = 3

BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "percent": 2, "^": 3}
FUNCTIONS = {
    "abs": "ABS({})",
    "sqrt": "SQRT({})",
    "log": "LOG10({})",
    "ln": "LN({})",
    "sin": "SIN(RADIANS({}))",
    "cos": "COS(RADIANS({}))",
    "tan": "TAN(RADIANS({}))",
    "asin": "DEGREES(ASIN({}))",
    "acos": "DEGREES(ACOS({}))",
    "atan": "DEGREES(ATAN({}))",
}


@dataclass(frozen=True, slots=True)
class Address:
    """Rows and columns count from 0. A sheet's name holds no quotation mark."""

    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        cell = str(xl_rowcol_to_cell(self.row, self.column))
        return cell if sheet == self.sheet else f"'{self.sheet}'!{cell}"


@dataclass(frozen=True, slots=True)
class FormulaWriter:
    """For one sheet. `resolve` says what stands for a printed number: a cell, or arithmetic."""

    sheet: str
    resolve: Callable[[Number], Address | Expression]

    def formula(self, expression: Expression) -> str | None:
        """None if it is longer than a spreadsheet takes."""
        text = f"={self.text(expression, 0)}"
        return text if len(text) <= LONGEST_FORMULA else None

    def text(self, node: Expression | Address, within: int) -> str:
        if isinstance(node, Number):
            return self.text(self.resolve(node), within)
        if isinstance(node, Address):
            return node.seen_from(self.sheet)
        if isinstance(node, Symbol):
            return "NA()"
        if isinstance(node, Constant):
            digits = "PI()" if node.value == math.pi else f"{node.value:.15G}"
            return f"({digits})" if within and node.value < 0 else digits
        if node.operator in FUNCTIONS:
            return FUNCTIONS[node.operator].format(self.text(node.operands[0], 0))
        text = self.infix(node)
        return f"({text})" if BINDING[node.operator] < within else text

    def infix(self, node: Operation) -> str:
        operator, (first, *rest) = node.operator, node.operands
        binding = BINDING[operator]
        if operator == "neg":
            # A spreadsheet reads -A1^2 as (-A1)^2.
            return f"-{self.text(first, BINDING['^'] + 1)}"
        if operator == "percent":
            return f"{self.text(first, binding)}/100"
        if operator == "+":
            return "+".join(self.terms(node.operands))
        left = binding + 1 if operator == "^" else binding
        return operator.join([self.text(first, left), *(self.text(x, binding + 1) for x in rest)])

    def terms(self, operands: tuple[Expression, ...]) -> list[str]:
        """Cells that follow one another down a column become one SUM."""
        runs: list[list[Address | Expression]] = []
        for operand in operands:
            term = self.resolve(operand) if isinstance(operand, Number) else operand
            last = runs[-1][-1] if runs else None
            if isinstance(last, Address) and term == Address(last.sheet, last.row + 1, last.column):
                runs[-1].append(term)
            else:
                runs.append([term])
        texts = []
        for run in runs:
            if len(run) >= SHORTEST_RANGE and isinstance(end := run[-1], Address):
                texts.append(f"SUM({self.text(run[0], 0)}:{end.seen_from(end.sheet)})")
            else:
                texts += [self.text(term, BINDING["+"] + 1) for term in run]
        return texts
