"""A right figure under the wrong unit, such as inch-pounds labelled foot-pounds."""

import math
import re

from repro.model.check import Cause, Check, Status
from repro.model.number import format_value
from repro.study.checks.compare import Agreement
from repro.study.formulas.units import PURE, Units
from repro.study.mistakes import Mistake

AMBIGUOUS = re.compile(r"\b(?:ton|gal)")
"""Long, short or metric; British or American."""

POWER = re.compile(r"\b(sq|cu) (\w+)")


def label_check(one: Agreement, units: Units) -> Check | None:
    """A finding if the figure is right in the step's unit, and is labelled with another."""
    number, unit = one.number, one.step.unit
    if not (one.holds and unit and number.unit and number.value) or AMBIGUOUS.search(number.unit):
        return None
    try:
        label = units[POWER.sub(lambda m: f"{m[2]}^{2 if m[1] == 'sq' else 3}", number.unit)]
    except Mistake:
        return None
    is_alike = label.dimension == unit.dimension != PURE
    if not is_alike or math.isclose(label.size, unit.size):
        return None
    right = one.recomputed * unit.size / label.size
    return Check(
        "step",
        Status.DOUBTFUL if one.step.doubt else Status.DISCREPANCY,
        number.location,
        f"{one.step.label}: {number.text} is labelled {number.unit}, but is in {unit.text}; "
        f"in {number.unit} it is {format_value(right, 4)}",
        printed=number.value,
        recomputed=right,
        label=one.step.label,
        cause=Cause.COPY,
    )
