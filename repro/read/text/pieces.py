"""The pieces of a typed line: what stands between wide spaces and dot leaders."""

import re
from dataclasses import dataclass

from repro.model.document import Line
from repro.read.cells import BARE_FIGURE, is_figure

DOTS = r"[.…·](?: {0,3}(?:[…·]|(?<! )\.|\.(?!\d)))++|…"
DASH_LEADER = r"(?<=[A-Za-z.)]) ?[-_]{4,}+(?= ?[$£\d])"
BRACE = r"(?<![^\s\d])\}(?=\s\s|\s*$)(?<!\{.\})(?<!\{..\})|(?<=\s\s)\{(?![^{}]{0,200}\})"
GAP = re.compile(rf"(?:{DOTS}|{DASH_LEADER}|{BRACE}|\s{{2,}}+|\t)+")
WORD = re.compile(r"\S+")

BARE = re.compile(rf"{BARE_FIGURE}(?<![,:-])")
JOINS_NEXT = re.compile(r"(?i)at|to|by|of|and|or|no\.|figs?\.|.*[@x×*/+÷=(:,-]")
SECOND_PART = re.compile(r"\d+/\d+\S*|[¼-¾⅐-⅞]\S*")
DITTOS = {'"', "„", "”", "do."}
GROUPED_BY_SPACES = re.compile(r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?")


@dataclass(frozen=True, slots=True)
class Piece:
    text: str
    start: int
    is_figure: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def overlap(self, start: int, end: int) -> int:
        """In characters; where there is none, minus the distance."""
        return min(self.end, end) - max(self.start, start)


@dataclass(frozen=True, slots=True)
class Setting:
    """A line and its pieces."""

    line: Line
    pieces: list[Piece]

    @property
    def has_values(self) -> bool:
        """Whether a figure stands after the first piece, which may be a label."""
        return any(piece.is_figure for piece in self.pieces[1:])

    @property
    def is_lone_figure(self) -> bool:
        return len(self.pieces) == 1 and self.pieces[0].is_figure

    @property
    def starts_with_amount(self) -> bool:
        """Whether it is a figure alone, or with nothing but ditto marks for its unit."""
        first, *rest = self.pieces
        return first.is_figure and all(piece.text in DITTOS for piece in rest)


def piece_of(line: str, start: int, end: int) -> Piece:
    text = line[start:end].strip()
    return Piece(text, line.index(text, start), is_figure(text))


def pieces_of(line: str, start: int = 0, end: int | None = None) -> list[Piece]:
    end = len(line) if end is None else end
    pieces: list[Piece] = []
    for stop, resume in [*(gap.span() for gap in GAP.finditer(line, start, end)), (end, end)]:
        if line[start:stop].strip():
            piece = piece_of(line, start, stop)
            if pieces and piece.is_figure and _is_prefix(pieces[-1], piece):
                piece = piece_of(line, pieces.pop().start, stop)
            pieces += _figures_apart(line, piece)
        start = resume
    return pieces


def _is_prefix(mark: Piece, figure: Piece) -> bool:
    """A currency sign is set at its column's edge, but a dash far from a figure is a blank."""
    return mark.text in "$£€=" or (mark.text in "+−±" and figure.start - mark.end < 4)


def _figures_apart(line: str, piece: Piece) -> list[Piece]:
    """Cut off the figures that end a piece one space apart, as in `$3,055.00 $0.13`."""
    if " " not in piece.text or piece.text[-1].isalpha() or GROUPED_BY_SPACES.fullmatch(piece.text):
        return [piece]
    words = list(WORD.finditer(line, piece.start, piece.end))
    figures: list[Piece] = []
    index, end = len(words) - 1, piece.end
    while index >= 0 and BARE.fullmatch(words[index][0]):
        while index and _is_one_amount(words[index - 1][0], words[index][0]):
            index -= 1
        if index and words[index - 1][0] in ("$", "£", "€"):
            index -= 1
        figures.append(piece_of(line, words[index].start(), end))
        end = words[index].start()
        index -= 1
    if len(figures) < 2:
        return [piece]
    if index >= 0 and JOINS_NEXT.fullmatch(words[index][0]):
        end = figures.pop().end
    rest = [piece_of(line, piece.start, end)] if index >= 0 else []
    return rest + figures[::-1]


def _is_one_amount(first: str, second: str) -> bool:
    """`2 1/2`, `$0.37 1/2`, `3' 6"` and `29° 23'`."""
    if not BARE.fullmatch(first):
        return False
    if SECOND_PART.fullmatch(second):
        return re.fullmatch(r"[-$]*\d+|(?:\$\d*)?\.\d\d", first) is not None
    return (first[-1], second[-1]) in {("'", '"'), ("′", "″"), ("°", "'"), ("°", "′")}
