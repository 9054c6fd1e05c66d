"""The findings as numbered entries. Every output lists these, so an entry has one number."""

from dataclasses import dataclass

from repro.model.audit import Audit
from repro.model.check import Cause, Check, Effect, Status, ranked
from repro.model.expression import Operation, to_text
from repro.model.location import Location, Place
from repro.model.review import Decision
from repro.report import wording

VISIBLE_CHANGE = 0.005
MAX_STOPS = 3
MAX_SYMBOL = 12
"""A label no longer than this is a symbol, which says nothing in a sentence."""

CAUSE_NAMES = {
    Cause.CALCULATION: "Carried forward",
    Cause.COPY: "Copying slip",
    Cause.UNKNOWN: "Not traced further",
}
CAUSES = {
    Cause.CALCULATION: "A slip of calculation: later work uses the wrong value.",
    Cause.COPY: "A slip of the typist or of OCR: the work goes on with the right value.",
    Cause.UNKNOWN: "No later work shows which value was used, so the cause is unknown.",
}
GROUPS = {
    "discrepancy": "Discrepancy",
    "doubtful": "Doubtful",
    "unreadable": "Unreadable",
    "dismissed": "Dismissed",
}


@dataclass(frozen=True, slots=True)
class Change:
    """One later figure, in words."""

    location: Location
    label: str
    printed: str
    corrected: str
    size: str

    @classmethod
    def of(cls, effect: Effect) -> "Change":
        number = effect.number
        return cls(
            number.location,
            wording.plain_text(effect.label),
            wording.as_printed(number),
            wording.written_like(effect.corrected, number),
            wording.change(number.value, effect.corrected),
        )

    def __str__(self) -> str:
        label = f": {self.label}" if len(self.label) > MAX_SYMBOL else ""
        size = f" ({self.size})" if self.size else ""
        return f"on {self.location}, {self.printed} becomes {self.corrected}{size}{label}"


@dataclass(frozen=True, slots=True)
class Finding:
    """A check that did not hold. `group` is a key of GROUPS.

    `chief_change` is the most telling of its effects. `holds_corrected` is a limit's outcome
    with every slip corrected.
    """

    number: int
    group: str
    check: Check
    decision: Decision | None
    chief_change: Change | None
    holds_corrected: bool | None

    @property
    def location(self) -> Location:
        return self.check.slip.number.location if self.check.slip else self.check.location

    @property
    def where(self) -> str:
        return wording.where(self.location)

    @property
    def label(self) -> str:
        return wording.plain_text(self.check.label)

    @property
    def reading(self) -> tuple[str, str] | None:
        """The X and Y of "for X read Y", where one number is to blame."""
        slip = self.check.slip
        if slip is None:
            return None
        return wording.as_printed(slip.number), wording.written_like(slip.corrected, slip.number)

    @property
    def title(self) -> str:
        """What an entry says when no one number is to blame."""
        if self.group == "unreadable":
            return "Could not be read"
        if self.group == "dismissed":
            return "Dismissed in review"
        if self.group == "doubtful":
            return "To be checked against the original"
        return "The limit is not met" if self.check.kind == "limit" else "The figures disagree"

    @property
    def verb(self) -> str:
        return "read" if self.group == "discrepancy" else "perhaps read"

    @property
    def heading(self) -> str:
        reading = self.reading
        return f"For {reading[0]} {self.verb} {reading[1]}" if reading else self.title

    @property
    def message(self) -> str:
        return wording.sentence(self.check.message)

    @property
    def diagnosis(self) -> str:
        return wording.sentence(self.check.slip.diagnosis) if self.check.slip else ""

    @property
    def account(self) -> str:
        """The message, and the diagnosis unless the message already gives it."""
        is_said = self.diagnosis.lower().rstrip(".") in self.message.lower()
        return self.message if is_said else f"{self.message} {self.diagnosis}"

    @property
    def beside_formula(self) -> str:
        """The account, for a page that has already set the formula out."""
        formula = self.check.formula
        if not isinstance(formula, Operation):
            return self.account
        spelled = wording.sentence(to_text(formula)).removesuffix(".")
        rest = self.account.removeprefix(f"{spelled} ")
        return self.account if rest == self.account else f"The working {rest}"

    @property
    def outcome(self) -> str:
        return " ".join(filter(None, [self.cause, self.consequence, *self.stops[:MAX_STOPS]]))

    @property
    def review(self) -> str:
        decision = self.decision
        if decision is None:
            return ""
        ruling = f"{decision.ruling.capitalize()} in review." if decision.ruling else ""
        return f"{ruling} Reviewer’s note: {decision.note}".strip() if decision.note else ruling

    @property
    def cause(self) -> str:
        cause = self.check.cause
        return CAUSES[cause] if cause and self.check.kind != "limit" else ""

    @property
    def bounds(self) -> str:
        """The printed values that would have passed."""
        if not self.check.bounds:
            return ""
        low, high = self.check.bounds
        for digits in range(4, 13):
            if float(f"{high:.{digits - 1}g}") != float(f"{low:.{digits - 1}g}"):
                break
        texts = wording.figure(low, digits), wording.figure(high, digits)
        if texts[0] == texts[1]:
            return f"Only a result of {texts[0]} would pass."
        return f"A result from {texts[0]} to {texts[1]} would pass."

    @property
    def changes(self) -> list[Change]:
        """One for each figure. Where it turns a limit, the label that says so comes last."""
        effects = {effect.number.place: effect for effect in self.check.effects}
        return [Change.of(effect) for effect in effects.values()]

    @property
    def figures_changed(self) -> int:
        return len({effect.number.place for effect in self.check.effects})

    @property
    def consequence(self) -> str:
        check, count = self.check, self.figures_changed
        if self.chief_change and count == 1 and self.chief_change.location == self.location:
            return wording.sentence(f"It decides a comparison. {self.chief_change.label}")
        if self.chief_change:
            later = "One figure changes:" if count == 1 else f"{count:,} later figures change;"
            return f"{later} {self.chief_change}."
        if self.group != "discrepancy" or check.stops:
            return ""
        if check.kind == "limit":
            outcome = {True: "it passes", False: "it still fails"}
            holds = self.holds_corrected
            return "" if holds is None else f"With every slip corrected, {outcome[holds]}."
        if check.cause is Cause.CALCULATION:
            return "No later figure was found to change."
        return "Nothing later changes." if check.cause is Cause.COPY else ""

    @property
    def stops(self) -> list[str]:
        return [wording.sentence(stop) for stop in self.check.stops]


def relative_change(effect: Effect) -> float:
    printed = effect.number.value
    return abs(effect.corrected - printed) / (max(abs(printed), abs(effect.corrected)) or 1)


def findings_of(audit: Audit) -> list[Finding]:
    """Discrepancies, doubts and unreadable passages, each by consequence; then the dismissed."""
    statuses = (Status.DISCREPANCY, Status.DOUBTFUL, Status.UNREADABLE)
    grouped = [(str(s), check) for s in statuses for check in ranked(audit.checks, s)]
    dismissed = (c for c in ranked(audit.checks, Status.OK) if c.id in audit.review.found_as)
    grouped += [("dismissed", check) for check in dismissed]
    limits = {check.id for check in audit.checks if check.kind == "limit"}
    results = {result.line for result in audit.study.results} if audit.study else set()

    def weight(effect: Effect) -> tuple[bool, bool, bool, Place]:
        """A limit that turns tells most; then a main result; then the last figure that moves."""
        is_visible = relative_change(effect) >= VISIBLE_CHANGE
        is_result = effect.number.location.line in results
        return effect.check_id in limits, is_visible, is_result, effect.number.place

    findings = []
    for number, (group, check) in enumerate(grouped, 1):
        chief = Change.of(max(check.effects, key=weight)) if check.effects else None
        decision = audit.review.decisions.get(check.id)
        findings.append(Finding(number, group, check, decision, chief, _holds(check, audit)))
    return findings


def _holds(check: Check, audit: Audit) -> bool | None:
    """A study knows more slips than the text's own links do, so its verdict comes first."""
    verdicts = audit.study.verdicts if audit.study and check.kind == "limit" else []
    same = [v for v in verdicts if v.line == check.location.line and v.printed is False]
    named = [verdict for verdict in same if verdict.name == check.label] or same
    return named[0].corrected if named else check.holds_corrected


def review_remarks(audit: Audit) -> list[str]:
    """What a review did that no entry shows: corrected readings, and what no longer matches."""
    outcome = audit.review
    remarks = [f"Reviewed by {outcome.review.reviewer}."] if outcome.review.reviewer else []
    for correction, location in outcome.corrected:
        readings = f"first read as {correction.was} is taken as {correction.read}"
        remarks.append(f"On {location}, the number {readings}. {correction.note}".strip())
    for check in audit.checks:
        decision = outcome.decisions.get(check.id)
        is_listed = check.status is not Status.OK or check.id in outcome.found_as
        if decision and decision.note and not is_listed:
            remarks.append(f"Note on {check.location}, which holds: {decision.note}")
    for unmatched in outcome.unmatched:
        entry = unmatched.entry
        about = entry.about if isinstance(entry, Decision) else ""
        parts = [wording.sentence(str(unmatched)), about and f"It was about “{about}”.", entry.note]
        remarks.append(" ".join(filter(None, parts)))
    return remarks
