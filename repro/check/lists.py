"""A total that stands under a list of figures in running text, and in no table."""

import math
import re

from repro.check.diagnosis import describe_slip
from repro.check.figures import Figure
from repro.check.precision import holds, passing
from repro.extract.units import units_clash
from repro.model.check import Check, Slip, Status
from repro.model.expression import Operation, evaluate, to_text
from repro.model.location import Place
from repro.model.number import format_value

LINES_BETWEEN_ITEMS = 2
PLAUSIBLE_SHARE = 0.25
"""A total farther than this from its list, with no simple slip, is a total of something else."""

_TOTAL = re.compile(r"(?:sub|grand)?total.*|sum", re.IGNORECASE)


def check_list_total(
    total: Figure, earlier: list[Figure], slips: dict[Place, float]
) -> Check | None:
    """For a total that no sum of the figures above it gives as they are printed."""
    items = _items_above(total, earlier)
    if len(items) < 2 or not _TOTAL.fullmatch(total.label.replace(" ", "")):
        return None
    number, working = total.number, Operation("+", tuple(item.number for item in items))
    value, mended = evaluate(working), evaluate(working, slips)
    bounds = passing(working, number, 0)
    message = f"the figures above, {to_text(working)}, add up to {format_value(value, 10)}"
    check = Check("statement", Status.OK, total.location, message, number.value, value, number)
    check.formula, check.bounds, check.label = working, (bounds.low, bounds.high), total.label
    how = describe_slip(number, value)
    if holds(working, number, 0):
        return check
    if number.value + value - mended in bounds or math.isclose(mended, number.value, rel_tol=0.01):
        check.message += f", and to {format_value(mended)} once corrected: printed {number.text}"
        check.recomputed, check.bounds = mended, None
    elif how:
        check.status, check.slip = Status.DISCREPANCY, Slip(number, value, how)
        check.message += f", not {number.text}: {how}"
    elif math.isclose(value, number.value, rel_tol=PLAUSIBLE_SHARE):
        check.status = Status.DOUBTFUL
        check.message += f", not {number.text}; it may be the total of other figures"
    else:
        return None
    return check


def _items_above(total: Figure, earlier: list[Figure]) -> list[Figure]:
    items = [total]
    for figure in reversed(earlier):
        distance = items[-1].location.line - figure.location.line
        if not 0 < distance <= LINES_BETWEEN_ITEMS:
            break
        if units_clash(figure.number.unit, total.number.unit):
            break
        items.append(figure)
        if _TOTAL.fullmatch(figure.label.replace(" ", "")):
            break
    return items[:0:-1]
