"""Where the header ends, and what it says of each column."""

import re
from itertools import pairwise

from repro.extract.tables.cells import COUNTED, DITTO, is_blank
from repro.extract.tables.markup import plain_text
from repro.model.document import Grid
from repro.model.table import Column, Entry, Row, Table

MOST_HEADER_ROWS = 8
FEWEST_KEYS = 3
YEAR = re.compile(r"(?:1[6-9]|20)\d\d\.?")
KEY = re.compile(r"(?:col\.? ?)?[(\[]?(\d{1,2}|[a-z])[)\]]?\.?", re.IGNORECASE)
NOT_A_TITLE = re.compile(r"=.*|[$£]?[\d,.]+ .*|[ivx]{1,4}|\"|do\.?|n\.?[/.]a\.?")
"""What stands among figures in a row of data, though it is not read as one."""

DAMAGED_FIGURE = re.compile(r"(?=.*[\d?])(?!.*[A-Za-z]{3}).{1,20}")
KEY_IN_TITLE = re.compile(r"^\((\d{1,2}|[a-z])\) (?=\w)|(?<=[\w.]) \((\d{1,2}|[a-z])\)$", re.I)


def split_header(rows: list[Row], grid: Grid) -> Table:
    """The table under its header. A header row that holds figures is also kept as a row."""
    width = len(rows[0].entries) if rows else 0
    figures = figure_columns(rows)
    marked = {id(cell) for cells in grid.rows[: grid.header_rows] for cell in cells}
    header: list[Row] = []
    body = list(rows)
    title = plain_text(grid.caption)
    for row, below in pairwise(rows[: MOST_HEADER_ROWS + grid.header_rows + 1]):
        if _is_first_of_a_list(row, below):
            break
        if _is_label_only(row, figures) and id(row.entries[0].cell) not in marked:
            continue
        if not (id(row.entries[0].cell) in marked or _is_header(row, rows, figures)):
            break
        if not header and row is not body[0] and not title:
            title = body.pop(0).label
        header.append(row)
        if any(_is_plain_figure(entry) for entry in row.entries):
            row.role = "heading"
        else:
            body = [other for other in body if other is not row]
    for row in body:
        if figures and not any(entry.number or entry.working for entry in row.entries):
            row.role = "heading" if _is_heading(row, figures) else "data"
    return Table("", title, _columns(header, body, width), body, grid.location)


def figure_columns(rows: list[Row]) -> set[int]:
    """The columns in which figures outnumber words, a word or two of header aside."""
    found = set()
    for index, entries in enumerate(zip(*(row.entries for row in rows), strict=True)):
        filled = [e for e in entries if not is_blank(e) and not DITTO.fullmatch(e.text)]
        first = next((i for i, entry in enumerate(filled) if entry.number), len(filled))
        below = filled[min(first, MOST_HEADER_ROWS) :]
        if below and 2 * sum(bool(entry.number or entry.working) for entry in below) > len(below):
            found.add(index)
    return found


def _is_first_of_a_list(row: Row, below: Row) -> bool:
    """`3,821 c. feet` above `1,725 "` is no header, though it does not read as a figure."""
    pairs = list(zip(row.entries, below.entries, strict=True))[1:]
    return any(DITTO.fullmatch(under.text) and entry.text for entry, under in pairs) and any(
        under.number and COUNTED.fullmatch(entry.text) for entry, under in pairs
    )


def _is_plain_figure(entry: Entry) -> bool:
    return bool(entry.number) and not re.search(r"[A-Za-z] ?=|^\(.*\)$", entry.text)


def _is_label_only(row: Row, figures: set[int]) -> bool:
    filled = [index for index, entry in enumerate(row.entries) if entry.text]
    if len(filled) != 1 or len(row.entries) == 1 or row.entries[filled[0]].number:
        return False
    return filled[0] == 0 or filled[0] < min(figures, default=0)


def _is_heading(row: Row, figures: set[int]) -> bool:
    words = [entry for index in figures if not is_blank(entry := row.entries[index])]
    is_header = bool(words) and not any(NOT_A_TITLE.fullmatch(entry.text) for entry in words)
    if len(words) == 1 and DAMAGED_FIGURE.fullmatch(words[0].text):
        return False
    return is_header or _is_label_only(row, figures)


def _is_header(row: Row, rows: list[Row], figures: set[int]) -> bool:
    if not figures:
        return row is rows[0]
    if _keys(row):
        return row is not rows[0] or not row.entries[0].number or "(" in row.entries[0].text
    cells = [row.entries[index] for index in figures if not is_blank(row.entries[index])]
    is_symbols = row is rows[0] and all(entry.text in ("x", "v", "i") for entry in cells)
    is_data = all(not entry.number and NOT_A_TITLE.fullmatch(entry.text) for entry in cells)
    if cells and is_data and not is_symbols:
        return False
    numbers = [entry for entry in cells if _is_plain_figure(entry) or entry.working]
    years = [entry for entry in numbers if YEAR.fullmatch(entry.text)]
    if len(years) == len(numbers) > 1:
        return not any(YEAR.fullmatch(entry.text) for entry in rows[-1].entries[1:])
    if row is rows[0] and not cells:
        return True
    return len(cells) > 2 * len(numbers) and (row is rows[0] or len(years) == len(numbers))


def _keys(row: Row) -> dict[int, str]:
    """The column numbers or letters, if the row gives them: `(1) (2) (3)` or `a b c`."""
    matches = {index: KEY.fullmatch(entry.text) for index, entry in enumerate(row.entries)}
    keys = {index: match[1] for index, match in matches.items() if match}
    order = [int(key) if key.isdigit() else ord(key) for key in keys.values()]
    others = [e for i, e in enumerate(row.entries) if i and i not in keys and e.number]
    if len(keys) < FEWEST_KEYS or others or any(b - a != 1 for a, b in pairwise(order)):
        return {}
    is_bare_number = row.entries[max(keys)].text.isdigit()
    return {} if is_bare_number and order[0] > 2 else keys


def _columns(header: list[Row], body: list[Row], width: int) -> list[Column]:
    columns = [Column("") for _ in range(width)]
    lowest = [row for row in header if not _keys(row)]
    for at, row in enumerate(header):
        is_numerator = any(
            e.text == "/" for below in header[at + 1 : at + 2] for e in below.entries
        )
        is_titles = at == 0 and "(" not in row.entries[-1].text
        keys = {} if is_titles else _keys(row)
        if is_numerator:
            keys = {i: key for i, key in keys.items() if header[at + 1].entries[i].text != "/"}
        entries = _spread(_aligned(row, body), lowest[1:] if row is header[0] else [])
        for index, (column, entry) in enumerate(zip(columns, entries, strict=True)):
            if index in keys:
                column.key = keys[index]
            elif entry.text:
                column.title = _joined(column.title, entry.text)
                column.heads += (entry.cell,)
    for column in columns:
        key = KEY_IN_TITLE.search(column.title)
        if key and not column.key and not re.search(r"[-+×÷/=] ?\(\w+\)$", column.title):
            column.key = key[1] or key[2]
    return columns


def _aligned(row: Row, body: list[Row]) -> list[Entry]:
    """The header's cells, moved right if they stand one cell to the left of the figures."""
    entries = row.entries
    data = [other.entries for other in body if any(e.number for e in other.entries)]
    data = [cells for cells in data if cells is not entries][-1:] if len(data) < 3 else data
    is_shifted = entries[0].text and not entries[-1].text and all(e.text for e in entries[:-1])
    if is_shifted and data and all(not cells[0].text and cells[-1].text for cells in data):
        return [entries[-1], *entries[:-1]]
    return entries


def _spread(entries: list[Entry], below: list[Row]) -> list[Entry]:
    """Each heading repeated over the columns that it covers.

    Where the layout does not show that, a heading covers the blanks to its right whose own
    titles are repeated elsewhere, and so need it.
    """
    titles = [entry.text for entry in below[0].entries] if below else []
    spread = list(entries)
    remaining = 0
    for index, entry in enumerate(entries):
        if entry.text:
            remaining = entry.cell.span - 1
        elif remaining or (index > 1 and titles and titles.count(titles[index]) > 1):
            spread[index] = spread[index - 1]
            remaining = max(0, remaining - 1)
    return spread


def _joined(title: str, text: str) -> str:
    if re.search(r"[A-Za-z]-$", title) and text[0].isalpha():
        return title[:-1] + text
    if text == "/" or title.endswith("/"):
        return title + text
    return f"{title} {text}".strip()
