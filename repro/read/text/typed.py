"""What each typed line is: a row of figures, words, a rule, or something that no table holds."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from repro.model.document import Line
from repro.read.text.captions import NUMBERED
from repro.read.text.found import TAKEN
from repro.read.text.pieces import BARE, Piece, Setting, piece_of, pieces_of

MAX_LINE_LENGTH = 10_000
MAX_HEADER_WORDS = 8
MAX_LABEL_WORDS = 20
MIN_CELLS_BESIDE_WORKING = 4

DASHES = r"[-=_—–─━═]"
RULE = re.compile(rf"\s*+(?=\S\S|\S \S|[—─]$)(?:{DASHES}++\s*+)++")
FRACTION_BAR = r"(?:-{2,}+|[—─]++|_{3,}+)"
STACKED = re.compile(
    rf"[=×+√] +{FRACTION_BAR}(?: |$)|(?<!\S){FRACTION_BAR}(?: +=| {{1,3}}[×+x])(?: |$)"
)
MATHS = re.compile(r"^\s*=\s|\$\$|&=|\\\\\s*$|\\begin|\\end|```")
RESULT = re.compile(r"= *[^=]{1,30}$")


class Kind(Enum):
    BLANK = auto()
    RULE = auto()
    FIGURES = auto()
    WORDS = auto()
    BARRIER = auto()


@dataclass(frozen=True, slots=True)
class Typed(Setting):
    kind: Kind

    @property
    def values(self) -> list[Piece]:
        return [piece for piece in self.pieces[1:] if piece.is_figure] or self.pieces[:1]

    @property
    def is_equation(self) -> bool:
        """Whether `=` joins its pieces. A wide row may have one inside a cell."""
        loose = any("=" in (piece.text[0], piece.text[-1]) for piece in self.pieces)
        is_row = len(self.pieces) >= MIN_CELLS_BESIDE_WORKING or len(self.values) > 1
        return loose or ("=" in self.line.text and not is_row)


def classified(lines: list[Line]) -> list[Typed]:
    stacked = {
        index + offset
        for index, line in enumerate(lines)
        if len(line.text) <= MAX_LINE_LENGTH and STACKED.search(line.text)
        for offset in (-1, 0, 1)
    }
    typed = [
        Typed(line, [], Kind.BARRIER) if index in stacked else _typed(line)
        for index, line in enumerate(lines)
    ]
    for index in range(2, len(typed) - 1):
        if typed[index].kind is Kind.RULE:
            _cut_results_around(typed, index)
    for index, row in enumerate(typed):
        if row.kind is Kind.WORDS:
            typed[index] = _cut_if_flush(row, typed[max(index - 2, 0) : index + 3])
    return typed


def _typed(line: Line) -> Typed:
    text = line.text
    if not text.strip():
        return Typed(line, [], Kind.BLANK)
    if text == TAKEN or len(text) > MAX_LINE_LENGTH:
        return Typed(line, [], Kind.BARRIER)
    if RULE.fullmatch(text):
        return Typed(line, [], Kind.RULE)
    pieces = pieces_of(text)
    if len(pieces) > 1 and all(_is_next_sentence(*pair) for pair in pairwise(pieces)):
        pieces = [Piece(text.strip(), pieces[0].start, is_figure=False)]
    if not pieces or MATHS.search(text) or NUMBERED.match(pieces[0].text):
        return Typed(line, [], Kind.BARRIER)
    setting = Setting(line, pieces)
    is_row = setting.has_values and pieces[0].text.count(" ") < MAX_LABEL_WORDS
    is_amount = setting.starts_with_amount and (pieces[0].start > 0 or " " not in pieces[0].text)
    is_amount &= text.count(")") <= text.count("(")  # the end of a remark in brackets
    return Typed(line, pieces, Kind.FIGURES if is_row or is_amount else Kind.WORDS)


def _is_next_sentence(piece: Piece, following: Piece) -> bool:
    """Typists leave two spaces after a full stop."""
    ends_sentence = re.search(r" \w{3,}[.?!]$", piece.text) and following.start - piece.end == 2
    return bool(ends_sentence and re.search("[a-z]{3}(?<!cts)", following.text))


def _cut_results_around(typed: list[Typed], rule: int) -> None:
    """Above and below a sum's rule, `Slab = 75 lb.` is a row even with single spaces."""
    for step, stop in ((1, rule + 2), (-1, -1)):
        for index in range(rule + step, stop, step):
            row = typed[index]
            if row.kind is Kind.FIGURES:
                continue
            result = RESULT.search(row.line.text) if row.kind is Kind.WORDS else None
            if not result or not (value := piece_of(row.line.text, *result.span())).is_figure:
                break
            pieces = [*pieces_of(row.line.text, 0, result.start()), value]
            typed[index] = Typed(row.line, pieces, Kind.FIGURES)


def _cut_if_flush(row: Typed, near: list[Typed]) -> Typed:
    """The longest label leaves one space before its figure, which ends where its neighbours do."""
    last = row.pieces[-1]
    space = row.line.text.rfind(" ", last.start, last.end)
    if space < 0 or not any(other.values[-1].end == last.end for other in near if other.has_values):
        return row
    value = piece_of(row.line.text, space, last.end)
    if not BARE.fullmatch(value.text):
        return row
    label = piece_of(row.line.text, last.start, space)
    return Typed(row.line, [*row.pieces[:-1], label, value], Kind.FIGURES)


def is_set_out(row: Typed) -> bool:
    """Whether words stand in columns. Prose too has two spaces, after a full stop."""
    if row.kind is not Kind.WORDS or len(row.pieces) < 2 or row.is_equation:
        return False
    words = max(piece.text.count(" ") + 1 for piece in row.pieces)
    gap = max(b.start - a.end for a, b in pairwise(row.pieces))
    is_wide = len(row.pieces) >= MIN_CELLS_BESIDE_WORKING
    return words <= 3 or (gap > 2 and (words <= MAX_HEADER_WORDS or is_wide))
