"""The claims of each table in turn, with what earlier tables leave to later ones."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from repro.check.precision import is_longhand
from repro.check.tables.claims import Claim
from repro.check.tables.groups import side_totals
from repro.check.tables.kinds import arches, schema
from repro.check.tables.kinds.bars import bar_schedule
from repro.check.tables.kinds.bills import bill_of_quantities
from repro.check.tables.kinds.schema import Findings
from repro.check.tables.kinds.steel import Steel, area_claims
from repro.check.tables.labels import rate_claims
from repro.check.tables.prose import totals_in_prose
from repro.check.tables.rules import RuleFinder, rule_claims
from repro.check.tables.sheet import Sheet, upright_sheet
from repro.check.tables.tally import Item
from repro.check.tables.totals import Totals
from repro.check.tables.workings import working_claims
from repro.model.document import Document
from repro.model.table import Table

ROUNDINGS_APART = 3
"""A rate that was worked out for the total differs so little from the sum of the items' rates."""


@dataclass
class Checker:
    allowance: float
    document: Document | None = None
    _finder: RuleFinder = field(default_factory=RuleFinder)
    _steel: Steel = field(default_factory=Steel)
    _open_items: dict[int, list[Item]] = field(default_factory=dict)

    def examine(self, table: Table, kind: str = "") -> Findings:
        """What the table claims. `kind` is given if a study names it."""
        table.rules.clear()
        totals = Totals(table, self._open_items).add_up()
        if self.document and not totals:
            totals = totals_in_prose(table, self.document)
        summed = {claim.result.place for claim in totals}
        totals += [claim for claim in side_totals(table) if claim.result.place not in summed]
        sheet = upright_sheet(table)
        claims = [*working_claims(table, self.allowance), *rate_claims(sheet)]
        claims += area_claims(table, self.allowance)
        unit_weights = self._steel.learn(table)
        findings = Findings(unit_weights) if unit_weights else None
        if not findings and kind in ("", schema.BAR_SCHEDULE) and not table.unreadable:
            findings = bar_schedule(table, self._steel, self.allowance, is_named=bool(kind))
        if findings is None:
            # Dividing by an empty or a zero cell is how most formulas are ruled out.
            with np.errstate(all="ignore"):
                findings = self._by_inference(sheet, kind, claims, totals)
        table.kind = kind or table.kind
        self._finder.remember(sheet)
        claims += findings.claims
        for claim in totals if findings.damage else ():
            claim.excuse = claim.excuse or findings.damage
        return Findings(claims + _without_rates(totals, claims), findings.properties)

    def _by_inference(
        self, sheet: Sheet, kind: str, written: list[Claim], totals: list[Claim]
    ) -> Findings:
        inferences = self._finder.infer(sheet, self.allowance)
        summed = {claim.result.place for claim in totals if claim.holds()}
        inferred = list(rule_claims(inferences, summed))
        sheets = [inference.sheet for inference in inferences]
        own = _of_its_kind(sheets, kind, written + inferred)
        # A kind's own wording of a rule replaces the same rule as it was inferred.
        said = {frozenset([claim.result.place, *claim.operands]) for claim in own.claims}
        inferred = [c for c in inferred if frozenset([c.result.place, *c.operands]) not in said]
        return Findings(own.claims + inferred, own.properties)


def _of_its_kind(sheets: list[Sheet], kind: str, claims: list[Claim]) -> Findings:
    sheet, is_named = sheets[0], bool(kind)
    recognisers: dict[str, Callable[[], Findings | None]] = {
        schema.ELASTIC_CENTRE: lambda: arches.elastic_centre(sheet, is_named),
        schema.INFLUENCE_ORDINATES: lambda: arches.influence_ordinates(sheets, is_named),
        schema.DEAD_LOADS: lambda: arches.dead_loads(sheet, is_named),
        schema.BILL_OF_QUANTITIES: lambda: bill_of_quantities(sheet.table, claims, is_named),
    }
    for name, recognise in recognisers.items():
        is_open = kind == name or (not kind and not sheet.table.unreadable)
        if is_open and sheet.rows and (findings := recognise()):
            return findings
    return Findings()


def _without_rates(totals: list[Claim], others: list[Claim]) -> list[Claim]:
    """A figure in a total row that follows from its own row, as a cost a yard does, is no sum."""
    worked = {c.result.place: c for c in others if c.holds() and not is_longhand(c.formula)}

    def is_a_rate(total: Claim) -> bool:
        own = worked.get(total.result.place)
        is_near = abs(total.result.value - total.value) <= ROUNDINGS_APART * total.slack
        return own is not None and (is_near or (own.share > 0 and len(own.operands) > 1))

    return [claim for claim in totals if claim.holds() or not is_a_rate(claim)]
