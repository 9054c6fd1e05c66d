"""Results printed without their working, where the earlier figures show what it was.

Such a reconstruction can confirm a figure and carry a slip onward. It accuses only where chance
would hardly bring a sum so near.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from repro.check.diagnosis import TRANSPOSED, WRONG_DIGIT, describe_slip
from repro.check.figures import Figure, Role
from repro.check.precision import CLOSE_FIT, is_longhand, passing, rounds_to, significant_digits
from repro.check.readings import replacing
from repro.extract.units import units_clash
from repro.model.check import Check, Slip, Status
from repro.model.expression import (
    Constant,
    Expression,
    Operation,
    evaluate,
    numbers_in,
    rewrite,
    to_text,
)
from repro.model.number import Number, format_value

RECENT_RESULTS = 5
LONGEST_LIST = 12
SIBLING_RESULTS = 8
MODEL_LINES = 14
"""How far back the worked case may stand that a `similarly` refers to."""


def reconstruct(figure: Figure, earlier: list[Figure]) -> Check | None:
    """`earlier` are the results and stated values of the text before this one."""
    number = figure.number
    if significant_digits(number) + (abs(number.value) >= 1000) < 3:
        return None
    alike = [
        other
        for other in earlier
        if other.number.value and not units_clash(other.number.unit, number.unit)
    ]
    siblings = [o for o in alike if _case_of(o) and _case_of(o) == _case_of(figure)]
    for working in (*_sums(figure, alike, siblings), *_like_cases(figure, earlier, siblings)):
        value = evaluate(working)
        is_close = math.isclose(value, number.value, rel_tol=CLOSE_FIT)
        if is_close and (rounds_to(value, number) or not is_longhand(working)):
            return _check(figure, working, Status.OK, "printed")
    return _slipped_sum(figure, alike, siblings)


def _slipped_sum(figure: Figure, alike: list[Figure], siblings: list[Figure]) -> Check | None:
    """One simple slip away from the sum of the two figures above, or of two for its section."""
    number = figure.number
    is_near = [figure.location.line - other.location.line <= MODEL_LINES for other in alike[-2:]]
    pairs = [tuple(alike[-2:])] if is_near == [True, True] else []
    for first, second in (*pairs, *combinations(siblings[-RECENT_RESULTS:], 2)):
        working = Operation("+", (first.number, second.number))
        value = evaluate(working)
        digits = min(significant_digits(number), significant_digits(replace(number, value=value)))
        smaller = min(abs(first.number.value), abs(second.number.value))
        how = describe_slip(number, value) if digits > 3 and smaller > abs(value) / 20 else ""
        is_scaled = "times" in how and f"{value:.0f}".strip("-0") == number.digits.strip("0")
        if not (is_scaled or how in (TRANSPOSED, WRONG_DIGIT)) or abs(value) < 100:
            continue
        is_certain = digits > 4 or how != WRONG_DIGIT
        check = _check(
            figure, working, Status.DISCREPANCY if is_certain else Status.DOUBTFUL, "not"
        )
        check.message += f": {how}" + ("" if is_certain else ", if that is the sum meant")
        check.slip = Slip(number, value, how) if is_certain else None
        return check
    return None


def _check(figure: Figure, working: Expression, status: Status, verb: str) -> Check:
    number, value = figure.number, evaluate(working)
    bounds = passing(working, number, CLOSE_FIT)
    outcome = f"{to_text(working)} gives {format_value(value)}"
    return Check(
        "statement",
        status,
        figure.location,
        f"no working is shown; {outcome}, {verb} {number.text}",
        printed=number.value,
        recomputed=value,
        result=number,
        formula=working,
        bounds=(bounds.low, bounds.high),
        label=figure.label,
    )


def _case_of(figure: Figure) -> str:
    """The subscript, which tells the sections of a member apart: 10 in `M_10`."""
    return re.split("[_-]", figure.symbol)[-1] if "_" in figure.symbol else ""


def _sums(figure: Figure, alike: list[Figure], siblings: list[Figure]) -> Iterator[Expression]:
    """Of the figures just above, or of two for the same section."""
    target = abs(figure.number.value)
    numbers = [o.number for o in alike if target / 200 < abs(o.number.value) < target * 20]
    for count in range(2, min(LONGEST_LIST, len(numbers)) + 1):
        yield Operation("+", tuple(numbers[-count:]))
    pool = [other.number for other in siblings[-SIBLING_RESULTS:]]
    yield from (Operation("+", pair) for pair in combinations(pool, 2))
    is_total = "total" in figure.label.lower() or _case_of(figure) == "t"
    if is_total or significant_digits(figure.number) > 3:
        pool = numbers[-RECENT_RESULTS * (2 if is_total else 1) :]
        yield from (Operation("+", pair) for pair in combinations(pool, 2))
    if len(numbers) > 1:
        yield Operation("-", (numbers[-2], numbers[-1]))


def _like_cases(
    figure: Figure, earlier: list[Figure], siblings: list[Figure]
) -> Iterator[Expression]:
    """The working of another section, with this section's figures in it."""
    case = _case_of(figure)
    for model in reversed(earlier[-RECENT_RESULTS:]):
        formula = model.check.formula if model.check and model.role is Role.RESULT else None
        is_near = figure.location.line - model.location.line <= MODEL_LINES
        if not (formula and case and is_near and model.symbol[:1] == figure.symbol[:1]):
            continue
        if case.isdigit():
            yield _with_case(formula, _case_of(model), int(case))
        for operand in numbers_in(formula):
            for sibling in siblings[-SIBLING_RESULTS:]:
                if operand.value and 0.1 < sibling.number.value / operand.value < 10:
                    yield replacing(formula, operand, sibling.number)
        yield _with_siblings(formula, _case_of(model), earlier, case)


def _with_case(formula: Expression, old: str, new: int) -> Expression:
    """With the distance that names the one section changed to that of the other."""
    return rewrite(
        formula, lambda n: Constant(new) if isinstance(n, Number) and n.text == old else None
    )


def _with_siblings(formula: Expression, old: str, earlier: list[Figure], new: str) -> Expression:
    """With each figure of the one section changed to the next that is given for the other."""
    successors: dict[float, Number] = {}
    for index, figure in enumerate(earlier):
        following = (other for other in earlier[index + 1 : index + 4] if _case_of(other) == new)
        if _case_of(figure) == old and (successor := next(following, None)):
            successors[figure.number.value] = successor.number
    return rewrite(formula, lambda n: successors.get(n.value) if isinstance(n, Number) else None)
