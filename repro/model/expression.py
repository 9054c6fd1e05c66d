"""Arithmetic as a tree. Statements, table rules and the workbook all share it."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from repro.model.location import Place
from repro.model.number import Number, format_value


@dataclass(frozen=True, slots=True)
class Constant:
    """A value that is not printed as digits: pi, a unit factor, a factor found in a table."""

    value: float


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    """`operator` is a key of OPERATORS. `+` and `*` take any number of operands."""

    operator: str
    operands: tuple["Expression", ...]


Expression = Number | Constant | Symbol | Operation

OPERATORS: dict[str, Callable[..., float]] = {
    "+": lambda *terms: math.fsum(terms),
    "-": lambda a, b: a - b,
    "*": lambda *factors: math.prod(factors),
    "/": lambda a, b: a / b,
    "^": math.pow,
    "neg": lambda a: -a,
    "abs": abs,
    "percent": lambda a: a / 100,
    "sqrt": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "asin": lambda a: math.degrees(math.asin(a)),
    "acos": lambda a: math.degrees(math.acos(a)),
    "atan": lambda a: math.degrees(math.atan(a)),
}


def operation(operator: str, *operands: Expression) -> Operation:
    return Operation(operator, operands)


def evaluate(
    expression: Expression,
    replaced: Mapping[Place, float] | None = None,
    symbols: Mapping[str, float] | None = None,
) -> float:
    """The value, with the numbers at some places replaced. NaN where there is none."""
    try:
        value = _value(expression, replaced, symbols)
    except (ArithmeticError, ValueError):
        return math.nan
    return value if math.isfinite(value) else math.nan


def _value(
    node: Expression, replaced: Mapping[Place, float] | None, symbols: Mapping[str, float] | None
) -> float:
    if isinstance(node, Number):
        return replaced.get(node.place, node.value) if replaced else node.value
    if isinstance(node, Operation):
        return OPERATORS[node.operator](*[_value(o, replaced, symbols) for o in node.operands])
    if isinstance(node, Constant):
        return node.value
    return symbols.get(node.name, math.nan) if symbols else math.nan


def walk(expression: Expression) -> Iterator[Expression]:
    """Every node, parents first, operands from left to right."""
    stack = [expression]
    while stack:
        node = stack.pop()
        yield node
        if isinstance(node, Operation):
            stack.extend(reversed(node.operands))


def numbers_in(expression: Expression) -> list[Number]:
    return [node for node in walk(expression) if isinstance(node, Number)]


def symbols_in(expression: Expression) -> list[str]:
    return [node.name for node in walk(expression) if isinstance(node, Symbol)]


def rewrite(
    expression: Expression, change: Callable[[Expression], Expression | None]
) -> Expression:
    """A copy in which each node that `change` answers for is replaced by its answer."""
    changed = change(expression)
    if changed is not None:
        return changed
    if isinstance(expression, Operation):
        operands = tuple(rewrite(operand, change) for operand in expression.operands)
        return Operation(expression.operator, operands)
    return expression


BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
"""How tightly each infix or prefix operator binds; the others are written as functions."""


def to_text(expression: Expression, within: int = 0) -> str:
    """Plain text for a message, such as `50 × 11.2 × (11.2 + 2 × 40.65)`."""
    if isinstance(expression, Symbol):
        return expression.name
    if not isinstance(expression, Operation):
        is_printed = isinstance(expression, Number)
        text = expression.text if isinstance(expression, Number) else ""
        if not is_printed or (expression.value < 0 and not text.startswith("-")):
            text = format_value(expression.value, 10 if is_printed else 6)
        needs_brackets = (within and expression.value < 0) or (within > 2 and "/" in text)
        return f"({text})" if needs_brackets else text
    operator, (first, *rest) = expression.operator, expression.operands
    if operator == "percent":
        return f"{to_text(first, 4)}%"
    if operator not in BINDING:
        return f"{operator}({to_text(first)})"
    binding = BINDING[operator]
    if operator == "neg":
        text = f"-{to_text(first, 2)}"
    else:
        joint = {"*": " × ", "^": "^"}.get(operator, f" {operator} ")
        left = {"^": 4, "+": 0, "-": 0}.get(operator, binding)
        right = binding if operator in "+*" else binding + 1
        text = joint.join([to_text(first, left), *(to_text(term, right) for term in rest)])
    return f"({text})" if binding < within else text
