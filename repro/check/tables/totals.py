"""Column totals, labelled or not: subtotals, running totals, totals by sign, balances, means."""

import math
import re
from dataclasses import dataclass, field, replace

from repro.check.diagnosis import TRANSPOSED, describe_slip
from repro.check.tables.claims import TELLING_SHARPNESS, Claim, Force
from repro.check.tables.compound import compounds_of
from repro.check.tables.lines import Cue, TallyLine, tally_lines
from repro.check.tables.tally import LONGEST_GUESS, PLAIN_SUM, Item, Span, Tally
from repro.check.tables.total_claims import ClaimWriter
from repro.model.number import Number
from repro.model.table import Table

EVIDENCE_FOR_A_TOTAL = 3.0
"""The logarithm of the odds that an unlabelled total needs, beyond the rows that were tried."""

EVIDENCE_FOR_A_GUESS = 2.5
"""What a sum needs in addition if nothing shows where it begins."""

NEAR_MISS = 0.03
"""So close a miss is not the sum of other rows."""

WIDE_MISS = 0.35
MOST_CARRIED = 30
PLAIN_TOTAL = re.compile(r"(?:grand |sub-?)?totals?(?: cost| weight| amount)?\W*", re.IGNORECASE)


@dataclass
class Totals:
    """Adds up one table. `before` holds what earlier tables left open, for a grand total."""

    table: Table
    before: dict[int, list[Item]]
    tallies: dict[int, Tally] = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)
    writer: ClaimWriter = field(init=False)

    def add_up(self) -> list[Claim]:
        """The claims of the table's totals. Rows that prove to be totals are marked so."""
        compounds = compounds_of(self.table)
        lines = tally_lines(self.table, compounds)
        self.writer = ClaimWriter(self.table, compounds, lines)
        tried = sum(line.cue is not Cue.NONE for line in lines)
        # Whether each row without a label was a total. If all were, the next is meant as one.
        bare_rows: list[bool] = []
        for line in lines:
            for key in line.gaps:
                self.tallies.setdefault(key, Tally()).last_gap = line.at
            is_bare = bool(line.figures) and not line.row.label and not line.row.entries[0].text
            if is_bare and line.cue is Cue.POSSIBLE and bare_rows and all(bare_rows):
                line.cue = Cue.SET_OFF
            spans = self._spans_of(line, tried) if line.cue is not Cue.NONE else {}
            bare_rows += [bool(spans)] * is_bare
            self._enter(line, spans)
        self._try_total_on_top(lines)
        for key, tally in self.tallies.items():
            earlier = self.before.setdefault(key, [])
            earlier += [replace(item, at=-1) for item in tally.items]
            del earlier[:-MOST_CARRIED]
        return self.claims

    def _spans_of(self, line: TallyLine, tried: int) -> dict[int, Span]:
        """What each figure of the line adds up, if the line is a total."""
        fitting = {
            key: span for key in line.figures if (span := self._fitting_span(line, key)) is not None
        }
        evidence = sum(_evidence(span, line.figures[key]) for key, span in fitting.items())
        is_labelled = line.cue in (Cue.TOTAL, Cue.MEAN)
        needed = EVIDENCE_FOR_A_TOTAL + math.log(1 if line.cue is Cue.SET_OFF else tried)
        if all(len(span.terms) == 1 and span.divisor == 1 for span in fitting.values()):
            evidence = evidence if is_labelled else 0
        if not fitting or evidence < (0 if is_labelled else needed):
            return self._lone_failures(line)
        model = max(fitting, key=lambda key: _evidence(fitting[key], line.figures[key]))
        start = self.tallies.get(model, Tally()).earliest_start(fitting[model])
        spans = {}
        for key, number in line.figures.items():
            span = fitting.get(key)
            is_borne_out = span and (
                span.start == fitting[model].start or _evidence(span, number) > 1
            )
            if span and is_borne_out:
                self._claim(line, key, span, Force.FIRM)
                spans[key] = span
            elif span := self._failure_beside(line, key, fitting[model], start):
                spans[key] = span
        return spans

    def _fitting_span(self, line: TallyLine, key: int) -> Span | None:
        tally, number = self.tallies.get(key, Tally()), line.figures[key]
        spans = [*tally.natural_spans(), *tally.other_spans(number)]
        if line.cue is Cue.MEAN:
            spans = [*tally.means(), *spans]
        fitting = [
            s for s in spans if s.fits(number) and (s.is_natural or _evidence(s, number) > 0)
        ]
        if not fitting and line.cue is Cue.TOTAL:
            others = [*self._with_earlier_tables(key, tally), *tally.means()]
            fitting = [s for s in others if s.fits(number) and s.evidence(number) > 5]
        return max(fitting, key=lambda span: _evidence(span, number), default=None)

    def _with_earlier_tables(self, key: int, tally: Tally) -> list[Span]:
        earlier = self.before.get(key, [])
        return [
            Span(tuple((1, item) for item in earlier[start:] + tally.items), is_natural=False)
            for start in range(len(earlier) if len(tally.items) <= LONGEST_GUESS else 0)
        ]

    def _failure_beside(self, line: TallyLine, key: int, model: Span, start: int) -> Span | None:
        """The same rows as add up in another column, unless this column is not one to add."""
        tally, number = self.tallies.get(key, Tally()), line.figures[key]
        headed = [item.at for item in tally.items if item.opens and start < item.at <= model.start]
        span = tally.span_from(max(headed, default=start))
        if span is None or model.start < 0:
            return None
        if model.divisor > 1:
            span = replace(span, divisor=span.parts, words=model.words)
        elif [sign for sign, _ in model.terms] in ([1, -1], [-1, 1]) and len(span.terms) == 2:
            signs = (sign for sign, _ in model.terms)
            span = Span(tuple(zip(signs, (item for _, item in span.terms), strict=True)))
        elif model.words != PLAIN_SUM:
            choices = [other for other in tally.natural_spans() if other.start == span.start]
            span = min([span, *choices], key=lambda choice: choice.miss(number))
        if span.fits(number):
            self._claim(line, key, span, Force.FIRM)
            return span
        is_slip, miss = self._is_slip(line, key, span), _relative_miss(span, number)
        if (
            len(span.terms) > 1
            and not is_slip
            and miss > NEAR_MISS
            and span.has_a_slipped_term(number)
        ):
            force: Force | None = Force.FIRM
        elif len(span.terms) < 2 or (_is_like_a_term(span, number) and not tally.has_added_up):
            force = Force.FAIR if is_slip and len(number.digits) > 2 else None
        elif is_slip or miss <= NEAR_MISS:
            force = Force.FIRM if span.divisor == 1 else Force.FAIR
        elif line.cue is Cue.TOTAL and (tally.has_added_up or miss <= WIDE_MISS):
            force = Force.FIRM if tally.has_added_up and miss <= WIDE_MISS else Force.FAIR
        else:
            force = Force.WEAK if line.cue is not Cue.POSSIBLE or miss <= WIDE_MISS else None
        if force is not None:
            self._claim(line, key, span, force)
        return span if force is not None or line.cue is Cue.TOTAL else None

    def _lone_failures(self, line: TallyLine) -> dict[int, Span]:
        """No figure of the line adds up, and so only its label or its place says it is a total."""
        spans = {}
        if line.cue is Cue.MEAN and len(line.figures) == 1:
            (key,) = line.figures
            for mean in self.tallies.get(key, Tally()).means():
                if self._is_telling(line, key, mean):
                    self._claim(line, key, mean, Force.FAIR)
                    return {key: mean}
        for key, number in line.figures.items() if line.cue in (Cue.TOTAL, Cue.SET_OFF) else ():
            tally = self.tallies.get(key, Tally())
            choices = [span for span in tally.natural_spans() if len(span.terms) > 1]
            if "grand" in line.row.label.lower() and len(number.digits.rstrip("0")) > 4:
                earlier = self._with_earlier_tables(key, tally)
                # Among so many sums, one is often a single digit out by chance.
                choices += [s for s in earlier if describe_slip(number, s.value) == TRANSPOSED]
            slips = [span for span in choices if self._is_slip(line, key, span)]
            span = min(slips or choices, key=lambda span: span.miss(number), default=None)
            if span is None:
                continue
            force = self._lone_force(line, span, number, bool(slips))
            plainest = _plainest(choices)
            is_plain = line.cue is Cue.TOTAL or line.row.ruled
            is_settled = force is Force.FIRM or (bool(slips) and span is plainest)
            if is_plain and not is_settled and plainest.has_a_slipped_term(number):
                span, force = plainest, Force.FIRM
            if force is not None:
                self._claim(line, key, span, force)
            if force is not None or (line.cue is Cue.TOTAL and len(line.figures) > 1):
                spans[key] = span
        return spans

    def _lone_force(
        self, line: TallyLine, span: Span, number: Number, is_slip: bool
    ) -> Force | None:
        miss, is_alone = _relative_miss(span, number), len(line.figures) == 1
        is_labelled = line.cue is Cue.TOTAL
        is_long = is_labelled and len(number.digits.rstrip("0")) > 3
        if (
            is_slip
            and (is_alone or is_long or span.start < 0)
            and (is_labelled or len(number.digits) > 2)
        ):
            is_plain = PLAIN_TOTAL.fullmatch(line.row.label) or len(number.digits) > 2
            return Force.FAIR if is_plain or miss <= WIDE_MISS else Force.WEAK
        if _is_like_a_term(span, number) or (miss > WIDE_MISS and not is_alone):
            return None
        if is_labelled and miss <= NEAR_MISS:
            return Force.FIRM if is_alone else Force.FAIR
        if line.is_foot and miss <= WIDE_MISS:
            return Force.FIRM
        if is_labelled and is_alone and miss <= WIDE_MISS and len(number.digits) > 3:
            return Force.FAIR
        return Force.WEAK if is_labelled or miss <= NEAR_MISS else None

    def _is_slip(self, line: TallyLine, key: int, span: Span) -> bool:
        return self.writer.draft(line, key, span).mended_by_slip(line.figures[key]) is not None

    def _is_telling(self, line: TallyLine, key: int, span: Span) -> bool:
        """Whether the figure is a slip from the span's value, beyond what chance would give."""
        number = line.figures[key]
        is_sharp = span.miss(number) >= TELLING_SHARPNESS * span.slack(number)
        return is_sharp and len(number.digits) > 2 and self._is_slip(line, key, span)

    def _enter(self, line: TallyLine, spans: dict[int, Span]) -> None:
        if line.cue in (Cue.TOTAL, Cue.MEAN) or 2 * len(spans) > len(line.figures) - line.is_foot:
            line.row.role = "total" if line.is_whole_row else line.row.role
        for key, number in line.figures.items():
            tally = self.tallies.setdefault(key, Tally())
            span = spans.get(key)
            if span and span.divisor == 1:
                tally.absorb(span, Item(number, line.at, deducted=line.deducted, parts=span.parts))
                tally.has_added_up |= len(span.terms) > 1 and span.fits(number)
            elif line.cue is not Cue.MEAN:
                tally.items.append(
                    Item(number, line.at, line.opens, line.deducted, marked=key in line.marked)
                )

    def _try_total_on_top(self, lines: list[TallyLine]) -> None:
        """A total may also head its column."""
        if len(lines) > 2 and lines[0].cue is Cue.TOTAL:
            for key, number in lines[0].figures.items():
                span = self.tallies[key].span_from(lines[1].at)
                if not span or len(span.terms) < 2:
                    continue
                is_plain = PLAIN_TOTAL.fullmatch(lines[0].row.label)
                if span.fits(number) or (is_plain and self._is_telling(lines[0], key, span)):
                    self._claim(lines[0], key, span, Force.FAIR)

    def _claim(self, line: TallyLine, key: int, span: Span, force: Force) -> None:
        claim = self.writer.claim(line, key, span, force)
        if self.tallies.get(key, Tally()).last_gap >= max(0, span.start):
            claim.excuse = "A cell above it could not be read as a figure."
        self.claims.append(claim)


def _evidence(span: Span, number: Number) -> float:
    return span.evidence(number) - (0 if span.is_natural else EVIDENCE_FOR_A_GUESS)


def _plainest(spans: list[Span]) -> Span:
    """The sum of all the figures since the last total, or else the shortest."""
    fresh = [s for s in spans if s.words == PLAIN_SUM and s.parts == len(s.terms) and s.is_natural]
    return max(fresh, key=lambda span: len(span.terms), default=spans[0])


def _relative_miss(span: Span, number: Number) -> float:
    return span.miss(number) / max(abs(span.value), abs(number.value), number.step)


def _is_like_a_term(span: Span, number: Number) -> bool:
    """Whether the figure is no larger than those above it, as a rate or an average would be."""
    values = [sign * item.number.value for sign, item in span.terms]
    return span.divisor == 1 and min(values) >= 0 and number.value <= max(values)
