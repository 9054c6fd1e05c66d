"""A study's checks beside the document's own. A slip that both find is one finding."""

import math
from collections.abc import Hashable

from repro.check.limits import SUBJECT_LINES
from repro.model.check import Check, Status


def join_checks(own: list[Check], added: list[Check], allowance: float) -> list[Check]:
    """Of two checks that fault one number the surer stays, or else the earlier."""
    joined = dict.fromkeys(own)
    faults: dict[Hashable, Check] = {}
    for check in sorted(filter(_is_fault, own), key=lambda c: c.status is Status.DISCREPANCY):
        faults |= dict.fromkeys(_subjects(check), check)
    for check in added:
        subjects = _subjects(check) if _is_fault(check) else []
        rivals = list(dict.fromkeys(faults[subject] for subject in subjects if subject in faults))
        surer = (r for r in rivals if r.status in (Status.DISCREPANCY, check.status))
        if kept := next(surer, None):
            _add_other_value(kept, check, allowance)
            continue
        for rival in rivals:
            joined.pop(rival, None)
        joined[check] = None
        faults |= dict.fromkeys(subjects, check)
    return list(joined)


def _is_fault(check: Check) -> bool:
    return check.status in (Status.DISCREPANCY, Status.DOUBTFUL)


def _add_other_value(kept: Check, dropped: Check, allowance: float) -> None:
    """A study may see a second fault in the same figure, such as a wrong formula."""
    value, known = dropped.recomputed, (kept.printed, kept.recomputed)
    if value is None or dropped.kind != "step" or dropped.status is not Status.DISCREPANCY:
        return
    if not any(math.isclose(abs(value), abs(other or 0), rel_tol=allowance) for other in known):
        kept.message = f"{kept.message.rstrip('.')}. The study finds more: {dropped.message}"


def _subjects(check: Check) -> list[Hashable]:
    """The printed numbers that a check finds fault with.

    A limit may be placed at the figure or at the words that accept it, a few lines on.
    """
    if check.kind == "limit":
        line = check.location.line
        return [line, *((check.printed, near) for near in range(line, line + SUBJECT_LINES))]
    numbers = [check.result, check.slip.number if check.slip else None]
    return [("number", number.place) for number in numbers if number] or [check.location]
