"""One working equal to another, as in the middle of a chain."""

import math
from collections.abc import Sequence
from dataclasses import replace

from repro.check.judge import Context, confirm, judge
from repro.check.precision import Interval, bounds_of, slide_rule_reach
from repro.model.check import Check, Status
from repro.model.expression import Expression, Operation, evaluate, numbers_in, to_text
from repro.model.number import Number, format_value


def compare_workings(
    workings: Sequence[Expression], right: Expression, context: Context
) -> list[Check]:
    """A check for each part that the right side works out, or else one for the whole."""
    left = workings[0]
    parts = [judge([working], result, context) for working, result in _worked_parts(left, right)]
    whole = _whole(left, right, context)
    if whole.status is not Status.DISCREPANCY:
        return [part for part in parts if part.status is Status.OK] or [whole]
    leading = [] if parts else numbers_in(right)[:1]
    if leading and (running := confirm(workings, leading[0], context)):
        return [replace(running, message=f"{running.message}, and the chain runs on from it")]
    if any(part.status is not Status.OK for part in parts):
        return parts
    if not parts and _runs_on(left, right):
        return [judge(workings, numbers_in(right)[0], context)]
    return [whole]


def _worked_parts(left: Expression, right: Expression) -> list[tuple[Expression, Number]]:
    """Where both have one shape: each part of the left that is a single number on the right."""
    if isinstance(right, Number):
        return [(left, right)] if isinstance(left, Operation) else []
    if not (isinstance(left, Operation) and isinstance(right, Operation)):
        return []
    if left.operator != right.operator or len(left.operands) != len(right.operands):
        return []
    pairs = list(zip(left.operands, right.operands, strict=True))
    copies = [(a, b) for a, b in pairs if isinstance(a, Number) and isinstance(b, Number)]
    if any(not math.isclose(a.value, b.value, rel_tol=0.1) for a, b in copies):
        return []
    return [part for a, b in pairs for part in _worked_parts(a, b)]


def _runs_on(left: Expression, right: Expression) -> bool:
    """Whether the left is nearer to the right's first number than to its whole value."""
    numbers, value = numbers_in(right), evaluate(left)
    return bool(numbers) and abs(numbers[0].value - value) < abs(evaluate(right) - value) / 2


def _whole(left: Expression, right: Expression, context: Context) -> Check:
    first, second = evaluate(left), evaluate(right)
    if math.isnan(first) or math.isnan(second):
        message = "the working has no value that can be computed"
        return Check("statement", Status.UNREADABLE, context.location, message)
    reach = max(slide_rule_reach(side, context.allowance) for side in (left, right))
    allowed = bounds_of(left).hull(Interval.around(first, reach))
    given = bounds_of(right)
    agrees = allowed.overlaps(given) or allowed.overlaps(Interval(-given.high, -given.low))
    is_damaged = any(number.misread for side in (left, right) for number in numbers_in(side))
    status = Status.OK if agrees else Status.DISCREPANCY
    return Check(
        "statement",
        Status.DOUBTFUL if is_damaged else status,
        context.location,
        f"{to_text(left)} gives {format_value(first)}, {'and' if agrees else 'but'}"
        f" {to_text(right)} gives {format_value(second)}",
        printed=second,
        recomputed=first,
        formula=left,
        bounds=(allowed.low, allowed.high),
        label=context.label,
    )
