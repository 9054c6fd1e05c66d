"""Which number of a failing working is the slip, and how it came about."""

import itertools
import math
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import combinations

from repro.check.diagnosis import TRANSPOSED, WRONG_SIGN, describe_slip, power_of_ten
from repro.check.figures import Figure, Role
from repro.check.links import CONSTANTS
from repro.check.miscopies import near_miss
from repro.check.precision import CLOSE_FIT, is_longhand, rounds_to, significant_digits, terms_of
from repro.model.check import Cause, Check, Slip, Status
from repro.model.expression import Expression, Operation, evaluate, numbers_in, to_text, walk
from repro.model.location import Place
from repro.model.number import Number, format_like, format_value

MOST_OPERANDS = 40
MOST_DIFFERING = 4
VOUCHING_LINES = 12
SECANT_STEPS = 12


@dataclass(frozen=True, slots=True)
class Earlier:
    """A value that stands before the working, and that an operand may have been meant to be."""

    value: float
    figure: Figure


@dataclass(frozen=True, slots=True)
class _Case:
    formula: Expression
    result: Number
    operands: list[Number]

    def fits(self, value: float) -> bool:
        if math.isnan(value):
            return False
        is_close = math.isclose(value, self.result.value, rel_tol=CLOSE_FIT)
        rounds = rounds_to(value, self.result, coarsely=significant_digits(self.result) > 2)
        return rounds or (is_close and not is_longhand(self.formula))

    def fits_with(self, operand: Number, value: float) -> bool:
        return self.fits(evaluate(self.formula, {operand.place: value}))

    def needed(self, operand: Number) -> float:
        """The value of one operand that gives the printed result, by the secant method."""

        def miss(scale: float) -> float:
            value = evaluate(self.formula, {operand.place: operand.value * math.exp(scale)})
            ratio = value / self.result.value
            return math.log(ratio) if ratio > 0 else ratio - 1

        a, b = 0.0, 0.01
        miss_a, miss_b = miss(a), miss(b)
        for _ in range(SECANT_STEPS):
            if not abs(miss_b) > 1e-9 or miss_a == miss_b:
                break
            a, b = b, b - max(-3.0, min(3.0, miss_b * (b - a) / (miss_b - miss_a)))
            miss_a, miss_b = miss_b, miss(b)
        return operand.value * math.exp(b)


def miscopied_operand(check: Check, earlier: list[Earlier]) -> tuple[Slip, Figure] | None:
    """The operand that is a near miss of an earlier value, with which the working holds."""
    case = _case(check)
    if case is None:
        return None
    found = []
    for operand in case.operands:
        needed = abs(case.needed(operand))
        for candidate in reversed(earlier):
            origin, size = candidate.figure, abs(candidate.value)
            if size == abs(operand.value) and _vouches_for(origin, operand, candidate):
                break
            if not math.isclose(size, needed, rel_tol=0.1) or origin.number.place >= operand.place:
                continue
            right = math.copysign(size, operand.value)
            how = near_miss(operand, right)
            is_telling = _is_telling(operand, right, how) or _is_exact_term(case, origin, needed)
            if how and is_telling and case.fits_with(operand, right):
                found.append((Slip(operand, right, f"{how}; see {origin.location}"), origin))
                break
    return max(found, key=lambda pair: pair[1].number.place, default=None)


def fits_with(check: Check, operand: Number, value: float) -> bool:
    case = _case(check)
    return case is not None and case.fits_with(operand, value)


def _vouches_for(origin: Figure, operand: Number, candidate: Earlier) -> bool:
    """Whether the operand is a true copy of a sound figure just above, and so of no other."""
    is_just_above = 0 < operand.location.line - origin.location.line < VOUCHING_LINES
    is_sound = candidate.value == origin.number.value
    return is_just_above and is_sound and significant_digits(operand) > 1


def _is_telling(operand: Number, right: float, how: str) -> bool:
    """Any two short numbers differ by a digit."""
    figures = format_like(abs(right), operand.step).replace(".", "").strip("0")
    return len(figures) > 2 or ("times" in how and len(figures) > 1)


def _is_exact_term(case: _Case, origin: Figure, needed: float) -> bool:
    """A round result, such as 12,000, still tells where it is just what a sum lacks."""
    is_exact = math.isclose(abs(origin.number.value), needed, rel_tol=1e-6)
    return is_exact and needed >= 1000 and origin.role is Role.RESULT and is_longhand(case.formula)


def blame(check: Check, linked: Container[Place], earlier: list[Check]) -> None:
    """Give a failing statement its slip: the simplest one that explains it, or else its result.

    The digits of a `linked` operand repeat an earlier figure, and so are not in doubt.
    """
    case = _case(check)
    if case is None or check.recomputed is None:
        return
    how = describe_slip(case.result, check.recomputed)
    models = [other for other in earlier if other.label and other.label == check.label]
    if not how and (slip := _unlike_its_models(case, models, linked)):
        set_slip(check, slip)
        return
    if not how or power_of_ten(abs(case.result.value / check.recomputed)):
        slip = next(_operand_slips(case, linked, is_scale=bool(how)), None)
        if slip:
            check.cause = Cause.UNKNOWN if slip.diagnosis == WRONG_SIGN else None
            set_slip(check, slip)
            return
    set_slip(check, Slip(case.result, check.recomputed, how or next(_slips_of_method(case), "")))


def set_slip(check: Check, slip: Slip) -> None:
    check.slip = slip
    if slip.number is not check.result:
        check.message += (
            f": it holds with {format_value(slip.corrected, 12)} for {slip.number.text}"
        )
        check.message += f" ({slip.diagnosis})"
    elif slip.diagnosis:
        check.message += f": {slip.diagnosis}"


def _case(check: Check) -> _Case | None:
    if check.formula is None or check.result is None or not (check.recomputed and check.printed):
        return None
    operands = [number for number in numbers_in(check.formula) if number.value]
    return _Case(check.formula, check.result, operands[:MOST_OPERANDS])


def _unlike_its_models(case: _Case, models: list[Check], linked: Container[Place]) -> Slip | None:
    """The same working was done before: one or two operands that differ from it are the slip."""
    for model in reversed(models):
        if model.status is not Status.OK or not model.formula or not model.result:
            continue
        if _shape(model.formula) != _shape(case.formula) or significant_digits(case.result) < 3:
            continue
        pairs = zip(numbers_in(case.formula), numbers_in(model.formula), strict=True)
        differing = [(own, other) for own, other in pairs if own.value != other.value]
        doubted = [pair for pair in differing if pair[0].place not in linked][:MOST_DIFFERING]
        for chosen in (*combinations(doubted, 1), *combinations(doubted, 2)):
            values = {own.place: other.value for own, other in chosen}
            if len(chosen) < len(differing) and case.fits(evaluate(case.formula, values)):
                also = "".join(f"and {other.text} for {own.text}, " for own, other in chosen[1:])
                return Slip(
                    chosen[0][0], chosen[0][1].value, f"{also}as at {model.result.location}"
                )
    return None


def _shape(expression: Expression) -> list[tuple[str, int]]:
    return [
        (node.operator, len(node.operands))
        if isinstance(node, Operation)
        else (type(node).__name__, 0)
        for node in walk(expression)
    ]


def _operand_slips(case: _Case, linked: Container[Place], is_scale: bool) -> Iterator[Slip]:
    """Where the result is out by a power of ten, any factor explains it: only a constant counts."""
    doubted = [operand for operand in case.operands if operand.place not in linked]
    for operand in doubted:
        for power in (-3, -2, -1, 1, 2, 3):
            value = float(f"{operand.value * 10.0**power:.12g}")
            is_constant = value in CONSTANTS and operand.value not in CONSTANTS
            is_likely = significant_digits(operand) > 1 and (is_constant or not is_scale)
            if is_likely and case.fits_with(operand, value):
                yield Slip(operand, value, near_miss(operand, value))
    if is_scale or significant_digits(case.result) < 2:
        return
    for operand in case.operands:
        if abs(operand.value) > 2 and case.fits_with(operand, operand.value**2):
            yield Slip(operand, operand.value**2, "a lost square")
    for _, term in terms_of(case.formula)[1:]:
        for operand in numbers_in(term)[:1]:
            if case.fits_with(operand, -operand.value):
                yield Slip(operand, -operand.value, WRONG_SIGN)
    for first, second in zip(case.operands, case.operands[1:], strict=False):
        if first.value == second.value and case.fits_with(second, 1):
            yield Slip(second, 1, "a factor written twice")
    if significant_digits(case.result) > 2:
        found = [slip for operand in doubted for slip in _digit_slips(case, operand)]
        transposed = [slip for slip in found if slip.diagnosis == TRANSPOSED]
        yield from transposed if len(transposed) == 1 else found if len(found) == 1 else []


def _digit_slips(case: _Case, operand: Number) -> Iterator[Slip]:
    """The operand's neighbours, by one digit or one swap, that give the result exactly."""
    text = operand.plain
    places = [index for index, character in enumerate(text) if character.isdigit()]
    if not 2 <= len(operand.digits) <= 12:
        return
    variants = {text[:i] + digit + text[i + 1 :] for i in places for digit in "0123456789"}
    if significant_digits(case.result) < 4:
        variants.clear()
    for i, j in itertools.pairwise(places):
        variants.add(text[:i] + text[j] + text[i + 1 : j] + text[i] + text[j + 1 :])
    for variant in sorted(variants - {text}):
        value = float(variant)
        if value and rounds_to(evaluate(case.formula, {operand.place: value}), case.result):
            yield Slip(operand, value, near_miss(operand, value))


def _slips_of_method(case: _Case) -> Iterator[str]:
    """What the author did instead of the working that is written."""
    value = evaluate(case.formula)
    terms = terms_of(case.formula)
    for sign, term in terms if len(terms) > 1 else []:
        if case.fits(value - sign * evaluate(term)):
            yield f"the term {to_text(term)} was left out"
        for scale, word in ((0.1, "small"), (10, "large")):
            if case.fits(value + sign * evaluate(term) * (scale - 1)):
                yield f"the term {to_text(term)} was taken 10 times too {word}"
    for node in walk(case.formula):
        if isinstance(node, Operation) and node.operator == "^":
            base, exponent = node.operands
            if isinstance(exponent, Number) and case.fits_with(exponent, 1):
                power = "square" if exponent.value == 2 else "power"
                yield f"a lost {power}: {to_text(base)} was not raised"
    for base, factor in itertools.pairwise(case.operands):
        if factor.text == "2" and base.value > 1 and case.fits_with(factor, base.value):
            yield f"{base.text} was squared, not doubled"
    if isinstance(case.formula, Operation) and case.formula.operator == "sqrt":
        if case.fits(value**2):
            yield "the root was not taken"
        if case.fits(math.sqrt(value)):
            yield "the root was taken twice"
    for operand in case.operands if len(terms) == 1 and len(case.operands) > 2 else []:
        is_factor = operand in _factors(case.formula)
        if is_factor and case.fits_with(operand, 1):
            yield f"the factor {operand.text} was left out"
    for operand in case.operands[1:] if significant_digits(case.result) > 1 else []:
        if operand in _factors(case.formula) and case.fits_with(operand, 1 / operand.value):
            yield f"it holds with × and ÷ exchanged before {operand.text}"


def _factors(expression: Expression) -> list[Expression]:
    if isinstance(expression, Operation) and expression.operator in ("*", "/"):
        return [factor for operand in expression.operands for factor in _factors(operand)]
    return [expression]
