"""What a study finds, as checks, to join the document's own."""

import math
from collections.abc import Iterator

from repro.check.diagnosis import describe_slip
from repro.check.precision import Interval, rounds_to
from repro.model.check import Check, Slip, Status
from repro.model.expression import Expression, Operation, operation, to_text
from repro.model.number import Number, format_value
from repro.study.checks.blame import StandIn, find_stand_ins
from repro.study.checks.compare import Agreement, Comparer
from repro.study.checks.labels import label_check
from repro.study.checks.misprints import Misprint, find_misprints
from repro.study.checks.strokes import as_meant
from repro.study.definition import READINGS, Step
from repro.study.formulas.grammar import written
from repro.study.formulas.units import Quantity
from repro.study.runs import Runs
from repro.study.substitution import substitution

LONGEST_WORKING = 120


def step_checks(comparer: Comparer, document_checks: list[Check]) -> list[Check]:
    known = dict(comparer.slips)
    agreements = comparer.compare_all()
    stand_ins = find_stand_ins(agreements, document_checks, comparer)
    misprints = find_misprints(agreements, stand_ins, document_checks, comparer)
    if misprints:
        comparer.accept_misprints(known | {one.number.place: one.used for one in misprints})
        agreements = comparer.compare_all()
    authors = [one for one in agreements if not one.step.addition]
    return [
        *map(_misprint_check, misprints),
        *(_step_check(one, stand_ins.get(one.number.place), comparer) for one in authors),
        *filter(None, (label_check(one, comparer.runs.study.units) for one in authors)),
    ]


def _step_check(one: Agreement, stand_in: StandIn | None, comparer: Comparer) -> Check:
    step, number = one.step, one.number
    check = Check(
        "step",
        comparer.status_of(one),
        number.location,
        f"{step.label}: {number.text} agrees with {_with_unit(one.recomputed, step)}",
        printed=number.value,
        recomputed=one.recomputed,
        result=number,
        formula=None if step.basis in READINGS else comparer.arithmetic.of_step(step, one.item),
        bounds=(one.bounds.low, one.bounds.high),
        label=step.label,
    )
    if one.holds:
        if one.mended:
            check.message += f", with {', '.join(one.mended)} as computed and not as printed"
        return check
    check.slip, check.message = _fault(one, stand_in, check.formula, comparer.runs)
    check.message = f"{step.label}: {check.message}. {step.doubt}".rstrip(". ")
    return check


def _fault(
    one: Agreement, stand_in: StandIn | None, formula: Expression | None, runs: Runs
) -> tuple[Slip, str]:
    step, number = one.step, one.number
    right = _with_unit(one.recomputed, step)
    if step.basis in READINGS:
        message = f"read from a {step.basis} as {number.text}, but calculation gives {right}"
        return Slip(number, one.recomputed), message
    message = f"printed {number.text}, but {_reason(one, formula, runs)} {right}"
    if stand_in:
        operand, expected = stand_in.operand, stand_in.expected
        message += (
            f"; the working has {operand.text} for the {expected.text} of {expected.location}"
        )
        return _slip(operand, math.copysign(expected.value, operand.value)), message
    slip = _slip(number, one.recomputed)
    return slip, f"{message} ({slip.diagnosis})" if slip.diagnosis else message


def _reason(one: Agreement, formula: Expression | None, runs: Runs) -> str:
    """The shortest clear way to say where the right value comes from."""
    step = one.step
    assert step.formula is not None
    source = formula
    while isinstance(source, Operation) and source.operator == "neg":
        source = source.operands[0]
    if isinstance(source, Number):
        is_near = source.location.line == one.number.location.line
        return f"{source.text} gives" if is_near else f"by {source.location} it is"
    if step.formula.kind in ("name", "item", "part"):
        return f"{written(step.formula)} is"
    substituted = substitution(step, runs, one.item)
    ways = [substituted, written(step.formula)]
    if formula and "[" in substituted:
        ways.insert(0, to_text(formula))
    return f"{next((way for way in ways if len(way) <= LONGEST_WORKING), 'its formula')} gives"


def _misprint_check(misprint: Misprint) -> Check:
    given, used = misprint.number, misprint.used
    first = min(misprint.witnesses, key=lambda witness: witness.place)
    return Check(
        "carry",
        Status.DOUBTFUL if misprint.source.doubt or given.misread else Status.DISCREPANCY,
        given.location,
        f"{misprint.source.label} is given as {given.text}, but {len(misprint.witnesses)} figures "
        f"follow from {format_value(used)}, the first on {first.location}",
        printed=given.value,
        recomputed=used,
        result=given,
        label=misprint.source.label,
        slip=_slip(given, used),
    )


def repeat_checks(comparer: Comparer) -> Iterator[Check]:
    """Each place that a step's `again` points to, against the step's printed value."""
    runs = comparer.runs
    for step in runs.study.steps.values():
        value = runs.printed[step.name]
        if not step.again or step.addition or not isinstance(value, Quantity):
            continue
        for item, one in enumerate(runs.unit_of(step).measure(value).flat):
            for copy in runs.copies_of(step, item) if math.isfinite(one) else []:
                yield _repeat_check(step, item, float(one), copy, comparer)


def _repeat_check(step: Step, item: int, value: float, copy: Number, comparer: Comparer) -> Check:
    source = comparer.runs.numbers[step.name][item] if step.at else None
    rights = [value]
    if source and source.place in comparer.slips:
        right = comparer.slips[source.place]
        rights += [right, as_meant(source, right, comparer.allowance_for(step, item))]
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
