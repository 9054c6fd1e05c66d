"""Whether the design passes: as printed, corrected, and in the independent model."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from repro.check.precision import FLOAT_NOISE
from repro.model.check import Check, Comparison, Status
from repro.model.location import Location
from repro.model.number import format_value
from repro.model.study import Verdict
from repro.study.checks.arithmetic import Arithmetic
from repro.study.checks.compare import Comparer
from repro.study.definition import Requirement
from repro.study.formulas.evaluate import Values
from repro.study.formulas.functions import common_dimension, matched
from repro.study.formulas.units import Quantity, Unit
from repro.study.loading.order import needs_model
from repro.study.printed import PrintedNumbers
from repro.study.runs import Runs
from repro.study.traces import plain

SAME_LIMIT = 0.001


@dataclass(frozen=True, slots=True)
class Judgement:
    """Of lists, the item with the least margin."""

    passes: bool
    value: float
    limit: float
    unit: Unit


def verdict_of(requirement: Requirement, runs: Runs) -> Verdict:
    holds = requirement.holds
    in_period = not needs_model(holds, runs.study)
    judgements = [
        _judged_in(requirement, runs, values) if applies else None
        for values, applies in (
            (runs.printed, in_period and not requirement.addition),
            (runs.corrected, in_period),
            (runs.independent, bool(runs.independent) and runs.is_modelled(holds)),
        )
    ]
    printed, corrected, independent = judgements
    shown = corrected or printed or independent
    printed_value, corrected_value, model_value = (j.value if j else None for j in judgements)
    return Verdict(
        requirement.name,
        requirement.line,
        shown.limit if shown else None,
        printed.passes if printed else None,
        corrected.passes if corrected else None,
        independent.passes if independent else None,
        unit=shown.unit.text if shown else "",
        values=(printed_value, corrected_value, model_value),
        addition=requirement.addition,
        note=" ".join(filter(None, [requirement.note, *_other_limits(judgements, shown)])),
    )


def _other_limits(judgements: list[Judgement | None], shown: Judgement | None) -> Iterator[str]:
    """A verdict has one limit, but a run may have its own, or be governed by another item."""
    for run, judged in zip(("As printed", "Corrected", "In the model"), judgements, strict=True):
        if judged and shown and not math.isclose(judged.limit, shown.limit, rel_tol=SAME_LIMIT):
            yield (
                f"{run}, the limit is {format_value(judged.limit)} {judged.unit.text}".strip() + "."
            )


def verdict_checks(comparer: Comparer, text: PrintedNumbers) -> Iterator[Check]:
    """The author's own judgements, against the author's own figures.

    A summary that accepts the same failing figure again is not a second finding.
    """
    runs, failures = comparer.runs, set()
    for requirement in runs.study.requirements:
        if requirement.line is None:
            continue
        with requirement.origin.blamed():
            location = text.location_of(requirement.line)
            judged = _claimed(requirement, runs, comparer)
            if judged and judged not in failures:
                yield _check(requirement, judged, location, runs, comparer.arithmetic)
        if judged and not judged.passes:
            failures.add(judged)


def _claimed(requirement: Requirement, runs: Runs, comparer: Comparer) -> Judgement | None:
    """The printed figures judged, unless the author is not to blame for their failing."""
    if requirement.addition or needs_model(requirement.holds, runs.study):
        return None
    judged = _judged_in(requirement, runs, runs.printed)
    if judged is None or judged.passes:
        return judged
    for changes in comparer.mendings(requirement.holds):
        sides = (runs.supposing(side, changes) for side in requirement.holds.children)
        mended = _judge(requirement, runs, *sides)
        if mended and mended.passes:
            return None
    return None if requirement.admitted else judged


def _check(
    requirement: Requirement,
    judged: Judgement,
    location: Location,
    runs: Runs,
    arithmetic: Arithmetic,
) -> Check:
    is_close = math.isclose(judged.value, judged.limit, rel_tol=SAME_LIMIT)
    digits = 6 if is_close else 4
    value, limit = (
        f"{format_value(figure, digits)} {judged.unit.text}".strip()
        for figure in (judged.value, judged.limit)
    )
    is_ceiling = requirement.holds.text.startswith("<")
    message = (
        f"{requirement.name}: {value} against {'at most' if is_ceiling else 'at least'} {limit}"
    )
    check = Check("limit", Status.OK, location, message, judged.value, judged.limit)
    check.label = requirement.name
    if not judged.passes:
        check.status = Status.DOUBTFUL if requirement.doubt else Status.DISCREPANCY
        check.message += f", yet it is accepted. {requirement.doubt}".rstrip(". ")
    left, right = (arithmetic.of_value(side, judged.unit) for side in requirement.holds.children)
    if left and right and min(judged.value, judged.limit) > 0:
        lesser, greater = (left, right) if is_ceiling else (right, left)
        check.comparison = Comparison(lesser, greater, requirement.tolerance)
    corrected = _judged_in(requirement, runs, runs.corrected)
    check.holds_corrected = corrected.passes if corrected else None
    return check


def _judged_in(requirement: Requirement, runs: Runs, values: Values) -> Judgement | None:
    return _judge(
        requirement, runs, *(runs.quantity(s, values) for s in requirement.holds.children)
    )


def _judge(requirement: Requirement, runs: Runs, *sides: Quantity | None) -> Judgement | None:
    value, limit = sides
    if value is None or limit is None:
        return None
    dimension = common_dimension([value, limit], "compare")
    unit = requirement.unit or runs.study.units.for_dimension(dimension)
    matched(value, limit)
    values, limits = (
        a.ravel() for a in np.broadcast_arrays(unit.measure(value), unit.measure(limit))
    )
    if not np.isfinite(values - limits).all():
        return None
    operator = requirement.holds.text
    margins = (limits - values) * (1 if operator.startswith("<") else -1)
    shares = margins / np.where(limits == 0, 1, np.abs(limits)) + requirement.tolerance
    worst = int(np.argmin(shares))
    passes = shares[worst] > (-FLOAT_NOISE if operator.endswith("=") else FLOAT_NOISE)
    judged, allowed = (plain(float(side[worst])) or 0.0 for side in (values, limits))
    return Judgement(bool(passes), judged, allowed, unit)
