"""Fractions typed on three lines, folded into the middle one."""

import re

from repro.extract.maths.tokens import Kind, Token, tokenize
from repro.model.document import Line

OVERHANG = 2
"""Characters by which a numerator or denominator may stand out beyond its bar."""

_BAR = re.compile(r"(?<![-_+|A-Za-z])(?:[-─—]{2,}|_{2,})(?![-_+|A-Za-z])")
_PIECE = re.compile(r"\S+(?: \S+)*")

Span = tuple[int, int]


def tokenize_lines(lines: list[Line]) -> list[list[Token]]:
    """The tokens of each line. A stacked fraction's parts move to the line of its bar."""
    rows = [tokenize(line.text, line.at()) for line in lines]
    for index in range(1, len(lines) - 1):
        above, line, below = lines[index - 1 : index + 2]
        for bar in _BAR.finditer(line.text):
            top, bottom = _piece_at(above.text, bar.span()), _piece_at(below.text, bar.span())
            if top and bottom and _is_fraction(line, rows[index - 1], top):
                parts = _cut(rows[index - 1], above, top), _cut(rows[index + 1], below, bottom)
                _fold(rows[index], line, bar.span(), parts)
    return rows


def _piece_at(text: str, bar: Span) -> Span | None:
    """The stretch of text that stands on the bar, if all that touches the bar does."""
    spans = [p.span() for p in _PIECE.finditer(text) if p.start() < bar[1] and p.end() > bar[0]]
    if spans and spans[0][0] >= bar[0] - OVERHANG and spans[-1][1] <= bar[1] + OVERHANG:
        return spans[0][0], spans[-1][1]
    return None


def _is_fraction(line: Line, above: list[Token], top: Span) -> bool:
    """A bar that has its line to itself, under a lone number, is the rule above a total."""
    numerator = [token for token in above if top[0] <= token.location.column < top[1]]
    return len(numerator) > 1 or bool(_BAR.sub("", line.text).strip())


def _cut(row: list[Token], line: Line, span: Span) -> list[Token]:
    def is_inside(token: Token) -> bool:
        return token.location.line == line.number and span[0] <= token.location.column < span[1]

    inside = [token for token in row if is_inside(token) and token.kind is not Kind.GAP]
    row[:] = [token for token in row if not is_inside(token)]
    return inside


def _fold(row: list[Token], line: Line, bar: Span, parts: tuple[list[Token], ...]) -> None:
    at = line.at(bar[0])
    place = sum(t.location.line != line.number or t.location.column < bar[0] for t in row)
    _cut(row, line, bar)
    folded = [Token(Kind.FRAC, "frac", at)]
    for part in parts:
        folded += [Token(Kind.OPEN, "{", at), *part, Token(Kind.CLOSE, "}", at)]
    row[place:place] = folded
