"""Mistakes in a study, and where they were made."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from repro.model.errors import StudyError

LONGEST_QUOTE = 60


class Mistake(Exception):
    """Something wrong in a study, raised by code that does not know its place in the file."""


class Incomputable(Exception):
    """The study is sound, but these figures have no answer: a negative root, a missing input."""


@dataclass(frozen=True, slots=True)
class Origin:
    """An entry of a study file."""

    file: str
    line: int | None = None
    entry: str = ""

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file

    def error(self, message: str) -> StudyError:
        entry = f"{quoted(self.entry)}: " if self.entry else ""
        return StudyError(f"{self}: {entry}{message}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to any mistake that is found meanwhile."""
        try:
            yield
        except Mistake as mistake:
            raise self.error(str(mistake)) from None


def quoted(text: object) -> str:
    """Text from a study, fit for a one-line message."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    return f"'{line[:LONGEST_QUOTE]}…'" if len(line) > LONGEST_QUOTE else f"'{line}'"


def unknown(kind: str, name: str, known: Iterable[str], otherwise: str = "") -> Mistake:
    """A name that does not exist, with the nearest that does."""
    names = sorted(known)
    by_lower = {candidate.lower(): candidate for candidate in names}
    nearest = difflib.get_close_matches(name.lower(), by_lower, n=1)
    if nearest:
        advice = f"Did you mean '{by_lower[nearest[0]]}'?"
    else:
        advice = otherwise or f"Choose from: {', '.join(names)}."
    return Mistake(f"unknown {kind} {quoted(name)}. {advice}")
