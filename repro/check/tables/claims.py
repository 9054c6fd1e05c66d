"""One use of a rule: a printed figure, and what the rule says it should be."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from repro.check.diagnosis import power_of_ten
from repro.model.expression import Expression, evaluate, numbers_in
from repro.model.location import Place
from repro.model.number import Number
from repro.model.table import Rule, Table

FLOAT_NOISE = 1e-9
SOLVER_STEPS = 30
FEWEST_DIGITS_TO_SLIP = 2
MOST_SUSPECTS = 4
TELLING_SHARPNESS = 30
"""A miss of this many tolerances is seldom undone by one digit, unless that is its cause."""

Corrections = Mapping[Place, float]


class Force(IntEnum):
    """What it takes for a failed claim to be a discrepancy and not a doubt."""

    WEAK = 0
    """A second failed claim that points to the same telling slip."""
    FAIR = 1
    """A simple slip that explains it."""
    FIRM = 2
    """Nothing more."""


@dataclass(slots=True, eq=False)
class Claim:
    """The result may be off by `slack`, or by `share` of the right value if that is more.

    `subject` names the result in a message, `wording` stands for a formula too long to show, and
    `remark` is added to a finding. `excuse` is an innocent reading of a failure, and `reading` a
    guess on which a success rests: either makes a doubt of it. `unsigned` compares sizes alone.
    `caution` is said of a failure that lacks force, and `peers` names the rule's other claims.
    `spelt` is the printed and the right amount, where they are spread over several cells.
    `signs` gives each term's sign in a plain sum, so that a long one need not be added again.
    """

    table: Table
    rule: Rule
    subject: str
    result: Number
    formula: Expression
    slack: float
    share: float = 0.0
    force: Force = Force.FIRM
    kind: str = "table-row"
    wording: str = ""
    excuse: str = ""
    reading: str = ""
    remark: str = ""
    caution: str = "The author may have worked this figure another way."
    peers: str = ""
    spelt: tuple[str, str] | None = None
    unsigned: bool = False
    signs: Mapping[Place, int] | None = None
    value: float = field(init=False)
    operands: dict[Place, Number] = field(init=False)

    def __post_init__(self) -> None:
        self.value = evaluate(self.formula)
        self.operands = {number.place: number for number in numbers_in(self.formula)}

    def expected(self, corrections: Corrections | None = None) -> float:
        """The formula's value, with the result's sign where signs are a convention."""
        if not corrections:
            value = self.value
        elif self.signs is None:
            value = evaluate(self.formula, corrections)
        else:
            value = self.value + sum(
                self.signs[place] * (corrected - self.operands[place].value)
                for place, corrected in corrections.items()
                if place in self.signs
            )
        return math.copysign(value, self.result.value) if self.unsigned else value

    def tolerance(self, expected: float) -> float:
        return max(self.slack, self.share * abs(expected)) + FLOAT_NOISE * abs(expected)

    def holds(self, corrections: Corrections | None = None) -> bool:
        printed = (corrections or {}).get(self.result.place, self.result.value)
        expected = self.expected(corrections)
        return abs(printed - expected) <= self.tolerance(expected)

    def solve(self, number: Number) -> float:
        """The value of one of its numbers that would make the claim exact. NaN if none does."""
        if number.place == self.result.place:
            return self.expected()
        before, now = number.value, number.value * 1.01 + number.step
        miss_before = self.expected() - self.result.value
        for _ in range(SOLVER_STEPS):
            miss = self.expected({number.place: now}) - self.result.value
            if abs(miss) <= FLOAT_NOISE * abs(self.result.value):
                return now
            if miss == miss_before or math.isnan(miss):
                break
            before, now = now, now - miss * (now - before) / (miss - miss_before)
            miss_before = miss
        return math.nan

    def mended_by_slip(self, number: Number) -> float | None:
        """A value one slip of the hand from `number`, with which the claim would hold."""
        right = self.solve(number)
        if math.isnan(right):
            return None
        nearest = min(one_slip_from(number), key=lambda value: abs(value - right))
        return nearest if self.holds({number.place: nearest}) else None

    def is_telling_slip(self) -> bool:
        """Whether one slip mends the claim so exactly that chance would seldom have done so."""
        expected = self.expected()
        sharpness = abs(self.result.value - expected) / (self.tolerance(expected) or math.inf)
        for number in [self.result, *list(self.operands.values())[:MOST_SUSPECTS]]:
            meant = self.mended_by_slip(number)
            if meant is None or meant == -number.value:
                continue
            is_point = bool(number.value and power_of_ten(meant / number.value))
            figures = len(number.digits.rstrip("0"))
            if (is_point and figures > 1) or (
                sharpness >= TELLING_SHARPNESS and len(number.digits) > 2
            ):
                return True
        return False


def one_slip_from(number: Number) -> Iterator[float]:
    """What was meant, if one digit is wrong, lost, doubled or swapped, or the point or sign is."""
    value = number.value
    yield -value
    for power in (1, 2, 3):
        yield from (value * 10**power, value / 10**power)
    whole, _, decimals = number.plain.lstrip("-").partition(".")
    digits = whole + decimals
    # A figure of one digit has that digit wrong in any wrong answer, which explains nothing.
    if len(number.digits) < FEWEST_DIGITS_TO_SLIP:
        return
    variants = []
    for index in range(len(digits)):
        head, digit, tail = digits[:index], digits[index], digits[index + 1 :]
        variants += [head + other + tail for other in "0123456789" if other != digit]
        variants.append(head + tail[:1] + digit + tail[1:])
        if index < len(whole) and len(digits) > 3:
            variants.append(head + tail)
            variants += [head + other + digit + tail for other in "0123456789"]
    for variant in variants:
        yield math.copysign(int(variant) / 10 ** len(decimals), value)


def zeros_step(number: Number) -> float:
    """The step of the last digit that is not a zero: 0.1 for `38.700`, 100 for `1,200`."""
    count = abs(number.value) / number.step
    if not 0 < count < 1e15 or round(count) % 10 or abs(count - round(count)) > 1e-3:
        return number.step
    digits = str(round(count))
    return number.step * float(10 ** (len(digits) - len(digits.rstrip("0"))))


def new_rule(table: Table, description: str, column: str | None, stem: str = "") -> Rule:
    """Add a rule to the table, or give the one that already says the same."""
    for rule in table.rules:
        if (rule.description, rule.column) == (description, column):
            return rule
    stem = "_".join(filter(None, [column, stem])) or "rule"
    names = {rule.name for rule in table.rules}
    numbered = (f"{stem}_{count}" for count in range(2, len(names) + 3))
    name = stem if stem not in names else next(name for name in numbered if name not in names)
    table.rules.append(Rule(name, description, 0, 0, column))
    return table.rules[-1]
