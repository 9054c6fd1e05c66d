"""Which cell is at fault when claims fail, so that one bad cell is one finding."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from repro.check.diagnosis import TRANSPOSED, describe_slip, power_of_ten
from repro.check.tables.claims import Claim, Corrections, Force
from repro.model.location import Place
from repro.model.number import Number

MOST_SUSPECTS = 40
"""In a longer sum, a term is suspected only if it fails another rule too."""


@dataclass(slots=True)
class Fault:
    """`number` should be `corrected`. That mends every one of `claims`, the first above all.

    `is_slip` says that one slip of the hand, in this number or another, would explain it.
    """

    number: Number
    corrected: float
    claims: list[Claim]
    is_slip: bool = False

    @property
    def is_proven(self) -> bool:
        force = max(claim.force for claim in self.claims)
        if force is Force.WEAK:
            return self.is_slip and len(self.claims) > 1 and self.claims[0].is_telling_slip()
        return force is Force.FIRM or self.is_slip


@dataclass(slots=True)
class Blame:
    """`inherited` holds each claim that fails only through faults found elsewhere."""

    faults: list[Fault] = field(default_factory=list)
    inherited: dict[Claim, Corrections] = field(default_factory=dict)


def assign_blame(claims: list[Claim]) -> Blame:
    """Explain the failed claims, those of rows before those of totals, by the fewest cells."""
    failed = sorted((c for c in claims if not c.holds()), key=lambda c: c.kind != "table-row")
    uses = _uses_of_suspects(claims, failed)
    blame = Blame()
    unexplained = set(failed)
    corrections: dict[Place, float] = {}
    for claim in failed:
        if claim not in unexplained:
            continue
        if mending := _mending(claim, corrections):
            blame.inherited[claim] = mending
        elif claim.result.place not in corrections:
            fault = _likeliest_fault(claim, uses, unexplained)
            blame.faults.append(fault)
            corrections.setdefault(fault.number.place, fault.corrected)
            for other in fault.claims[1:]:
                blame.inherited[other] = {fault.number.place: fault.corrected}
            unexplained.difference_update(fault.claims)
        unexplained.discard(claim)
    return blame


def _uses_of_suspects(claims: list[Claim], failed: list[Claim]) -> dict[Place, list[Claim]]:
    suspects = {place for claim in failed for place in (claim.result.place, *claim.operands)}
    uses = defaultdict(list)
    for claim in claims if failed else []:
        for place in (claim.result.place, *claim.operands):
            if place in suspects:
                uses[place].append(claim)
    return uses


def _mending(claim: Claim, corrections: Corrections) -> Corrections:
    """The known corrections with which the claim holds: one of them, or all."""
    places = (claim.result.place, *claim.operands)
    known = {place: corrections[place] for place in places if place in corrections}
    choices = [*({place: value} for place, value in known.items()), known]
    mending = next((choice for choice in choices if claim.holds(choice)), {})
    if mending or not known or claim.result.place in known:
        return mending
    # The author's own figure may have differed from our correction in its last place.
    expected = claim.expected(known)
    left, was = (abs(claim.result.value - value) for value in (expected, claim.expected()))
    is_as_good = left <= 3 * claim.tolerance(expected) and left * 10 < was
    return known if is_as_good else {}


def _likeliest_fault(claim: Claim, uses: dict[Place, list[Claim]], failed: set[Claim]) -> Fault:
    """The result, unless the crossing rules or a telling slip point to an operand."""
    of_result = _fault_in(claim.result, claim, uses, failed)
    of_operands = [
        fault
        for place, number in claim.operands.items()
        if len(claim.operands) <= MOST_SUSPECTS or len(failed.intersection(uses[place])) > 1
        if not _is_vouched_for(fault := _fault_in(number, claim, uses, failed), uses)
    ]
    crossed = max(of_operands, key=lambda fault: (len(fault.claims), fault.is_slip), default=None)
    if crossed and len(crossed.claims) > len(of_result.claims):
        return crossed
    if len(of_result.claims) > 1 or of_result.is_slip:
        return of_result
    slips = [fault for fault in of_operands if fault.is_slip]
    telling = [fault for fault in slips if _is_telling(fault)]
    if len(telling) == 1:
        return telling[0]
    of_result.is_slip = bool(slips)
    return of_result


def _fault_in(
    number: Number, claim: Claim, uses: dict[Place, list[Claim]], failed: set[Claim]
) -> Fault:
    """The correction of one number that mends the claim, and as many others as can be."""
    others = [other for other in uses[number.place] if other in failed and other is not claim]
    best = Fault(number, claim.solve(number), [claim])
    for value in [best.corrected, *(other.solve(number) for other in others)]:
        change = {number.place: value}
        mended = [other for other in others if other.holds(change)]
        if len(mended) >= len(best.claims) and claim.holds(change):
            best = Fault(number, value, [claim, *mended])
    best.is_slip = any(other.mended_by_slip(number) is not None for other in best.claims)
    best.claims.sort(key=lambda other: other.result.place != number.place)
    return best


def _is_vouched_for(fault: Fault, uses: dict[Place, list[Claim]]) -> bool:
    """Whether the correction would break as many claims as it mends beyond the first."""
    if math.isnan(fault.corrected):
        return True
    change = {fault.number.place: fault.corrected}
    broken = sum(c.holds() and not c.holds(change) for c in uses[fault.number.place])
    return broken > 0 and broken >= len(fault.claims) - 1


def _is_telling(fault: Fault) -> bool:
    """Almost any term of a sum could have one wrong digit. Few could have a point out of place."""
    if fault.number.value and power_of_ten(fault.corrected / fault.number.value):
        return True
    return describe_slip(fault.number, fault.corrected) == TRANSPOSED
