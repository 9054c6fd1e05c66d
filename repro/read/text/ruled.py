"""Tables with typed vertical rules: Markdown's pipes, ASCII boxes and box-drawing characters."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise

from repro.model.document import Cell, Grid, Line
from repro.model.location import Location
from repro.read.cells import cell_at, is_figure, spanning
from repro.read.limits import check_table
from repro.read.text.colons import with_colon_rules
from repro.read.text.columns import arrange
from repro.read.text.found import TAKEN, Found, blanked
from repro.read.text.labels import TOTAL, TypedRow, grid_of_lines
from repro.read.text.pieces import Piece, Setting, pieces_of
from repro.read.text.pipes import MARKDOWN_RULE, is_markdown, pipe_grids

MAX_HEADING_LENGTH = 100
SLACK = 1
"""How many characters a rule may stray from its column."""

BOX_DRAWING = str.maketrans(
    dict.fromkeys("│┃║¦", "|")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╒╕╘╛╞╡╤╧╪╓╖╙╜╟╢╥╨╫", "+")
)
BAR = re.compile(r"(?<!\\)\|+|\+(?=[-=]{2})|(?<=[-=]{2})\+")
STRAY_JUNCTION = re.compile(r"\+(?=[^\W\d])")
RULE = re.compile(r"(?=.*[-=_—]{2})[-=_—+|:\s]*+")
STROKE = re.compile(r"[-=_—]{2,}")
FIGURE_CELL = re.compile(r"\| *[$\d.,]+ *\|")
TITLES = re.compile(r"(?:\| *+[A-Za-z][^|]*+){4}")
MODULUS = re.compile(r"(?:^|[\s$(])\|[^\s|]{1,20}\| *[=<>≤≥]")
SYMBOL = re.compile(r"[_*(]*[^\W\d]\w?[_*)]*")


@dataclass(frozen=True)
class Barred:
    """A line, and the span of each of its vertical rules."""

    line: Line
    bars: list[tuple[int, int]]
    is_rule: bool

    @cached_property
    def slots(self) -> list[tuple[int, int]]:
        """The spans between the rules, and outside the first and the last."""
        edges = [0, *(edge for bar in self.bars for edge in bar), len(self.line.text)]
        return list(zip(edges[::2], edges[1::2], strict=True))

    @cached_property
    def texts(self) -> list[str]:
        texts = (self.line.text[start:end].strip(" {}") for start, end in self.slots)
        return [] if self.is_rule else [text for text in texts if text]

    @cached_property
    def pieces(self) -> list[list[Piece]]:
        """Slot by slot, since not every column need have its rule."""
        return [] if self.is_rule else [pieces_of(self.line.text, *slot) for slot in self.slots]

    @cached_property
    def has_values(self) -> bool:
        values = [*chain(*self.pieces)][1:]
        return 2 * sum(piece.is_figure for piece in values) >= len(values) > 0


def ruled_tables(lines: list[Line]) -> Iterator[Found]:
    texts = with_colon_rules([line.text.translate(BOX_DRAWING) for line in lines])
    texts[1:] = [_without_stray_junctions(*pair) for pair in pairwise(texts)]
    index = 0
    while index < len(lines):
        if "|" not in texts[index]:
            index += 1
            continue
        start, end = index, _end_of_table(texts, index)
        if start and _is_rule(texts[start - 1]):
            start -= 1
        has_header = end - start > 1 and not _is_rule(lines[start].text)
        if has_header and is_markdown(lines[start].text, lines[start + 1].text):
            grids = pipe_grids(lines[start:end])
        else:
            grids = _boxed_grids(list(map(_barred, lines[start:end], texts[start:end])))
        if grids:
            yield Found(lines[start].number, lines[end - 1].number, grids)
        index = end


def _without_stray_junctions(above: str, text: str) -> str:
    """Where a panel was cut from a wider table, a `+` may be left in the line of a bar."""
    if "|" not in text:
        return text
    return STRAY_JUNCTION.sub(lambda plus: "|" if above[plus.start() :][:1] == "|" else "+", text)


def _is_rule(text: str) -> bool:
    return RULE.fullmatch(text) is not None


def _end_of_table(texts: list[str], start: int) -> int:
    """Bridges a heading that runs across the table, and the empty lines of double spacing."""
    index = start + 1
    while index < len(texts):
        text, below = texts[index], texts[index + 1] if index + 1 < len(texts) else ""
        if "|" not in text and not _is_rule(text):
            if text.strip():
                is_heading = text != TAKEN and len(text) <= MAX_HEADING_LENGTH
                is_heading &= not re.match(r"(?i)\W*table", text)
                goes_on = is_heading and ("|" in below or _is_between_rules(texts, index))
            else:
                goes_on = below.count("|") == texts[index - 1].count("|") and "|" in below
                goes_on &= not _is_rule(below) and not _is_rule(texts[index - 1])
                goes_on &= not (FIGURE_CELL.search(texts[index - 1]) and TITLES.search(below))
            is_new = any(map(MARKDOWN_RULE.fullmatch, texts[index + 2 : index + 3]))
            if not goes_on or (is_new and not FIGURE_CELL.search(below)):
                break
        index += 1
    return index


def _is_between_rules(texts: list[str], index: int) -> bool:
    """Whether a line has a rule above and below it, and then the table goes on."""
    above, _, below, row = [*texts[index - 1 : index + 3], "", ""][:4]
    return _is_rule(above) and _is_rule(below) and "|" in row


def _barred(line: Line, text: str) -> Barred:
    bars = [bar.span() for bar in BAR.finditer(text)]
    check_table(1, len(bars) - 1, line.number)
    if _is_rule(text):
        return Barred(line, bars, is_rule=True)
    # A stroke that touches a junction rules off part of a header; a dash in a cell has room.
    drawn = re.sub(r"(?<=[+|])[-=]{2,}(?=[+|]|$)|(?<=\+)[-=]{2,}|^ *[-=]{2,}(?=\+)", blanked, text)
    kept = (
        old if new == seen else " " for old, new, seen in zip(line.text, drawn, text, strict=True)
    )
    return Barred(replace(line, text="".join(kept)), bars, is_rule=False)


def _boxed_grids(lines: list[Barred]) -> list[Grid]:
    rows = [row for row in lines if row.bars and row.texts and not MODULUS.search(row.line.text)]
    if len(rows) < 2 or not any(piece.is_figure for row in rows for piece in chain(*row.pieces)):
        return []
    widths = Counter(len(row.bars) for row in rows)
    is_regular = widths.most_common(1)[0][1] * 2 > len(rows) and any(r.has_values for r in rows)
    if not is_regular and not any(row.is_rule for row in lines):
        return []
    return [_boxed_grid(panel) for panel in _panels(lines)]


def _panels(lines: list[Barred]) -> Iterator[list[Barred]]:
    """A box may hold several panels, each with a header between rules."""
    start = 0
    rule_after_values: int | None = None
    seen_values = seen_header = False
    for index, row in enumerate(lines):
        if row.has_values:
            seen_values, seen_header, rule_after_values = True, False, None
        elif not row.is_rule:
            seen_header |= rule_after_values is not None and len(row.texts) > 2
        elif seen_header and rule_after_values is not None:
            if any(each.has_values for each in lines[index : index + 12]):
                yield lines[start:rule_after_values]
                start = rule_after_values
            seen_values = seen_header = False
            rule_after_values = None
        elif seen_values and rule_after_values is None:
            rule_after_values = index
    yield lines[start:]


def _boxed_grid(lines: list[Barred]) -> Grid:
    lines = [_with_fraction_bars(lines, index) for index in range(len(lines))]
    kept = [index for index, row in enumerate(lines) if row.texts]
    gaps = [lines[above + 1 : index] for above, index in pairwise([-1, *kept])]
    ruled = [any(row.is_rule for row in gap) for gap in gaps]
    rows = [lines[index] for index in kept]
    first_values = next((index for index, row in enumerate(rows) if row.has_values), 0)
    header_rows = max((index for index in range(first_values + 1) if ruled[index]), default=0)
    cells = _spaced_cells(rows, header_rows) or _slotted_cells(rows)
    typed = [
        TypedRow(_with_total_apart(row), is_ruled, bool(gap))
        for row, is_ruled, gap in zip(cells, ruled, gaps, strict=True)
    ]
    return grid_of_lines(typed, header_rows)


def _with_total_apart(row: list[Cell]) -> list[Cell]:
    """`Total 8.01` in a column of figures gives its word to the empty cell on its left."""
    index = next((index for index, cell in enumerate(row) if cell.text), 0)
    label, _, amount = row[index].text.rpartition(" ")
    if not index or not TOTAL.fullmatch(label.rstrip("s,.: ")) or not is_figure(amount):
        return row
    line, column = row[index].location.place
    parts = [cell_at(label, line, column), cell_at(amount, line, column + len(label) + 1)]
    return [*row[: index - 1], *parts, *row[index + 1 :]]


def _with_fraction_bars(lines: list[Barred], index: int) -> Barred:
    """In a header, `h` over a stroke over `d` becomes `h`, `/` and `d`."""
    row = lines[index]
    if not row.is_rule or not 0 < index < len(lines) - 1 or " -" not in row.line.text:
        return row
    texts = lines[index - 1].texts[-1:] + lines[index + 1].texts[-1:]
    if len(texts) < 2 or not all(map(SYMBOL.fullmatch, texts)):
        return row
    text = STROKE.sub(lambda stroke: "/".center(len(stroke[0])), row.line.text)
    return Barred(replace(row.line, text=text), row.bars, is_rule=False)


def _spaced_cells(rows: list[Barred], header_rows: int) -> list[list[Cell]] | None:
    """The cells by alignment, if most rows have several figures between one pair of rules."""
    crowded = sum(
        any(len(slot) > 1 and slot[-1].is_figure for slot in row.pieces)
        for row in rows[header_rows:]
    )
    settings = [Setting(row.line, [*chain(*row.pieces)]) for row in rows]
    if crowded * 2 <= len(rows) - header_rows or not all(row.pieces for row in settings):
        return None
    return arrange(settings[:header_rows], settings[header_rows:])


def _slotted_cells(rows: list[Barred]) -> list[list[Cell]]:
    edges = _column_edges(rows)
    check_table(len(rows), len(edges), rows[0].line.number)
    cells = [_cells_between(row, edges) for row in rows]
    first = 0 if any(row[0].text for row in cells) else 1
    last = None if any(row[-1].text for row in cells) else -1
    return [row[first:last] for row in cells]


def _column_edges(rows: list[Barred]) -> list[int]:
    """The fullest line sets them; a line that lines up with it may add those that it lacks."""
    patterns = Counter(tuple(start for start, _ in row.bars) for row in rows)
    fullest, *others = sorted(patterns, key=lambda bars: (-len(bars), -patterns[bars]))
    edges = list(fullest)
    for bars in others:
        new = [bar for bar in bars if abs(edges[_nearest(edges, bar)] - bar) > SLACK + 1]
        taken = {_nearest(edges, bar) for bar in bars}
        if len(new) * 2 < len(bars) and len(taken) < len(bars) < len(fullest):
            edges = sorted(edges + new)
    return edges


def _nearest(edges: list[int], position: int) -> int:
    after = bisect_left(edges, position)
    near = range(max(after - 1, 0), min(after + 1, len(edges)))
    return min(near, key=lambda index: abs(edges[index] - position))


def _cells_between(row: Barred, edges: list[int]) -> list[Cell]:
    number, text = row.line.number, row.line.text
    if len(row.bars) == len(edges):
        return [_cell(row.line, *slot) for slot in row.slots]
    stops = [_nearest(edges, start) + 1 for start, _ in row.bars]
    if len(set(stops)) < len(stops):  # not lined up at all
        stops = list(range(1, len(stops) + 1))
    cells: list[Cell] = []
    for (start, end), stop in zip(row.slots, [*stops, len(edges) + 1], strict=True):
        first, pieces = len(cells), pieces_of(text, start, end)
        columns = [bisect_right(edges, (piece.start + piece.end) // 2) for piece in pieces]
        apart = len(set(columns)) == len(columns) and all(first <= c < stop for c in columns)
        if stop - first > 1 and apart and any(piece.is_figure for piece in pieces):
            cells += [Cell("", Location(number, start))] * (stop - first)
            for piece, column in zip(pieces, columns, strict=True):
                cells[column] = cell_at(piece.text, number, piece.start)
        elif stop > first:
            cell = _cell(row.line, start, end)
            cells += spanning(replace(cell, span=stop - first))
    return cells


def _cell(line: Line, start: int, end: int) -> Cell:
    """Without its dot leader, or a brace that groups it with other rows."""
    text = line.text[start:end]
    if text.count("{") != text.count("}") or is_figure(text.strip(" {}")):
        text = re.sub(r"^\s*[{}]|[{}]\s*$", blanked, text)
    text = re.sub(r"(?<=[^\s.]) ?\.(?: ?\.)++ *$", "", text)
    return cell_at(text, line.number, start)
