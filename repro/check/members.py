"""Members described by count and size, which only look like arithmetic.

`4 posts, 6 × 6 × 12` has a factor in its words, `12 - 3/4" rods` is no subtraction, and
`2 angles 6 × 4 × 1/2` is no product.
"""

import math
import re

from repro.check.evidence import is_plain_slip, multiplies_in_words
from repro.check.judge import Context, confirm, judge
from repro.check.precision import terms_of
from repro.extract.maths import Statement
from repro.model.check import Check, Status
from repro.model.expression import Constant, Expression, Operation, evaluate, numbers_in, operation
from repro.model.number import Number

THICKEST_BAR_INCHES = 3

_ROLLED_SECTION = re.compile(r"\b(?:(?i:angles?|channels?|tees?)|L'? ?s|[IZ] (?:beam|bar)s?)\b")


def as_members(
    statement: Statement, result: Number, context: Context, as_written: list[Check]
) -> list[Check]:
    """The checks of a first step, once what it may describe has been considered."""
    if all(check.status is Status.OK for check in as_written):
        return as_written
    working = statement.sides[0].readings[0]
    readings = _as_bars(working, result)
    if statement.count:
        readings.append(operation("*", statement.count, working))
    if readings and (found := confirm(readings, result, context)):
        return [found]
    if _ROLLED_SECTION.search(statement.words):
        return []
    if not readings or multiplies_in_words(statement.sides[0]):
        return as_written
    judged = [*as_written, *(judge([reading], result, context) for reading in readings)]
    nearest = min(judged, key=lambda check: abs((check.recomputed or 0) - result.value))
    return [nearest] if is_plain_slip(nearest) else []


def _as_bars(working: Expression, result: Number) -> list[Expression]:
    """The area of so many round or square bars, or their perimeter."""
    signs, terms = zip(*terms_of(working), strict=True)
    if signs != (1, -1) * (len(signs) // 2):
        return []
    groups = list(zip(terms[::2], terms[1::2], strict=True))
    if not all(_is_count(count) and _is_bar_size(size) for count, size in groups):
        return []
    power, shapes = (1, (math.pi, 4)) if result.unit == "in" else (2, (math.pi / 4, 1))
    sized = [operation("*", count, operation("^", size, Constant(power))) for count, size in groups]
    total = Operation("+", tuple(sized)) if len(sized) > 1 else sized[0]
    return [total if shape == 1 else operation("*", total, Constant(shape)) for shape in shapes]


def _is_count(term: Expression) -> bool:
    return isinstance(term, Number) and term.step == 1 and not term.unit


def _is_bar_size(term: Expression) -> bool:
    units = [number.unit for number in numbers_in(term)]
    return units[-1:] == ["in"] and 0 < evaluate(term) <= THICKEST_BAR_INCHES
