"""The simple slips of a hand or a typewriter that turn one number into another."""

import math

from repro.model.number import Number, format_like

POWER_OF_TEN_TOLERANCE = 0.01
GREATEST_POWER_OF_TEN = 6

TRANSPOSED = "two digits transposed"
WRONG_DIGIT = "one digit wrong"
DROPPED_DIGIT = "a digit dropped"
EXTRA_DIGIT = "a digit too many"
WRONG_SIGN = "the wrong sign"


def describe_slip(printed: Number, right: float) -> str:
    """The one slip that turns `right` into what is printed, or nothing if no simple one does."""
    if not math.isfinite(right) or not right or not printed.value:
        return ""
    if printed.value * right < 0:
        return WRONG_SIGN if math.isclose(printed.value, -right, rel_tol=0.01) else ""
    if power := power_of_ten(printed.value / right):
        return f"{10 ** abs(power):,} times too {'large' if power > 0 else 'small'}"
    for step in dict.fromkeys([printed.step, printed.coarse_step]):
        if step > printed.step and abs(right) < 100 * step:
            continue
        rounded = round(abs(right) / step) * step
        truncated = math.floor(abs(right) / step + 1e-9) * step
        for value in (rounded, truncated):
            slip = digit_slip(printed.plain.lstrip("-"), format_like(value, printed.step))
            # Of two digits, one is wrong in most wrong answers, and that explains nothing.
            if slip and (slip != WRONG_DIGIT or len(printed.digits.rstrip("0")) > 2):
                return slip
    return ""


def power_of_ten(ratio: float) -> int:
    """The power of ten that a ratio is, or 0."""
    power = round(math.log10(ratio)) if 0 < ratio < math.inf else 0
    fits = math.isclose(ratio, 10.0**power, rel_tol=POWER_OF_TEN_TOLERANCE) if power else False
    return power if fits and abs(power) <= GREATEST_POWER_OF_TEN else 0


def digit_slip(printed: str, right: str) -> str:
    """How one string of digits differs from another, if by a single stroke."""
    if len(printed) == len(right):
        wrong = [i for i, (a, b) in enumerate(zip(printed, right, strict=True)) if a != b]
        if len(wrong) == 1 and len(right.strip("0.")) > 1:
            return WRONG_DIGIT
        if len(wrong) == 2 and not printed[wrong[0] + 1 : wrong[1]].strip("."):
            first, second = wrong
            is_swap = printed[first] == right[second] and printed[second] == right[first]
            return TRANSPOSED if is_swap else ""
        return ""
    shorter, longer = sorted([printed, right], key=len)
    if len(shorter) > 1 and any(
        longer[:i] + longer[i + 1 :] == shorter for i in range(len(longer))
    ):
        return DROPPED_DIGIT if shorter is printed else EXTRA_DIGIT
    return ""
