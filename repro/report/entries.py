"""The findings as numbered entries. Every output lists these, so an entry has one number."""

from dataclasses import dataclass

from repro.model.audit import Audit
from repro.model.check import Cause, Check, Effect, Status, ranked
from repro.model.location import Location
from repro.model.review import Decision
from repro.report import wording

VISIBLE_CHANGE = 0.005

CAUSE_NAMES = {
    Cause.CALCULATION: "Carried forward",
    Cause.COPY: "Copying slip",
    Cause.UNKNOWN: "Not traced further",
}
CAUSES = {
    Cause.CALCULATION: "A slip of calculation: later work uses the wrong value.",
    Cause.COPY: "A slip of the typist or of OCR: the work goes on with the right value.",
    Cause.UNKNOWN: "No later use of either value was found, so the cause is unknown.",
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
        subject = f"{self.label} ({self.location})" if self.label else str(self.location)
        size = f" ({self.size})" if self.size else ""
        return f"{subject}, {self.printed} becomes {self.corrected}{size}"


@dataclass(frozen=True, slots=True)
class Finding:
    """A check that did not hold. `group` is a key of GROUPS."""

    number: int
    group: str
    check: Check
    decision: Decision | None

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
    def review(self) -> str:
        decision = self.decision
        if decision is None:
            return ""
        ruling = f"{decision.ruling.capitalize()} in review." if decision.ruling else ""
        return f"{ruling} Reviewer’s note: {decision.note}".strip() if decision.note else ruling

    @property
    def cause(self) -> str:
        return CAUSES[self.check.cause] if self.check.cause else ""

    @property
    def bounds(self) -> str:
        """The printed values that would have passed."""
        if not self.check.bounds:
            return ""
        low, high = self.check.bounds
        for digits in range(4, 13):
            if float(f"{high:.{digits - 1}g}") != float(f"{low:.{digits - 1}g}"):
                break
        texts = wording.figure(low, digits + 1), wording.figure(high, digits + 1)
        return f"exactly {texts[0]}" if texts[0] == texts[1] else " to ".join(texts)

    @property
    def changes(self) -> list[Change]:
        return [Change.of(effect) for effect in self.check.effects]

    @property
    def furthest_change(self) -> Change | None:
        """The last figure that the slip moves visibly: the nearest to a conclusion."""
        effects = sorted(self.check.effects, key=lambda effect: effect.number.place)
        visible = [effect for effect in effects if relative_change(effect) >= VISIBLE_CHANGE]
        return Change.of((visible or effects)[-1]) if effects else None

    @property
    def consequence(self) -> str:
        furthest, count = self.furthest_change, len(self.check.effects)
        if furthest and count == 1:
            return f"One later figure changes: {furthest}."
        if furthest:
            return f"{count:,} later figures change, among them {furthest}."
        if self.check.cause is Cause.COPY:
            return "Nothing later changes."
        return "No later figure was found to change." if self.group == "discrepancy" else ""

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
    return [
        Finding(number, group, check, audit.review.decisions.get(check.id))
        for number, (group, check) in enumerate(grouped, 1)
    ]


def review_remarks(audit: Audit) -> list[str]:
    """What a review did that no entry shows: corrected readings, and what no longer matches."""
    outcome = audit.review
    remarks = [f"Reviewed by {outcome.review.reviewer}."] if outcome.review.reviewer else []
    for correction, location in outcome.corrected:
        text = f"{location} was first read as {correction.was}, and is taken as {correction.read}"
        remarks.append(f"{wording.sentence(text)} {correction.note}".strip())
    for check in audit.checks:
        decision = outcome.decisions.get(check.id)
        is_listed = check.status is not Status.OK or check.id in outcome.found_as
        if decision and decision.note and not is_listed:
            remarks.append(f"Note on {check.location}, which holds: {decision.note}")
    for unmatched in outcome.unmatched:
        entry = unmatched.entry
        about = entry.about if isinstance(entry, Decision) else ""
        parts = [str(unmatched), about and f"It was about: {about}", entry.note]
        remarks.append(" ".join(wording.sentence(part) for part in parts if part))
    return remarks
