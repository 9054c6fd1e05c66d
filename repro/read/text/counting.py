"""Where nothing is lined up, a piece's column is found by counting."""

import re
from dataclasses import replace

from repro.model.document import Cell
from repro.read.text.labels import TOTAL
from repro.read.text.pieces import BARE, Piece, Setting, piece_of

GUESSED = 0.5
"""The confidence of cells whose columns had to be guessed. No author is accused on so little."""

PADDING = re.compile(r"  |\.{7}|\w\.{3}|\. \. \.")
BLANK_CELL = re.compile(r"(?<= )(?:\.{2,6}|…)(?= |$)")


def completed(row: Setting, count: int) -> Setting:
    """A row that is one cell short takes it from the end of its label, if a figure stands there."""
    label = row.pieces[0]
    words, _, last = label.text.rpartition(" ")
    if len(_starts_with_blanks(row)) != count - 1 or not words or not BARE.fullmatch(last):
        return row
    cut, text = label.start + len(words), row.line.text
    if not row.has_values or "  " in text.strip():
        return row
    parts = [piece_of(text, label.start, cut), piece_of(text, cut, label.end)]
    return Setting(row.line, [*parts, *row.pieces[1:]])


def counted(row: Setting, count: int) -> list[tuple[Piece, range]]:
    """Without alignment, a short row keeps its label on the left and its figures on the right."""
    pieces = row.pieces
    if len(pieces) == 1 and len(words := list(re.finditer(r"\S+", row.line.text))) == count > 2:
        pieces = [piece_of(row.line.text, *word.span()) for word in words]
    starts = _starts_with_blanks(row) if pieces is row.pieces else [each.start for each in pieces]
    if len(starts) < count:
        starts = [piece.start for piece in pieces]
    indexes = [max(0, count - len(starts) + starts.index(piece.start)) for piece in pieces]
    if not pieces[0].is_figure:
        indexes[0] = 0
    return [(piece, range(i, i + 1)) for piece, i in zip(pieces, indexes, strict=True)]


def _starts_with_blanks(row: Setting) -> list[int]:
    """Where its cells start, if dots that stand alone are empty cells and not a leader."""
    blanks = (dots.start() for dots in BLANK_CELL.finditer(row.line.text))
    return sorted({*blanks, *(piece.start for piece in row.pieces)})


def is_total(row: Setting) -> bool:
    return TOTAL.match(row.pieces[0].text) is not None


def is_certain(row: Setting, count: int) -> bool:
    """Of a row with too few or too many figures, nobody can tell which column each is in."""
    fits = count in (len(row.pieces), len(_starts_with_blanks(row)))
    return fits or count == 2 or not row.has_values or is_total(row) or row.pieces[0].is_figure


def unsure(cells: list[Cell]) -> list[Cell]:
    return [replace(cell, confidence=GUESSED) for cell in cells]
