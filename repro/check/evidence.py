"""Whether a step that fails is surely an equation, and so may accuse its author."""

import math
import re
from dataclasses import replace

from repro.check.diagnosis import describe_slip
from repro.check.misreadings import is_size
from repro.extract.maths import Side
from repro.extract.maths.stream import SPACED_THOUSANDS
from repro.extract.maths.tokens import Kind
from repro.model.check import Check, Status
from repro.model.expression import Operation, numbers_in

NEAR_SHARE = 0.25
APPROXIMATE_SHARE = 0.1
WIDEST_SLIP = 10
"""One wrong digit in a factor changes a product by no more than this."""

_PARTS_OF_AN_INCH = (2, 4, 8, 16, 32)
_NUMBERING = re.compile(r"\(?\d\d?\)?(?:[-+]\(?\d\d?\)?)+|\d/\d\d?")
_DATE = re.compile(r"1[89]\d\d-(?:1[89])?\d\d?|\d\d?([-/])\d\d?\1\d{2,4}")


def admissible(checks: list[Check], left: Side, right: Side) -> list[Check]:
    """The checks of one step, without the accusations that its wording does not bear."""
    if _is_weak(left, right):
        checks = [check for check in checks if check.status is not Status.DISCREPANCY]
    if _is_loose(left, right):
        checks = [check for check in checks if is_plain_slip(check)]
    if not left.relation and _may_be_a_name(left):
        checks = [check for check in checks if check.status is Status.OK or _is_near(check)]
    if not left.relation and is_size(left.readings[0]):
        checks = [_of_a_size(check) for check in checks]
    if right.relation == "≈":
        checks = [_approximate(check) for check in checks]
    return checks


def is_lone_fraction(side: Side) -> bool:
    working = side.readings[0]
    is_quotient = isinstance(working, Operation) and working.operator == "/"
    numbers = numbers_in(working)
    return is_quotient and len(numbers) == 2 and numbers[0].step == 1 and abs(numbers[0].value) < 16


def multiplies_in_words(side: Side) -> bool:
    return any(t.kind is Kind.TIMES and t.text in ("at", "@", "of", "on") for t in side.tokens)


def is_plain_slip(check: Check) -> bool:
    """False for a failure so wide, and so unexplained, that something must be unsaid."""
    if check.status is not Status.DISCREPANCY or not (check.result and check.recomputed):
        return True
    return _is_near(check) or bool(describe_slip(check.result, check.recomputed))


def _is_near(check: Check, share: float = NEAR_SHARE) -> bool:
    return math.isclose(check.printed or 0, check.recomputed or 0, rel_tol=share)


def _is_weak(left: Side, right: Side) -> bool:
    """Whether the step may be no equation at all, so that it can confirm but not accuse."""
    if left.is_fragment or right.is_fragment or right.relation == "is":
        return True
    if right.relation == "or":
        return not right.figure or len(numbers_in(left.readings[0])) < 3
    if is_lone_fraction(right) and numbers_in(right.readings[0])[-1].value in _PARTS_OF_AN_INCH:
        return True  # a stock size, chosen for what was computed
    has_unit = any(number.unit for number in numbers_in(left.readings[0]))
    is_proportion = is_lone_fraction(left) and not left.relation
    return is_proportion and (has_unit or bool(right.figure and right.figure.unit))


def _may_be_a_name(side: Side) -> bool:
    """`span 1-2`, `loads 1 + 2`, `the 1/4 point`, `(12) - (11)` and `1908-09` compute nothing."""
    first, last = side.tokens[0], side.tokens[-1]
    is_unspaced = last.location.column + len(last.text) - first.location.column == len(side.name)
    has_unit = any(token.number and token.number.unit for token in side.tokens)
    is_numbering = _NUMBERING.fullmatch(side.name) and not has_unit
    return bool(is_numbering or (is_unspaced and _DATE.fullmatch(side.name)))


def _of_a_size(check: Check) -> Check:
    """What follows `12 × 18 =` may be any property of a thing of that size."""
    if is_plain_slip(check) or _is_near(check, 1 - 1 / WIDEST_SLIP):
        return check
    message = f"{check.message}; it may be a size, with its other factors unwritten"
    return replace(check, status=Status.DOUBTFUL, message=message)


def _is_loose(left: Side, right: Side) -> bool:
    """Words leave much unsaid, such as hours paid by the day, and `12 300` may be two numbers."""
    is_spaced = any(SPACED_THOUSANDS.search(t.text) for t in (*left.tokens, *right.tokens))
    return multiplies_in_words(left) or is_spaced or right.relation == "gives"


def _approximate(check: Check) -> Check:
    """A step that only claims to be near is a doubt, until it is far out."""
    is_doubt = check.status is Status.DISCREPANCY and _is_near(check, APPROXIMATE_SHARE)
    return replace(check, status=Status.DOUBTFUL) if is_doubt else check
