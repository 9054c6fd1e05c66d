"""Tables set out with spaces or dot leaders, and lists of costs with a rule above the total."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from repro.model.document import Grid, Line
from repro.read.text.captions import NUMBERED
from repro.read.text.columns import Setting, arrange
from repro.read.text.found import TAKEN, Found
from repro.read.text.labels import TOTAL, TypedRow, grid_of_lines
from repro.read.text.pieces import BARE, GAP, Piece, piece_of, pieces_of

MAX_LINE_LENGTH = 10_000
MAX_LINES_BETWEEN_ROWS = 7
MAX_HEADER_LINES = 12
MAX_HEADER_WORDS = 8
MAX_LABEL_WORDS = 20
HEADER_OVERHANG = 14
"""How far left of its first column of figures a header's line may start, in characters."""

DASHES = r"[-=_—–─━═]"
RULE = re.compile(rf"\s*+(?=\S\S|\S \S|[—─]$)(?:{DASHES}++\s*+)++")
FRACTION_BAR = r"(?:-{2,}+|[—─]++|_{3,}+)"
STACKED = re.compile(rf"[=×+√] +{FRACTION_BAR}(?: |$)|(?<!\S){FRACTION_BAR} +[=×+x](?: |$)")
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
        return [piece for piece in self.pieces[1:] if piece.is_figure] or self.pieces


def aligned_tables(lines: list[Line]) -> Iterator[Found]:
    typed = _classified(lines)
    index = floor = 0
    while index < len(typed):
        if typed[index].kind is not Kind.FIGURES:
            index += 1
            continue
        end = _end_of_body(typed, index)
        top, body = _header_above(typed, index, floor)
        if _is_table(typed[top:body], typed[body:end]):
            grid = _grid(typed[top:end], body - top)
            yield Found(lines[top].number, lines[end - 1].number, [grid])
            floor = end
        index = end


def _classified(lines: list[Line]) -> list[Typed]:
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
    is_amount = setting.is_lone_figure and (pieces[0].start > 0 or " " not in pieces[0].text)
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


def _end_of_body(typed: list[Typed], start: int) -> int:
    last = start
    edge = typed[start].values[-1].start
    ends = {piece.end for piece in typed[start].values}
    while (following := _next_figures(typed, last, edge)) is not None:
        if not _goes_on(typed[last : following + 1], ends):
            break
        last = following
        edge = max(edge, typed[last].values[-1].start)
        ends.update(piece.end for piece in typed[last].values)
    end = last + 1
    while end < len(typed) and (typed[end].kind is Kind.RULE or _is_set_out(typed[end])):
        if typed[end - 1].kind is Kind.RULE and typed[end].kind is not Kind.RULE:
            break
        end += 1
    return end


def _next_figures(typed: list[Typed], last: int, edge: int) -> int | None:
    """The next row of figures, if only rules, headings and labels stand before it."""
    blanks = 0
    for index in range(last + 1, min(last + 2 + MAX_LINES_BETWEEN_ROWS, len(typed))):
        row = typed[index]
        if row.kind is Kind.FIGURES:
            return index
        blanks += row.kind is Kind.BLANK
        if row.kind is Kind.BARRIER or (row.kind is typed[index - 1].kind is Kind.BLANK):
            return None
        if row.kind is Kind.WORDS:
            is_prose = not _is_set_out(row) and row.pieces[0].start < edge < row.pieces[-1].end
            is_header = len(row.pieces) > 1 or row.pieces[0].start >= edge - HEADER_OVERHANG > 0
            is_sentence = blanks and _stands_alone(typed, index)
            closed = blanks or TOTAL.match(typed[last].pieces[0].text)
            if (is_prose and (blanks or index > last + 2)) or is_sentence or (is_header and closed):
                return None
    return None


def _stands_alone(typed: list[Typed], index: int) -> bool:
    """Whether a line ends a short paragraph of prose, and is not a heading."""
    text = typed[index].line.text.strip()
    ends_paragraph = index + 1 < len(typed) and typed[index + 1].kind is Kind.BLANK
    return ends_paragraph and text.count(" ") >= 5 and not text.isupper()


def _goes_on(lines: list[Typed], ends: set[int]) -> bool:
    """Whether the last line is a row of the first one's table, whose figures end at `ends`.

    After an empty line it takes more to believe so, and after a title still more.
    """
    above, *between, row = lines
    kinds = [each.kind for each in between]
    if Kind.BLANK not in kinds:
        return not (between and row.is_lone_figure and Kind.RULE not in kinds) or _overlap(
            above, row
        )
    if TOTAL.match(row.pieces[0].text) or kinds[-1] is Kind.RULE or _has_leader(above, row):
        return _overlap(above, row, HEADER_OVERHANG) or _has_leader(above, row)
    slack = 1 if kinds.count(Kind.BLANK) > 1 and Kind.WORDS in kinds else 3
    values = row.values[-3:]
    return all(any(piece.end + off in ends for off in range(-slack, slack + 1)) for piece in values)


def _overlap(above: Typed, row: Typed, reach: int = 0) -> bool:
    return any(
        piece.overlap(other.start, other.end) > -reach
        for piece in row.values[-2:]
        for other in above.values
    )


def _has_leader(*rows: Typed) -> bool:
    return all(any(gap[0].strip() for gap in GAP.finditer(row.line.text)) for row in rows)


def _is_set_out(row: Typed) -> bool:
    """Whether words stand in columns. Prose too has two spaces, after a full stop."""
    if row.kind is not Kind.WORDS or len(row.pieces) < 2 or "=" in row.line.text:
        return False
    words = max(piece.text.count(" ") + 1 for piece in row.pieces)
    gap = max(b.start - a.end for a, b in pairwise(row.pieces))
    return words <= 3 or (gap > 2 and words <= MAX_HEADER_WORDS)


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
        elif (_is_set_out(row) and row.pieces[-1].end > edge - 3) or _heads_figures(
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
    plain = [row for row in rows if row.has_values and "=" not in row.line.text]
    has_header = any(row.kind is Kind.WORDS for row in header)
    if len(plain) < 2 or len(plain) * 2 < len(rows):
        return len(rows) == len(plain) == 1 and has_header and len(rows[0].values) > 2
    if kinds == [Kind.FIGURES, Kind.RULE, Kind.FIGURES] and not has_header:
        return False  # fractions side by side
    return any(
        _overlap(above, row) or _has_leader(above, row) or len(above.pieces) == len(row.pieces) > 2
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
