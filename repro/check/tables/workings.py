"""Arithmetic written inside cells: `4.33 × 150 = 650`, `189.20w = 20812`, `W1: 2 x 30 x 150`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import median_low

from repro.check.precision import is_longhand, passing
from repro.check.tables.claims import Claim, Force, new_rule
from repro.check.tables.sheet import title_of
from repro.model.expression import (
    Constant,
    Expression,
    Symbol,
    evaluate,
    rewrite,
    symbols_in,
)
from repro.model.number import Number
from repro.model.table import Table

FEWEST_WITH_A_SYMBOL = 3
SCATTER_TO_TOLERANCE = 8
FEWEST_FOR_A_SCATTER = 4


def working_claims(table: Table, allowance: float) -> Iterator[Claim]:
    found: dict[int, list[tuple[Expression, Number, bool]]] = defaultdict(list)
    for at, row in enumerate(table.rows):
        for index, entry in enumerate(row.entries):
            if entry.working and entry.number:
                found[index].append((entry.working, entry.number, True))
            elif entry.working and (beside := _result_beside(table, at, index)):
                found[index].append((entry.working, *beside))
    values = _symbol_values([item for items in found.values() for item in items])
    for index, items in found.items():
        column = table.columns[index]
        place = f"under {title_of(table, index)}" if column.title else f"in column {index + 1}"
        rule = new_rule(table, f"each calculation {place} gives its result", column.name, "working")
        subject = title_of(table, index) if column.numeric and column.title else "the result"
        peers = "calculations written out in this column"
        claims = []
        for working, result, has_equals in items:
            formula = rewrite(
                working, lambda n: values.get(n.name) if isinstance(n, Symbol) else None
            )
            if not symbols_in(formula):
                force = Force.FIRM if has_equals else Force.WEAK
                claims.append(
                    Claim(table, rule, subject, result, formula, 0, 0, force, peers=peers)
                )
        yield from _with_tolerance(claims, allowance)


def _result_beside(table: Table, at: int, index: int) -> tuple[Number, bool] | None:
    """The figure that a working without a result leads to, and whether `=` says so."""
    row = table.rows[at]
    following = [entry for entry in row.entries[index + 1 :] if entry.text.strip("=")]
    if not following and at + 1 < len(table.rows) and not table.rows[at + 1].label:
        following = [entry for entry in table.rows[at + 1].entries if entry.text]
    if not following or not following[0].number or following[0].working:
        return None
    has_equals = following[0].text.startswith("=") or row.entries[index].text.endswith("=")
    return (
        (following[0].number, has_equals)
        if has_equals or not table.columns[index].numeric
        else None
    )


def _symbol_values(items: list[tuple[Expression, Number, bool]]) -> dict[str, Constant]:
    """The value of a common factor such as `w`, where most of the cells imply the same one."""
    implied = defaultdict(list)
    for working, result, _ in items:
        names = symbols_in(working)
        if len(names) == 1 and (unit := evaluate(working, symbols={names[0]: 1})):
            implied[names[0]].append(result.value / unit)
    values = {}
    for name, candidates in implied.items():
        value = median_low(candidates)
        agreeing = sum(abs(other - value) <= 0.005 * abs(value) for other in candidates)
        if agreeing >= max(FEWEST_WITH_A_SYMBOL, 0.7 * len(candidates)):
            values[name] = Constant(float(f"{value:.6g}"))
    return values


def _with_tolerance(claims: list[Claim], allowance: float) -> Iterator[Claim]:
    """Each claim, held to the closeness of the others. Without `=`, the others must hold too."""
    misses = sorted(
        abs(abs(c.result.value) / abs(c.value) - 1)
        for c in claims
        if c.value and c.value == c.value
    )
    if len(misses) >= FEWEST_FOR_A_SCATTER:
        allowance = min(allowance, SCATTER_TO_TOLERANCE * misses[(len(misses) - 1) * 3 // 4])
    for at, claim in enumerate(claims):
        is_longhand_sum = is_longhand(claim.formula)
        size = replace(claim.result, value=abs(claim.result.value) * (-1 if claim.value < 0 else 1))
        bounds = passing(claim.formula, size, allowance)
        slack = max(claim.value - bounds.low, bounds.high - claim.value)
        claims[at] = replace(claim, slack=slack, unsigned=not is_longhand_sum)
    holding = sum(claim.holds() for claim in claims)
    for claim in claims:
        if holding >= max(2, 0.6 * len(claims)):
            claim.force = Force.FIRM
        elif holding:
            claim.force = max(claim.force, Force.FAIR)
        if claim.holds() or claim.force is not Force.WEAK:
            yield claim
