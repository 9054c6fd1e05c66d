"""How a check's arithmetic is laid out on a page. MathML and Typst are both set from this."""

from collections.abc import Sequence
from dataclasses import dataclass

from repro.model.check import Check, Comparison
from repro.model.expression import (
    BINDING,
    Constant,
    Expression,
    Operation,
    Symbol,
    evaluate,
    numbers_in,
)
from repro.model.location import Place
from repro.model.number import Number
from repro.report import wording

MAX_TERMS = 16
"""A longer sum is shown by its first and last terms."""
MAX_DEPTH = 16
"""A formula nested deeper is left to its message: Typst limits recursion."""
SIGNS = {"+": "+", "-": "−", "*": "×"}
ATOM = 4


@dataclass(frozen=True, slots=True)
class Piece:
    """`kind` is number, fault, name or sign, which have `text`; or row, brackets, bars, root,
    fraction or power, which have `parts`."""

    kind: str
    text: str = ""
    parts: tuple["Piece", ...] = ()


def operands_of(check: Check) -> list[Number]:
    """The printed numbers in a check's formula, or on both sides of its limit."""
    comparison = check.comparison
    sides = (comparison.lesser, comparison.greater) if comparison else (check.formula,)
    return [number for side in sides if side is not None for number in numbers_in(side)]


def recomputation(check: Check) -> list[Piece]:
    """The printed working and what it really comes to, with the number to blame marked."""
    pieces = _compared(check.comparison) if check.comparison else _worked(check)
    return pieces if _depth(pieces) <= MAX_DEPTH else []


def _depth(pieces: Sequence[Piece]) -> int:
    return max((1 + _depth(piece.parts) for piece in pieces), default=0)


def _worked(check: Check) -> list[Piece]:
    if check.formula is None:
        return []
    value = evaluate(check.formula)
    if not isinstance(check.formula, Operation) or wording.figure(value) == wording.NO_VALUE:
        return []
    if check.formula.operator == "neg" and isinstance(check.formula.operands[0], Number):
        return []
    fault = check.slip.number.place if check.slip else None
    text = wording.written_like(value, check.result) if check.result else wording.figure(value, 6)
    return [*_pieces(check.formula, 0, fault), Piece("sign", "="), Piece("number", text)]


def _compared(comparison: Comparison) -> list[Piece]:
    sides = []
    for side in (comparison.lesser, comparison.greater):
        value = [Piece("sign", "="), Piece("number", wording.figure(evaluate(side)))]
        sides.append(_pieces(side, 0, None) + (value if isinstance(side, Operation) else []))
    exceeds = abs(evaluate(comparison.lesser)) > abs(evaluate(comparison.greater))
    return [*sides[0], Piece("sign", ">" if exceeds else "≤"), *sides[1]]


def _row(expression: Expression, within: int, fault: Place | None) -> Piece:
    return Piece("row", parts=tuple(_pieces(expression, within, fault)))


def _bracketed(pieces: list[Piece]) -> list[Piece]:
    return [Piece("brackets", parts=tuple(pieces))]


def _pieces(expression: Expression, within: int, fault: Place | None) -> list[Piece]:
    """`within` is how tightly the surrounding operator binds."""
    if isinstance(expression, Symbol):
        return [Piece("name", expression.name.replace("\\", ""))]
    if not isinstance(expression, Operation):
        return _value(expression, within, fault)
    operator, (first, *rest) = expression.operator, expression.operands
    if operator == "/":
        fraction = [Piece("fraction", parts=(_row(first, 0, fault), _row(rest[0], 0, fault)))]
        return _bracketed(fraction) if within == ATOM else fraction
    if operator == "percent":
        return [*_pieces(first, ATOM, fault), Piece("name", "%")]
    if operator in ("sqrt", "abs"):
        kind = "root" if operator == "sqrt" else "bars"
        return [Piece(kind, parts=tuple(_pieces(first, 0, fault)))]
    if operator not in BINDING:
        return [Piece("name", operator), *_bracketed(_pieces(first, 0, fault))]
    if operator == "^":
        pieces = [Piece("power", parts=(_row(first, ATOM, fault), _row(rest[0], 0, fault)))]
    elif operator == "neg":
        pieces = [Piece("name", "−"), *_pieces(first, BINDING["*"], fault)]
    else:
        pieces = _chain(expression, fault)
    is_loose = BINDING[operator] < within or (operator == "neg" and within > 0)
    return _bracketed(pieces) if is_loose else pieces


def _value(value: Number | Constant, within: int, fault: Place | None) -> list[Piece]:
    if isinstance(value, Number):
        piece = Piece("fault" if value.place == fault else "number", wording.as_printed(value))
    else:
        piece = Piece("number", wording.figure(value.value, 6))
    is_compound = (within > 0 and value.value < 0) or (within == ATOM and "/" in piece.text)
    return _bracketed([piece]) if is_compound else [piece]


def _chain(chain: Operation, fault: Place | None) -> list[Piece]:
    binding, last = BINDING[chain.operator], len(chain.operands) - 1
    sign = Piece("sign", SIGNS[chain.operator])
    pieces = _pieces(chain.operands[0], binding if chain.operator == "*" else 0, fault)
    for index, term in enumerate(chain.operands[1:], 1):
        is_fault = isinstance(term, Number) and term.place == fault
        if last < MAX_TERMS or min(index, last - index) < MAX_TERMS // 4 or is_fault:
            pieces += [sign, *_pieces(term, binding + (chain.operator == "-"), fault)]
        elif pieces[-1].text != "…":
            pieces += [sign, Piece("name", "…")]
    return pieces
