"""The standard schemas, and the checks of properties that belong to no one cell."""

import math
from dataclasses import dataclass, field

from repro.check.tables.claims import Claim, new_rule
from repro.model.check import Check, Status
from repro.model.expression import Expression, evaluate
from repro.model.location import Location
from repro.model.number import format_value
from repro.model.table import Column, Table

DEAD_LOADS = "dead-loads"
ELASTIC_CENTRE = "elastic-centre"
INFLUENCE_ORDINATES = "influence-ordinates"
BAR_SCHEDULE = "bar-schedule"
BILL_OF_QUANTITIES = "bill-of-quantities"

Range = tuple[float | None, float | None]
ANY: Range = (None, None)
POSITIVE: Range = (0, None)
SCHEMAS: dict[str, dict[str, Range]] = {
    DEAD_LOADS: {"division": ANY, "fill": POSITIVE, "ring": POSITIVE, "load": POSITIVE},
    ELASTIC_CENTRE: {
        "division": ANY,
        "weight": POSITIVE,
        "ordinate": ANY,
        "weighted_ordinate": ANY,
        "centred_ordinate": ANY,
        "weighted_centred_ordinate": ANY,
    },
    INFLUENCE_ORDINATES: {"position": ANY, "left_reaction": ANY, "right_reaction": ANY},
    BAR_SCHEDULE: {
        "description": ANY,
        "bar_size": POSITIVE,
        "count": POSITIVE,
        "length": POSITIVE,
        "bar_weight": POSITIVE,
        "total_weight": POSITIVE,
    },
    BILL_OF_QUANTITIES: {
        "description": ANY,
        "unit": ANY,
        "quantity": POSITIVE,
        "rate": POSITIVE,
        "amount": ANY,
    },
}


@dataclass
class Findings:
    """What a kind adds to a table's checks. `damage` says why its totals prove nothing."""

    claims: list[Claim] = field(default_factory=list)
    properties: list[Check] = field(default_factory=list)
    damage: str = ""


def apply_schema(table: Table, kind: str, roles: dict[str, Column | None]) -> None:
    table.kind = kind
    for role, column in roles.items():
        if column and not column.role:
            column.role = role
            if column.numeric:
                column.least, column.greatest = SCHEMAS[kind][role]


def property_check(
    table: Table,
    description: str,
    formula: Expression,
    bounds: tuple[float, float],
    location: Location,
    subject: str,
) -> Check:
    """That the formula's own value is within bounds. It blames no cell, so it only doubts."""
    value = evaluate(formula)
    holds = bounds[0] <= value <= bounds[1]
    rule = new_rule(table, description, None, table.kind.replace("-", "_"))
    rule.tested += 1
    rule.obeyed += holds
    figure = format_value(value) if math.isfinite(value) else "not known"
    outcome = "as it should be" if holds else "which it should not be"
    return Check(
        "table",
        Status.OK if holds else Status.DOUBTFUL,
        location,
        f"{subject} is {figure}, {outcome} if {description}.",
        recomputed=value,
        formula=formula,
        bounds=bounds,
        table=table.name,
        rule=rule.name,
    )
