"""The figures of a column that no total has yet taken in, and the ways to add them up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from repro.check.diagnosis import TRANSPOSED, describe_slip
from repro.check.tables.claims import TELLING_SHARPNESS, zeros_step
from repro.check.tables.relation import signed_sum
from repro.model.expression import Constant, Expression, operation
from repro.model.number import Number

LONGEST_GUESS = 30
"""How far back a total may begin where no heading or earlier total shows its start."""

MOST_STARTS = 30
SLIP_SHARPNESS = 8
PLAIN_SUM = "sum of the"
ROUNDED_TOTAL_SHARE = 0.003
"""The most that a total in round figures, 49,400 for 49,350, may have lost."""


@dataclass(frozen=True, slots=True)
class Item:
    """`at` is its row. `parts` counts the figures that it adds up, and is 0 for a plain one.

    `opens` marks the first figure under a heading, and `deducted` one labelled `less`.
    One that is `marked` has a footnote, which may say that the total leaves it out.
    """

    number: Number
    at: int
    opens: bool = False
    deducted: bool = False
    parts: int = 0
    marked: bool = False


@dataclass(frozen=True)
class Span:
    """Items that a total may stand for. `is_natural` if the layout shows where they begin."""

    terms: tuple[tuple[int, Item], ...]
    is_natural: bool = True
    divisor: int = 1
    words: str = PLAIN_SUM
    first_row: int | None = None

    @property
    def start(self) -> int:
        """The row at which it begins, whether or not that row's figure is among the terms."""
        return self.terms[0][1].at if self.first_row is None else self.first_row

    @cached_property
    def value(self) -> float:
        return math.fsum(sign * item.number.value for sign, item in self.terms) / self.divisor

    @property
    def parts(self) -> int:
        return sum(item.parts or 1 for _, item in self.terms)

    @property
    def formula(self) -> Expression:
        total = signed_sum([(sign, item.number) for sign, item in self.terms])
        return operation("/", total, Constant(self.divisor)) if self.divisor > 1 else total

    def slack(self, total: Number) -> float:
        """Three standard deviations of the terms' rounding, or what a round total has lost."""
        steps = [item.number.step for _, item in self.terms]
        if self.divisor > 1:
            return total.step + max(steps) / 2
        finest = min(steps)
        rounding = min((len(steps) + 1) / 2, 0.87 * math.sqrt(len(steps) + 1)) * finest
        if finest == 1 and total.step == 1:
            # Small whole numbers are counts.
            rounding = min(rounding, 0.02 * abs(self.value))
        rounding = max(rounding, max(steps) / 2)
        habit = sorted(zeros_step(item.number) for _, item in self.terms)[len(steps) // 3]
        lost = zeros_step(total) if total.step >= 1 else min(zeros_step(total), habit)
        lost = min(0.999 * lost, ROUNDED_TOTAL_SHARE * abs(self.value))
        if total.step >= 1 and len(total.digits.rstrip("0")) > 2:
            lost = max(lost, zeros_step(total) / 2)
        return max(rounding, lost, total.step * (0.999 if total.step > finest else 0.5))

    def miss(self, total: Number) -> float:
        return abs(total.value - self.value)

    def fits(self, total: Number) -> bool:
        miss = self.miss(total)
        is_near = miss <= 0.02 * abs(self.value) + total.step * len(self.terms)
        return is_near and miss <= self.slack(total) + 1e-9 * abs(self.value)

    def omitted_terms(self, total: Number) -> list[Number]:
        """The terms without any one of which the total would hold."""
        gap, reach = self.value - total.value, self.slack(total)
        return [i.number for sign, i in self.terms if abs(sign * i.number.value - gap) <= reach]

    def has_a_slipped_term(self, total: Number) -> bool:
        """Whether one slip in a term explains the miss so exactly that chance seldom would."""
        gap, reach = self.value - total.value, self.slack(total)
        if self.divisor > 1 or abs(gap) < SLIP_SHARPNESS * reach or self.omitted_terms(total):
            return False
        if len(total.digits) < 3 and total.step >= 1:
            return False
        place = 10.0 ** math.floor(math.log10(abs(gap) + reach))
        is_one_digit = abs(math.remainder(gap, place)) <= reach <= place / TELLING_SHARPNESS
        for sign, item in self.terms:
            term = item.number
            right = term.value - sign * gap
            if right * term.value <= 0:
                continue
            shifts = (term.value * 10.0**power for power in (-2, -1, 1, 2))
            is_point = any(abs(right - shifted) <= reach for shifted in shifts)
            slip = describe_slip(term, right)
            is_same_length = len(f"{right / term.step:.0f}") <= len(term.plain.replace(".", ""))
            if is_point or slip == TRANSPOSED or (is_one_digit and is_same_length):
                return True
        return False

    def evidence(self, total: Number) -> float:
        """The logarithm of the odds against an unrelated figure coming as close."""
        sizes = sorted(abs(item.number.value) for _, item in self.terms)
        room = min(abs(total.value), 4 * sum(sizes[:-1])) if len(sizes) > 1 else abs(total.value)
        grain = min(zeros_step(total), *(zeros_step(item.number) for _, item in self.terms))
        return math.log(max(1, room / max(2 * self.miss(total), grain, total.step)))


@dataclass
class Tally:
    """`last_gap` is the last row whose cell in this column held something unreadable."""

    items: list[Item] = field(default_factory=list)
    last_gap: int = -1
    has_added_up: bool = False

    def natural_spans(self) -> Iterator[Span]:
        """The sums back to each heading and each earlier total, the shortest first."""
        items = self.items
        found = 0
        for index in range(len(items) - 1, -1, -1):
            item = items[index]
            if index == 0 or item.opens or item.parts or items[index - 1].parts:
                yield from _sums(items[index:], is_natural=True)
                found += 1
            if found == MOST_STARTS:
                yield from _sums(items, is_natural=True)
                return

    def other_spans(self, total: Number) -> Iterator[Span]:
        """Sums that begin anywhere near, and the difference of the last two figures."""
        items = self.items
        running = 0.0
        for count, item in enumerate(items[: -LONGEST_GUESS - 1 : -1], 1):
            running += item.number.value
            is_near = abs(running - total.value) <= 0.02 * abs(running) + total.step * count
            if count > 1 and (is_near or item.deducted or items[-1].deducted):
                yield from _sums(items[-count:], is_natural=False)
        if len(items) > 1:
            for signs in ((1, -1), (-1, 1)):
                yield Span(tuple(zip(signs, items[-2:], strict=True)), is_natural=False)

    def span_from(self, start: int) -> Span | None:
        items = [item for item in self.items if item.at >= start]
        return next(_sums(items, is_natural=True)) if items else None

    def earliest_start(self, span: Span) -> int:
        """The first row that one of its spans could have taken in, had the cell been filled."""
        before = [item for item in self.items if item.at < span.start]
        opens = any(item.opens for item in self.items if item.at == span.start)
        return span.start if opens or not span.is_natural else before[-1].at + 1 if before else 0

    def means(self) -> Iterator[Span]:
        for span in self.natural_spans():
            if span.parts > 1 and span.words == PLAIN_SUM:
                yield Span(span.terms, divisor=span.parts, words="mean of the")

    def absorb(self, span: Span, total: Item) -> None:
        """Put a total in the place of the items that it adds up."""
        taken = {id(item) for _, item in span.terms}
        tail = []
        while self.items and self.items[-1].at >= span.start:
            tail.append(self.items.pop())
        self.items += [item for item in reversed(tail) if id(item) not in taken]
        self.items.append(total)


def _sums(items: list[Item], is_natural: bool) -> Iterator[Span]:
    """Their sum, with deductions and without, without footnoted ones, and by sign."""
    if any(item.deducted for item in items[1:]):
        yield Span(tuple((-1 if item.deducted else 1, item) for item in items), is_natural)
    yield Span(tuple((1, item) for item in items), is_natural)
    unmarked = tuple((1, item) for item in items if not item.marked)
    if is_natural and 1 < len(unmarked) < len(items):
        yield Span(unmarked, words="sum of the unmarked", first_row=items[0].at)
    negative = tuple((1, item) for item in items if item.number.value < 0)
    positive = tuple((1, item) for item in items if item.number.value > 0)
    if negative and positive and is_natural:
        for terms, sign in ((negative, "negative"), (positive, "positive")):
            if len(terms) > 1:
                yield Span(terms, words=f"sum of the {sign}", first_row=items[0].at)
