"""A table's checks as pandas row conditions, which select the rows that break them.

A condition holds column names and numbers, and never a word of the document.
"""

import ast
import keyword
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

from repro.datasets.dataset import ROW_NUMBER, Dataset
from repro.model.check import Check, Status
from repro.model.expression import Constant, Expression, Operation, evaluate, numbers_in, operation
from repro.model.location import Place
from repro.model.number import Number

NEIGHBOURS = 2
"""A row this near is named by its distance, so that one clause serves a whole running sum."""
MIN_TERMS_OF_SUM = 4
MIN_SHARE_FOR_LIST = 0.05
FLOATING_POINT = 1e-12
ROUNDED_UP = Context(prec=3, rounding=ROUND_CEILING)

DEGREE = math.pi / 180
FUNCTIONS = {
    "neg": "(-{})",
    "percent": "({} / 100.0)",
    "sqrt": "({} ** 0.5)",
    "abs": "abs({})",
    "log": "log10({})",
    "ln": "log({})",
    **{name: f"{name}({{}} * {DEGREE})" for name in ("sin", "cos", "tan")},
    **{f"a{name}": f"(arc{name}({{}}) / {DEGREE})" for name in ("sin", "cos", "tan")},
}
CALLABLE = {"abs", "log10", "log", "sin", "cos", "tan", "arcsin", "arccos", "arctan"}
METHODS = {"shift", "get", "truncate", "take", "sum"}
NODES = (ast.Expression, ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.List, ast.Load)
OPERATOR_NODES = (ast.boolop, ast.unaryop, ast.cmpop, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)


@dataclass(frozen=True, slots=True)
class Demand:
    """In the row of this index, `measure` must not exceed `limit`."""

    row: int
    measure: str
    limit: float
    holds_as_printed: bool


def demand_of(check: Check, dataset: Dataset) -> Demand | None:
    """None if the check has no formula, or none of its numbers is a cell of the dataset."""
    if check.formula is None or check.bounds is None:
        return None
    numbers = [*([check.result] if check.result else []), *numbers_in(check.formula)]
    own = [number for number in numbers if number.place in dataset.cells]
    if not own:
        return None
    measure, limit = _measure(check, check.formula, *check.bounds)
    written = {number.place: float(number.plain) for number in own}
    exact, value = evaluate(measure), evaluate(measure, written)
    if not math.isfinite(limit + value):
        return None
    # The CSV rounds thirds and twelfths, and pandas adds in another order.
    limit += abs(value - exact) + FLOATING_POINT * max(abs(number.value) for number in numbers)
    row = dataset.cells[own[0].place][0]
    limit = float(ROUNDED_UP.create_decimal_from_float(limit))
    return Demand(row, _Writer(dataset, row).text(measure), limit, value <= limit)


def _measure(
    check: Check, formula: Expression, low: float, high: float
) -> tuple[Expression, float]:
    """A result may stray so far from its formula; a property's formula has bounds of its own."""
    if check.result is None:
        if math.isinf(low) or math.isinf(high):
            return (formula, high) if math.isinf(low) else (operation("neg", formula), -low)
        middle = Constant((low + high) / 2)
        off_centre = operation("-", formula, middle) if middle.value else formula
        return operation("abs", off_centre), (high - low) / 2
    centre = evaluate(formula) if check.recomputed is None else check.recomputed
    below, above = abs(centre - low), abs(high - centre)
    failing_side = below if check.result.value < centre else above
    limit = max(below, above) if check.status is Status.OK else failing_side
    return operation("abs", operation("-", check.result, formula)), limit


def clauses(demands: list[Demand], rows: int) -> list[str]:
    """Demands of one form share a clause, in which each row keeps its own limit."""
    by_measure: defaultdict[str, dict[int, float]] = defaultdict(dict)
    for demand in demands:
        by_measure[demand.measure][demand.row] = demand.limit
    found = []
    for measure, limits in by_measure.items():
        if len(limits) > max(1, MIN_SHARE_FOR_LIST * rows):
            each = [limits.get(row, 0.0) for row in range(rows)]
            limit = each if len(set(limits.values())) > 1 else max(limits.values())
            numbers = [row + 1 for row in sorted(limits)]
            found.append(f"({ROW_NUMBER} in {numbers} and not {measure} <= {limit})")
        else:
            found += [
                f"({ROW_NUMBER} == {row + 1} and not {measure} <= {limit})"
                for row, limit in limits.items()
            ]
    return found


def unchanged(place: Place, dataset: Dataset) -> str:
    """The clause that selects a cell's row while the cell is as it was printed."""
    row, column = dataset.cells[place]
    field = dataset.printed_fields[column]
    return f"({ROW_NUMBER} == {row + 1} and {_quoted(field.name)} == {float(field.values[row])})"


def is_arithmetic(condition: str) -> bool:
    """Whether a saved condition is as harmless as ours. pandas would run much more."""
    try:
        tree = ast.parse(re.sub(r"`\w+`", "column", condition), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return all(map(_is_harmless, ast.walk(tree)))


def _is_harmless(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return isinstance(node.func, ast.Attribute) or getattr(node.func, "id", "") in CALLABLE
    if isinstance(node, ast.Attribute):
        return node.attr in METHODS
    if isinstance(node, ast.Constant):
        return isinstance(node.value, int | float) or node.value == "data"
    if isinstance(node, ast.Name):
        return not node.id.startswith("__")
    if isinstance(node, ast.BinOp):
        return _is_bounded(node.left) and _is_bounded(node.right)
    return isinstance(node, NODES + OPERATOR_NODES)


def _is_bounded(operand: ast.expr) -> bool:
    """Python's whole numbers and lists grow without end: `9 ** 9 ** 9`."""
    while isinstance(operand, ast.UnaryOp):
        operand = operand.operand
    if isinstance(operand, ast.Constant):
        return isinstance(operand.value, float)
    return not isinstance(operand, ast.List)


def _quoted(name: str) -> str:
    return f"`{name}`" if keyword.iskeyword(name) else name


@dataclass(frozen=True, slots=True)
class _Writer:
    """Writes an expression as seen from one row. What is not a cell is written as its value."""

    dataset: Dataset
    row: int

    def text(self, node: Expression) -> str:
        if isinstance(node, Number) and node.place in self.dataset.cells:
            return self._cell(node)
        if not isinstance(node, Operation):
            value = float(evaluate(node))
            return f"({value})" if value < 0 else str(value)
        if node.operator in FUNCTIONS:
            return FUNCTIONS[node.operator].format(self.text(node.operands[0]))
        terms = self._terms(node) if node.operator == "+" else map(self.text, node.operands)
        return "(" + f" {node.operator.replace('^', '**')} ".join(terms) + ")"

    def _name(self, column: int) -> str:
        return _quoted(self.dataset.printed_fields[column].name)

    def _cell(self, number: Number) -> str:
        row, column = self.dataset.cells[number.place]
        name, distance = self._name(column), self.row - row
        if not distance:
            cell = name
        elif abs(distance) <= NEIGHBOURS:
            cell = f"{name}.shift({distance})"
        else:
            cell = f"{name}.get({row})"
        return f"(-{cell})" if self._is_negated(number) else cell

    def _is_negated(self, number: Number) -> bool:
        row, column = self.dataset.cells[number.place]
        return number.value * float(self.dataset.printed_fields[column].values[row]) < 0

    def _terms(self, total: Operation) -> list[str]:
        """Many cells of one column are summed by pandas, and not written out."""
        columns: defaultdict[int, list[Number]] = defaultdict(list)
        terms = []
        for term in total.operands:
            is_cell = isinstance(term, Number) and term.place in self.dataset.cells
            if isinstance(term, Number) and is_cell and not self._is_negated(term):
                columns[self.dataset.cells[term.place][1]].append(term)
            else:
                terms.append(self.text(term))
        for column, numbers in columns.items():
            if len(numbers) < MIN_TERMS_OF_SUM:
                terms += map(self._cell, numbers)
                continue
            rows = sorted(self.dataset.cells[number.place][0] for number in numbers)
            is_run = rows == list(range(rows[0], rows[-1] + 1))
            cells = f"truncate({rows[0]}, {rows[-1]})" if is_run else f"take({rows})"
            terms.append(f"{self._name(column)}.{cells}.sum()")
        return terms
