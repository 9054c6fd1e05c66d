"""Which formula gives each printed number its live value. No formula may lead back to itself."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from repro.model.audit import Audit
from repro.model.check import Check, Link, Status
from repro.model.expression import Constant, Expression, evaluate, numbers_in, operation
from repro.model.location import Place
from repro.model.number import Number

COMPUTING_KINDS = ("statement", "table-row", "table-total", "carry", "step")
RELIABLE = (Status.OK, Status.DISCREPANCY)


@dataclass(slots=True)
class Wiring:
    """A number without a formula is an input. `computed_by` holds those that are not just copies.

    `values` are what a spreadsheet will find, where that is not simply the printed value.
    """

    formulas: dict[Place, Expression] = field(default_factory=dict)
    computed_by: dict[Place, Check] = field(default_factory=dict)
    values: dict[Place, float] = field(default_factory=dict)

    def value_of(self, expression: Expression) -> float:
        return evaluate(expression, self.values)


def wire(audit: Audit) -> Wiring:
    wiring = Wiring()
    for check in audit.checks:
        if check.kind in COMPUTING_KINDS and check.status in RELIABLE:
            if check.result and check.formula and check.result.place not in wiring.formulas:
                wiring.formulas[check.result.place] = signed_formula(check, check.formula)
                wiring.computed_by[check.result.place] = check
            if check.slip and check.status is Status.DISCREPANCY:
                wiring.values[check.slip.number.place] = check.slip.corrected
    for link in audit.links:
        wiring.formulas.setdefault(link.use.place, copy_formula(link))
    for table in audit.tables:
        above: dict[int, Number] = {}
        for row in table.rows:
            for column, entry in enumerate(row.entries):
                if entry.number and entry.ditto and column in above:
                    wiring.formulas.setdefault(entry.number.place, above[column])
                if entry.number:
                    above[column] = entry.number
    settle(wiring)
    return wiring


def signed_formula(check: Check, formula: Expression) -> Expression:
    """A sign that the author attached by convention is kept, since later work relies on it."""
    if check.status is Status.OK and check.result and evaluate(formula) * check.result.value < 0:
        return operation("neg", formula)
    return formula


def copy_formula(link: Link) -> Expression:
    if link.factor == 1:
        return link.source
    if link.factor == -1:
        return operation("neg", link.source)
    if abs(link.factor) < 1:
        return operation("/", link.source, Constant(1 / link.factor))
    return operation("*", link.source, Constant(link.factor))


def settle(wiring: Wiring) -> None:
    """Evaluate each formula after its inputs. One that closes a circle or has no value is dropped.

    The walk keeps its own stack, because a running sum is as deep as its table is long.
    """
    is_open: dict[Place, bool] = {}

    def enter(place: Place) -> tuple[Place, Iterator[Number]]:
        is_open[place] = True
        return place, iter(numbers_in(wiring.formulas[place]))

    for start in sorted(wiring.formulas, reverse=True):
        stack = [] if start in is_open else [enter(start)]
        while stack:
            place, inputs = stack[-1]
            waiting = (each.place for each in inputs if each.place in wiring.formulas)
            unsettled = next((each for each in waiting if is_open.get(each, True)), None)
            if unsettled and unsettled not in is_open:
                stack.append(enter(unsettled))
                continue
            value = math.nan if unsettled else wiring.value_of(wiring.formulas[place])
            if math.isnan(value):
                del wiring.formulas[place]
                wiring.computed_by.pop(place, None)
            else:
                wiring.values[place] = value
            is_open[place] = False
            stack.pop()
