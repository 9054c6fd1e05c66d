"""Other readings of a working that fails as written: conventions, and what OCR confuses."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from repro.check.precision import is_longhand
from repro.extract.numbers import read_number
from repro.extract.units import conversion, unit_named
from repro.model.expression import (
    Constant,
    Expression,
    Operation,
    evaluate,
    numbers_in,
    operation,
    rewrite,
    to_text,
    walk,
)
from repro.model.number import Number, format_value

UNIT_FACTORS = (12, 144, 1728, 27)

# For a length unit and its power in a result: what working in the other units is multiplied by.
_LENGTH_FACTORS: dict[tuple[str, int], tuple[float, ...]] = {
    ("in", 1): (12,),
    ("in", 2): (144, 12),
    ("in", 3): (1728,),
    ("in", 4): (20736,),
    ("in", -2): (1 / 144, 12, 1 / 12),
    ("ft", 1): (1 / 12,),
    ("ft", 2): (1 / 144, 1 / 12),
    ("ft", 3): (1 / 1728, 1 / 144, 1 / 12, 27),
    ("ft", 4): (1 / 20736,),
    ("ft", -1): (12, 1 / 144, 1 / 12),
    ("ft", -2): (144, 1 / 12),
    ("yd", 1): (1 / 3,),
    ("yd", 2): (1 / 9,),
    ("yd", 3): (1 / 27,),
    ("cm", 1): (100,),
    ("mm", 1): (1000,),
    ("kip", 1): (1 / 1000,),
    ("ton", 1): (1 / 2000, 1 / 2240),
    ("ct", 1): (100,),
    ("min", -1): (60, 1 / 60),
}

_PRICED_PER = {
    "$/M": (1000,),
    "$/100": (100,),
    "$/cwt": (100, 112),
    "$/ton": (2000, 2240),
    "$/day": (8, 9, 10),
    "$/month": (25, 26, 30),
}


@dataclass(frozen=True, slots=True)
class Reading:
    formula: Expression
    note: str = ""


def scaled(formula: Expression, factor: float) -> Expression:
    if abs(factor) < 1:
        return operation("/", formula, Constant(float(f"{1 / factor:.10g}")))
    return operation("*", formula, Constant(float(f"{factor:.10g}")))


def conventions(
    formula: Expression, result: Number, nearby_units: frozenset[str]
) -> Iterator[Reading]:
    """The working as written, then with what an engineer leaves unwritten."""
    if result.unit == "%":
        yield Reading(scaled(formula, 100))
    yield Reading(formula)
    for factor in _unit_factors(formula, result, nearby_units):
        size = format_value(max(factor, 1 / factor))
        yield Reading(
            scaled(formula, factor), f"with the unwritten factor {size} for {result.unit}"
        )
    for unit in dict.fromkeys([result.unit, "ft", "in"]):
        if (converted := _in_one_unit(formula, unit)) != formula:
            yield Reading(converted, f"with every operand in {unit}")
    if (divided := _over_all_that_follows(formula)) != formula:
        yield Reading(divided, "with all that follows the stroke as the divisor")
    if (rooted := _root_of_all(formula)) != formula:
        yield Reading(rooted, "with all that follows the root sign under it")


def _unit_factors(formula: Expression, result: Number, nearby_units: frozenset[str]) -> list[float]:
    unit = unit_named(result.unit)
    parts = unit.parts if unit else ()
    factors = [factor for part in parts for factor in _LENGTH_FACTORS.get(part, ())]
    operand_units = {number.unit for number in numbers_in(formula)}
    if ("lb", 1) in parts and any("kip" in name for name in operand_units | nearby_units):
        factors += [1000, *(1000 * factor for factor in factors)]
    if ("$", 1) in parts and any("ct" in name for name in operand_units | nearby_units):
        factors.append(1 / 100)
    factors += [1 / count for name in operand_units for count in _PRICED_PER.get(name, ())]
    if ("kip", 1) in parts:
        factors += [factor / 1000 for factor in factors if factor > 1]
    factors += [f for name in sorted(operand_units) if (f := conversion(name, result.unit))]
    return [factor for factor in dict.fromkeys(factors) if factor != 1]


def _in_one_unit(formula: Expression, unit: str) -> Expression:
    def convert(node: Expression) -> Expression | None:
        factor = conversion(node.unit, unit) if isinstance(node, Number) else None
        return scaled(node, factor) if factor and factor != 1 else None

    return rewrite(formula, convert)


def _over_all_that_follows(formula: Expression) -> Expression:
    """`a/b × c` as typists often meant it: `a / (b × c)`."""
    if not (isinstance(formula, Operation) and formula.operator == "*"):
        return formula
    for index, factor in enumerate(formula.operands[:-1]):
        if isinstance(factor, Operation) and factor.operator == "/":
            above = (*formula.operands[:index], factor.operands[0])
            below = Operation("*", (factor.operands[1], *formula.operands[index + 1 :]))
            return operation("/", Operation("*", above) if index else above[0], below)
    return formula


def _root_of_all(formula: Expression) -> Expression:
    """`√a/b` as `√(a/b)`: a typewriter cannot draw the bar over the root."""
    first = formula
    while isinstance(first, Operation) and first.operator in ("*", "/"):
        first = first.operands[0]
    if first is formula or not (isinstance(first, Operation) and first.operator == "sqrt"):
        return formula
    return operation("sqrt", _over_all_that_follows(replacing(formula, first, first.operands[0])))


def misreadings(formula: Expression, result: Number, length: Number | None) -> Iterator[Reading]:
    """The working with one mark read otherwise. `length` is the value of `l`, if it has one."""
    for node in walk(formula):
        for changed, note in _confusions(node, length):
            reading = replacing(formula, node, changed)
            yield Reading(reading, f"if {note}: {to_text(reading)}")
    if not result.unit and 0 < evaluate(formula) < 1 and not is_longhand(formula):
        yield Reading(scaled(formula, 100), "as a percentage, though it has no such mark")
    if not result.unit:
        for factor in UNIT_FACTORS:
            for signed in (factor, 1 / factor):
                note = f"with an unwritten factor of {factor:,}, which no unit bears out"
                yield Reading(scaled(formula, signed), note)


def replacing(formula: Expression, old: Expression, new: Expression) -> Expression:
    return rewrite(formula, lambda node: new if node is old else None)


def _confusions(node: Expression, length: Number | None) -> Iterator[tuple[Expression, str]]:
    if isinstance(node, Number) and node.text == "1" and length:
        yield length, "1 is read as l"
    if isinstance(node, Number) and len(node.text) > 1 and node.text[-1] in "23":
        base, power = read_number(node.text[:-1], node.location), int(node.text[-1])
        if base and base.value > 1 and not 0.8 < base.value**power / node.value < 1.25:
            yield operation("^", base, Constant(power)), "the last digit is an exponent"
    if not isinstance(node, Operation):
        return
    if node.operator == "*":
        for i, (base, power) in enumerate(pairwise(node.operands)):
            if isinstance(power, Number) and power.text in ("2", "3"):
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


def has_length_for_one(formula: Expression) -> bool:
    """Nobody squares 1: such a `1` is the letter `l`."""
    return any(
        isinstance(node, Operation)
        and node.operator == "^"
        and isinstance(node.operands[0], Number)
        and node.operands[0].text == "1"
        for node in walk(formula)
    )
