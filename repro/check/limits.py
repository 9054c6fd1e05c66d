"""Where the text sets a figure against an allowable, or against what is furnished."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from repro.check.figures import Figure, Role
from repro.check.furnished import Bars, find_bars
from repro.check.readings import scaled
from repro.extract.markup import strip_markup
from repro.extract.maths import Mathematics
from repro.extract.maths.tokens import Kind
from repro.extract.units import conversion
from repro.model.check import Check, Comparison, Status
from repro.model.document import Document, Line
from repro.model.expression import Expression, evaluate, to_text
from repro.model.location import Place
from repro.model.number import Number, format_value
from repro.model.settings import Settings

SUBJECT_LINES = 6
"""How far above a limit the figure may stand that is set against it."""

LIMIT_CHARACTERS = 48
"""How far after the word that announces it a limit may stand."""

LONG_TON_SHARE = 0.12

_RELEVANT = re.compile(
    r"allow|permi|than|exceed|furnish|suppl|provid|bars?\b|phi|[ϕφ∅]|emptyset", re.I
)
_ALLOWABLE = re.compile(r"\b(?:allowable|allowed|permissible|permitted)\b", re.I)
_THAN = re.compile(
    r"(?P<denied>\b(?:not?|nor|never)\b[\w ]{0,12})?"
    r"\b(?:(?P<under>less|smaller|lower)|more|greater|higher|larger) than\b(?! (?:half|twice|one))",
    re.I,
)
_FURNISHED = re.compile(r"\b(?:furnish|suppl[yi]|provid)\w*", re.I)
_APPROVAL = re.compile(
    r"\b(?:good|excellent|satisfactory|safe|o\.?k|within|ample|adequate|less than|below)\b", re.I
)
_CONCESSION = re.compile(
    r"\b(?:however|but|although|though|exceed\w*|slightly|short\w*|unsafe|not|too"
    r"|than the required)\b",
    re.I,
)
_REFERS_BACK = re.compile(r"\b(?:which|this|it) is\W*(?:\w+ )?$", re.I)


@dataclass(frozen=True, slots=True)
class _Passage:
    """A line, its numbers, and the figures computed or stated in the lines that lead up to it."""

    line: Line
    text: str
    numbers: list[Number]
    subjects: list[Figure]

    def number_after(self, column: int) -> Number | None:
        after = (
            n for n in self.numbers if column <= n.location.column <= column + LIMIT_CHARACTERS
        )
        number = next(after, None)
        is_same_clause = number and not re.search(
            r"[.;] +[A-Z]", self.text[column : number.place[1]]
        )
        return number if number and number.unit and is_same_clause else None

    def subjects_before(self, column: int) -> list[Figure]:
        return [f for f in self.subjects if f.number.place < (self.line.number, column)]


def check_limits(
    document: Document, mathematics: Mathematics, figures: list[Figure], settings: Settings
) -> list[Check]:
    numbers: defaultdict[int, list[Number]] = defaultdict(list)
    for token in mathematics.tokens:
        if token.number:
            numbers[token.location.line].append(token.number)
    subjects: defaultdict[int, list[Figure]] = defaultdict(list)
    for figure in figures:
        if not figure.table and figure.role is not Role.OPERAND:
            subjects[figure.location.line].append(figure)
    checks = list(_inequalities(mathematics))
    for number in numbers:
        line = document.lines[number - 1]
        if not _RELEVANT.search(line.text):
            continue
        near = [f for n in range(number - SUBJECT_LINES, number + 1) for f in subjects.get(n, [])]
        passage = _Passage(line, strip_markup(line.text).text, numbers[number], near)
        checks += list(_comparatives(passage)) or list(_allowables(passage))
        checks += list(_stated_supply(passage, settings)) or list(_bar_supply(passage, settings))
    slips = [figure.check.slip for figure in figures if figure.check and figure.check.slip]
    mended = {slip.number.place: slip.corrected for slip in slips}
    return [check for check in checks if not _only_repeats_a_slip(check, mended)]


def _only_repeats_a_slip(check: Check, mended: dict[Place, float]) -> bool:
    """The figure is itself a finding already, and its right value is within the limit."""
    assert check.comparison is not None
    return check.status is Status.DISCREPANCY and check.comparison.holds(mended)


def _inequalities(mathematics: Mathematics) -> Iterator[Check]:
    """`640 < 650`, as signs."""
    for statement in mathematics.statements:
        for left, right in zip(statement.sides, statement.sides[1:], strict=False):
            if right.relation not in ("<", "≤", ">", "≥") or not (left.figure and right.figure):
                continue
            factor = conversion(right.figure.unit, left.figure.unit) or 1
            limit = right.figure if factor == 1 else scaled(right.figure, factor)
            at_most = right.relation in "<≤"
            is_claim = left.tokens[0].kind is Kind.NUMBER and bool(left.relation)
            is_claim &= not statement.words.lower().endswith(("if", "when", "for", "where"))
            yield from _check(left.figure, limit, statement.label, right.figure, at_most, is_claim)


def _allowables(passage: _Passage) -> Iterator[Check]:
    for word in _ALLOWABLE.finditer(passage.text):
        limit = passage.number_after(word.end())
        earlier = [f for f in passage.subjects_before(word.start()) if f.role is not Role.PROSE]
        alike = [f for f in earlier if limit and conversion(limit.unit, f.number.unit)][-2:]
        if limit is None or not alike:
            continue
        subject = max(alike, key=lambda figure: abs(figure.number.value))
        is_approved = _APPROVAL.search(passage.text) and not _CONCESSION.search(passage.text)
        if is_approved or subject.role is Role.RESULT:
            is_claim = bool(is_approved) and subject is earlier[-1] and subject.role is Role.RESULT
            yield from _against(subject, limit, at_most=True, is_claim=is_claim)


def _comparatives(passage: _Passage) -> Iterator[Check]:
    for words in _THAN.finditer(passage.text):
        limit = passage.number_after(words.end())
        earlier = passage.subjects_before(words.start())
        if words["denied"] or limit is None or not earlier:
            continue
        subject = earlier[-1]
        if (
            conversion(limit.unit, subject.number.unit.split("/")[0])
            or subject.number.unit == limit.unit
        ):
            lead = passage.text[max(0, words.start() - 30) : words.start()]
            is_claim = subject.role is Role.RESULT and bool(
                _REFERS_BACK.search(lead) or not lead.strip()
            )
            yield from _against(subject, limit, bool(words["under"]), is_claim)


def _against(subject: Figure, limit: Number, at_most: bool, is_claim: bool) -> Iterator[Check]:
    factor = conversion(limit.unit, subject.number.unit) or 1
    bound = limit if factor == 1 else scaled(limit, factor)
    slack = LONG_TON_SHARE if "ton" in limit.unit and factor != 1 else 0
    return _check(subject.number, bound, subject.label, limit, at_most, is_claim, slack)


def _stated_supply(passage: _Passage, settings: Settings) -> Iterator[Check]:
    """`furnishing 16.0 sq. in.` after a requirement in the same unit."""
    for word in _FURNISHED.finditer(passage.text):
        required = [f for f in passage.subjects_before(word.start()) if f.role is Role.RESULT]
        if not required or not (unit := required[-1].number.unit):
            continue
        need = required[-1]
        supplies = [
            figure.number
            for figure in passage.subjects
            if figure.number.place > (passage.line.number, word.end())
            and figure.number.unit == unit
            and (unit != "in" or figure.role is Role.RESULT)
        ]
        if supplies:
            is_claim = len(supplies) == 1 and not _CONCESSION.search(passage.text)
            is_claim &= 1 < abs(need.number.value / (supplies[0].value or 1)) < 1.5
            slack = settings.allowance
            yield from _check(
                need.number, supplies[0], need.label, supplies[0], True, is_claim, slack
            )
            return


def _bar_supply(passage: _Passage, settings: Settings) -> Iterator[Check]:
    """The first bars named after a steel area are those chosen to furnish it."""
    bars = find_bars(passage.text, passage.numbers)
    earlier = passage.subjects_before(bars.size.place[1]) if bars else []
    required = [figure for figure in earlier if figure.number.unit.startswith("sq in")]
    if not bars or not required or "stirrup" in passage.text[: bars.size.place[1] + 30].lower():
        return
    need = required[-1]
    is_claim = need is earlier[-1] and need.role is Role.RESULT and _is_offered(passage, bars)
    comparison = Comparison(need.number, bars.area, settings.allowance)
    could_be_square = need.number.value <= evaluate(bars.area) * bars.square_share * 1.02
    if comparison.holds() or not could_be_square:
        yield from _check(
            need.number, bars.area, need.label, bars.size, True, is_claim, settings.allowance
        )


def _is_offered(passage: _Passage, bars: Bars) -> bool:
    lead = passage.text[: bars.size.place[1]]
    is_chosen = re.search(
        r"\b(?:furnished|supplied|provided|use)\b[^.]{0,30}(?:No\. ?)?$", lead, re.I
    )
    has_more = re.search(
        r"\b(?:and|each|both|layers?|pairs?|plus)\b", passage.text[len(lead) :][:60]
    )
    return bool(is_chosen) and not has_more and not _CONCESSION.search(passage.text)


def _check(
    subject: Number,
    bound: Expression,
    label: str,
    stated_at: Number,
    at_most: bool,
    is_claim: bool,
    slack: float = 0.0,
) -> Iterator[Check]:
    """A failing comparison is a finding only where the text surely claims that it holds."""
    comparison = Comparison(subject, bound, slack) if at_most else Comparison(bound, subject, slack)
    holds = comparison.holds()
    if not (holds or is_claim):
        return
    limit = evaluate(bound)
    shown = to_text(bound) + ("" if isinstance(bound, Number) else f" = {format_value(limit, 4)}")
    relation = (
        ("is within" if holds else "exceeds")
        if at_most
        else ("reaches" if holds else "is short of")
    )
    figure = f"{subject.text} {subject.unit}".strip()
    yield Check(
        "limit",
        Status.OK if holds else Status.DISCREPANCY,
        stated_at.location,
        f"the {figure} of {subject.location} {relation} {shown}"
        + ("" if holds else ", yet the text accepts it"),
        printed=subject.value,
        recomputed=limit,
        label=label,
        comparison=comparison,
    )
