"""Choose the rules of a sheet, in the whole of it and then in its sections."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from repro.check.tables.constants import Givens
from repro.check.tables.relation import Fit, Relation
from repro.check.tables.screen import promising_relations
from repro.check.tables.sheet import Mask, Origin, Sheet
from repro.check.tables.trial import Trial, run_trial

EVIDENCE_TO_ACCEPT = 5.0
"""About 150 to 1 against chance, after allowing for every formula that was tried."""

COST_OF_AN_OPERAND = 1.0
COST_OF_A_BORROWED_OPERAND = 2.0
CASES_PER_COST = 4
"""Rivals that differ only by luck in rounding drift apart as the cases grow in number."""


@dataclass
class Inference:
    """The rules accepted so far for one sheet."""

    sheet: Sheet
    allowance: float
    trials: list[Trial] = field(default_factory=list)

    def accept_stated(self, relations: Iterable[Relation], givens: Givens) -> None:
        """A formula that the header gives needs only to be obeyed."""
        every = np.ones(len(self.sheet.totals), bool)
        for relation in relations:
            trial = run_trial(relation, self.sheet, every, self.allowance, givens)
            if trial and not self._is_known(trial):
                self.trials.append(trial)

    def search(self, cases: Mask, givens: Givens, sums_only: bool = False) -> None:
        """Accept the best supported rules among `cases` that say something new."""
        relations = promising_relations(self.sheet, cases, self.allowance, sums_only)
        trials = [
            trial
            for relation in relations
            if not self._is_idle(relation)
            if (trial := run_trial(relation, self.sheet, cases, self.allowance, givens))
            if trial.evidence >= EVIDENCE_TO_ACCEPT
        ]
        for trial in sorted(trials, key=self._merit, reverse=True):
            if self._is_news(trial):
                self.trials.append(trial)
                if trial.fitted and trial.fitted.value not in givens.found:
                    givens.found.append(trial.fitted.value)

    def drop_disobedient_sections(self, sections: list[Mask]) -> None:
        """A rule that most of a section breaks was never that section's rule."""
        for at, trial in enumerate(self.trials):
            tested = trial.tested.copy()
            for section in sections:
                broken = np.count_nonzero(section & tested & ~trial.obeying & ~self.sheet.totals)
                if broken > max(1, np.count_nonzero(section & trial.obeying)):
                    tested &= ~section
            self.trials[at] = replace(trial, tested=tested, obeying=trial.obeying & tested)

    def is_explained(self, cases: Mask) -> bool:
        """Whether some rule covers most of the cases."""
        return any(2 * np.sum(trial.obeying & cases) > cases.sum() for trial in self.trials)

    def _is_idle(self, relation: Relation) -> bool:
        """Two columns that are often equal, as an estimate and a cost, need not always be."""
        return relation.is_copy and self._origins(relation) == [Origin.OWN]

    def _origins(self, relation: Relation) -> list[Origin]:
        return [self.sheet.quantities[index].origin for index in relation.operands]

    def _merit(self, trial: Trial) -> float:
        relation = trial.relation
        origins = self._origins(relation)
        cost = COST_OF_AN_OPERAND * min(len(origins), 3) + (relation.fit is not Fit.NONE)
        cost += COST_OF_A_BORROWED_OPERAND * origins.count(Origin.EARLIER) * (not relation.is_copy)
        cost -= bool(trial.fitted and trial.fitted.is_stated) + 2 * relation.is_copy
        cost -= "total" in self.sheet.quantities[relation.target].title.lower()
        return trial.evidence - cost * max(1, trial.obeying.sum() / CASES_PER_COST)

    def _is_known(self, trial: Trial) -> bool:
        return any(_members(other) == _members(trial) for other in self._overlapping(trial))

    def _overlapping(self, trial: Trial) -> list[Trial]:
        return [o for o in self.trials if np.any(o.tested & trial.tested & ~self.sheet.totals)]

    def _is_news(self, trial: Trial) -> bool:
        """Whether the rule is more than a consequence or a rearrangement of those accepted."""
        if self._is_known(trial):
            return False
        inputs = defaultdict(set)
        for other in self._overlapping(trial):
            inputs[other.relation.target].update(other.relation.operands)
        target, operands = trial.relation.target, trial.relation.operands
        upstream = _ancestry(operands, inputs)
        if target in upstream:
            return False
        if target not in inputs:
            return True
        # A second rule must reach the target from quite other figures, or add up its own row.
        is_plain = trial.relation.fit is Fit.NONE and set(self._origins(trial.relation)) == {
            Origin.OWN
        }
        is_stated = all(t.relation.rivals == 1 for t in self.trials if t.relation.target == target)
        if is_plain and is_stated and trial.relation.is_sum:
            return True
        return is_plain and not upstream & _ancestry([target], inputs)


def _members(trial: Trial) -> set[int]:
    return {trial.relation.target, *trial.relation.operands}


def _ancestry(quantities: Iterable[int], inputs: dict[int, set[int]]) -> set[int]:
    found: set[int] = set()
    waiting = list(quantities)
    while waiting:
        if (quantity := waiting.pop()) not in found:
            found.add(quantity)
            waiting += inputs.get(quantity, ())
    return found
