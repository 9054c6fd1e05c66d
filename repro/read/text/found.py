"""What a table finder reports."""

from dataclasses import dataclass

from repro.model.document import Grid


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
