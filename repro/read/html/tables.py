"""HTML tables, built tag by tag. End tags may be left out, as HTML allows."""

import re
from dataclasses import dataclass, field, replace

from repro.model.document import Cell, Grid
from repro.model.location import Location
from repro.read.cells import filled, grid_of, has_figure, is_figure, is_rule, spanning
from repro.read.html.tokens import Token
from repro.read.limits import check_table

MIN_ROWS_OF_INNER_TABLE = 3
"""A smaller table inside a cell is a fraction or a brace. Around a larger one is mere layout."""

SCRIPTS = {"sup", "/sup", "sub", "/sub"}
RULE_ABOVE = re.compile(r"\b(?:bt\w?|border-top)\b")
RULE_BELOW = re.compile(r"\b(?:bb\w?|border-bottom)\b")
HYPHENATION = re.compile(r"(?<=[a-z])-\s*\n\s*(?=[a-z])")


@dataclass(slots=True)
class _Slot:
    """A `td` or `th`. `parts` are its lines, between `br` tags, as runs of located text."""

    tag: Token
    location: Location
    parts: list[list[tuple[str, Location]]] = field(default_factory=lambda: [[]])

    def extent(self, name: str) -> int:
        digits = re.match(r"\s*([0-9]{1,9})", self.tag.attributes.get(name, ""))
        return max(int(digits[1]), 1) if digits else 1

    def is_styled(self, pattern: re.Pattern[str]) -> bool:
        return any(pattern.search(self.tag.attributes.get(name, "")) for name in ("class", "style"))

    def cell(self, part: int | None = None) -> Cell:
        parts = self.parts if part is None else self.parts[part : part + 1]
        text = "\n".join("".join(run for run, _ in each) for each in parts)
        text = " ".join(HYPHENATION.sub("", text).split())
        places = [place for each in parts for run, place in each if run.strip()] or [self.location]
        last = places[-1].line if places[-1].line > places[0].line else None
        return Cell(text, Location(*places[0].place, last), span=self.extent("colspan"))


@dataclass(slots=True)
class _Table:
    start: Location
    rows: list[list[_Slot]] = field(default_factory=list)
    slot: _Slot | None = None
    caption: _Slot | None = None
    head_rows: int = 0
    is_layout: bool = False


class Tables:
    """`found` gains each table when it ends: its grid, its start and its end."""

    def __init__(self) -> None:
        self.found: list[tuple[Grid, Location, Location]] = []
        self._open: list[_Table] = []

    def take(self, token: Token, location: Location) -> None:
        """`location` is where the token stands in the document's lines."""
        if token.tag == "table":
            self._open.append(_Table(location))
        elif not self._open:
            return
        elif token.tag == "/table":
            self._close(location)
        else:
            _extend(self._open[-1], token, location)

    def finish(self, location: Location) -> None:
        while self._open:
            self._close(location)

    def _close(self, end: Location) -> None:
        table = self._open.pop()
        grid = None if table.is_layout else _grid(table)
        outer = self._open[-1] if self._open else None
        if (
            outer
            and outer.slot
            and not table.is_layout
            and len(table.rows) < MIN_ROWS_OF_INNER_TABLE
        ):
            cells = [slot.cell() for row in table.rows for slot in row]
            outer.slot.parts[-1] += [(f"{cell.text} ", cell.location) for cell in cells]
            return
        if outer:
            outer.is_layout = True
        if grid:
            self.found.append((grid, table.start, end))


def _extend(table: _Table, token: Token, location: Location) -> None:
    if token.tag == "tr" or (token.tag in ("td", "th") and not table.rows):
        table.rows.append([])
        table.slot = None
    if token.tag in ("td", "th"):
        table.slot = _Slot(token, location)
        table.rows[-1].append(table.slot)
    elif token.tag == "caption":
        table.slot = table.caption = _Slot(token, location)
    elif token.tag == "/thead":
        table.head_rows = len(table.rows)
    elif token.tag in ("/td", "/th", "/tr", "/caption"):
        table.slot = None
    elif table.slot is None:
        return
    elif token.tag in ("br", "/p", "/div"):
        table.slot.parts.append([])
    elif text := f"<{token.tag}>" if token.tag in SCRIPTS else token.text:
        indent = len(text) - len(text.lstrip())
        table.slot.parts[-1].append((text, replace(location, column=location.column + indent)))


def _grid(table: _Table) -> Grid | None:
    """None for a table that only places prose or a picture."""
    rows: list[list[Cell]] = []
    ruled = set()
    header_rows = 0
    covered: dict[int, int] = {}
    for index, slots in enumerate(table.rows):
        if any(slot.is_styled(RULE_ABOVE) for slot in slots):
            ruled.add(len(rows))
        for row in _laid_out(slots, index, covered):
            check_table(len(rows), len(row), table.start.line)
            if is_rule(row):
                ruled.add(len(rows))
            elif filled(row):
                rows.append(row)
        if any(slot.is_styled(RULE_BELOW) for slot in slots):
            ruled.add(len(rows))
        is_head = index < table.head_rows or all(slot.tag.tag == "th" for slot in slots)
        if is_head and header_rows >= len(rows) - 1:
            header_rows = len(rows)
    is_wide = any(len(filled(row)) > 1 for row in rows)
    if not is_wide and sum(map(has_figure, rows)) < 2:
        return None
    rows = _with_one_label_column(rows)
    return grid_of(rows, table.caption.cell().text if table.caption else "", header_rows, ruled)


def _with_one_label_column(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Spans and empty cells indent a label. Join the first columns while no row fills two."""
    width = min(map(_room_for_label, rows))
    if width < 2:
        return rows
    return [[_label(row[:width]), *row[width:]] for row in rows]


def _room_for_label(row: list[Cell]) -> int:
    """How many of a row's first cells hold no more than its label."""
    first, *others = (index for index, cell in enumerate(row) if cell.text)
    if first and is_figure(row[first].text):
        return first
    return others[0] if others else len(row)


def _label(cells: list[Cell]) -> Cell:
    index = next((index for index, cell in enumerate(cells) if cell.text), 0)
    return replace(cells[index], span=max(1, index + cells[index].span - len(cells) + 1))


def _laid_out(slots: list[_Slot], index: int, covered: dict[int, int]) -> list[list[Cell]]:
    """A row's cells in their columns. `covered` maps a column to the row where it is free again."""
    stacked = _stacked_rows(slots)
    rows: list[list[Cell]] = [[] for _ in range(stacked or 1)]
    for slot in slots:
        while covered.get(len(rows[0]), 0) > index:
            for row in rows:
                row.append(Cell("", slot.location))
        first = len(rows[0])
        for part, row in enumerate(rows):
            row += spanning(slot.cell(part if stacked else None))
        check_table(len(rows), len(rows[0]), slot.location.line)
        covered.update(dict.fromkeys(range(first, len(rows[0])), index + slot.extent("rowspan")))
    return rows


def _stacked_rows(slots: list[_Slot]) -> int:
    """How many rows stand in one, if each cell lists as many lines and one lists figures."""
    if all(len(slot.parts) == 1 for slot in slots):
        return 0
    columns = [[slot.cell(part).text for part in range(len(slot.parts))] for slot in slots]
    columns = [column[: None if column[-1] else -1] for column in columns if any(column)]
    if len({len(column) for column in columns}) != 1:
        return 0
    has_list = any(sum(map(is_figure, column)) > 1 for column in columns)
    return len(columns[0]) if has_list else 0
