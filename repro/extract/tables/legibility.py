"""Tables that OCR has garbled."""

import re

from repro.model.table import Entry, Row, Table

GARBLED_SHARE = 0.07
"""A sound transcription has a damaged figure here and there; a garbled one, many times more."""

FEWEST_DAMAGED = 3
WORD = re.compile(r"[A-Za-z]{3}|[A-Za-z][a-z]\.")
LEGIBLE = re.compile(
    r"""\d+\ ?:\ ?\d.* | \d{1,2}/\d{1,2}(?:/\d+)?                  # a ratio or a date
    | \d+[-–]\d+(?:[-–]\d+)?\.?             # a range or a date
    | [\d,.·$ ]+\ (?:to|or|x|×|by)\ .*       # a range or a size
    | [\d ./]+['"′″°].*                   # a length or an angle
    | \d+\+\d+(?:\.\d+)?                    # a station
    | [\d,.]+\ ?\([^()]*\) | \([^()]*\)?    # a figure with a remark, or in brackets
    | [\d,.·]+\)                           # the end of a remark that began a line above
    | [<>≤≥~]\ ?[\d,.]+%?
    | [A-Za-z]{1,2}[-_. ]{0,2}\d+'? | \d+\ ?(?:st|nd|rd|th|[a-z])\.?  # a mark or an ordinal
    | .*=.*""",
    re.VERBOSE,
)
LOST_POINT = re.compile(r"[-+]?0\d{3,}\.?")


def mark_garbled(table: Table) -> None:
    """Mark a garbled table and its damaged rows, and keep only the figures that are certain."""
    count = 0
    damaged: list[tuple[Row, Entry]] = []
    for index in range(1, len(table.columns)):
        cells = [(row, row.entries[index]) for row in table.rows]
        figures = [(row, entry) for row, entry in cells if _is_meant_as_figure(entry)]
        numbers = [entry.number for _, entry in figures if entry.number]
        # A column of sizes or marks is written in its own way, and is not damaged.
        if 3 * len(numbers) >= len(figures):
            has_decimals = any(number.step < 1 for number in numbers)
            count += len(figures)
            damaged += [pair for pair in figures if _is_damaged(pair[1], has_decimals)]
    if len(damaged) < max(FEWEST_DAMAGED, GARBLED_SHARE * count):
        return
    table.unreadable = f"{len(damaged)} of its {count} figures cannot be read"
    for row, entry in damaged:
        row.role = "unreadable"
        entry.number = entry.working = None


def _is_meant_as_figure(entry: Entry) -> bool:
    if entry.number:
        return True
    return any(map(str.isdigit, entry.text)) and not WORD.search(entry.text)


def _is_damaged(entry: Entry, has_decimals: bool) -> bool:
    if entry.number:
        return entry.number.misread or (has_decimals and bool(LOST_POINT.fullmatch(entry.text)))
    return not entry.working and not LEGIBLE.fullmatch(entry.text)
