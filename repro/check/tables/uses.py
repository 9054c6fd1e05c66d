"""The claims that an accepted rule makes, and how much each may be trusted when it fails."""

import math
from collections.abc import Iterator

import numpy as np

from repro.check.diagnosis import TRANSPOSED, describe_slip, power_of_ten
from repro.check.tables.claims import MOST_SUSPECTS, Claim, Force, new_rule
from repro.check.tables.continuations import with_continuations
from repro.check.tables.credence import (
    EVIDENCE_TO_ACCUSE,
    EXCEPTIONS_SHARE,
    NEAR_MISS,
    force_of,
    is_a_loose_fit,
    origins_of,
)
from repro.check.tables.relation import Fit
from repro.check.tables.sheet import Floats, Mask, Origin, Sheet
from repro.check.tables.trial import Trial
from repro.model.location import Place
from repro.model.number import Number

CLEAR_MISS = 1.6
"""A rule with a fitted constant may be loose. It must fail by this many tolerances to accuse,
and by more if its formula is long and its cases are few."""

UNLISTED_SHARE = 0.1
SMALL_COUNT = 5
RUN_OF_ANOTHER_RULE = 3


def claims_of(trial: Trial, sheet: Sheet, summed: set[Place]) -> Iterator[Claim]:
    """`summed` holds the figures that are known to be the totals of their columns."""
    relation = trial.relation
    target = sheet.quantities[relation.target]
    rule = new_rule(sheet.table, relation.describe(sheet), target.column_name, "rule")
    force = force_of(trial, sheet)
    agree = np.sign(target.values) * np.sign(trial.predicted) >= 0
    signs_count = _signs_count(target.values[trial.obeying], agree[trial.obeying])
    may_drop_sign = not signs_count and (relation.is_copy or not relation.is_sum)
    claims = {
        case: Claim(
            sheet.table,
            rule,
            f"{target.title} ({sheet.case_titles[case]})" if sheet.case_titles else target.title,
            result,
            relation.formula_for(sheet, case),
            float(trial.slack[case]),
            trial.share,
            force,
            wording=_wording(trial, sheet),
            unsigned=may_drop_sign and not agree[case],
        )
        for case in np.flatnonzero(trial.tested).tolist()
        if isinstance(result := target.terms[case], Number)
    }
    with_continuations(claims, relation, sheet)
    for case, claim in claims.items():
        if claim.holds():
            yield claim
        elif not _is_outside_the_rule(claim, trial, sheet, case, summed):
            claim.force = _force_of_failure(claim, trial, sheet, case)
            claim.excuse = _excuse(claim, trial, sheet, case)
            if any(_are_swapped(claim, claims.get(case + step)) for step in (-1, 1)):
                claim.force, claim.remark = Force.FIRM, "It has changed places with its neighbour."
            if not _is_of_another_rule(claim, trial):
                yield claim


def _is_of_another_rule(claim: Claim, trial: Trial) -> bool:
    """A figure far from a weak rule, which nothing in the table states, is not even a doubt."""
    is_guess = trial.has_own_constant and not trial.relation.is_hinted and claim.force is Force.WEAK
    is_far = abs(claim.result.value - claim.value) > UNLISTED_SHARE * abs(claim.value)
    return is_guess and is_far and claim.mended_by_slip(claim.result) is None


def _signs_count(printed: Floats, agree: Mask) -> bool:
    """Whether the quantity is printed with its signs, and is not a list of sizes."""
    slips = np.count_nonzero(~agree)
    has_both = np.any(printed[agree] < 0) and np.any(printed[agree] > 0)
    is_habit = slips <= EXCEPTIONS_SHARE * len(agree) or (slips == 1 and has_both)
    return bool(is_habit and np.any(printed < 0))


def _wording(trial: Trial, sheet: Sheet) -> str:
    relation = trial.relation
    if relation.is_long_run:
        return f"the {'sum' if relation.is_sum else 'mean'} of the {len(relation.operands)} figures"
    return sheet.quantities[relation.operands[0]].title if relation.is_copy else ""


def _are_swapped(claim: Claim, other: Claim | None) -> bool:
    if other is None or other.holds():
        return False
    pairs = ((claim, other), (other, claim))
    return all(one.holds({one.result.place: two.result.value}) for one, two in pairs)


def _is_outside_the_rule(
    claim: Claim, trial: Trial, sheet: Sheet, case: int, summed: set[Place]
) -> bool:
    """A total row obeys few rules, and a sum may have a term that most rows leave empty."""
    relation = trial.relation
    if sheet.totals[case]:
        is_linear = relation.is_sum or (len(relation.operands) == 1 and trial.share > 0)
        totals = sheet.totals & trial.tested
        is_habit = np.sum(totals & trial.obeying) > max(1, totals.sum() / 2)
        if relation.is_sum and relation.fit is Fit.NONE and not relation.is_copy:
            origins = set(origins_of(relation, sheet))
            return origins != {Origin.OWN} or _lacks_a_term(trial, sheet, case)
        if claim.result.place in summed or not (is_linear or is_habit):
            return True
        return not is_habit and claim.mended_by_slip(claim.result) is None
    if not relation.is_sum or relation.is_copy:
        return False
    gap = abs(claim.result.value - claim.value)
    if sheet.is_transposed and _is_like_its_terms(claim):
        return True
    others = set(sheet.indexes(Origin.OWN)) - {relation.target, *relation.operands}
    return any(abs(abs(sheet.quantities[i].values[case]) - gap) <= claim.slack for i in others)


def _is_like_its_terms(claim: Claim) -> bool:
    """A column of ratios or means has figures all of a size, where counts would add up."""
    sizes = [abs(number.value) for number in (claim.result, *claim.operands.values())]
    is_far = abs(claim.result.value - claim.value) > max(sizes) / 3
    return is_far and len(sizes) > 2 and max(sizes) < 1.5 * min(sizes)


def _lacks_a_term(trial: Trial, sheet: Sheet, case: int) -> bool:
    return any(sheet.quantities[index].blanks[case] for index in trial.relation.operands)


def _force_of_failure(claim: Claim, trial: Trial, sheet: Sheet, case: int) -> Force:
    """The rule's force, less where this failure may be innocent, and more where it is telling."""
    result, expected = claim.result, claim.expected()
    miss = abs(result.value - expected)
    is_far_from_its_mean = trial.relation.is_mean and miss > NEAR_MISS * abs(expected)
    if is_far_from_its_mean and len(claim.operands) > MOST_SUSPECTS:
        return Force.FAIR if describe_slip(result, expected) else Force.WEAK
    if claim.is_telling_slip() and not is_a_loose_fit(trial, sheet):
        return max(claim.force, Force.FAIR)
    sound = np.flatnonzero(trial.obeying).tolist()
    is_incomplete = _lacks_a_term(trial, sheet, case) and not any(
        _lacks_a_term(trial, sheet, other) for other in sound
    )
    if is_incomplete or _is_in_a_run_of_failures(trial, case):
        return Force.WEAK
    is_telling = describe_slip(result, expected) == TRANSPOSED and len(result.digits) > 3
    is_sure = trial.evidence >= 2 * EVIDENCE_TO_ACCUSE
    clear = CLEAR_MISS * (1 if is_sure else trial.relation.intricacy**2) * claim.tolerance(expected)
    if trial.has_own_constant and miss < clear and not is_telling:
        return Force.WEAK
    # A sum that is far out, or out in a total row, may have a part that the table does not list.
    if trial.relation.is_sum and (sheet.totals[case] or miss > UNLISTED_SHARE * abs(expected)):
        return min(claim.force, Force.FAIR)
    return claim.force


def _excuse(claim: Claim, trial: Trial, sheet: Sheet, case: int) -> str:
    result, expected = claim.result, claim.expected()
    target = sheet.quantities[trial.relation.target]
    if abs(abs(result.value) - abs(expected)) <= claim.tolerance(expected):
        return "" if result.text[0] in "+-" else "Only the sign differs, and signs are easily lost."
    coarsest = min(target.zeros_steps[case] / 2, abs(expected) / 8)
    if target.habitual_steps[case] > result.step and abs(result.value - expected) <= coarsest:
        return "It holds if the author rounded it very coarsely."
    if _may_hide_fractions(claim, trial, sheet):
        return "It holds if the whole numbers in it were rounded, as others in the table are."
    is_transposed = describe_slip(result, expected) == TRANSPOSED
    if trial.has_own_constant and _has_a_round_factor(claim, trial) and not is_transposed:
        return "The row may have a factor of its own."
    return ""


def _may_hide_fractions(claim: Claim, trial: Trial, sheet: Sheet) -> bool:
    """Whether half a unit in an operand mends it, where other cases need the same."""
    target = sheet.quantities[trial.relation.target]
    inexact = np.abs(target.values - trial.predicted) > 1.5 * target.habitual_steps
    if trial.relation.is_sum or np.mean(inexact[trial.obeying]) < EXCEPTIONS_SHARE:
        return False
    wholes = (n for n in claim.operands.values() if n.step == 1 and abs(n.value) > SMALL_COUNT)
    return any(abs(claim.solve(number) - number.value) <= 0.5 for number in wholes)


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
