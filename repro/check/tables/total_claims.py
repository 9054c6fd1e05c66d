"""What a total claims, in words, and what may explain or excuse its failure."""

import re
from dataclasses import replace

from repro.check.diagnosis import describe_slip
from repro.check.tables.claims import TELLING_SHARPNESS, Claim, Force, new_rule, zeros_step
from repro.check.tables.compound import Compound
from repro.check.tables.lines import TallyLine
from repro.check.tables.relation import TERMS_SHOWN
from repro.check.tables.sheet import title_of
from repro.check.tables.tally import Span
from repro.model.table import Row, Table

ROUNDED = re.compile(r"\b(?:round(?:ed)?|say|about|approx\w*)\b", re.IGNORECASE)


class ClaimWriter:
    def __init__(
        self, table: Table, compounds: dict[int, Compound], lines: list[TallyLine]
    ) -> None:
        self.table = table
        self.compounds = compounds
        amounts = lines if compounds else []
        self.rows = {n.place: line.row for line in amounts for n in line.figures.values()}

    def claim(self, line: TallyLine, key: int, span: Span, force: Force) -> Claim:
        claim = self.draft(line, key, span)
        claim.force = force
        if not claim.holds():
            self._explain(claim, line, key, span)
        if compound := self.compounds.get(line.columns[key]):
            claim = self._in_printed_figures(claim, compound, line, span)
        return claim

    def _explain(self, claim: Claim, line: TallyLine, key: int, span: Span) -> None:
        """Name a figure that the total has left out, or a reason why it need not hold."""
        total = line.figures[key]
        gap, reach = span.value - total.value, span.slack(total)
        omitted = span.omitted_terms(total)
        is_telling = len(omitted) == 1 and abs(gap) > TELLING_SHARPNESS * reach
        if is_telling and span.divisor == 1 and not describe_slip(total, span.value):
            claim.remark = f"It holds without the {omitted[0].text}."
        if ROUNDED.search(line.row.label) and abs(gap) <= zeros_step(total):
            claim.excuse = "Its label says that it is a round figure."
        elif self._lacks_a_cell(line.columns[key], span, line.row, -gap):
            claim.excuse = "It holds with the figure of a row that leaves this column blank."

    def _lacks_a_cell(self, index: int, span: Span, total: Row, missing: float) -> bool:
        """Whether a row's only figure was not carried across to this column, and is missing."""
        first, reach = span.terms[0][1].number, 1.5 * min(i.number.step for _, i in span.terms)
        for row in self.table.rows:
            if first.place < row.location.place < total.location.place:
                numbers = [entry.number for entry in row.entries[:index] if entry.number]
                is_alone = len(numbers) == 1 and not row.entries[index].text
                if is_alone and abs(numbers[0].value - missing) <= reach < missing / 10:
                    return True
        return False

    def _in_printed_figures(
        self, claim: Claim, compound: Compound, line: TallyLine, span: Span
    ) -> Claim:
        """The claim about a compound amount, made a claim about its first figure."""
        terms = [(sign, self.rows.get(item.number.place)) for sign, item in span.terms]
        rows = [(sign, row) for sign, row in terms if row]
        if len(rows) < len(terms) or span.divisor > 1:
            return claim
        first, formula = compound.first_part(rows, line.row)
        slack = claim.slack / compound.parts(line.row)[0][1]
        amounts = claim.result.text, compound.spelt(span.value)
        wording = f"the sum of the {len(rows)} amounts"
        claim = replace(claim, result=first, formula=formula, slack=slack, signs=None)
        claim.wording, claim.spelt = wording, amounts
        return claim

    def draft(self, line: TallyLine, key: int, span: Span) -> Claim:
        index, number = line.columns[key], line.figures[key]
        column = self.table.columns[index]
        noun = "mean" if span.divisor > 1 else "total"
        title = title_of(self.table, index)
        title = f"the column “{title}”" if re.search(f"(?i){noun}", title) else title
        rule = new_rule(self.table, f"the {noun} of {title}", column.name, noun)
        is_named = column.title or len(line.figures) > 1
        subject = f"the {noun} of {title}" if is_named else f"the {noun}"
        is_long = len(span.terms) > TERMS_SHOWN
        signs = {item.number.place: sign for sign, item in span.terms}
        return Claim(
            self.table,
            rule,
            subject,
            number,
            span.formula,
            span.slack(number),
            kind="table-total",
            wording=f"the {span.words} {len(span.terms)} figures" if is_long else "",
            signs=signs if span.divisor == 1 else None,
        )
