"""What a table finder reports, and what is left of the lines afterwards."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from repro.model.document import Grid, Line
from repro.model.location import Location

TAKEN = "\x00"
"""Stands for a line of a table already found, so that no other table reaches across it."""


@dataclass(frozen=True, slots=True)
class Found:
    """Lines `first` to `last`, rules and markup included, hold these grids and no prose.

    Where markup starts or ends within a line, `start` and `end` are its columns there.
    """

    first: int
    last: int
    grids: list[Grid]
    start: int = 0
    end: int | None = None

    @classmethod
    def between(cls, grid: Grid, start: Location, end: Location) -> "Found":
        return cls(start.line, end.line, [grid], start.column, end.column)


def blanked(match: re.Match[str]) -> str:
    """For `re.sub`: spaces in place of a match, so that the rest keeps its columns."""
    return " " * len(match[0])


def without(lines: list[Line], tables: list[Found]) -> list[Line]:
    """The lines with the tables blanked out. Text beside a table keeps its columns."""
    spans: defaultdict[int, list[slice]] = defaultdict(list)
    for table in tables:
        for number in range(table.first, table.last + 1):
            start = table.start if number == table.first else 0
            spans[number].append(slice(start, table.end if number == table.last else None))
    return [
        _without_spans(line, spans[line.number]) if line.number in spans else line for line in lines
    ]


def _without_spans(line: Line, spans: list[slice]) -> Line:
    characters = list(line.text)
    for span in spans:
        characters[span] = " " * len(characters[span])
    rest = "".join(characters)
    return replace(line, text=rest if rest.strip() else TAKEN)
