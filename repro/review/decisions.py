"""Apply a person's rulings to the checks, and trace again what follows from them."""

from repro.check import trace
from repro.model.audit import Audit
from repro.model.check import Check, Status
from repro.model.review import Ruling, Unmatched


def apply_decisions(audit: Audit) -> None:
    """Each decision of `audit.review` is recorded there as applied or as unmatched."""
    outcome = audit.review
    checks = {check.id: check for check in audit.checks}
    for decision in outcome.review.decisions:
        check = checks.get(decision.check)
        if check is None:
            reason = "no check has this id now, since its figures were changed or corrected"
            outcome.unmatched.append(Unmatched(decision, reason))
        elif decision.ruling is Ruling.CONFIRMED and check.status is Status.OK:
            outcome.unmatched.append(Unmatched(decision, "the check that it confirms now holds"))
        else:
            outcome.decisions[check.id] = decision
            status = _status_after(check, decision.ruling)
            if status is not check.status:
                outcome.found_as[check.id] = check.status
                check.status = status
                check.slip = None if status is Status.OK else check.slip
    if outcome.found_as:
        trace(audit)


def _status_after(check: Check, ruling: Ruling | None) -> Status:
    if check.status is Status.UNREADABLE:
        return check.status  # no ruling makes a figure legible: that takes a correction
    if ruling is Ruling.DISMISSED:
        return Status.OK
    return Status.DISCREPANCY if ruling is Ruling.CONFIRMED else check.status
