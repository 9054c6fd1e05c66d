"""What a person decided about an audit, and what came of it."""

from dataclasses import dataclass, field
from enum import StrEnum

from repro.model.check import Status
from repro.model.location import Location

REVIEW_FORMAT_VERSION = 1


class Ruling(StrEnum):
    CONFIRMED = "confirmed"
    DISMISSED = "dismissed"


@dataclass(frozen=True, slots=True)
class Decision:
    """A ruling or a note on the check with this id. `about` reminds the reader what it said."""

    check: str
    ruling: Ruling | None = None
    note: str = ""
    about: str = ""


@dataclass(frozen=True, slots=True)
class Correction:
    """The page says `read` where the transcription or OCR gave `was`.

    `column` chooses among equal numbers on the line. `context` is the line's text, by which it
    is found again when lines have moved.
    """

    line: int
    was: str
    read: str
    column: int | None = None
    context: str = ""
    note: str = ""


@dataclass(frozen=True, slots=True)
class Review:
    reviewer: str = ""
    decisions: tuple[Decision, ...] = ()
    corrections: tuple[Correction, ...] = ()


@dataclass(frozen=True, slots=True)
class Unmatched:
    """An entry of a review that fits nothing in the document as it now is."""

    entry: Decision | Correction
    reason: str

    def __str__(self) -> str:
        entry = self.entry
        if isinstance(entry, Correction):
            subject = f"the correction of {entry.was} to {entry.read} on line {entry.line}"
        else:
            subject = f"the decision on {entry.check}"
        return f"{subject} was not applied: {self.reason}"


@dataclass(slots=True)
class ReviewOutcome:
    """A review as it was applied.

    A dismissed finding becomes `ok` and a confirmed doubt a `discrepancy`; `found_as` keeps, by
    check id, the status that the tool gave. `corrected` says where each correction now stands.
    """

    review: Review = field(default_factory=Review)
    decisions: dict[str, Decision] = field(default_factory=dict)
    found_as: dict[str, Status] = field(default_factory=dict)
    corrected: list[tuple[Correction, Location]] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)
