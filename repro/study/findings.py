"""What a study finds, as checks, to join the document's own."""

import math
from collections.abc import Iterator

from repro.check.diagnosis import describe_slip
from repro.check.precision import Interval, rounds_to
from repro.model.check import Check, Slip, Status
from repro.model.expression import operation
from repro.model.location import Place
from repro.model.number import Number, format_value
from repro.study.arithmetic import Arithmetic
from repro.study.blame import StandIn, find_stand_ins, misprinted_givens
from repro.study.compare import Agreement, Comparer
from repro.study.definition import READINGS, Step
from repro.study.mistakes import Mistake
from repro.study.printed import PrintedNumbers
from repro.study.runs import Runs
from repro.study.traces import substitution
from repro.study.units import Quantity

LONGEST_WORKING = 120
DOUBTFUL_READING_FACTOR = 3
"""The chart itself is not there to look at, so a reading must be far out to be called wrong."""


def step_checks(
    runs: Runs, comparer: Comparer, arithmetic: Arithmetic, document_checks: list[Check]
) -> list[Check]:
    known = dict(comparer.slips)
    agreements = comparer.compare_all()
    stand_ins = find_stand_ins(agreements, document_checks, comparer, runs)
    misprints = misprinted_givens(stand_ins)
    if misprints:
        comparer.slips = known | {one.expected.place: _used_value(one) for one in misprints}
        agreements = comparer.compare_all()
    checks = [_misprint_check(one) for one in misprints]
    for one in agreements:
        if not one.step.addition:
            checks.append(_step_check(one, stand_ins.get(one.number.place), comparer, runs))
            if one.step.basis not in READINGS:
                checks[-1].formula = arithmetic.of_step(one.step, one.item)
    return checks


def _step_check(one: Agreement, stand_in: StandIn | None, comparer: Comparer, runs: Runs) -> Check:
    step, number = one.step, one.number
    check = Check(
        "step",
        Status.OK if one.holds else _failure_status(one, comparer.allowance_for(step)),
        number.location,
        f"{step.label}: {number.text} agrees with {_with_unit(one.recomputed, step)}",
        printed=number.value,
        recomputed=one.recomputed,
        result=number,
        bounds=(one.bounds.low, one.bounds.high),
        label=step.label,
    )
    if one.holds:
        if one.mended:
            check.message += f", with {', '.join(one.mended)} as computed and not as printed"
        return check
    check.slip = _slip(number, one.recomputed)
    right = _with_unit(one.recomputed, step)
    if step.basis in READINGS:
        check.slip = Slip(number, one.recomputed)
        check.message = f"{step.label}: read from a {step.basis} as {number.text}, but "
        check.message += f"calculation gives {right}"
    else:
        working = substitution(step, runs, one.item)
        working = working if len(working) <= LONGEST_WORKING else "the step"
        check.message = f"{step.label}: printed {number.text}, but {working} gives {right}"
    if stand_in:
        expected = stand_in.expected
        check.slip = _slip(stand_in.operand, math.copysign(expected.value, stand_in.operand.value))
        check.message += (
            f"; the working has {stand_in.operand.text} for the {expected.text} "
            f"of {expected.location}"
        )
    elif check.slip.diagnosis:
        check.message += f" ({check.slip.diagnosis})"
    if step.doubt:
        check.message += f". {step.doubt}"
    return check


def _failure_status(one: Agreement, allowance: float) -> Status:
    near = Interval.around(
        one.recomputed, abs(one.recomputed) * allowance * DOUBTFUL_READING_FACTOR
    )
    is_near_reading = one.step.basis in READINGS and one.number.value in near
    is_weak = one.step.doubt or one.number.misread or one.step.basis == "recovered"
    return Status.DOUBTFUL if is_weak or is_near_reading else Status.DISCREPANCY


def _used_value(stand_in: StandIn) -> float:
    return math.copysign(stand_in.operand.value, stand_in.expected.value)


def _misprint_check(stand_in: StandIn) -> Check:
    given, used = stand_in.expected, _used_value(stand_in)
    return Check(
        "carry",
        Status.DOUBTFUL if stand_in.source.doubt else Status.DISCREPANCY,
        given.location,
        f"{stand_in.source.label} is given as {given.text}, but the work uses "
        f"{stand_in.operand.text}, as on {stand_in.operand.location}",
        printed=given.value,
        recomputed=used,
        result=given,
        label=stand_in.source.label,
        slip=_slip(given, used),
    )


def repeat_checks(runs: Runs, text: PrintedNumbers, slips: dict[Place, float]) -> Iterator[Check]:
    """Each place that a step's `again` points to, against the step's printed value."""
    for step in runs.study.steps.values():
        value = runs.printed[step.name]
        if not step.again or not isinstance(value, Quantity):
            continue
        values = runs.unit_of(step).measure(value).ravel()
        sources = runs.numbers[step.name] or [None] * len(values)
        with step.origin.blamed():
            copies = text.follow(step.again)
            if len(copies) % len(values):
                raise Mistake(
                    f"the step has {len(values)} values, and 'again' points to {len(copies)}. "
                    'Point to all of them each time; "-" stands for one that is not repeated.'
                )
        for index, copy in enumerate(copies):
            item = index % len(values)
            if copy and math.isfinite(values[item]) and not step.addition:
                yield _repeat_check(step, copy, float(values[item]), sources[item], slips)


def _repeat_check(
    step: Step, copy: Number, value: float, source: Number | None, slips: dict[Place, float]
) -> Check:
    rights = [value, *([slips[source.place]] if source and source.place in slips else [])]
    reach = max(copy.step, source.step if source else 0, abs(value) * (step.tolerance or 0))
    fitting = [
        right
        for right in (math.copysign(right, copy.value) for right in rights)
        if rounds_to(right, copy) or copy.value in Interval.around(right, reach)
    ]
    right = fitting[0] if fitting else math.copysign(value, copy.value)
    where = f" on {source.location}" if source else ""
    message = f"{step.label}: {_with_unit(value, step)}{where}, and {copy.text} here"
    check = Check("carry", Status.OK, copy.location, message, copy.value, right, copy)
    check.label, check.bounds = step.label, (right - reach, right + reach)
    if source:
        check.formula = operation("neg", source) if source.value * copy.value < 0 else source
    if not fitting:
        check.status = Status.DOUBTFUL if step.doubt or copy.misread else Status.DISCREPANCY
        check.slip = _slip(copy, right)
        check.message += f" ({check.slip.diagnosis})" if check.slip.diagnosis else ""
    return check


def _slip(number: Number, right: float) -> Slip:
    return Slip(number, right, describe_slip(number, right))


def _with_unit(value: float, step: Step) -> str:
    return f"{format_value(value)} {step.unit.text if step.unit else ''}".strip()
