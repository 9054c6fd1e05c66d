"""Tables set out with spaces or dot leaders, and lists of costs with a rule above the total."""

from collections.abc import Iterator
from itertools import pairwise

from repro.model.document import Grid, Line
from repro.read.text.columns import arrange
from repro.read.text.extent import HEADER_OVERHANG, end_of_table, has_leader, overlap
from repro.read.text.found import Found
from repro.read.text.labels import TOTAL, TypedRow, grid_of_lines
from repro.read.text.pieces import Setting
from repro.read.text.typed import MAX_HEADER_WORDS, RULE, Kind, Typed, classified, is_set_out

MAX_HEADER_LINES = 12


def aligned_tables(lines: list[Line]) -> Iterator[Found]:
    typed = classified(lines)
    index = floor = 0
    while index < len(typed):
        if typed[index].kind is not Kind.FIGURES:
            index += 1
            continue
        end = end_of_table(typed, index)
        top, body = _header_above(typed, index, floor)
        if _is_table(typed[top:body], typed[body:end]):
            grid = _grid(typed[top:end], body - top)
            yield Found(lines[top].number, lines[end - 1].number, [grid])
            floor = end
        index = end


def _header_above(typed: list[Typed], start: int, floor: int) -> tuple[int, int]:
    """Where the header starts, and where the body does: a label may begin above its figures."""
    first = typed[start]
    edge = first.values[0].start
    top = body = start
    for index in range(start - 1, max(floor, start - MAX_HEADER_LINES) - 1, -1):
        row, below = typed[index], typed[index + 1]
        if row.kind is Kind.BLANK and below.kind is not Kind.BLANK and top == start:
            continue
        if row.kind is Kind.RULE:
            top = index
        elif row.kind is not Kind.WORDS:
            break
        elif (is_set_out(row) and row.pieces[-1].end > edge - 3) or _heads_figures(
            row, below, first
        ):
            top, body = index, body if top < start else _first_label(typed, index, start)
        elif row.pieces[-1].end > edge or "=" in row.line.text:
            break
    if not any(row.kind is Kind.WORDS for row in typed[top:body]):
        wraps = top == start > floor and _may_begin_label(typed[start - 1], first)
        top = body = top - wraps
    return top, body


def _first_label(typed: list[Typed], header: int, start: int) -> int:
    below = range(header + 1, start)
    return next((index for index in below if typed[index].kind is Kind.WORDS), start)


def _heads_figures(row: Typed, below: Typed, first: Typed) -> bool:
    """A lone header stands over the figures, or has one word for each of them."""
    piece = row.pieces[0]
    if len(row.pieces) > 1 or "=" in piece.text:
        return False
    words = piece.text.count(" ") + 1
    if below is first and words == len(first.pieces) > 2 and not piece.text.endswith(":"):
        return True
    over_figures = piece.start >= max(first.values[0].start - HEADER_OVERHANG, 8)
    is_near = below.kind is not Kind.BLANK or piece.end > first.values[0].start
    return over_figures and is_near and words <= MAX_HEADER_WORDS


def _may_begin_label(row: Typed, first: Typed) -> bool:
    if row.kind is not Kind.WORDS or row.pieces[-1].end > first.values[-1].end:
        return False
    label = first.pieces[0]
    return label.start > row.pieces[0].start or (label.text[0].islower() and not label.is_figure)


def _is_table(header: list[Typed], body: list[Typed]) -> bool:
    rows = [row for row in body if row.kind is Kind.FIGURES]
    kinds = [row.kind for row in body if row.kind in (Kind.FIGURES, Kind.RULE)]
    is_sum = Kind.RULE in kinds[2:-1] or (
        len(rows) > 2 and any(TOTAL.match(row.pieces[0].text) for row in rows[2:])
    )
    if is_sum:
        return True
    plain = [row for row in rows if row.has_values and not row.is_equation]
    has_header = any(row.kind is Kind.WORDS for row in header)
    if len(plain) < 2 or len(plain) * 2 < len(rows):
        return len(rows) == len(plain) == 1 and has_header and len(rows[0].values) > 2
    if kinds == [Kind.FIGURES, Kind.RULE, Kind.FIGURES] and not has_header:
        return False  # fractions side by side
    return any(
        overlap(above, row) or has_leader(above, row) or len(above.pieces) == len(row.pieces) > 2
        for above, row in [*pairwise(plain), *zip(plain, plain[2:], strict=False)]
    )


def _grid(typed: list[Typed], body: int) -> Grid:
    settings: list[Setting] = []
    marks: list[tuple[bool, bool]] = []
    ruled = spaced = False
    for row in typed:
        pieces = row.pieces
        if len(pieces) > 1 and RULE.fullmatch(pieces[0].text) and pieces[0].start > 8:
            pieces, ruled = pieces[1:], True  # a subtotal carried out on its own rule's line
        if pieces:
            settings.append(Setting(row.line, pieces))
            marks.append((ruled, spaced))
            ruled = spaced = False
        ruled, spaced = ruled or row.kind is Kind.RULE, spaced or row.kind is Kind.BLANK
    header_rows = sum(bool(row.pieces) for row in typed[:body])
    cells = arrange(settings[:header_rows], settings[header_rows:])
    rows = [TypedRow(row, *mark) for row, mark in zip(cells, marks, strict=True)]
    return grid_of_lines(rows, header_rows)
