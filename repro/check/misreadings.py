"""Readings with which a working would hold, but that the page does not bear out."""

from collections.abc import Iterator
from itertools import pairwise

from repro.check.precision import is_longhand, significant_digits
from repro.check.readings import Reading, replacing, scaled
from repro.extract.numbers import read_number
from repro.model.expression import (
    Constant,
    Expression,
    Operation,
    evaluate,
    numbers_in,
    operation,
    to_text,
    walk,
)
from repro.model.number import Number

UNIT_FACTORS = (12, 144, 1728, 27)
CONCRETE_PCF = 150


def misreadings(formula: Expression, result: Number, length: Number | None) -> Iterator[Reading]:
    """The working with one mark read otherwise. `length` is the value of `l`, if it has one."""
    for node in walk(formula):
        for changed, note in _confusions(node, length):
            reading = replacing(formula, node, changed)
            yield Reading(reading, f"if {note}: {to_text(reading)}")
    if not result.unit and 0 < evaluate(formula) < 1 and not is_longhand(formula):
        yield Reading(scaled(formula, 100), "as a percentage, though it has no such mark")
    is_quotient = isinstance(formula, Operation) and formula.operator == "/"
    is_telling = significant_digits(result) > 1 and result.value > 2
    if is_quotient and is_telling:
        yield Reading(operation("sqrt", formula), "if a root sign was lost")
    if result.unit in ("lb", "lb/ft", "ton") and is_size(formula):
        for factor in (CONCRETE_PCF / 144, CONCRETE_PCF, CONCRETE_PCF / 2000):
            note = f"as the size of concrete that weighs {CONCRETE_PCF} lb a cubic foot"
            yield Reading(scaled(formula, factor), note)
    if not result.unit:
        for factor in UNIT_FACTORS:
            for signed in (factor, 1 / factor):
                note = f"with an unwritten factor of {factor:,}, which no unit bears out"
                yield Reading(scaled(formula, signed), note)


def is_size(formula: Expression) -> bool:
    """Whether it may be no more than the dimensions of something: `12" × 24"`."""
    if not (isinstance(formula, Operation) and formula.operator == "*"):
        return False
    return len(formula.operands) <= 3 and all(
        isinstance(side, Number) and side.value < 100 and side.unit in ("", "in", "ft")
        for side in formula.operands
    )


def _confusions(node: Expression, length: Number | None) -> Iterator[tuple[Expression, str]]:
    if isinstance(node, Number) and node.text == "1" and length:
        yield length, "1 is read as l"
    if isinstance(node, Number) and len(node.text) > 1 and node.text[-1] in "23":
        stem, digit = read_number(node.text[:-1], node.location), int(node.text[-1])
        if stem and stem.value >= 2 and not 0.8 < stem.value**digit / node.value < 1.25:
            yield operation("^", stem, Constant(digit)), "the last digit is an exponent"
    if not isinstance(node, Operation):
        return
    if node.operator == "*":
        for i, (base, power) in enumerate(pairwise(node.operands)):
            if isinstance(power, Number) and power.text in ("2", "3") and _touches(base, power):
                factors = (*node.operands[:i], operation("^", base, power), *node.operands[i + 2 :])
                yield Operation("*", factors), f"{power.text} is an exponent"
    operands = node.operands
    if node.operator == "+":
        for i in range(len(operands) - 1):
            for operator, mark in (("/", "÷"), ("*", "×")):
                joined = operation(operator, operands[i], operands[i + 1])
                terms = (*operands[:i], joined, *operands[i + 2 :])
                yield Operation("+", terms) if len(terms) > 1 else joined, f"+ is read as {mark}"
    if node.operator == "/":
        yield Operation("+", operands), "÷ is read as +"
        above, below = operands
        if isinstance(above, Operation) and above.operator == "^":
            base, exponent = above.operands
            yield operation("^", operation("/", base, below), exponent), "brackets were lost"


def _touches(base: Expression, power: Number) -> bool:
    """`(20)2` may be an exponent that dropped onto the line. `20 × 2` is what it says."""
    ends = [(n.location.line, n.location.column + len(n.text) + 2) for n in numbers_in(base)]
    return bool(ends) and power.place <= ends[-1]


def has_length_for_one(formula: Expression) -> bool:
    """Nobody squares 1: such a `1` is the letter `l`."""
    return any(
        isinstance(node, Operation)
        and node.operator == "^"
        and isinstance(node.operands[0], Number)
        and node.operands[0].text == "1"
        for node in walk(formula)
    )
