"""From claims to checks, each with its status and its message."""

import math
from collections.abc import Iterable
from dataclasses import replace

from repro.check.diagnosis import describe_slip
from repro.check.tables.blame import Fault, assign_blame
from repro.check.tables.claims import Claim, Corrections, zeros_step
from repro.check.tables.relation import typeset
from repro.check.tables.sheet import title_of
from repro.model.check import Cause, Check, Slip, Status
from repro.model.expression import Expression, operation, rewrite
from repro.model.location import Location, Place
from repro.model.number import Number, format_value
from repro.model.table import Entry, Row, Table

SURE_CONFIDENCE = 0.95
"""A figure that OCR read with less is no ground for an accusation."""

CONFIRMING_SHARE = 0.05
"""A claim confirms a figure only if a change of this much, or of two last digits, would show."""


class Cells:
    """The row and the entry in which each number of the tables is printed."""

    def __init__(self, tables: Iterable[Table]) -> None:
        self._found: dict[Place, tuple[Table, Row, int]] = {
            entry.number.place: (table, row, index)
            for table in tables
            for row in table.rows
            for index, entry in enumerate(row.entries)
            if entry.number
        }

    def entry(self, number: Number) -> Entry | None:
        found = self._found.get(number.place)
        return found[1].entries[found[2]] if found else None

    def row_location(self, number: Number, otherwise: Number) -> Location:
        """The row's line and box, at the number's own column."""
        found = self._found.get(number.place) or self._found.get(otherwise.place)
        own = number.location
        if not found:
            return own
        row = found[1].location
        return Location(own.line, own.column, None, row.page, row.bbox)

    def name(self, number: Number) -> str:
        found = self._found.get(number.place)
        return title_of(found[0], found[2]) if found else ""


def judge(claims: list[Claim], tables: list[Table]) -> list[Check]:
    """A check for each claim. Of the claims that one bad cell upsets, one is the finding."""
    claims = [c for c in claims if not math.isnan(c.value) and (c.holds() or not _is_garbled(c))]
    blame = assign_blame(claims)
    cells = Cells(tables)
    sound: list[tuple[Claim, Corrections]] = [(claim, {}) for claim in claims if claim.holds()]
    sound += blame.inherited.items()
    for claim in claims:
        claim.rule.tested += 1
        claim.rule.obeyed += claim.holds()
    checks = [_agreement(claim, corrections, cells) for claim, corrections in sound]
    for claim, corrections in sound:
        if not corrections:
            _confirm(claim, cells)
    used_rightly = {
        place
        for claim, corrections in blame.inherited.items()
        for place in corrections
        if place in claim.operands
    }
    for fault in blame.faults:
        checks.append(_finding(fault, cells, fault.number.place in used_rightly))
        if entry := cells.entry(fault.number):
            entry.confirmed = False
    return checks


def _is_garbled(claim: Claim) -> bool:
    return bool(claim.table.unreadable)


def _confirm(claim: Claim, cells: Cells) -> None:
    reach = claim.tolerance(claim.value)
    for number in (claim.result, *claim.operands.values()):
        is_swamped = claim.signs and reach > max(
            CONFIRMING_SHARE * abs(number.value), 2 * number.step
        )
        if not is_swamped and (entry := cells.entry(number)):
            entry.confirmed = True


def _check(claim: Claim, status: Status, where: Location, message: str, expected: float) -> Check:
    reach = claim.tolerance(expected)
    is_negated = claim.unsigned and claim.value * claim.result.value < 0
    return Check(
        kind=claim.kind,
        status=status,
        location=where,
        message=message[0].upper() + message[1:] if message.startswith("the ") else message,
        printed=claim.result.value,
        recomputed=expected,
        result=claim.result,
        formula=operation("neg", claim.formula) if is_negated else claim.formula,
        bounds=(expected - reach, expected + reach),
        label=claim.subject,
        table=claim.table.name,
        rule=claim.rule.name,
    )


def _agreement(claim: Claim, corrections: Corrections, cells: Cells) -> Check:
    message = f"{claim.subject} is {_printed(claim)}, and {_working(claim)}."
    numbers = {claim.result.place: claim.result, **claim.operands}
    if corrections:
        readings = " and ".join(
            f"{_figure(value, numbers[place])} for {numbers[place].text}"
            for place, value in corrections.items()
        )
        message = f"{claim.subject} agrees with {_formula(claim)}, reading {readings}."
    reading = claim.reading
    if claim.result.misread:
        reading = f"It holds if {claim.result.text} is read as {claim.result.plain}."
    status = Status.DOUBTFUL if reading else Status.OK
    message = f"{message} {reading}".strip()
    where = cells.row_location(claim.result, claim.result)
    return _check(claim, status, where, message, claim.expected(corrections))


def _finding(fault: Fault, cells: Cells, is_copy: bool) -> Check:
    claim, number = fault.claims[0], fault.number
    diagnosis = _diagnosis(fault)
    message = f"{claim.subject} is printed as {_printed(claim)}, but {_working(claim)}"
    if number.place != claim.result.place:
        column = f" under “{name}”" if (name := cells.name(number).strip("“”")) else ""
        message += f". It holds with {_figure(fault.corrected, number)} for {number.text}{column}"
    message += f" ({diagnosis})." if diagnosis else "."
    message += f" {claim.remark}" if claim.remark else ""
    if len(fault.claims) > 1:
        message += f" The same correction mends {_second_claim(fault.claims[1], claim)}."
    elif claim.rule.obeyed > 1 and claim.kind == "table-row" and not claim.excuse:
        message += f" {_record(claim)}"
    doubt = _doubt(fault, cells)
    status = Status.DOUBTFUL if doubt else Status.DISCREPANCY
    where = cells.row_location(number, claim.result)
    check = _check(claim, status, where, f"{message} {doubt}".strip(), claim.expected())
    check.slip = Slip(number, fault.corrected, diagnosis)
    if is_copy and not doubt and (len(fault.claims) > 1 or number.place == claim.result.place):
        check.cause = Cause.COPY
    return check


def _second_claim(claim: Claim, first: Claim) -> str:
    if claim.rule is first.rule:
        return f"the {claim.result.text} at {claim.result.location}"
    return claim.subject if claim.kind == "table-total" else f"the rule “{claim.rule.description}”"


def _record(claim: Claim) -> str:
    """How well the rest of the table bears the rule out."""
    rule = claim.rule
    if claim.peers:
        return f"Of the {rule.tested} {claim.peers}, {rule.obeyed} hold."
    return f"The rule “{rule.description}” holds for {rule.obeyed} of {rule.tested} figures."


def _diagnosis(fault: Fault) -> str:
    if diagnosis := describe_slip(fault.number, fault.corrected):
        return diagnosis
    # The author's own figure may have differed from ours in its last place.
    meant = fault.claims[0].mended_by_slip(fault.number)
    is_close = meant is not None and abs(meant - fault.corrected) <= 2 * zeros_step(fault.number)
    is_long = len(fault.number.digits.rstrip("0")) > 3
    return describe_slip(fault.number, meant) if meant and is_close and is_long else ""


def _doubt(fault: Fault, cells: Cells) -> str:
    """Why the author is not accused, if he is not."""
    claim = fault.claims[0]
    suspects = [fault.number]
    if len(fault.claims) == 1:
        suspects += [claim.result, *claim.operands.values()]
    for number in suspects:
        entry = cells.entry(number)
        confidence = entry.cell.confidence if entry else None
        is_unsure = number.misread or (confidence is not None and confidence < SURE_CONFIDENCE)
        if is_unsure and (number is fault.number or not (entry and entry.confirmed)):
            return f"{number.text} may have been misread."
    if all(other.excuse for other in fault.claims):
        return claim.excuse
    return "" if fault.is_proven else claim.caution


def _formula(claim: Claim) -> str:
    return claim.wording or typeset(rewrite(claim.formula, _without_plus))


def _without_plus(node: Expression) -> Expression | None:
    is_marked = isinstance(node, Number) and node.text[0] in "+±"
    return replace(node, text=node.text[1:]) if isinstance(node, Number) and is_marked else None


def _printed(claim: Claim) -> str:
    return claim.spelt[0] if claim.spelt else claim.result.text


def _working(claim: Claim) -> str:
    if claim.spelt:
        return f"{claim.wording} is {claim.spelt[1]}"
    if isinstance(claim.formula, Number):
        return f"{claim.wording or 'the one figure that makes it up'} is {claim.formula.text}"
    value = _figure(claim.expected(), claim.result)
    return f"{_formula(claim)} {'is' if claim.wording else '='} {value}"


def _figure(value: float, like: Number) -> str:
    """A computed value to the places of the printed one, and to three digits at the least."""
    if like.unit == "£" and round(1 / like.step) in (20, 240) and math.isfinite(value):
        pounds, pence = divmod(round(abs(value) * 240), 240)
        return f"{'-' * (value < 0)}{pounds:,} {pence // 12}s. {pence % 12}d."
    places = max(0, math.ceil(-math.log10(like.step) - 1e-9))
    if abs(value) * 10**places >= 100 or round(value, places) == value:
        return f"{value:,.{places}f}"
    return format_value(value, 3)
