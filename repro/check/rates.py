"""Unit costs in running text: `$2,310 for 660 cu. yds., or $3.50 per cu. yd.`"""

from collections.abc import Iterator
from dataclasses import replace

from repro.check.diagnosis import describe_slip
from repro.check.judge import Context, judge
from repro.check.readings import scaled
from repro.extract.maths.tokens import Kind, Token
from repro.model.check import Check, Status
from repro.model.expression import Expression, operation
from repro.model.number import Number
from repro.model.settings import Settings

LONGEST_SENTENCE = 50
ROUGH_SHARE = 0.05
"""Such a rate is often rounded to five cents, or said to be `about` so much."""

_CENTS = {"$": 100, "ct": 1}


def check_rates(tokens: list[Token], checked: list[Check], settings: Settings) -> list[Check]:
    """Each rate after `or`, against the sums and the quantities of its own sentence."""
    done = {check.result.place for check in checked if check.result}
    checks = []
    for index, token in enumerate(tokens):
        rate = token.number
        if not rate or "/" not in rate.unit or rate.place in done or not index:
            continue
        if rate.unit.partition("/")[0] in _CENTS and tokens[index - 1].text == "or":
            sentence = list(_numbers_before(tokens, index - 1))
            if check := _check_rate(rate, sentence, settings):
                checks.append(check)
    return checks


def _numbers_before(tokens: list[Token], end: int) -> Iterator[Number]:
    for token in reversed(tokens[max(0, end - LONGEST_SENTENCE) : end]):
        if token.kind is Kind.STOP and token.text in (".", ";", "", "table", "prose"):
            return
        if token.number:
            yield token.number


def _check_rate(rate: Number, sentence: list[Number], settings: Settings) -> Check | None:
    money, _, per = rate.unit.partition("/")
    sums = [number for number in sentence if number.unit == "$"]
    quantities = [n for n in sentence if n.value and _measure(n.unit) == _measure(per)]
    checks = []
    for total in sums:
        for quantity in quantities:
            working: Expression = operation("/", total, quantity)
            if money != "$":
                working = scaled(working, _CENTS["$"] / _CENTS[money])
            context = Context(settings.allowance, rate.location, f"cost per {per}")
            checks.append(judge([working], replace(rate, unit=money), context))
    sound = next((check for check in checks if check.status is Status.OK), None)
    if sound or len(checks) != 1 or not checks[0].recomputed:
        return sound
    is_far = abs(rate.value / checks[0].recomputed - 1) > ROUGH_SHARE
    return checks[0] if is_far and describe_slip(rate, checks[0].recomputed) else None


def _measure(unit: str) -> str:
    """A price drops the `cu.` of its unit, and a plural its `s`."""
    return unit.rpartition(" ")[2].removesuffix("s").replace("yard", "yd").replace("foot", "ft")
