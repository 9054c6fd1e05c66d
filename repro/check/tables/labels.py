"""Figures inside a row's label: `23,500 cu. yds.`, `75 bbls. at $2.20`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from repro.check.tables.claims import Claim, Force, new_rule, zeros_step
from repro.check.tables.sheet import Origin, Quantity, Sheet, figure_indexes, title_of
from repro.extract.maths import numbers_on
from repro.extract.numbers import read_number
from repro.model.document import Cell, Line
from repro.model.expression import Constant, Expression, operation
from repro.model.number import Number
from repro.model.table import Row

LONGEST_LABEL = 300
PART = "[¼-¾⅓⅔⅛-⅞]"
FIGURE = rf"(?:[\d,]*+[.·]\d++|\d[\d,]*+(?:{PART}|[ -]\d/\d+)?+|{PART})"
AMOUNT = re.compile(
    rf"(?<![\w$.,/×:-])(?<![x×:] )(?<!No\. ){FIGURE}(?= +(?![x×:]|by\b|to\b|per ?cent)[A-Za-z(@])"
)
PENCE = rf"\d{{1,2}}{PART}? ?_?d\b\.?_?"
STERLING = rf"(?:£\d+,? )?\d{{1,3}} ?_?s\b\.?_?(?: {PENCE})?|{PENCE}"
RATE = re.compile(
    rf"(?:\bat\b|@) *(?:(?P<sterling>{STERLING})|"
    rf"(?:\\?[$£])? *(?P<rate>{FIGURE})(?: ?(?P<part>[1357]/[248]|{PART}))?)"
    r" *(?P<cents>¢|c(?:ts?|ents?)?\b)?(?P<rest>.*)"
)
PER = {r"\bper (?:M\b|thousand)": 1000, r"\bper (?:C\b|cwt|hundred)": 100}
PER_COUNT = re.compile(r"\bper ([1-9]\d{0,2}(?:,?000)?)\b(?! ?-? ?h(?:ou)?r)")
FURTHER_ITEM = re.compile(r"(?:\band|\bplus|[+;]) \$?\d")
UNWRITTEN_FACTORS = {
    r"hour|\bhr": [("*", hours) for hours in (8, 9, 10, 11, 12)],
    r"\blb|pound": [("/", pounds) for pounds in (100, 2000, 2240)],
    r"\bton": [("*", 2000), ("*", 2240)],
    r"b\. ?m\b|\bft|feet|brick|gal": [("/", 1000), ("/", 100), ("/", 27), ("/", 9)],
    r"\d ?(?:c\b|ct|cent|¢)": [("*", 100)],
}
"""What a label's words allow to go unsaid: the hours of a day, a price by the ton or thousand."""

ROUNDED_SHARE = 0.02
FAR_OUT = 0.7
CLOSE_SHARE = 0.005


@dataclass(frozen=True)
class Priced:
    """The quantities that a label names before its rate, and the rate in the column's money."""

    quantities: list[Number]
    rate: Expression
    has_further_item: bool


def numbers_in_cell(cell: Cell) -> list[Number]:
    if not any(map(str.isdigit, cell.text)) or len(cell.text) > LONGEST_LABEL:
        return []
    where = cell.location
    return numbers_on(Line(where.line, " " * where.column + cell.text, where.page, where.bbox))


def _label_cell(row: Row) -> Cell | None:
    """The longest cell of words that holds a figure."""
    cells = [entry.cell for entry in row.entries if not entry.number and not entry.working]
    cells = [cell for cell in cells if len(cell.text) <= LONGEST_LABEL and AMOUNT.search(cell.text)]
    return max(cells, key=lambda cell: len(cell.text), default=None)


def _number_at(cell: Cell, start: int, end: int) -> Number | None:
    location = replace(cell.location, column=cell.location.column + start, line_end=None)
    return read_number(cell.text[start:end], location)


def _amounts(cell: Cell, end: int) -> list[Number]:
    found = (_number_at(cell, *match.span()) for match in AMOUNT.finditer(cell.text, 0, end))
    return [number for number in found if number and number.value]


def _rate(cell: Cell, match: re.Match[str]) -> Number | None:
    if match["sterling"]:
        return _number_at(cell, *match.span("sterling")) or _shillings_or_pence(cell, match)
    rate = _number_at(cell, *match.span("rate"))
    part = _number_at(cell, *match.span("part")) if match["part"] else None
    if not rate or not part:
        return rate
    # `.05 1/2` is five and a half cents.
    text = cell.text[match.start("rate") : match.end("part")]
    value = rate.value + part.value * rate.step
    return replace(rate, text=text, value=value, step=rate.step * part.step)


def _shillings_or_pence(cell: Cell, match: re.Match[str]) -> Number | None:
    """`15s.` or `4½d.` alone, in pounds."""
    text, start = match["sterling"], match.start("sterling")
    count = _number_at(cell, start, start + len(text.rstrip("sd._ ")))
    in_a_pound = 20 if "s" in text else 240
    if count is None:
        return None
    value, step = count.value / in_a_pound, count.step / in_a_pound
    return replace(count, text=text, value=value, step=step, unit="£")


def _priced(row: Row) -> Priced | None:
    cell = _label_cell(row)
    match = RATE.search(cell.text) if cell else None
    if not cell or not match or not (rate := _rate(cell, match)):
        return None
    formula: Expression = rate
    if match["cents"]:
        formula = operation("/", formula, Constant(100))
    divisors = [int(count.replace(",", "")) for count in PER_COUNT.findall(match["rest"])]
    divisors += [divisor for words, divisor in PER.items() if re.search(words, match["rest"])]
    if divisors:
        formula = operation("/", formula, Constant(divisors[0]))
    quantities = _amounts(cell, match.start() + 1)
    return (
        Priced(quantities, formula, bool(FURTHER_ITEM.search(match["rest"])))
        if quantities
        else None
    )


def label_quantities(sheet: Sheet) -> list[Quantity]:
    """The amount that each label names, where it has no rate, as a quantity of the sheet."""
    terms: list[Expression | None] = []
    for row in sheet.rows:
        cell = _label_cell(row)
        amounts = _amounts(cell, len(cell.text)) if cell and not RATE.search(cell.text) else []
        terms.append(max(amounts, key=lambda number: number.value, default=None))
    if sum(term is not None for term in terms) < max(2, len(terms) / 3):
        return []
    return [Quantity("the quantity in the label", terms, [False] * len(terms), Origin.LABEL)]


def rate_claims(sheet: Sheet) -> Iterator[Claim]:
    """`75 bbls. at $2.20` gives the amount on its row."""
    rows = [(row, priced) for row in sheet.rows if (priced := _priced(row))]
    readings = [_readings(sheet, row, priced) for row, priced in rows]
    held = [next((claim for claim in options if claim.holds()), None) for options in readings]
    plain = sum(claim in options[:1] for options, claim in zip(readings, held, strict=True))
    is_habit = plain >= max(2, 0.7 * len(rows))
    for (_, priced), options, claim in zip(rows, readings, held, strict=True):
        if claim:
            yield claim
        elif options and not priced.has_further_item:
            nearest = min((o for o in options if o.result is options[0].result), key=_miss)
            if _miss(nearest) < _miss(options[0]) / 2 and _miss(options[0]) > FAR_OUT:
                yield _weighed(nearest, is_habit=False)
            else:
                yield _weighed(options[0], is_habit)


def _miss(claim: Claim) -> float:
    """How far out it is, as a share of the larger of the two figures."""
    larger = max(abs(claim.result.value), abs(claim.value), claim.result.step)
    return abs(claim.result.value - claim.value) / larger


def _readings(sheet: Sheet, row: Row, priced: Priced) -> list[Claim]:
    """The ways in which the row could hold, the plainest first."""
    table = sheet.table
    last = priced.quantities[-1]
    products = [operation("*", quantity, priced.rate) for quantity in priced.quantities[::-1]]
    if len(products) > 1:
        products.append(operation("*", *priced.quantities[-2:], priced.rate))
    claims = []
    for index in figure_indexes(table):
        result = row.entries[index].number
        if not result or result.place < last.place:
            continue
        rule = new_rule(table, "amount = quantity × the rate in the label", None, "rate")
        slack = max(1.5 * result.step, min(zeros_step(result), CLOSE_SHARE * abs(result.value)))
        subject = title_of(table, index) if table.columns[index].title else "the amount"
        claims += [Claim(table, rule, subject, result, product, slack) for product in products]
    scaled = [
        replace(claim, formula=operation(operator, claim.formula, Constant(factor)))
        for claim in claims[:1]
        for words, factors in UNWRITTEN_FACTORS.items()
        if re.search(words, row.label, re.IGNORECASE)
        for operator, factor in factors
    ]
    return claims + scaled


def _weighed(claim: Claim, is_habit: bool) -> Claim:
    """A rate is often rounded, or is one of several, unless the other rows show otherwise."""
    miss = abs(claim.result.value - claim.value)
    rounding = sum(n.step / 2 / abs(n.value) for n in claim.operands.values() if n.value)
    # Unless exact products are the habit, a rate may be the cost divided out, and cut short.
    if miss <= min(rounding * (1 if is_habit else 2), ROUNDED_SHARE) * abs(claim.value):
        claim.excuse = "It holds if the quantity or the rate was rounded."
    elif not is_habit:
        is_slip = claim.mended_by_slip(claim.result) is not None or claim.is_telling_slip()
        claim.force = Force.FAIR if is_slip else Force.WEAK
    return claim
