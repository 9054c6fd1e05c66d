"""The claims that an accepted rule makes, and how much each may be trusted when it fails."""

import math
from collections.abc import Iterator

import numpy as np

from repro.check.diagnosis import TRANSPOSED, describe_slip, power_of_ten
from repro.check.tables.claims import Claim, Force, new_rule
from repro.check.tables.credence import EXCEPTIONS_SHARE, force_of, origins_of
from repro.check.tables.relation import Fit
from repro.check.tables.sheet import Origin, Sheet
from repro.check.tables.trial import Trial
from repro.model.location import Place
from repro.model.number import Number

CLEAR_MISS = 1.6
"""A rule with a fitted constant may be loose. It must fail by this many tolerances to accuse."""

UNLISTED_SHARE = 0.1
RUN_OF_ANOTHER_RULE = 3


def claims_of(trial: Trial, sheet: Sheet, summed: set[Place]) -> Iterator[Claim]:
    """`summed` holds the figures that are known to be the totals of their columns."""
    relation = trial.relation
    target = sheet.quantities[relation.target]
    column = target.column.name if target.column else None
    rule = new_rule(sheet.table, relation.describe(sheet), column, "rule")
    force = force_of(trial, sheet)
    agree = np.sign(target.values) * np.sign(trial.predicted) >= 0
    signs_count = np.mean(agree[trial.obeying]) >= 1 - EXCEPTIONS_SHARE and bool(
        np.any(target.values < 0)
    )
    source = sheet.quantities[relation.operands[0]]
    for case in np.flatnonzero(trial.tested).tolist():
        result = target.terms[case]
        if not isinstance(result, Number):
            continue
        claim = Claim(
            sheet.table,
            rule,
            f"{target.title} ({sheet.case_titles[case]})" if sheet.case_titles else target.title,
            result,
            relation.formula_for(sheet, case),
            float(trial.slack[case]),
            trial.share,
            force,
            wording=source.title if relation.is_copy else "",
            unsigned=not agree[case]
            and not signs_count
            and (relation.is_copy or not relation.is_sum),
        )
        if claim.holds():
            yield claim
        elif not _is_outside_the_rule(claim, trial, sheet, case, summed):
            claim.force = _force_of_failure(claim, trial, sheet, case)
            claim.excuse = _excuse(claim, trial, sheet, case)
            yield claim


def _is_outside_the_rule(
    claim: Claim, trial: Trial, sheet: Sheet, case: int, summed: set[Place]
) -> bool:
    """A total row obeys few rules, and a sum may have a term that most rows leave empty."""
    relation = trial.relation
    if sheet.totals[case]:
        is_linear = relation.is_sum or (len(relation.operands) == 1 and trial.share > 0)
        others = sheet.totals & trial.tested
        is_habit = np.sum(others & trial.obeying) > max(1, others.sum() / 2)
        if relation.is_sum and relation.fit is Fit.NONE and not relation.is_copy:
            origins = set(origins_of(relation, sheet))
            return origins != {Origin.OWN} or _lacks_a_term(trial, sheet, case)
        if claim.result.place in summed or not (is_linear or is_habit):
            return True
        return not is_habit and claim.mended_by_slip(claim.result) is None
    if not relation.is_sum or relation.is_copy:
        return False
    gap = abs(claim.result.value - claim.value)
    others = set(sheet.indexes(Origin.OWN)) - {relation.target, *relation.operands}
    return any(abs(abs(sheet.quantities[i].values[case]) - gap) <= claim.slack for i in others)


def _lacks_a_term(trial: Trial, sheet: Sheet, case: int) -> bool:
    return any(sheet.quantities[index].blanks[case] for index in trial.relation.operands)


def _force_of_failure(claim: Claim, trial: Trial, sheet: Sheet, case: int) -> Force:
    """The rule's force, less where this failure may be innocent, and more where it is telling."""
    result, expected = claim.result, claim.expected()
    miss = abs(result.value - expected)
    if claim.is_telling_slip():
        return max(claim.force, Force.FAIR)
    sound = np.flatnonzero(trial.obeying).tolist()
    is_incomplete = _lacks_a_term(trial, sheet, case) and not any(
        _lacks_a_term(trial, sheet, other) for other in sound
    )
    if is_incomplete or _is_in_a_run_of_failures(trial, case):
        return Force.WEAK
    is_telling = describe_slip(result, expected) == TRANSPOSED and len(result.digits) > 3
    if trial.has_own_constant and miss < CLEAR_MISS * claim.tolerance(expected) and not is_telling:
        return Force.WEAK
    # A sum that is far out, or out in a total row, may have a part that the table does not list.
    if trial.relation.is_sum and (sheet.totals[case] or miss > UNLISTED_SHARE * abs(expected)):
        return min(claim.force, Force.FAIR)
    return claim.force


def _excuse(claim: Claim, trial: Trial, sheet: Sheet, case: int) -> str:
    result, expected = claim.result, claim.expected()
    target = sheet.quantities[trial.relation.target]
    if abs(abs(result.value) - abs(expected)) <= claim.tolerance(expected):
        is_sure = result.text[0] in "+-" and not result.location.page
        return "" if is_sure else "Only the sign differs, and signs are easily lost."
    coarsest = min(target.zeros_steps[case] / 2, abs(expected) / 8)
    if target.habitual_steps[case] > result.step and abs(result.value - expected) <= coarsest:
        return "It holds if the author rounded it very coarsely."
    if trial.has_own_constant and _has_a_round_factor(claim, trial):
        return "The row may have a factor of its own."
    return ""


def _is_in_a_run_of_failures(trial: Trial, case: int) -> bool:
    length = RUN_OF_ANOTHER_RULE - trial.has_own_constant
    failed = trial.tested & ~trial.obeying
    starts = range(max(0, case - length + 1), case + 1)
    return any(np.count_nonzero(failed[start : start + length]) == length for start in starts)


def _has_a_round_factor(claim: Claim, trial: Trial) -> bool:
    """Whether the row fits another round constant, as a foreman's wage among labourers'."""
    assert trial.fitted
    if trial.relation.fit is not Fit.FACTOR or not claim.value or not claim.result.value:
        return False
    ratio = abs(claim.result.value / claim.value)
    factors = (trial.fitted.value * ratio, trial.fitted.value / ratio)
    return (
        _is_round(trial.fitted.value) and any(map(_is_round, factors)) and not power_of_ten(ratio)
    )


def _is_round(value: float) -> bool:
    return math.isclose(value, float(f"{value:.3g}"), rel_tol=1e-9)
