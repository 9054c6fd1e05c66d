"""Every step of every chain of equations."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

from repro.check.diagnosis import describe_slip
from repro.check.evidence import admissible, is_lone_fraction, is_plain_slip
from repro.check.judge import Context, confirm, judge
from repro.check.members import as_members
from repro.check.precision import rounds_to
from repro.check.rates import check_rates
from repro.check.readings import INVERSES, scaled
from repro.check.symbols import SymbolTable, solved, without_common_symbols, without_symbols
from repro.check.workings import compare_workings
from repro.extract.maths import Mathematics, Side, Statement
from repro.extract.maths.tokens import Kind
from repro.extract.units import conversion, units_clash
from repro.model.check import Check, Status
from repro.model.expression import (
    Constant,
    Expression,
    Operation,
    Symbol,
    evaluate,
    numbers_in,
    operation,
    symbols_in,
)
from repro.model.number import Number
from repro.model.settings import Settings

UNIT_LINES = 30
"""Working may be in kips or cents this many lines after they were last mentioned."""

INVERSE_LINES = 4
"""`ϕ = 47°` this soon after `tan ϕ = 0.922` is its inverse."""

WILDEST_CONVERSION = 1.5
"""`1 in. = 20 ft.` is off by more than this factor, and is the scale of a drawing."""

UNIT_LETTERS = {"k", "K", "t"}
"""Kips and tonnes, where they are not symbols."""

EQUALITIES = ("=", "≈", "or", "is", "gives")


@dataclass(slots=True)
class StatementChecks:
    checks: list[Check] = field(default_factory=list)
    unchecked: int = 0


def check_statements(mathematics: Mathematics, settings: Settings) -> StatementChecks:
    outcome = StatementChecks()
    symbols = SymbolTable()
    units = _units_in_use(mathematics)
    for statement in mathematics.statements:
        start = statement.sides[0].location
        nearby = frozenset(units.get(start.line, ()))
        context = Context(settings.allowance, start, statement.label, nearby, symbols.latest("l"))
        checks = _Chain(statement, symbols, context).check()
        outcome.checks += checks
        outcome.unchecked += not checks
        if statement.symbol and (value := value_of(statement)):
            symbols.define(statement.symbol, value)
    outcome.checks += check_rates(mathematics.tokens, outcome.checks, settings)
    return outcome


def _units_in_use(mathematics: Mathematics) -> dict[int, set[str]]:
    units: dict[int, set[str]] = {}
    for token in mathematics.tokens:
        name = token.number.unit if token.number else token.text.lower()
        if "kip" in name or name.startswith("ct"):
            for offset in range(UNIT_LINES):
                units.setdefault(token.location.line + offset, set()).add(name)
    return units


def value_of(statement: Statement) -> Number | None:
    """The number that a statement gives to its left side: the first that stands alone."""
    for side in statement.sides[1:]:
        if side.relation not in EQUALITIES:
            break
        if side.figure:
            return side.figure
    return None


@dataclass(slots=True)
class _Chain:
    statement: Statement
    symbols: SymbolTable
    context: Context

    def check(self) -> list[Check]:
        sides = self.statement.sides
        checks = [check for side in sides if (check := _unparsed(side))]
        steps = [
            self._step(index, left, right) if right.relation in EQUALITIES else []
            for index, (left, right) in enumerate(pairwise(sides))
        ]
        self._blame_middle_sides(steps)
        return checks + [check for step in steps for check in step] + self._inverse()

    def _step(self, index: int, left: Side, right: Side) -> list[Check]:
        if not left.readings or not right.readings:
            return []
        context = replace(self.context, location=left.location.through(right.location))
        if left.figure and right.figure:
            checks = self._restatement(index, left.figure, right.figure, context)
        elif left.figure:
            checks = self._result_first(index, left.figure, right, context)
        elif left.is_numeric and right.is_numeric:
            checks = self._compare(left.readings, right.figure or right.readings[0], context)
        else:
            checks = self._with_symbols(index, left, right, context)
        if index == 0 and right.figure and left.is_numeric and not left.figure:
            checks = as_members(self.statement, right.figure, context, checks)
        if index and _fails(checks) and left.is_numeric and right.figure:
            checks = self._for_the_unknown(left, right.figure, context) or checks
        return admissible(checks, left, right)

    def _for_the_unknown(self, working: Side, result: Number, context: Context) -> list[Check]:
        """`20 R = 4000 × 15 = 3000` ends with R itself."""
        first = self.statement.sides[0].readings
        unknown = solved(first[0], working.readings[0]) if first else None
        found = confirm([unknown], result, context) if unknown else None
        return [found] if found else []

    def _compare(
        self, workings: tuple[Expression, ...], right: Expression, context: Context
    ) -> list[Check]:
        if isinstance(right, Number):
            return [judge(workings, right, context)]
        return compare_workings(workings, right, context)

    def _restatement(
        self, index: int, left: Number, right: Number, context: Context
    ) -> list[Check]:
        """One number equal to another: a change of unit, a rounding, or the other sign of a `±`."""
        factor = conversion(left.unit, right.unit)
        if factor and factor != 1:
            check = judge([scaled(left, factor)], right, context)
            ratio = abs(right.value / (left.value * factor)) if left.value else math.inf
            is_near = 1 / WILDEST_CONVERSION < ratio < WILDEST_CONVERSION
            is_slip = index > 0 and describe_slip(right, left.value * factor)
            is_standard = not any(u in left.unit + right.unit for u in ("ton", "day", "gal"))
            is_claim = (is_near or is_slip) and is_standard
            return [check] if check.status is Status.OK or is_claim else []
        if index == 0:
            return []
        earlier = self.statement.sides[index - 1]
        workings = [left] if rounds_to(left.value, right) or left.unit != right.unit else []
        found = confirm([*workings, *earlier.readings[1:]] or [Symbol("")], right, context)
        return [found] if found else _other_sign(earlier, left, right, context)

    def _result_first(self, index: int, left: Number, right: Side, context: Context) -> list[Check]:
        """`52,500 = 1,750 × 30`. After words, or a chain's result, the number is something else."""
        if index or not right.is_numeric:
            return []
        check = judge(right.readings, left, context)
        stands_alone = len(self.statement.sides) == 2 and not self.statement.words
        is_claim = stands_alone and len(left.digits) > 2 and not is_lone_fraction(right)
        return [check] if check.status is Status.OK or is_claim else []

    def _with_symbols(self, index: int, left: Side, right: Side, context: Context) -> list[Check]:
        working, other = left.readings[0], right.readings[0]
        if isinstance(working, Symbol):
            return []
        if numbers_in(working) and (bare := without_common_symbols(working, other)):
            if isinstance(bare[0], Operation):
                return self._compare((bare[0],), bare[1], context)
            return []
        result = right.figure or without_symbols(other)
        if not isinstance(result, Number):
            return []
        if left.is_numeric and set(symbols_in(other)) <= UNIT_LETTERS:
            return [c for c in [judge(left.readings, result, context)] if is_plain_slip(c)]
        has_unit_letters = result.unit and set(symbols_in(working)) <= UNIT_LETTERS
        if has_unit_letters and (found := confirm([without_symbols(working)], result, context)):
            return [found]
        shared = frozenset(n for name in symbols_in(other) for n in (name, name.swapcase()))
        if misread := _letter_for_one(working, result, context):
            return misread
        filled = self.symbols.substitute(working, keep=shared)
        if set(symbols_in(filled)) - shared:
            return []
        check = judge([without_symbols(filled)], result, context)
        # A formula on the left may be what is being defined or solved for, as in `b d = 500`.
        is_formula = index > 0 or any(t.kind is not Kind.SYMBOL for t in left.tokens)
        is_claim = is_formula and not shared and self._is_certain(working, check)
        return [check] if check.status is Status.OK or is_claim else []

    def _is_certain(self, working: Expression, check: Check) -> bool:
        """A substitution that is far out more likely has the wrong value or unit of a symbol."""
        if check.status is not Status.DISCREPANCY or not (check.result and check.recomputed):
            return False
        ratio = abs(check.result.value / check.recomputed)
        is_plausible = 0.5 < ratio < 2 or describe_slip(check.result, check.recomputed)
        return bool(is_plausible) and self.symbols.is_certain(working, check.location.line)

    def _blame_middle_sides(self, steps: list[list[Check]]) -> None:
        """A side that agrees with neither neighbour, while they agree, is one slip and not two."""
        sides = self.statement.sides
        for index in range(len(steps) - 1):
            before, after = sides[index], sides[index + 2]
            if not (_fails(steps[index]) and _fails(steps[index + 1])):
                continue
            if before.is_numeric and after.is_numeric and not before.figure:
                context = replace(self.context, location=before.location.through(after.location))
                direct = self._compare(before.readings, after.figure or after.readings[0], context)
                if direct and not _fails(direct):
                    steps[index] = []

    def _inverse(self) -> list[Check]:
        """An angle or a length that was just given by its tangent or its logarithm."""
        name, value = self.statement.symbol, value_of(self.statement)
        if not name or value is None or len(self.statement.sides) != 2:
            return []
        for function in (*INVERSES, "log"):
            known = self.symbols.latest(function + name)
            if known is None or value.location.line - known.location.line > INVERSE_LINES:
                continue
            if function == "log":
                formula = operation("^", Constant(10), known)
            elif value.unit == "deg" and 0 < value.value < 90:
                formula = operation(INVERSES[function], known)
            else:
                continue
            return [judge([formula], value, replace(self.context, location=value.location))]
        return []


def _other_sign(working: Side, first: Number, second: Number, context: Context) -> list[Check]:
    """The second result of a `±`, against the sign that the first did not take."""
    if len(working.readings) != 2 or not working.is_numeric or units_clash(first.unit, second.unit):
        return []
    other = max(
        working.readings, key=lambda reading: abs(abs(evaluate(reading)) - abs(first.value))
    )
    check = judge([other], second, replace(context, location=second.location))
    return [check] if is_plain_slip(check) else []


def _letter_for_one(working: Expression, result: Number, context: Context) -> list[Check]:
    """`l/8 × 960 = 120`: typewriters had one key for both."""
    if set(symbols_in(working)) != {"l"} or context.length:
        return []
    check = confirm([without_symbols(working)], result, context)
    if check is None:
        return []
    message = f"{result.text} holds only if l is read as 1"
    return [replace(check, status=Status.DOUBTFUL, message=message)]


def _fails(checks: list[Check]) -> bool:
    return any(check.status is Status.DISCREPANCY for check in checks)


def _unparsed(side: Side) -> Check | None:
    kinds = [token.kind for token in side.tokens]
    is_algebra = Kind.SYMBOL in kinds or any(t.text == "sum" for t in side.tokens)
    figures = sum(t.kind is Kind.NUMBER or t.text == "number" for t in side.tokens)
    is_overlong = any(t.text == "number" for t in side.tokens) or kinds.count(Kind.OPEN) > 30
    if side.readings or is_algebra or (figures < 2 and not is_overlong):
        return None
    return Check("statement", Status.UNREADABLE, side.location, "the working cannot be parsed")
