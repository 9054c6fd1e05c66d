"""A misprinted given puts every step that uses it in the wrong. It is found, and blamed once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from repro.check.precision import rounds_to
from repro.model.check import Check, Status
from repro.model.expression import numbers_in
from repro.model.location import Place
from repro.model.number import Number
from repro.study.checks.blame import StandIn
from repro.study.checks.compare import Agreement, Comparer
from repro.study.checks.strokes import one_stroke_from
from repro.study.definition import Step

FEWEST_WITNESSES = 2
WITNESSES_TO_OUTWEIGH_ONE = 3
"""A result that agrees only with the given as printed counts for this many that do not."""

MOST_PROBES = 3
FIRST_JUMP = 0.7
MOST_JUMPS = 6
MOST_TRIALS = 3000


@dataclass(frozen=True, slots=True)
class Misprint:
    """The `witnesses` are printed figures that follow from `used`, and not from `number`.

    `clues` counts what else points to this number: a working that prints the other value, or
    one that fails with this.
    """

    source: Step
    number: Number
    used: float
    witnesses: frozenset[Number]
    clues: int

    @property
    def weight(self) -> tuple[int, int]:
        return len(self.witnesses), self.clues


@dataclass(frozen=True, slots=True)
class _Suspect:
    source: Step
    item: int
    number: Number


def find_misprints(
    agreements: list[Agreement],
    stand_ins: Mapping[Place, StandIn],
    document_checks: list[Check],
    comparer: Comparer,
) -> list[Misprint]:
    """The best explanations first. Two that explain the same figures equally well cancel."""
    found = sorted(
        _Inquiry(agreements, stand_ins, document_checks, comparer).misprints(),
        key=lambda one: one.weight,
        reverse=True,
    )
    chosen: list[Misprint] = []
    explained: set[Number] = set()
    for one in found:
        rivals = (
            other.number != one.number
            and (other.witnesses, other.clues) == (one.witnesses, one.clues)
            for other in found
        )
        is_new = all(one.number != other.number for other in chosen)
        if is_new and len(one.witnesses - explained) >= FEWEST_WITNESSES:
            chosen += [] if any(rivals) else [one]
            explained |= one.witnesses
    return chosen


class _Inquiry:
    def __init__(
        self,
        agreements: list[Agreement],
        stand_ins: Mapping[Place, StandIn],
        document_checks: list[Check],
        comparer: Comparer,
    ) -> None:
        self._comparer, self._runs = comparer, comparer.runs
        self._trials_left = MOST_TRIALS
        self._users: defaultdict[Step, list[Agreement]] = defaultdict(list)
        for one in agreements:
            assert one.step.formula is not None
            for source in self._runs.printed_inputs(one.step.formula):
                if source.is_adopted and not one.step.addition:
                    self._users[source].append(one)
        self._stand_ins: defaultdict[Number, set[float]] = defaultdict(set)
        for stand_in in stand_ins.values():
            self._stand_ins[stand_in.expected].add(abs(stand_in.operand.value))
        findings = [check for check in document_checks if check.status is Status.DISCREPANCY]
        self._accused = {check.result for check in findings}
        self._in_failed_working = {
            number for check in findings if check.formula for number in numbers_in(check.formula)
        }

    def misprints(self) -> Iterator[Misprint]:
        for source, users in self._users.items():
            failed = [one for one in users if self._comparer.status_of(one) is Status.DISCREPANCY]
            for item, number in enumerate(self._runs.numbers[source.name]):
                if number and failed:
                    yield from self._misprints_of(_Suspect(source, item, number), failed)

    def _misprints_of(self, suspect: _Suspect, failed: list[Agreement]) -> Iterator[Misprint]:
        number = suspect.number
        copies = self._runs.copies_of(suspect.source, suspect.item)
        differing = [copy for copy in copies if not _repeats(copy, number.value)]
        if len(failed) + len(differing) < FEWEST_WITNESSES:
            return
        printed = self._stand_ins[number] | {abs(copy.value) for copy in differing}
        signed = {value if number.value >= 0 else -value for value in printed}
        for value in sorted({*signed, *self._solutions(suspect, failed)}):
            witnesses = self._holding(suspect, value, failed)
            witnesses |= {copy for copy in differing if _repeats(copy, value)}
            if len(witnesses) < FEWEST_WITNESSES:
                continue
            against = self._contradicted(suspect, value) + len(copies) - len(differing)
            if len(witnesses) >= FEWEST_WITNESSES + WITNESSES_TO_OUTWEIGH_ONE * against:
                clues = (value in signed) + (number in self._in_failed_working)
                yield Misprint(suspect.source, number, value, frozenset(witnesses), clues)

    def _solutions(self, suspect: _Suspect, failed: list[Agreement]) -> Iterator[float]:
        """Values one stroke away that put right a result which only the study finds wrong."""
        probes = [one for one in failed if one.number not in self._accused]
        probes.sort(key=_error, reverse=True)
        for probe in probes[:MOST_PROBES]:
            if (value := self._solved(suspect, probe)) is not None:
                yield value

    def _solved(self, suspect: _Suspect, probe: Agreement) -> float | None:
        """The secant method, kept to the values that the number may have had."""
        untried, target = one_stroke_from(suspect.number), probe.number.value
        last, last_result = suspect.number.value, probe.recomputed
        aim = last * FIRST_JUMP
        for _ in range(min(MOST_JUMPS, len(untried))):
            value = _nearest(untried, aim)
            untried.remove(value)
            supposed = self._supposing(suspect, value, probe.step)
            one = next((one for one in supposed if one.item == probe.item), None)
            if one is None or one.recomputed == last_result:
                return None
            if one.holds:
                return value
            aim = value + (target - one.recomputed) * (value - last) / (
                one.recomputed - last_result
            )
            last, last_result = value, one.recomputed
        return None

    def _contradicted(self, suspect: _Suspect, value: float) -> int:
        """How many results follow from the number as printed, and not from `value`."""
        sound = [one for one in self._users[suspect.source] if one.holds_plainly]
        return len(sound) - len(self._holding(suspect, value, sound))

    def _holding(self, suspect: _Suspect, value: float, among: list[Agreement]) -> set[Number]:
        return {one.number for one in among} & {
            one.number
            for step in dict.fromkeys(one.step for one in among)
            for one in self._supposing(suspect, value, step)
            if one.holds
        }

    def _supposing(self, suspect: _Suspect, value: float, step: Step) -> list[Agreement]:
        self._trials_left -= 1
        if self._trials_left < 0:
            return []
        return self._comparer.with_input(step, suspect.source, suspect.item, value)


def _repeats(copy: Number, value: float) -> bool:
    return rounds_to(abs(value) if copy.value >= 0 else -abs(value), copy)


def _error(one: Agreement) -> float:
    return abs(one.number.value - one.recomputed) / (abs(one.number.value) + abs(one.recomputed))


def _nearest(values: Iterable[float], aim: float) -> float:
    return min(values, key=lambda value: abs(value - aim))
