"""One working against its printed result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from repro.check.diagnosis import TRANSPOSED, WRONG_DIGIT, describe_slip
from repro.check.misreadings import has_length_for_one, misreadings
from repro.check.precision import holds, is_longhand, passing, rounds_to, significant_digits
from repro.check.readings import Reading, conventions
from repro.model.check import Check, Status
from repro.model.expression import Expression, evaluate, numbers_in, operation, to_text
from repro.model.location import Location
from repro.model.number import Number, format_like, format_value

BY_CONVENTION = "the sign is attached by convention"

MACHINE_DIGITS = 5
"""No slide rule gives so many. Such a result is held to its digits, if a slip explains them."""

MONEY_SHARE = 0.25

TIGHT_SHARE = 0.5
"""The part of the allowance left to a reading that we chose, since one in many fits by chance."""


@dataclass(frozen=True, slots=True)
class Context:
    """What the surrounding text says about a working."""

    allowance: float
    location: Location
    label: str = ""
    nearby_units: frozenset[str] = frozenset()
    length: Number | None = None

    def allowance_for(self, result: Number) -> float:
        """Sums of money were worked to the cent, and not on a slide rule."""
        is_to_the_cent = result.unit.startswith("$") and result.step < 1
        return self.allowance * (MONEY_SHARE if is_to_the_cent else 1)


def judge(workings: Sequence[Expression], result: Number, context: Context) -> Check:
    """`workings` are the ways to read one working: more than one if it holds a `±`."""
    check = confirm(workings, result, context)
    if check:
        return check
    working = workings[0]
    if math.isnan(evaluate(working)):
        message = f"{to_text(working)} has no value that can be computed"
        return Check("statement", Status.UNREADABLE, context.location, message, result.value)
    for reading in misreadings(working, result, context.length):
        if holds(reading.formula, result, context.allowance * TIGHT_SHARE):
            return _check(Status.DOUBTFUL, reading, result, context, "holds only")
    reading = _nearest(working, result, context)
    damaged = _damaged(working, result)
    if damaged or has_length_for_one(working):
        note = f"but {damaged.text if damaged else 'a 1 for l'} looks misread"
        return _check(Status.DOUBTFUL, Reading(reading.formula, note), result, context)
    return _check(Status.DISCREPANCY, reading, result, context)


def confirm(workings: Sequence[Expression], result: Number, context: Context) -> Check | None:
    """The check of a working that holds under some convention. None if it does not."""
    for working in workings:
        for reading in conventions(working, result, context.nearby_units):
            signed = _signed_like(reading, result)
            allowance = context.allowance_for(result) * (TIGHT_SHARE if reading.note else 1)
            if holds(signed.formula, result, allowance) and not _has_machine_slip(signed, result):
                return _passed(signed, result, context)
    value = evaluate(workings[0])
    if result.step == 1 and 0 < result.value - value < 1 < value and not is_longhand(workings[0]):
        return _passed(Reading(workings[0], "rounded up to a whole number"), result, context)
    return None


def _signed_like(reading: Reading, result: Number) -> Reading:
    if evaluate(reading.formula) * result.value >= 0:
        return reading
    note = "; ".join(filter(None, [reading.note, BY_CONVENTION]))
    return Reading(operation("neg", reading.formula), note)


def _nearest(working: Expression, result: Number, context: Context) -> Reading:
    """The reading to hold a failing result against: the plain one, unless it is far the worse."""

    def distance(reading: Reading) -> float:
        value = evaluate(reading.formula)
        return abs(math.log(abs(value / result.value))) if value and result.value else math.inf

    readings = list(conventions(working, result, context.nearby_units))
    nearest = min(readings, key=distance)
    is_far_better = distance(nearest) < 0.15 and distance(readings[0]) > 2.35
    chosen = nearest if is_far_better else readings[0]
    is_product = not is_longhand(working) and distance(chosen) < 0.7
    return _signed_like(chosen, result) if is_product else chosen


def _has_machine_slip(reading: Reading, result: Number) -> bool:
    """Whether the digits after a wrong one are all right, as rough working never leaves them."""
    value = evaluate(reading.formula)
    if significant_digits(result) < MACHINE_DIGITS or rounds_to(value, result):
        return False
    right_tail = format_like(abs(value), result.step).replace(".", "")[-2:]
    has_tail = result.digits.endswith(right_tail) and "0" not in right_tail[-1]
    is_slip = has_tail and describe_slip(result, value) in (TRANSPOSED, WRONG_DIGIT)
    return is_slip and abs(value - result.value) >= 80 * result.step


def _damaged(working: Expression, result: Number) -> Number | None:
    return next((number for number in [*numbers_in(working), result] if number.misread), None)


def _has_decimal_commas(working: Expression, result: Number) -> bool:
    """One comma for a point is damage. Several, and no point, are the author's custom."""
    texts = [n.text for n in [*numbers_in(working), result] if n.misread or n.step < 1]
    return len(texts) > 1 and all(text.count(",") == 1 and "." not in text for text in texts)


def _passed(reading: Reading, result: Number, context: Context) -> Check:
    if _has_decimal_commas(reading.formula, result):
        note = "; ".join(filter(None, [reading.note, "with decimal commas"]))
        return _check(Status.OK, Reading(reading.formula, note), result, context)
    if damaged := _damaged(reading.formula, result):
        note = f"if {damaged.text} is read as {damaged.plain}"
        return _check(
            Status.DOUBTFUL, Reading(reading.formula, note), result, context, "holds only"
        )
    return _check(Status.OK, reading, result, context)


def _check(
    status: Status, reading: Reading, result: Number, context: Context, lead: str = ""
) -> Check:
    formula, value = reading.formula, evaluate(reading.formula)
    bounds = passing(formula, result, context.allowance_for(result))
    if status is Status.DISCREPANCY and result.value in bounds:
        bounds = bounds.around(value, result.step)
    if lead:
        message = f"{result.text} {lead} {reading.note}"
    else:
        outcome = "printed" if status is Status.OK else "not"
        message = f"{to_text(formula)} gives {format_value(value)}, {outcome} {result.text}"
        message += f", {reading.note}" if reading.note else ""
    return Check(
        "statement",
        status,
        context.location,
        message,
        printed=result.value,
        recomputed=value,
        result=result,
        formula=formula,
        bounds=(bounds.low, bounds.high),
        label=context.label,
    )
